"""The necking bar of Papatriantafillou et al., CMAME 195 (2006), section 5.1."""

from collections.abc import Sequence
from math import cos, pi

import numpy as np

from .deck import Job, Step, prescribe, support
from .drawing import Curve, Panel, contour_panel, curve_panel
from .materials import NONTRANSFORMING, TRIP
from .mesh import Mesh, Point, even
from .results import Array, Results
from .study import Figure, Study

RADIUS = 1.0
LENGTH = 3 * RADIUS
IMPERFECTION = 0.005
ELONGATION = 0.5
RATE = 1e-4

QUANTITIES = (
    "nominal strain at maximum load",
    "maximum nominal stress (MPa)",
    "reduction of the radius (%)",
    "largest triaxiality",
)
PRINTED = {"trip": (0.263, 732, 31.4, 0.520), "nontransforming": (0.208, 677, 41.3, 0.646)}


def bar(across: int, along: int) -> Mesh:
    def place(share: float, z: float) -> Point:
        return share * RADIUS * (1 - IMPERFECTION * cos(pi * z / (2 * LENGTH))), z

    mesh = Mesh()
    mesh.add_block(place, even(0, 1, across), even(0, LENGTH, along))
    mesh.name_nodes("AXIS", x=0)
    mesh.name_nodes("MIDDLE", y=0)
    mesh.name_nodes("END", y=LENGTH)
    mesh.name_nodes("END_CENTRE", x=0, y=LENGTH)
    mesh.name_nodes("NECK", *place(1, 0))
    return mesh


def jobs(coarse: bool) -> list[Job]:
    mesh = bar(2, 9) if coarse else bar(7, 21)
    pull = Step(
        "Elongation by 50% at a nominal rate of 1e-4/s",
        ELONGATION / RATE,
        100 if coarse else 250,
        prescribe("END", 2, ELONGATION * LENGTH),
        fields=True,
    )
    return [
        Job(
            name=name,
            title=f"Necking of a round bar of {steel} steel (mm, N, s)",
            material=material,
            mesh=mesh,
            element="CAX8R",
            nlgeom=True,
            model=support(AXIS=1, MIDDLE=2),
            steps=[pull],
            moved=["END_CENTRE", "NECK"],
            held=["END"],
        )
        for name, steel, material in (
            ("trip", "TRIP", TRIP),
            ("nontransforming", "non-transforming", NONTRANSFORMING),
        )
    ]


def load_curve(results: Results) -> Curve:
    strains = results.displacement("END_CENTRE", 2) / LENGTH
    stresses = results.reaction("END", 2) / (pi * RADIUS**2)
    return Curve(results.job.name, strains, stresses).from_origin()


def summit(xs: Array, ys: Array) -> tuple[float, float]:
    """The top of the parabola through the highest sample and its neighbours."""
    top = 1 + int(ys[1:-1].argmax())
    a, b, c = np.polyfit(xs[top - 1 : top + 2], ys[top - 1 : top + 2], 2)
    return -b / (2 * a), c - b**2 / (4 * a)


def largest_triaxiality(results: Results) -> float:
    """The mean stress over the von Mises stress, at the integration points."""
    stress = results.at_points("S")
    normal = np.array([stress[name] for name in ("S11", "S22", "S33")])
    shear = np.array([stress[name] for name in ("S12", "S13", "S23")])
    mean = normal.mean(axis=0)
    mises = np.sqrt(1.5 * ((normal - mean) ** 2 + 2 * shear**2).sum(axis=0))
    return float((mean / mises).max())


def figures(results: Results) -> list[Figure]:
    name, curve = results.job.name, load_curve(results)
    reduction = -results.displacement("NECK", 1)[-1] / (RADIUS * (1 - IMPERFECTION))
    values = (
        *summit(curve.xs, curve.ys),
        100 * reduction,
        largest_triaxiality(results),
    )
    return [
        *(Figure(name, *row) for row in zip(QUANTITIES, values, PRINTED[name], strict=True)),
        Figure(name, "largest F_MARTENSITE", results.largest("F_MARTENSITE")),
    ]


def panels(results: Sequence[Results]) -> list[Panel]:
    trip, nontransforming = results
    view = ("r (mm)", "z (mm)"), ((-1.1 * RADIUS, 1.1 * RADIUS), (0.0, 2 * RADIUS))
    curves = [load_curve(job) for job in results]
    return [
        curve_panel("Load", "nominal strain", "nominal stress (MPa)", curves),
        contour_panel(trip, "TRIP: martensite at 50%", "F_MARTENSITE", *view),
        contour_panel(trip, "TRIP: plastic strain", "PEEQ", *view),
        contour_panel(nontransforming, "Non-transforming: plastic strain", "PEEQ", *view),
    ]


STUDY = Study("a round bar of TRIP steel, transforming and not", jobs, figures, panels)
