"""The compact-tension specimen of Xu, Aravas and Sofronis, JMPS 56 (2008), section 4.2.

x runs from the load line along the notch, and y from the plane of symmetry.
"""

from collections.abc import Sequence

from .deck import Job, Step, prescribe, row, support, thickness
from .drawing import Curve, Panel, contour_panel, curve_panel
from .materials import PROPELLANT
from .mesh import Mesh, even, fan, geometric
from .results import Results
from .study import Figure, Study

WIDTH = 38.0
CRACK = 19.0
HEIGHT = 23.0
NOTCH = 0.25
PRELOAD = 0.05
HOUR = 3600.0
# We read the paper's displacement as the opening between the pins, of which ours makes half.
OPENING = 3.0
SPEED = 0.95
PRINTED_POROSITY = 0.12

# The paper gives none of these. The first two are the proportions of a standard specimen.
FRONT = -0.25 * WIDTH
PIN = 0.275 * WIDTH
PATCH = 4.0
RAMP = 1.0

ELEMENT = "CPE8R"


def specimen(around: int, outwards: int, along: int) -> Mesh:
    centre = CRACK - NOTCH
    ys = [*geometric(NOTCH, PIN - PATCH, outwards), PIN, PIN + PATCH, HEIGHT]
    flank = [CRACK - distance for distance in geometric(CRACK - PATCH, NOTCH, along)]
    mesh = Mesh()
    shares = [(y - NOTCH) / (HEIGHT - NOTCH) for y in ys]
    mesh.add_block(fan(centre, NOTCH, WIDTH, HEIGHT), shares, even(0, 2, around))
    mesh.add_block(lambda x, y: (x, y), [FRONT, -PATCH, 0, *flank], ys)
    mesh.name_nodes("LIGAMENT", y=0)
    mesh.name_nodes("TIP", x=CRACK, y=0)
    mesh.name_nodes("PIN", x=0, y=PIN)
    for element in mesh.elements:
        x, y = mesh.centre(element)
        part = "PATCH" if max(abs(x), abs(y - PIN)) < PATCH else "SOLID"
        mesh.element_sets.setdefault(part, []).append(element)
    for gap, name in enumerate(("WEIGHT", "RAM"), 1):
        mesh.node_sets[name] = [mesh.add_node((0, HEIGHT + gap))]
    return mesh


def grips() -> list[str]:
    return [
        "** A stiff patch spreads the pin's load.",
        *("*MATERIAL, NAME=PATCH", "*ELASTIC", "1000., 0.3"),
        *("*SOLID SECTION, ELSET=PATCH, MATERIAL=PATCH", *thickness(ELEMENT)),
        "** The pin moves by the sum of two free-standing nodes. WEIGHT takes the preload and is",
        "** then locked, so that RAM pulls from wherever the preload has left the pin.",
        *support(LIGAMENT=2, PIN=1, RAM=2),
    ]


def jobs(coarse: bool) -> list[Job]:
    # On finer meshes than this the root of the notch tears just before E, which ends a static job.
    blunt = specimen(2, 6, 3 if coarse else 6)
    fine = blunt if coarse else specimen(6, 12, 6)
    refined = 1 if coarse else 2
    preload = [
        Step("Loading", RAMP, 2 * refined, ["*CLOAD", row("WEIGHT", 2, PRELOAD)]),
        Step("Creep for 200 h", 200 * HOUR, 5 * refined, first=RAMP),
        Step("Unloading", RAMP, 2 * refined, ["*CLOAD", row("WEIGHT", 2, 0)]),
        Step("Rest for 24 h, to point D", 24 * HOUR, 3 * refined, first=RAMP, fields=True),
    ]
    loading = ["*BOUNDARY, FIXED", row("WEIGHT", 2, 2), *prescribe("RAM", 2, OPENING / 2)]
    pull = Step("Opening, to point E", OPENING / SPEED, 15 * refined, loading, fields=True)
    return [
        Job(
            name=name,
            title=f"Half a compact-tension specimen of propellant, {name} (mm, N, s)",
            material=PROPELLANT,
            mesh=mesh,
            element=ELEMENT,
            nlgeom=True,
            model=grips(),
            steps=steps,
            moved=["RAM", "PIN"],
            held=["LIGAMENT"],
            equation=[("PIN", 2, 1), ("WEIGHT", 2, -1), ("RAM", 2, -1)],
        )
        for name, mesh, steps in (
            ("preload-only", fine, preload),
            ("preloaded", blunt, [*preload, pull]),
            ("virgin", blunt, [pull]),
        )
    ]


def load_curve(results: Results) -> Curve:
    ram, force = results.displacement("RAM", 2), results.reaction("LIGAMENT", 2)
    return Curve(results.job.name, 2 * ram[ram > 0], -1000 * force[ram > 0]).from_origin()


def figures_at_d(results: Results) -> list[Figure]:
    name = results.job.name
    at_tip = float(results.at_node("TIP", "POROSITY", 0))
    return [
        Figure(name, "tip porosity at D", at_tip, PRINTED_POROSITY),
        Figure(name, "largest porosity of a point at D", results.largest("POROSITY", 0)),
        Figure(name, "opening left at D (mm)", 2 * results.at_node("PIN", "displacement", 0)[1]),
    ]


def figures_at_e(results: Results) -> list[Figure]:
    name, curve = results.job.name, load_curve(results)
    return [
        Figure(name, "largest force (N/m)", max(curve.ys)),
        Figure(name, "opening from D to E (mm)", curve.xs[-1]),
        Figure(name, "largest porosity of a point at E", results.largest("POROSITY")),
    ]


def figures(results: Results) -> list[Figure]:
    name = results.job.name
    at_d = figures_at_d(results) if name != "virgin" else []
    return at_d + (figures_at_e(results) if name != "preload-only" else [])


def panels(results: Sequence[Results]) -> list[Panel]:
    preload_only, preloaded, virgin = results
    window = ((CRACK - 1.2, CRACK + 0.3), (0.0, 1.2))
    curves = [load_curve(preloaded), load_curve(virgin)]
    return [
        curve_panel("Load", "opening (mm)", "force (N/m)", curves),
        contour_panel(preload_only, "After the preload (D)", "POROSITY", window=window),
        contour_panel(preloaded, "Preloaded, at 3 mm (E)", "POROSITY", window=window),
        contour_panel(virgin, "Virgin, at 3 mm (E)", "POROSITY", window=window),
    ]


STUDY = Study("a cracked propellant, with and without a preload", jobs, figures, panels)
