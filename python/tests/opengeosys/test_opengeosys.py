"""The behaviours of `card --host mgis` in OpenGeoSys. Expected values are those of `phasemat run`,
which goes through the UMAT."""

import ctypes
import tempfile
from pathlib import Path

import numpy as np
import pytest
import tomli_w
import tomllib
from solver import FACES, Job, build
from solver import phasemat as program

import phasemat

STEPS = 10
# No two components are alike, so that an exchange of any two shows.
STRAIN = np.array([[0.01, 0.002, 0.004], [0.002, -0.004, 0.007], [0.004, 0.007, -0.0058]])
PULL = {("left", 0): "0", ("bottom", 1): "0", ("front", 2): "0", ("right", 0): "0.01*t"}


def material_in(file):
    return tomllib.loads(file.read_text())["material"]


def behaviour(folder, material, *flags):
    file = folder / "material.toml"
    file.write_text(tomli_w.dumps({"material": material}))
    return build(folder, file, *flags)


def replay(material, **step):
    """The history in the same increments: OpenGeoSys does not repeat a long viscous step."""
    case = {"temperature": 23.0, "material": material, "step": [{"increments": STEPS, **step}]}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "case.toml")
        file.write_text(tomli_w.dumps(case))
        names, *rows = program("run", file, "--fixed-increments").splitlines()
    return phasemat.History(names.split(","), np.loadtxt(rows, delimiter=","))


def strained(strain):
    """The moves of all faces, and the keys of a step, that give a uniform strain."""
    axes = range(len(strain))
    fields = ["t*(" + "+".join(f"({it})*{x}" for it, x in zip(row, "xyz")) + ")" for row in strain]
    moves = {(face, axis): fields[axis] for face in FACES[: 2 * len(axes)] for axis in axes}
    keys = {f"e{it}": 0.0 for it in phasemat.COMPONENTS}
    keys |= {f"e{i + 1}{j + 1}": float(strain[i, j]) for i in axes for j in axes if i <= j}
    return moves, keys


def assert_same(job, history):
    stress, state = job.end()
    expected = history.stress[-1, : stress.shape[1]]
    assert np.abs(stress - expected).max() < 1e-8 * np.abs(expected).max()
    assert sorted(state) == sorted(list(history)[13 : 13 + history.state.shape[1]])
    for name, values in state.items():
        floor = 1e-8 * np.abs(history.state[-1]).max() if abs(history[name][-1]) < 1e-9 else 0
        assert values == pytest.approx(history[name][-1], rel=1e-6, abs=floor), name


def test_tension_equals_run(example, tmp_path):
    material = material_in(example)
    job = Job(behaviour(tmp_path, material), PULL)
    assert_same(job, replay(material, e11=0.01))
    assert job.iterations <= 6 * STEPS


def test_three_different_shears_equal_run(example, tmp_path):
    material, (moves, keys) = material_in(example), strained(STRAIN)
    assert_same(Job(behaviour(tmp_path, material), moves), replay(material, **keys))


@pytest.mark.parametrize("dimension", [2, 3])
def test_oblique_fibres_equal_run(root, tmp_path, dimension):
    material = material_in(root / "tests/materials/oblique.toml")
    moves, keys = strained(STRAIN[:dimension, :dimension])
    job = Job(behaviour(tmp_path, material), moves, dimension=dimension, cells=2)
    assert_same(job, replay(material, **keys))


def test_tables_follow_the_temperature(example, root, tmp_path):
    material = material_in(root / f"tests/stored/{example.stem}-thermal.toml")
    moves, keys = strained(STRAIN)
    initial = {"TEMP_LAST": 23, "TEMP_KNOWN": 1}
    job = Job(behaviour(tmp_path, material), moves, temperature="23+60*t", initial=initial)
    assert_same(job, replay(material, end_temperature=83.0, **keys))


def test_a_process_without_a_temperature_stops_only_a_material_that_needs_one(tmp_path):
    material = tomllib.loads(program("new", "trip"))["material"]
    job = Job(behaviour(tmp_path, material), PULL, temperature=None)
    assert_same(job, replay(material, e11=0.01))

    material["transformation"]["temperature"] = "host"
    job = Job(behaviour(tmp_path, material), PULL, temperature=None)
    assert not job.succeeded
    assert job.log.count("material TRIP (Steel): it depends on the temperature") == 1


def test_a_transposed_tangent_would_show(root, tmp_path):
    """A clamped steel that swells much as it transforms. A uniform strain would hide the fault."""
    material = tomllib.loads(program("new", "trip"))["material"]
    material["austenite"]["fraction"] += 0.49
    material["ferrite"]["fraction"] -= 0.49
    material["transformation"]["volume_change"] = 0.05
    clamped = {("left", axis): "0" for axis in range(3)} | {("right", 0): "0.1*t"}
    right = Job(behaviour(tmp_path, material), clamped, cells=2)
    assert right.succeeded
    assert right.iterations <= 7 * STEPS

    swap = Path(__file__).with_name("transposed.c")
    flags = ["-Dphasemat_mgis=transposed", swap, f"-I{root / 'include'}"]
    wrong = Job(behaviour(tmp_path, material, "Transposed", *flags), clamped, cells=2)
    assert wrong.iterations > 10 * STEPS


class End(ctypes.Structure):
    _fields_ = tuple(
        (name, ctypes.c_void_p)
        for name in ("strain", "stress", "density", "props", "state", "stored", "lost", "external")
    )


class Data(ctypes.Structure):
    _fields_ = (
        ("error", ctypes.c_void_p),
        ("dt", ctypes.c_double),
        *((name, ctypes.c_void_p) for name in ("K", "rdt", "sound")),
        ("old", End),
        ("new", End),
    )


def names(library, hypothesis, kind):
    """A list of names, found as the loader of MGIS finds it."""
    prefix = f"Steel_{hypothesis}_" if hasattr(library, f"Steel_{hypothesis}_n{kind}") else "Steel_"
    count = ctypes.c_ushort.in_dll(library, f"{prefix}n{kind}").value
    return [it.decode() for it in (ctypes.c_char_p * count).in_dll(library, prefix + kind)]


@pytest.mark.parametrize(
    "hypothesis", ["PlaneStress", "PlaneStrain", "Axisymmetrical", "GeneralisedPlaneStrain"]
)
def test_hypotheses_that_opengeosys_never_asks_for(root, tmp_path, hypothesis):
    """Called directly, with one array for the old and the new stress, and one for the states."""
    material = material_in(root / "tests/materials/oblique.toml")
    library = ctypes.CDLL(behaviour(tmp_path, material))
    assert hypothesis in names(library, hypothesis, "ModellingHypotheses")
    variables = names(library, hypothesis, "InternalStateVariables")
    keys = {"e11": 0.01, "e22": -0.003, "e12": 0.004}
    if hypothesis != "PlaneStress":
        keys |= {"e33": -0.002, "e13": 0.0, "e23": 0.0}
    history = replay(material, **keys)

    weights = np.array([1, 1, 1, np.sqrt(2)])
    strains = history.strain[:, :4] * weights
    if hypothesis == "PlaneStress":
        strains[:, 2] = np.nan
    stress, state, stiffness, one = np.zeros(4), np.zeros(len(variables)), np.zeros(16), np.ones(1)
    shared = {"stress": stress.ctypes.data, "state": state.ctypes.data, "external": one.ctypes.data}
    for step in range(STEPS):
        old, new = (End(strain=it.ctypes.data, **shared) for it in strains[step : step + 2])
        stiffness[0] = 4
        data = Data(dt=1 / STEPS, K=stiffness.ctypes.data, rdt=one.ctypes.data, old=old, new=new)
        assert getattr(library, f"Steel_{hypothesis}")(ctypes.byref(data)) == 1
    assert stress / weights == pytest.approx(history.stress[-1, :4], rel=1e-7, abs=1e-7)
    columns = ["e33" if name == "AxialStrain" else name for name in variables]
    assert state == pytest.approx([history[name][-1] for name in columns], rel=1e-6, abs=1e-9)
    assert ("e33" in columns) == (stiffness[10] == 0) == (hypothesis == "PlaneStress")
