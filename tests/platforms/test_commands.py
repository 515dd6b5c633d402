"""Each command of the program does on Windows what it does on Linux, or says why it cannot."""

import base64
import re
import shlex
import shutil
from array import array

import pytest
from systems import ROOT, TARGET, difference, execute, rows

REFERENCE = sorted((ROOT / "tests/reference").glob("*.toml"))
EXAMPLES = [
    file for file in sorted(ROOT.glob("examples/*/*.toml")) if "[[step]]" in file.read_text()
]

# Command lines whose output and files must be alike on both systems.
ALIKE = {
    "new": ["new", "new trip -o new.toml"],
    "run": ["run 'Stahl für Bleche.toml' -o résultat.csv --plot plot.svg"],
    "card": ["card trip.toml --explicit --density 7.8e-9 --element S4R --thickness 1 -o card.inp"],
    "explain": ["explain cube.inp"],
    "export": ["export cube"],
    "fld": ["fld trip.toml --ratio 0 --ratio 1 --plot plot.svg"],
    "fit": ["fit dual-phase.toml tension.csv --free phase.1.hardening -o new.toml --plot plot.svg"],
    "cell": ["cell ceramic.toml --resolution 12 -o cell.csv --plot plot.svg --fields 'mes champs'"],
    "describe": ["describe mrp", "describe trip.toml"],
    "props": ["props trip.toml"],
}
# The share of the stress that the cell's solver leaves out of balance. It finds its steps in single
# precision, so a last bit of difference grows.
CELL_TOLERANCE = 1e-3
# The tangent of a long viscous increment comes from differences, which magnify the last bits of exp
# and log. So the two systems stop at different iterates, each within 1e-8 of the prescribed stress.
VISCOUS_TOLERANCE = 1e-7
NUMBER = re.compile(r"-?\d+\.?\d*(?:[eE][-+]?\d+)?")
VTK_NUMBERS = re.compile(r'(type="Float32"[^>]*>)([^<]*)')


def test_every_command_has_a_test(windows):
    listed = windows.phasemat("--help").out.split("Commands:")[1].split("\n\n")[0]
    own_test = {name.split("_")[1] for name in globals() if name.startswith("test_")}
    commands = set(re.findall(r"(?m)^  (\S+)", listed))
    assert set(ALIKE) <= commands
    assert commands - set(ALIKE) - own_test == set()


@pytest.fixture(scope="session")
def inputs(linux, tmp_path_factory):
    """The files that the command lines name, with the results of a job in CalculiX."""
    folder = tmp_path_factory.mktemp("inputs")
    examples = linux.share / "examples"
    shutil.copytree(examples / "calibration", folder, dirs_exist_ok=True)
    shutil.copy(examples / "cell/ceramic.toml", folder)
    shutil.copy(examples / "trip/tension.toml", folder / "trip.toml")
    shutil.copy(ROOT / "tests/install/steel.toml", folder / "Stahl für Bleche.toml")
    shutil.copy(linux.share / "abaqus_inputs/single-element/calculix/div-shear.inp", folder / "job")
    (folder / "cube.inp").write_text("*INCLUDE, INPUT=job\n")
    linux.phasemat("job", ".", "--host", "calculix", folder=folder)
    execute([ROOT / "target/ccx/ccx", "cube"], folder, env={"LD_LIBRARY_PATH": "."})
    (folder / "libPHASEMAT.so").unlink()
    return folder


def assert_alike(found, expected, relative=1e-6, absolute=1e-9):
    """The same words, and numbers that differ by no more than an iteration's tolerance."""
    for both in zip(VTK_NUMBERS.findall(found), VTK_NUMBERS.findall(expected), strict=True):
        # Eight bytes give an array's length.
        ours, theirs = (array("f", base64.b64decode(text)[8:]) for _, text in both)
        assert ours == theirs or difference([ours], [theirs]) <= relative
    found, expected = (VTK_NUMBERS.sub(r"\1", text) for text in (found, expected))
    assert NUMBER.sub("#", found.replace("\\", "/")) == NUMBER.sub("#", expected.replace("\\", "/"))
    numbers = [[float(it) for it in NUMBER.findall(text)] for text in (found, expected)]
    assert numbers[0] == pytest.approx(numbers[1], rel=relative, abs=absolute)


@pytest.mark.parametrize("line", [line for lines in ALIKE.values() for line in lines])
def test_alike(line, linux, windows, inputs, tmp_path):
    results = []
    for system in [windows, linux]:
        folder = shutil.copytree(inputs, tmp_path / system.name / "mes données")
        ended = system.phasemat(*shlex.split(line), folder=folder)
        files = [file.relative_to(folder) for file in folder.rglob("*") if file.is_file()]
        made = {file: (folder / file).read_text() for file in files if not (inputs / file).exists()}
        assert made or ended.out
        results.append({"output": ended.out, "messages": ended.err, **made})
    found, expected = results
    assert found.keys() == expected.keys()
    tolerances = [CELL_TOLERANCE] * 2 if line.startswith("cell") else []
    for name, text in expected.items():
        assert_alike(found[name], text, *tolerances)


def stresses(table):
    heading, body = table.split("\n", 1)
    first = heading.split(",").index("s11")
    return [row[first : first + 6] for row in rows(body)]


@pytest.mark.parametrize("case", EXAMPLES, ids=lambda it: f"{it.parent.name}/{it.stem}")
def test_run_gives_the_same_stresses(case, linux, windows, note):
    name = case.relative_to(ROOT)
    found, expected = (it.phasemat("run", it.share / name).out for it in (windows, linux))
    assert execute([TARGET / "release/phasemat", "run", case]).out == expected
    is_viscous = re.search(r'model = "(trip|propellant)"|(?m:^creep)', case.read_text())
    kind, tolerance = ("viscous run", VISCOUS_TOLERANCE) if is_viscous else ("run", 1e-12)
    assert note(kind, difference(stresses(found), stresses(expected))) <= tolerance


@pytest.mark.parametrize("case", sorted(ROOT.glob("examples/cell/*.toml")), ids=lambda it: it.stem)
def test_cell_gives_the_same_stresses(case, linux, windows, note):
    # A picture has its own resolution.
    flags = ["--no-estimate"] if "image =" in case.read_text() else ["--resolution=12"]
    found, expected = (it.phasemat("cell", case, *flags).out for it in (windows, linux))
    assert note("cell", difference(stresses(found), stresses(expected))) <= CELL_TOLERANCE**2


@pytest.mark.parametrize("case", REFERENCE, ids=lambda it: it.stem)
def test_run_meets_the_reference_values(case, system):
    assert "largest error" in system.phasemat("run", "--check", case).err


def test_run_replaces_a_file_and_spares_its_input(windows, tmp_path):
    # As PowerShell's > saves it.
    (tmp_path / "case.toml").write_text(
        windows.phasemat("new", "div").out, "utf-16", newline="\r\n"
    )
    (tmp_path / "old.csv").write_text("old")
    for output in ["old.csv", "NUL"]:
        windows.phasemat("run", "case.toml", "-o", output, folder=tmp_path)
    assert (tmp_path / "old.csv").read_text().startswith("time,")
    refusal = windows.phasemat("run", "case.toml", "-o", "CASE.TOML", folder=tmp_path, status=1)
    assert "is also an input" in refusal.err
    assert sorted(file.name for file in tmp_path.iterdir()) == ["case.toml", "old.csv"]


def test_help_lists_a_commands_flags(windows):
    assert "--explicit" in windows.phasemat("help", "job").out


def test_where_gives_plain_paths(system):
    places = dict(line.split(maxsplit=1) for line in system.phasemat("where").out.splitlines())
    assert places["library"] == system.path(system.library)
    assert set(places.values()) <= {system.path(file) for file in system.prefix.rglob("*")}
    assert ("import" in places) == (system.name == "windows")


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("where static", "MinGW's runtime"),
        ("where pkgconfig", "no phasemat.pc"),
        ("where ccx", "need Linux"),
        ("job new --host calculix", "need Linux"),
    ],
)
def test_what_windows_lacks_says_why(line, reason, windows, tmp_path):
    assert reason in windows.phasemat(*line.split(), folder=tmp_path, status=1).err
    assert not list(tmp_path.iterdir())


def test_job_names_the_shim_as_abaqus_needs_it(windows, tmp_path):
    for _ in range(2):
        command = windows.phasemat("job", "mon calcul", folder=tmp_path).out
        assert command == "abaqus job=NAME user=phasemat_umat.for\n"
    files = sorted(file.name for file in (tmp_path / "mon calcul").iterdir())
    assert files == ["abaqus_v6.env", "phasemat_umat.for"]


def test_check_passes_and_writes_a_job_when_it_finds_abaqus(linux, windows, tmp_path):
    (tmp_path / "Abaqus.BAT").touch()
    (tmp_path / "ifx.txt").touch()
    report = windows.phasemat("check", folder=tmp_path, env={"WINEPATH": windows.path(tmp_path)})
    assert re.search(r"ABAQUS +Z:.*Abaqus.BAT\nFortran +not found", report.out)
    assert (tmp_path / "phasemat-check/phasemat-check.inp").is_file()
    expected = linux.phasemat("check", tmp_path / "linux").out
    assert report.out.partition("S11 =")[2] == expected.partition("S11 =")[2] != ""
