"""A plate with a hole in plane strain, stretched and compressed: DIV and MRP."""

from collections.abc import Sequence

from .deck import Job, Step, prescribe, support
from .drawing import Curve, Panel, contour_panel, curve_panel
from .materials import DIV, MRP
from .mesh import Mesh, even, fan, graded
from .results import Results
from .study import Figure, Study

HALF_WIDTH = 10.0
HOLE = 2.5
# The ends of the steps, in amplitudes: two cycles after the first loading.
PEAKS = (1, -1, 1, -1, 1)
# Each job's material, amplitude of nominal strain, and plastic strain of the matrix.
JOBS = {"div": (DIV, 0.02, "MATRIX_PEEQ"), "mrp": (MRP, 0.004, "PEEQ_MATRIX")}


def plate(parts: int) -> Mesh:
    mesh = Mesh()
    mesh.add_block(
        fan(0, HOLE, HALF_WIDTH, HALF_WIDTH), graded(4, parts + 1), even(0, 2, 2 * parts)
    )
    mesh.name_nodes("LEFT", x=0)
    mesh.name_nodes("BOTTOM", y=0)
    mesh.name_nodes("TOP", y=HALF_WIDTH)
    mesh.name_nodes("TOP_CENTRE", x=0, y=HALF_WIDTH)
    return mesh


def cycles(amplitude: float, increments: int) -> list[Step]:
    return [
        Step(
            f"To a nominal strain of {peak * amplitude:g}",
            1,
            increments,
            prescribe("TOP", 2, peak * amplitude * HALF_WIDTH),
            fields=count == len(PEAKS),
        )
        for count, peak in enumerate(PEAKS, 1)
    ]


def jobs(coarse: bool) -> list[Job]:
    mesh = plate(2 if coarse else 6)
    return [
        Job(
            name=name,
            title=f"A quarter of a plate with a hole, cycled, of {name.upper()} (mm, N)",
            material=material,
            mesh=mesh,
            element="CPE8R",
            nlgeom=False,
            model=support(LEFT=1, BOTTOM=2),
            steps=cycles(amplitude, 10 if coarse else 20),
            moved=["TOP_CENTRE"],
            held=["TOP"],
        )
        for name, (material, amplitude, _) in JOBS.items()
    ]


def loop(results: Results) -> Curve:
    strains = results.displacement("TOP_CENTRE", 2) / HALF_WIDTH
    return Curve(results.job.name, strains, results.reaction("TOP", 2) / HALF_WIDTH).from_origin()


def figures(results: Results) -> list[Figure]:
    name, curve = results.job.name, loop(results)
    # Each step takes a unit of time.
    at_step_end = dict(zip(results.history["time"], curve.ys[1:], strict=True))
    plastic_strain = JOBS[name][2]
    return [
        Figure(name, "first peak of nominal stress (MPa)", at_step_end[1]),
        Figure(name, "last peak of nominal stress (MPa)", at_step_end[len(PEAKS)]),
        Figure(name, f"largest {plastic_strain}", results.largest(plastic_strain)),
    ]


def panels(results: Sequence[Results]) -> list[Panel]:
    drawn = []
    for job in results:
        model = job.job.name.upper()
        drawn += [
            curve_panel(f"{model}: load", "nominal strain", "nominal stress (MPa)", [loop(job)]),
            contour_panel(job, f"{model}: plastic strain of the matrix", JOBS[job.job.name][2]),
        ]
    return drawn


STUDY = Study("a plate with a hole under cyclic load, of DIV and MRP", jobs, figures, panels)
