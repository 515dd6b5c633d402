"""The libraries under the C harness and the mock hosts, all with floating-point traps on."""

import json
import math
import re
import shlex
import sys
from functools import cache

import pytest
from systems import HERE, ROOT, ZIG, difference, execute, rows

MOCK = ROOT / "tests/mock_abaqus"
MATERIALS = sorted(ROOT.glob("examples/*/*.toml"))
MODELS = sorted(file.parent.name for file in ROOT.glob("src/models/*/mod.rs"))
TRAPS = ["-ffpe-trap=invalid,zero,overflow", "-ffpe-summary=none"]
# The mock's program, the shim's routine, the precision, and the form of the site's link command.
SOLVERS = {
    "standard": ("standard", "umat", "double", "list"),
    "explicit-double": ("explicit", "vumat", "double", "string"),
    "explicit-single": ("explicit", "vumat", "single", "list"),
}


def test_the_harness_meets_its_closed_forms(system, tmp_path):
    harness = system.c_program(sorted(ROOT.glob("tests/harness/*.c")), tmp_path)
    report = system.run([harness, system.path(system.library)]).out.splitlines()
    assert len(report) > 25
    assert all(line.startswith("ok") for line in report)


def test_the_c_example_links_to_the_import_library(linux, windows, tmp_path):
    source = windows.share / "examples/c/tension.c"
    library = windows.library.with_name("libphasemat.dll.a")
    program = windows.c_program([source, f"-I{windows.prefix}/include", library], tmp_path)
    found = windows.run([program], env={"WINEPATH": windows.path(library.parent)}).out
    program = linux.c_program([source, f"-I{linux.prefix}/include", linux.library], tmp_path)
    found, expected = (rows(it.split("\n", 1)[1]) for it in (found, linux.run([program]).out))
    assert difference(found, expected) <= 1e-7  # It prints eight digits.


def fortran(system, folder, precision, arguments):
    headers = [f"-I{MOCK}", f"-I{MOCK / precision}", "-Wno-unused-dummy-argument"]
    system.compile("gfortran", [*headers, *arguments], folder)


def compile_shim(system, folder, kind):
    """Prepares a job, and compiles the file that its command names."""
    solver, _, precision, _ = SOLVERS[kind]
    flags = ["--explicit"] if solver == "explicit" else []
    shim = re.search(r"user=(\S+)", system.phasemat("job", folder, *flags).out)[1]
    fortran(system, folder, precision, ["-O1", "-fPIC", "-c", shim, "-o", "user.o"])


def linux_solver(linux, folder, kind):
    solver, _, precision, form = SOLVERS[kind]
    compile_shim(linux, folder, kind)
    link = execute([sys.executable, MOCK / "link_line.py", "abaqus_v6.env", form], folder).out
    execute(link.replace("%U", "libuser.so").replace("%F", "user.o").splitlines(), folder)
    sources = [MOCK / "utilities.f90", MOCK / f"{solver}.f90"]
    fortran(linux, folder, precision, [*sources, *TRAPS, folder / "libuser.so", "-o", "solver"])
    return lambda job, **options: linux.run([folder / "solver"], given=job, **options)


def windows_solver(windows, python, folder, kind):
    """As in ABAQUS, the shim is a DLL, and a linker of Microsoft's kind makes it."""
    solver, routine, precision, form = SOLVERS[kind]
    compile_shim(windows, folder, kind)
    told = json.loads(windows.run([python, HERE / "abaqus_driver.py", form], folder).out)

    def on_linux(text):
        return text.replace("Z:", "").replace("\\", "/")

    utilities = ["-shared", "-static", MOCK / "utilities.f90", "-Wl,--out-implib,utilities.a"]
    fortran(windows, folder, precision, [*utilities, "-o", "utilities.dll"])
    runtime = [
        execute([f"{windows.toolchain}gcc", f"-print-file-name={name}"]).out.strip()
        for name in ["libgcc.a", "libmsvcrt.a"]
    ]
    link = [*ZIG, "lld-link", *shlex.split(on_linux(told["link"]))[1:], "user.o", "utilities.a"]
    link += [*runtime, f"/export:{routine}_", "/out:user.dll"]
    execute(link, folder, env={"LIB": on_linux(told["LIB"])})
    sources = [MOCK / f"{solver}.f90", "user.lib"]
    fortran(windows, folder, precision, [*sources, *TRAPS, "-static", "-o", "solver.exe"])
    env = {"WINEPATH": told["PATH"]}
    return lambda job, **options: windows.run(
        [folder / "solver.exe"], given=job, env=env, **options
    )


class Solvers:
    """One kind of mock ABAQUS on both systems."""

    def __init__(self, kind, linux, windows):
        self.kind, self.linux, self.windows = kind, linux, windows
        self.is_explicit = kind != "standard"

    def job(self, material, strains, states=None):
        """Increments of one second at 23 degrees, each with a turn about the third axis."""
        name, props, needed = material
        states = states or needed
        cos, sin = math.cos(0.01), math.sin(0.01)
        if self.is_explicit:
            lines = [[name], [1, 3, 3, states, len(props)], [*props, 1, *[0] * states]]
            lines += [[0, i, i, 1, 23, 23, *it] for i, it in enumerate(strains, 1)]
        else:
            lines = [[name], [3, 3, states, len(props)], [*props, *[0] * states]]
            turn = [cos, sin, 0, -sin, cos, 0, 0, 0, 1]
            lines += [[1, 0, 1, 23, 0, *it, *turn] for it in strains]
        return "".join(" ".join(map(str, line)) + "\n" for line in lines)

    def stresses(self, ended):
        first = 2 if self.is_explicit else 4
        return [row[first : first + 6] for row in rows(ended.out)]


@pytest.fixture(scope="module", params=SOLVERS)
def solvers(request, linux, windows, windows_python, tmp_path_factory):
    kind, folder = request.param, tmp_path_factory.mktemp(request.param)
    return Solvers(
        kind,
        linux_solver(linux, folder / "linux", kind),
        windows_solver(windows, windows_python, folder / "pièce 1", kind),
    )


@cache
def material(linux, file):
    """Its name, its constants and the number of its state variables."""
    name, *props = linux.phasemat("props", file).out.split()
    return name, props, int(re.search(r"\*DEPVAR\n(\d+)", linux.phasemat("card", file).out)[1])


def paper_material(linux, model, folder):
    linux.phasemat("new", model, "-o", folder / "case.toml")
    return material(linux, folder / "case.toml")


@pytest.mark.parametrize("file", MATERIALS, ids=lambda it: f"{it.parent.name}/{it.stem}")
def test_the_shims_give_the_same_stresses(file, solvers, linux, note):
    strain = [4e-4, -1.5e-4, -2e-4, 3e-4, 1e-4, -2e-4]
    job = solvers.job(material(linux, file), [strain] * 35 + [[-it for it in strain]] * 15)
    found, expected = (solvers.stresses(run(job)) for run in (solvers.windows, solvers.linux))
    assert len(found) == 50
    # A stress on the edge between two single-precision numbers may round to either.
    tolerance = 2**-22 if solvers.kind.endswith("single") else 1e-12
    assert note(solvers.kind, difference(found, expected)) <= tolerance


@pytest.mark.parametrize("solvers", ["standard"], indirect=True)
@pytest.mark.parametrize("model", MODELS)
def test_a_hopeless_increment_springs_no_trap(model, solvers, linux, tmp_path):
    # The first takes PROPELLANT outside the domain of log1p, which MinGW computes on the x87 unit.
    sizes = [5, -5, 1e3, -1e3, 1e30, 1e300, math.nan]
    job = solvers.job(paper_material(linux, model, tmp_path), [[it, 0, 0] * 2 for it in sizes])
    found, expected = (
        [row[0] < 1 for row in rows(run(job).out)] for run in (solvers.windows, solvers.linux)
    )
    assert found == expected
    assert found[-2:] == [True, True]


def test_a_wrong_material_stops_the_job_through_the_host(solvers, linux, tmp_path):
    job = solvers.job(paper_material(linux, "trip", tmp_path), [[0] * 6], states=1)
    log = solvers.windows(job, status=1).err
    assert "too few" in log
    assert log == solvers.linux(job, status=1).err


@pytest.mark.parametrize("model", MODELS)
def test_the_mock_ansys_gives_the_same_answers(model, linux, windows, tmp_path):
    answers = []
    for system in [windows, linux]:
        folder = tmp_path / system.name
        system.phasemat("job", folder, "--host", "ansys")
        system.phasemat("new", model, "-o", "case.toml", folder=folder)
        system.phasemat("card", "case.toml", "--host", "ansys", "-o", "case.mac", folder=folder)
        solver = system.c_program([ROOT / "tests/mock_ansys/solver.c"], folder)
        job, env = "3 3 0 23  1 0 0.01 0 0 0.005 0 0", {"ANS_USER_PATH": system.path(folder)}
        answers.append(rows(system.run([solver, "case.mac"], folder, given=job, env=env).out))
    found, expected = ([row[7:13] for row in answer] for answer in answers)
    assert difference(found, expected) <= 1e-12
