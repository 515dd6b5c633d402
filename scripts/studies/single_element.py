"""A unit cube of each model in tension and in shear, beside `phasemat run` on the same path."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from . import materials
from .deck import Job, Step, prescribe, support
from .drawing import Curve, Panel, curve_panel
from .materials import Material
from .mesh import Mesh
from .results import Results
from .study import Figure, Study
from .tools import phasemat

INCREMENTS = 40


@dataclass(frozen=True)
class Test:
    """A material, with a nominal strain and a duration that suit it."""

    material: Material
    strain: float
    duration: float = 1


TESTS = {
    "nphase": Test(materials.NPHASE, 0.2),
    "trip": Test(materials.TRIP, 0.2, 2000),
    "propellant": Test(materials.PROPELLANT, 0.2, 20),
    "div": Test(materials.DIV, 0.1),
    "mrp": Test(materials.MRP, 0.03),
}


def cube() -> Mesh:
    corners = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
    mesh = Mesh(dict(enumerate(corners, 1)), {1: tuple(range(1, 9))})
    for axis, letter in enumerate("XYZ"):
        for side in (0, 1):
            face = [node for node, point in mesh.nodes.items() if point[axis] == side]
            mesh.node_sets[f"{letter}{side}"] = face
    mesh.node_sets["CORNER"] = [corners.index((1, 1, 1)) + 1]
    return mesh


def job(model: str, shear: bool) -> Job:
    test = TESTS[model]
    face, path = ("Y1", "shear") if shear else ("X1", "tension")
    supports = [*support(Y0=1), *support(Y0=2, Y1=2, Z0=3)] if shear else support(X0=1, Y0=2, Z0=3)
    loading = prescribe(face, 1, test.strain)
    return Job(
        name=f"{model}-{path}",
        title=f"One element of {model.upper()} in {path} (mm, N, s)",
        material=test.material,
        mesh=cube(),
        element="C3D8",
        # At finite shear each host has a stress rate of its own, and so an answer of its own.
        nlgeom=not shear,
        model=supports,
        steps=[Step(path.capitalize(), test.duration, INCREMENTS, loading, fields=True)],
        moved=["CORNER"],
        held=[face],
    )


def jobs(_coarse: bool) -> list[Job]:
    return [job(model, shear) for model in TESTS for shear in (False, True)]


@cache
def replay(name: str) -> Curve:
    """The job's nominal stress, by `phasemat run`."""
    model, path = name.split("-")
    test = TESTS[model]
    shear = f"e11 = 0.0\ne22 = 0.0\ne12 = {test.strain / 2}"
    target = shear if path == "shear" else f"nominal11 = {test.strain}"
    step = f"[[step]]\nincrements = {INCREMENTS}\nduration = {float(test.duration)}\n{target}\n"
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder, "case.toml")
        case.write_text(f"{test.material.without_steps()}\n{step}", encoding="utf-8")
        run = np.genfromtxt(phasemat("run", case).splitlines(), delimiter=",", names=True)
    stress = run["s12"] if path == "shear" else run["s11"] * np.exp(run["e22"] + run["e33"])
    return Curve(f"{path}, phasemat run", test.strain * run["time"] / test.duration, stress)


def load_curve(results: Results) -> Curve:
    (face,) = results.job.held
    label = f"{results.job.name.split('-')[1]}, CalculiX"
    return Curve(label, results.displacement("CORNER", 1), results.reaction(face, 1), dots=True)


def figures(results: Results) -> list[Figure]:
    name = results.job.name
    return [
        Figure(name, "final nominal stress (MPa)", load_curve(results).ys[-1]),
        Figure(name, "the same by phasemat run", replay(name).ys[-1]),
    ]


def panels(results: Sequence[Results]) -> list[Panel]:
    return [
        curve_panel(
            model.upper(),
            "nominal strain, or amount of shear",
            "nominal stress (MPa)",
            [curve for it in pair for curve in (load_curve(it), replay(it.job.name))],
        )
        for model, *pair in zip(TESTS, results[::2], results[1::2], strict=True)
    ]


STUDY = Study("one element of each model, in tension and in shear", jobs, figures, panels)
