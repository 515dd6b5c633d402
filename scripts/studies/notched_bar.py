"""A notched round bar of the three-phase steel of Papadioti, Danas and Aravas (2016), eq. 77."""

from collections.abc import Sequence
from math import pi

from .deck import Job, Step, prescribe, support
from .drawing import Curve, Panel, contour_panel, curve_panel
from .materials import NPHASE
from .mesh import Mesh, Point, even, fan, graded
from .results import Results
from .study import Figure, Study

RADIUS = 5.0
NOTCH = 2.0
LENGTH = 10.0
PULL = 0.8
PHASES = ("PEEQ_1", "PEEQ_2", "PEEQ_3")


def bar(parts: int) -> Mesh:
    around_notch = fan(-RADIUS, NOTCH, 0, RADIUS)

    def mirrored(v: float, u: float) -> Point:
        x, z = around_notch(u, v)
        return -x, z

    mesh = Mesh()
    mesh.add_block(mirrored, even(0, 2, 2 * parts), graded(2.5, parts + 1))
    mesh.add_block(lambda r, z: (r, z), even(0, RADIUS, parts), even(RADIUS, LENGTH, parts - 1))
    mesh.name_nodes("AXIS", x=0)
    mesh.name_nodes("MIDDLE", y=0)
    mesh.name_nodes("END", y=LENGTH)
    mesh.name_nodes("END_CENTRE", x=0, y=LENGTH)
    return mesh


def jobs(coarse: bool) -> list[Job]:
    pull = Step("Tension", 1, 15 if coarse else 40, prescribe("END", 2, PULL), 0.01, fields=True)
    job = Job(
        name="three-phase",
        title="Tension of a notched round bar of three-phase steel (mm, N)",
        material=NPHASE,
        mesh=bar(3 if coarse else 6),
        element="CAX8R",
        nlgeom=True,
        model=support(AXIS=1, MIDDLE=2),
        steps=[pull],
        moved=["END_CENTRE"],
        held=["END"],
    )
    return [job]


def load_curve(results: Results) -> Curve:
    stresses = results.reaction("END", 2) / (pi * (RADIUS - NOTCH) ** 2)
    return Curve(results.job.name, results.displacement("END_CENTRE", 2), stresses).from_origin()


def figures(results: Results) -> list[Figure]:
    name = results.job.name
    return [
        Figure(name, "final net-section stress (MPa)", load_curve(results).ys[-1]),
        *(Figure(name, f"largest {strain}", results.largest(strain)) for strain in PHASES),
    ]


def panels(results: Sequence[Results]) -> list[Panel]:
    (job,) = results
    load = curve_panel("Load", "displacement (mm)", "net-section stress (MPa)", [load_curve(job)])
    labels, window = ("r (mm)", "z (mm)"), ((0.0, RADIUS), (0.0, RADIUS))
    titles = (f"Plastic strain of the {phase}" for phase in ("matrix", "2nd phase", "3rd phase"))
    return [load, *(contour_panel(job, *it, labels, window) for it in zip(titles, PHASES))]


STUDY = Study("a notched bar of the three-phase steel", jobs, figures, panels)
