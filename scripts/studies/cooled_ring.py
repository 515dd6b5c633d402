"""A slice of a long propellant grain that is bonded in a steel case, cooled after its cure."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .deck import Job, Step, row, support
from .drawing import Curve, Panel, curve_panel
from .materials import PROPELLANT, Material
from .mesh import Mesh, even, geometric
from .results import Array, Results
from .study import Figure, Study

BORE, BOND, OUTSIDE, HEIGHT = 50.0, 125.0, 128.0, 5.0
CURE, COLD, DURATION, STAGES = 60.0, -40.0, 48 * 3600.0, 10
EXPANSION, STEEL_EXPANSION = 1e-4, 1.2e-5
# The components XX and ZZ of an axisymmetric stress.
RADIAL, HOOP = 0, 2

SHRINKS = ("*EXPANSION", row(EXPANSION))
MATERIALS = {
    "shifted": Material("examples/temperature/propellant.toml", options=SHRINKS),
    "as-at-25C": replace(PROPELLANT, options=SHRINKS),
}


def ring(parts: int) -> Mesh:
    mesh = Mesh()
    mesh.add_block(lambda r, z: (r, z), [*geometric(BORE, BOND, parts), OUTSIDE], [0, HEIGHT])
    mesh.element_sets = {"SOLID": list(range(1, parts + 1)), "CASE": [parts + 1]}
    mesh.name_nodes("ALL")
    mesh.name_nodes("BOTTOM", y=0)
    mesh.name_nodes("BORE", x=BORE, y=0)
    return mesh


def temperatures() -> list[float]:
    return even(CURE, COLD, STAGES)


def job(name: str, coarse: bool) -> Job:
    case = ["*MATERIAL, NAME=STEEL", "*ELASTIC", "210000, 0.3", "*EXPANSION", row(STEEL_EXPANSION)]
    case += ["*SOLID SECTION, ELSET=CASE, MATERIAL=STEEL"]
    initial = ["*INITIAL CONDITIONS, TYPE=TEMPERATURE", row("ALL", CURE)]
    steps = [
        Step(
            f"Cooling to {end:g} C",
            DURATION / STAGES,
            2 if coarse else 10,
            ["*TEMPERATURE", row("ALL", end)],
            fields=True,
        )
        for end in temperatures()[1:]
    ]
    return Job(
        name=name,
        title="Cooling of a propellant ring in a steel case, in plane strain (mm, N, s, C)",
        material=MATERIALS[name],
        mesh=ring(4 if coarse else 12),
        element="CAX8R",
        nlgeom=False,
        model=[*case, *support(ALL=2), *initial],
        steps=steps,
        moved=["BORE"],
        held=[],
    )


def hoop_stresses(results: Results) -> Array:
    """At the bore, from the cure on."""
    return np.array([0, *(results.at_node("BORE", "stress", it)[HOOP] for it in range(STAGES))])


def figures(results: Results) -> list[Figure]:
    name = results.job.name
    strain = results.displacement("BORE", 1)[-1] / BORE + EXPANSION * (CURE - COLD)
    return [
        Figure(name, "mechanical hoop strain at the bore", strain),
        Figure(name, "hoop stress at the bore (MPa)", hoop_stresses(results)[-1]),
        Figure(name, "largest POROSITY", results.largest("POROSITY")),
    ]


def profile(results: Results, label: str, component: int) -> Curve:
    """A stress along the radius at the end, short of the bond, whose node has the steel's too."""
    frame = results.fields[-1]
    radii, heights = frame.points[:, 0], frame.points[:, 1]
    order = np.argsort(radii)
    order = order[(heights[order] == 0) & (radii[order] < BOND - 1e-3)]
    return Curve(label, radii[order], frame.point_data["stress"][order, component])


def panels(results: Sequence[Results]) -> list[Panel]:
    cooling = [Curve(it.job.name, np.array(temperatures()), hoop_stresses(it)) for it in results]
    stresses = [profile(results[0], "hoop", HOOP), profile(results[0], "radial", RADIAL)]
    return [
        curve_panel("At the bore", "temperature (°C)", "hoop stress (MPa)", cooling),
        curve_panel(f"Shifted, at {COLD:g} °C", "r (mm)", "stress (MPa)", stresses),
    ]


STUDY = Study(
    "a propellant ring that cools in its case",
    lambda coarse: [job(name, coarse) for name in MATERIALS],
    figures,
    panels,
)
