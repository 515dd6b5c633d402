"""The cards for code_aster and Kratos, unedited, in those solvers. Expected values are those of
`phasemat run`, or of the solver's own plasticity. Each test prints the error that it found."""

import re

import numpy as np
import pytest
from jobs import COMPONENTS, HERE, Solver, phasemat, plate, pulled, replay, strained

ROOT = HERE.parents[1]
MODELS = sorted(path.parent.name for path in ROOT.glob("src/models/*/mod.rs"))
assert MODELS
# No two components are alike, so that an exchange of any two shows.
STRAIN = np.array([[0.01, 0.002, 0.004], [0.002, -0.004, 0.007], [0.004, 0.007, -0.0058]])
# Young's modulus, Poisson's ratio, the yield stress and the slope of von Mises plasticity.
STEEL = (200000.0, 0.3, 200.0, 10000.0)
MISES = """[material]
model = "nphase"
scheme = "matrix"
[[material.phase]]
fraction = 1.0
young = {}
poisson = {}
hardening = {{ law = "linear", yield = {}, slope = {} }}
""".format(*STEEL)


@pytest.fixture(params=["code-aster", "kratos"])
def solver(request, tmp_path):
    return Solver(request.param, tmp_path)


def material_of(case):
    """The tables of the material, without the temperature before them or the steps after them."""
    tables = case[re.search(r"^\[material\]", case, re.MULTILINE).start() :]
    return re.split(r"^\[(?!\[?material)", tables, flags=re.MULTILINE)[0]


def stored(path):
    return material_of((ROOT / "tests" / path).read_text())


def keys_of(strain):
    whole = np.pad(strain, (0, 3 - len(strain)))
    return {f"e{it}": float(whole[int(it[0]) - 1, int(it[1]) - 1]) for it in COMPONENTS}


def error(found, expected):
    """The largest error, over the largest expected magnitude."""
    return np.abs(np.subtract(found, expected)).max() / np.abs(expected).max()


def assert_equal_run(solver, cases):
    """Each case is a job, and the keys of the same step for `phasemat run`."""
    errors = []
    for (job, keys), result in zip(cases, solver.solve([job for job, _ in cases])):
        end = replay(solver.folder, job, **keys)
        stress = [end[f"s{it}"] for it in COMPONENTS][: len(result["stress"][0])]
        errors.append(error(result["stress"], stress))
        state = [value for name, value in list(end.items())[13:] if name != "temperature"]
        count = min(len(state), len(result["state"]))
        assert error(result["state"][:count], state[:count]) < 1e-7, job
    print("errors of the stress:", *(f"{it:.0e}" for it in errors))
    assert np.max(errors) < 1e-8


def test_each_model_in_one_brick_equals_run(solver):
    cases = []
    for material in (material_of(phasemat("new", model)) for model in MODELS):
        cases += [(pulled(material, 0.02), {"e11": 0.02})]
        cases += [(strained(material, STRAIN), keys_of(STRAIN))]
    assert_equal_run(solver, cases)


def test_oblique_fibres_equal_run_in_each_kind_of_element(solver):
    fibres, plane = stored("materials/oblique.toml"), STRAIN[:2, :2]
    # The radial displacement is proportional to the radius, so the hoop strain is the radial one.
    ring = strained(fibres, np.array([[0.01, 0.0], [0.004, -0.004]]), kind="axisymmetric")
    cases = [
        (ring, keys_of(plane) | {"e33": 0.01}),
        (strained(fibres, STRAIN), keys_of(STRAIN)),
        (strained(fibres, plane, kind="plane-strain"), keys_of(plane)),
    ]
    assert_equal_run(solver, cases)


def test_materials_with_tables_get_their_temperature(solver):
    """In code_aster they warm. In Kratos they stay at the temperature of the card."""
    if solver.host == "kratos":
        settings, keys = {"flags": ("--temperature", "83")}, {"temperature": 83.0}
    else:
        settings, keys = {"temperatures": (23.0, 83.0)}, {"end_temperature": 83.0}
    materials = [stored(f"stored/{model}-thermal.toml") for model in MODELS]
    cases = [(strained(it, STRAIN, **settings), keys | keys_of(STRAIN)) for it in materials]
    assert_equal_run(solver, cases)


def test_a_plate_with_a_hole_equals_the_solvers_own_plasticity(solver):
    # Kratos begins a step by moving only the prescribed nodes, and diverges in longer ones.
    jobs = [plate(MISES, 0.03, steps=30, own_plasticity=it) for it in ((), STEEL)]
    ours, own = solver.solve(jobs)
    found = error(ours["stress"], own["stress"])
    print(f"error {found:.0e}; {ours['iterations']} iterations against {own['iterations']}")
    assert np.max(own["stress"]) > 1.5 * STEEL[2]
    assert found < 1e-8
    assert ours["iterations"] <= 1.2 * own["iterations"]


def test_a_wrong_material_ends_the_job_with_its_cause(solver):
    folder = solver.prepare(pulled(MISES, 0.02))
    card = folder / "card"
    card.write_text(card.read_text().replace("200000.0,", "-1.0,", 1))
    done = solver.run([folder])
    assert done.returncode != 0
    assert not (folder / "result.json").exists()
    assert done.stdout.count("phase.1.young = -1") == 1


def test_code_aster_stops_without_the_temperature_that_a_material_needs(tmp_path):
    solver = Solver("code-aster", tmp_path)
    done = solver.run([solver.prepare(pulled(stored("stored/div-thermal.toml"), 0.02))])
    assert done.returncode != 0
    assert "CALCULEL6_62" in done.stdout


def test_code_aster_at_large_strain_gives_the_stress_of_run_over_the_volume(tmp_path):
    """Its logarithmic strain is conjugate to Kirchhoff's stress, and ours to Cauchy's."""
    # Its own logarithm of a tensor with equal eigenvalues keeps the residual above 1e-8.
    job = pulled(MISES, 0.3, flags=("--nlgeom",), residual=1e-6)
    solver = Solver("code-aster", tmp_path)
    [result], end = solver.solve([job]), replay(tmp_path, job, nominal11=0.3)
    volume = np.exp(end["e11"] + end["e22"] + end["e33"])
    assert result["stress"][0][0] == pytest.approx(end["s11"] / volume, rel=1e-5)
