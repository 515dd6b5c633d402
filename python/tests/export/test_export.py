"""`phasemat export` on real CalculiX jobs, read by meshio. Expected values are the closed forms of
elasticity and of von Mises plasticity with linear hardening."""

import re

import numpy as np
import pytest
from jobs import CUBE, POISSON, YOUNG, Job, div, element, moved, nodes, nphase, row, step

SHEAR = YOUNG / (2 * (1 + POISSON))
LAME = 2 * SHEAR * POISSON / (1 - 2 * POISSON)
# No two components are alike, so that an exchange of any two shows.
GRADIENT = 1e-4 * np.array([[1, 4, 6], [0, -2, 10], [0, 0, 7]])
FIELDS = ("*NODE FILE, OUTPUT=2D", "U", "*EL FILE", "S, SDV")

# The corners, and the edges whose middles follow them. CalculiX and VTK list these alike.
TRIANGLE = CUBE[[0, 1, 3]], [(0, 1), (1, 2), (2, 0)]
SQUARE = CUBE[:4], [(0, 1), (1, 2), (2, 3), (3, 0)]
TETRAHEDRON = CUBE[[0, 1, 3, 4]], [*TRIANGLE[1], (0, 3), (1, 3), (2, 3)]
WEDGE = CUBE[[0, 1, 3, 4, 5, 7]], [*TRIANGLE[1], (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)]
BRICK = CUBE, [*SQUARE[1], (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)]
ELEMENTS = {
    "C3D4": (TETRAHEDRON, "tetra"),
    "C3D10": (TETRAHEDRON, "tetra10"),
    "C3D6": (WEDGE, "wedge"),
    "C3D15": (WEDGE, "wedge15"),
    "C3D8": (BRICK, "hexahedron"),
    "C3D8R": (BRICK, "hexahedron"),
    "C3D20R": (BRICK, "hexahedron20"),
    "CPE3": (TRIANGLE, "triangle"),
    "CPE6": (TRIANGLE, "triangle6"),
    "CPE4": (SQUARE, "quad"),
    "CPE8R": (SQUARE, "quad8"),
}


@pytest.fixture
def job(tmp_path):
    return Job(tmp_path)


def in_vtk_order(tensor):
    return tensor[(0, 1, 2, 0, 1, 0), (0, 1, 2, 1, 2, 2)]


def elastic_stress(gradient):
    strain = (gradient + gradient.T) / 2
    return LAME * np.trace(strain) * np.eye(3) + 2 * SHEAR * strain


def plastic_strain(shear, strength):
    """In simple shear by this amount."""
    return (np.sqrt(3) * SHEAR * shear - strength) / (3 * SHEAR + 1000)


def simple_shear(amount):
    return np.array([[0, 0, 0], [0, 0, amount], [0, 0, 0]])


def close(found, expected, digits=4):
    scale = np.abs(expected).max()
    np.testing.assert_allclose(found, np.broadcast_to(expected, found.shape), 0, scale / 10**digits)


def points_of(shape, is_quadratic):
    corners, edges = shape
    return np.r_[corners, corners[np.array(edges)].mean(axis=1)] if is_quadratic else corners


def cube(job, keys):
    return [*nodes(CUBE), *element("C3D8", 1, range(1, 9), "PART"), *job.section(keys, "PART")]


@pytest.mark.parametrize("kind", ELEMENTS)
def test_an_element_keeps_its_shape_and_a_tensor_its_components(job, kind):
    shape, cell = ELEMENTS[kind]
    points, is_plane = points_of(shape, cell[-1].isdigit()), kind.startswith("CPE")
    gradient = GRADIENT * (np.outer([1, 1, 0], [1, 1, 0]) if is_plane else 1)
    mesh = [*nodes(points), *element(kind, 7, range(1, len(points) + 1), "PART")]
    loading = step(*moved(points, gradient, 2 if is_plane else 3), *FIELDS)
    job.run([*mesh, *job.section(div(1e4), "PART"), *loading])
    remarks = job.export().stderr
    assert "--old-wedges" in remarks if shape is WEDGE else not remarks
    ((time, grid),) = job.series()
    (members,), data = grid.cells_dict[cell], grid.point_data
    # meshio takes VTK's wedge to be the mirror image of its own.
    close(grid.points[members[[0, 2, 1, 3, 5, 4]] if cell == "wedge" else members], points)
    assert (time, grid.cell_data["element"][0].tolist()) == (1, [7])
    close(grid.points, points[data["node"] - 1])
    close(data["displacement"], grid.points @ gradient.T)
    stress = elastic_stress(gradient)
    close(data["stress"], in_vtk_order(stress))
    close(data["MATRIX_S"], in_vtk_order(stress))
    close(data["mises"], np.sqrt(1.5 * ((stress - np.trace(stress) / 3 * np.eye(3)) ** 2).sum()))
    assert not [name for name in data if name.startswith("SDV")]


@pytest.mark.parametrize(
    ("kind", "keyword", "data", "cells"),
    [
        ("CPS8R", "SOLID SECTION", "0.1", ("quad8", "hexahedron20")),
        ("S8R", "SHELL SECTION", "0.1", ("quad8", "hexahedron20")),
        ("B31", "BEAM SECTION, SECTION=RECT", "0.1, 0.1", ("line", "hexahedron")),
        ("B32", "BEAM SECTION, SECTION=RECT", "0.1, 0.1", ("line3", "hexahedron20")),
    ],
)
def test_thin_elements_are_exported_flat_or_expanded(job, kind, keyword, data, cells):
    beams = {"B31": CUBE[:2], "B32": np.outer([0, 0.5, 1], [1, 0, 0])}
    points = beams.get(kind, points_of(SQUARE, True))
    mesh = [*nodes(points), *element(kind, 1, range(1, len(points) + 1), "PART")]
    held = [] if kind == "CPS8R" else ["ALL, 4, 5"]
    loading = [*moved(points, np.diag([1e-4, 0, 0]), 2 if kind == "CPS8R" else 3), *held]
    for output, cell in zip(("2D", "3D"), cells):
        request = step(*loading, f"*NODE FILE, OUTPUT={output}", "U", "*EL FILE", "S, SDV")
        job.run([*mesh, *job.section(div(1e4), "PART", keyword), data, *request])
        job.export()
        ((_, grid),) = job.series()
        (members,) = grid.cells_dict[cell]
        close(grid.point_data["displacement"][:, 0], 1e-4 * grid.points[:, 0], 3)
        close(grid.point_data["MATRIX_S"][:, 0], grid.point_data["stress"][:, 0])
        if cell == "line3":
            assert grid.points[members, 0].tolist() == [0, 1, 0.5]


@pytest.mark.parametrize("kind", ["C3D6", "C3D15"])
def test_a_wedge_for_older_vtk_has_its_base_facing_away_from_its_top(job, kind):
    points = points_of(WEDGE, kind == "C3D15")
    mesh = [*nodes(points), *element(kind, 1, range(1, len(points) + 1), "PART")]
    job.run([*mesh, *job.section(div(1e4), "PART"), *step(*moved(points, GRADIENT), *FIELDS)])
    assert not job.export("--old-wedges").stderr
    ((_, grid),) = job.series()
    (members,) = grid.cells[0].data
    # meshio mirrors the linear wedge as it reads it.
    found = grid.points[members[[0, 2, 1, 3, 5, 4]] if kind == "C3D6" else members]
    assert np.linalg.det(found[1:4] - found[0]) == -1
    close(found, points_of((found[:6], WEDGE[1]), kind == "C3D15"))


@pytest.mark.parametrize(("kind", "shape"), [("S8R", SQUARE), ("S6", TRIANGLE)])
def test_each_layer_of_a_shell_has_the_names_and_the_state_of_its_material(job, kind, shape):
    points = points_of(shape, True)
    (soft, soft_name), (hard, hard_name) = (
        job.card(nphase(200), "NPHASE"),
        job.card(div(600), "DIV"),
    )
    mesh = [*nodes(points), *element(kind, 5, range(1, len(points) + 1), "PART")]
    layers = [f"0.1,,{name}" for name in (soft_name, hard_name, soft_name)]
    section = [soft, hard, "*SHELL SECTION, ELSET=PART, COMPOSITE", *layers]
    shear = np.array([[0, 0.01, 0], [0, 0, 0], [0, 0, 0]])
    requests = ("*EL FILE", "S, SDV", "*EL PRINT, ELSET=PART", "SDV")
    job.run([*mesh, *section, *step(*moved(points, shear), "ALL, 4, 5", *requests)])
    assert "warning" not in job.export().stderr

    ((_, grid),) = job.series()
    outer, inner, nan = plastic_strain(0.01, 200), plastic_strain(0.01, 600), np.nan
    expected = {"PEEQ": [outer, nan, outer], "MATRIX_PEEQ": [nan, inner, nan]}
    for name, in_layers in expected.items():
        np.testing.assert_allclose(grid.cell_data[name][0], in_layers, 1e-3)
        np.testing.assert_allclose(
            job.table("PART-SDV")[name], np.repeat(in_layers, len(points)), 1e-3
        )
    close(grid.point_data["PEEQ"][grid.cells[0].data[0][:3]], outer, 3)
    assert not [name for name in grid.point_data if name.startswith("SDV")]


def test_a_series_and_its_histories_follow_the_job_through_its_steps(job):
    printed = ("*NODE PRINT, NSET=TIP", "U", "*NODE PRINT, NSET=TOP, TOTALS=YES", "RF")
    sets = ["*NSET, NSET=TIP", "7", "*NSET, NSET=TOP", "5, 6, 7, 8"]
    requests = (*FIELDS, *printed, "*EL PRINT, ELSET=PART", "S, SDV")
    # So many phases that a point's state takes several lines.
    model = [*cube(job, nphase(200, 32)), *sets]
    first = step(*moved(CUBE, simple_shear(0.01)), *requests, increments=2)
    job.run([*model, *first, *step(*moved(CUBE, simple_shear(0.02)), increments=2)])
    names = [line.rpartition("/")[2] for line in job.export().stdout.splitlines()]
    tables = ["history", "TOP-RF", "PART-S", "PART-SDV"]
    assert names == ["job.pvd", *(f"job-{name}.csv" for name in tables)]

    times = np.array([0.5, 1, 1.5, 2])
    plastic = plastic_strain(0.01 * times, 200)
    stress = (200 + 1000 * plastic) / np.sqrt(3)
    assert [time for time, _ in job.series()] == times.tolist()
    assert [grid.field_data["step"].item() for _, grid in job.series()] == [1, 1, 2, 2]
    for (_, grid), expected in zip(job.series(), plastic):
        close(grid.point_data["PEEQ_32"], expected)
        close(grid.cell_data["PEEQ"][0], expected)
    history, forces, stresses, states = map(job.table, tables)
    close(history["time"], times)
    close(history["TIP.U2"], 0.01 * times)
    close(history["TOP.TOTAL_RF2"], stress)
    assert forces["node"].tolist() == [5, 6, 7, 8] * 4
    close(forces["RF2"].reshape(4, 4).sum(axis=1), stress)
    assert stresses["point"].tolist() == [*range(1, 9)] * 4
    close(stresses["S23"], stress.repeat(8))
    close(states["PEEQ_32"], plastic.repeat(8))

    job.run([*model, *first])
    job.export()
    assert len(list(job.exported.glob("*.vtu"))) == len(job.series()) == 2


def test_each_material_names_its_own_state_and_no_average_mixes_two(job):
    """Four bricks in a row: NPHASE twice, DIV, and CalculiX's own elasticity."""
    points = np.array([(x, y, z) for x in range(5) for y, z, _ in CUBE[:4]])
    lines = nodes(points)
    for number, name in enumerate("ABCD"):
        lines += element("C3D8", number + 1, range(4 * number + 1, 4 * number + 9), name)
    # The result file cuts these two names to the same letters.
    lines += job.section(nphase(200), "A", own_name=40 * "X" + "A")
    lines += job.section(nphase(400), "B", own_name=40 * "X" + "B")
    lines += job.section(div(600), "C")
    lines += ["*MATERIAL, NAME=GRIP", "*ELASTIC", row(YOUNG, POISSON)]
    lines += ["*SOLID SECTION, ELSET=D, MATERIAL=GRIP", "*ELSET, ELSET=EVERY", "A, B, C, D"]
    requests = (*FIELDS, "*EL PRINT, ELSET=EVERY", "SDV")
    job.run([*lines, *step(*moved(points, simple_shear(0.01)), *requests)])
    assert "at 8 nodes where materials meet" in job.export().stderr

    ((_, grid),) = job.series()
    a, b, c = (plastic_strain(0.01, strength) for strength in (200, 400, 600))
    nan = np.nan
    at_planes = np.repeat([a, (a + b) / 2, nan, nan, nan], 4)
    np.testing.assert_allclose(grid.point_data["PEEQ"], at_planes, 1e-4)
    np.testing.assert_allclose(grid.cell_data["PEEQ"][0], [a, b, nan, nan], 1e-4)
    np.testing.assert_allclose(grid.cell_data["MATRIX_PEEQ"][0], [nan, nan, c, nan], 1e-4)
    assert "MATRIX_PEEQ" not in grid.point_data
    assert np.isfinite(grid.point_data["stress"]).all()
    assert grid.cell_data["material"][0].tolist() == [1, 2, 3, 4]
    states = job.table("EVERY-SDV")
    np.testing.assert_allclose(states["MATRIX_PEEQ"], np.repeat([nan, nan, c, nan], 8), 1e-4)
    assert not [name for name in (*states, *grid.point_data) if name.startswith("SDV")]


def test_a_job_that_did_not_finish_is_exported_only_on_request(job):
    keys = nphase(200)
    keys["phase"][0]["hardening"] = {"law": "perfect", "yield": 200}
    supports = ["*BOUNDARY", "1, 1, 3", "2, 2, 3", "3, 3, 3", "4, 3, 3"]
    pulls = [["*CLOAD", *(row(node, 3, it / 4) for node in (5, 6, 7, 8))] for it in (100, 1e6)]
    steps = [*step(*pulls[0], *FIELDS), *step(*pulls[1])]
    job.run([*cube(job, keys), *supports, *steps], finishes=False)
    assert "did not finish: it came to time 1 in step 1" in job.export(check=False).stderr
    assert not job.exported.exists()
    assert "warning: the job" in job.export("--partial").stderr
    close(job.series()[0][1].point_data["stress"][:, 2], 100)


def test_a_result_that_is_cut_short_or_damaged_is_refused(job):
    requests = (*FIELDS, "*EL PRINT, ELSET=PART", "S")
    job.run([*cube(job, div(200)), *step(*moved(CUBE, GRADIENT), *requests, increments=2)])
    printed = job.deck.with_suffix(".dat")
    whole = printed.read_text()
    for damaged in (whole.rstrip()[:-1], whole.replace("1   3 ", "l   3 "), whole + "\0\n"):
        printed.write_text(damaged)
        assert re.search(r"job\.dat:\d+: expected", job.export(check=False).stderr)
    printed.write_text(whole)
    results = job.deck.with_suffix(".frd")
    whole = results.read_text()
    results.write_text(whole[: whole.rindex(" -4  STRESS") + 300])
    assert "did not finish" in job.export(check=False).stderr
    job.export("--partial")
    assert ["stress" in grid.point_data for _, grid in job.series()] == [True, False]
    results.write_text(whole.replace("E+01", "E+O1", 1))
    line = whole[: whole.index("E+01")].count("\n") + 1
    assert f"job.frd:{line}: expected a value" in job.export(check=False).stderr


def test_names_come_only_from_the_deck_that_ran(job):
    loading = step(*moved(CUBE, simple_shear(0.01)), *FIELDS)
    job.run([*cube(job, nphase(200)), *loading])
    job.deck.write_text("\n".join([*cube(job, div(200)), *loading]))
    assert "when the job ran; run it again" in job.export(check=False).stderr
    job.deck.write_text("\n".join(["*RESTART, READ", *loading]))
    assert "state variables have no names" in job.export().stderr
    job.deck.unlink()
    assert "state variables have no names" in job.export().stderr
    close(job.series()[0][1].point_data["SDV1"], plastic_strain(0.01, 200))


def test_a_job_without_readable_results_says_what_to_ask_for(job):
    assert "this is no CalculiX job" in job.export(check=False).stderr
    job.deck.touch()
    assert "has not run this deck" in job.export(check=False).stderr
    model = cube(job, div(200))
    job.run([*model, *step(*moved(CUBE, GRADIENT))])
    assert "has no results; ask for fields" in job.export(check=False).stderr
    job.run([*model, *step(*moved(CUBE, GRADIENT), "*NODE OUTPUT", "U")])
    assert "is binary; ask for results with *NODE FILE" in job.export(check=False).stderr


def test_modes_are_frames_but_no_history(job):
    card, section = job.section(div(200), "PART")
    mesh = [*nodes(CUBE), *element("C3D8", 1, range(1, 9), "PART"), "*NSET, NSET=TIP", "7"]
    model = [*mesh, card, "*DENSITY", "1", section, *moved(CUBE[:4], 0 * GRADIENT)]
    requests = ("*NODE FILE", "U", "*NODE PRINT, NSET=TIP", "U")
    modes = ["*STEP", "*FREQUENCY", "2", *requests, "*END STEP"]
    job.run([*model, *step("*CLOAD", "7, 3, 1", *requests), *modes])
    assert "counts the frames" in job.export().stderr
    assert [time for time, _ in job.series()] == [1, 2, 3]
    assert job.table("history")["time"].tolist() == [1]


def test_a_users_names_stay_text(tmp_path):
    job = Job(tmp_path, "a&b.1")
    sets = ["*NSET, NSET=+A1", "7", "*NSET, NSET=../UP", "1, 2"]
    printed = ("*NODE PRINT, NSET=+A1", "U", "*NODE PRINT, NSET=../UP", "U")
    job.run([*cube(job, div(200)), *sets, *step(*moved(CUBE, GRADIENT), *FIELDS, *printed)])
    job.export()
    assert len(job.series()) == 1
    assert list(job.table("history")) == ["time", "%2BA1.U1", "%2BA1.U2", "%2BA1.U3"]
    assert job.table("%2E%2E%2FUP-U")["node"].tolist() == [1, 2]
