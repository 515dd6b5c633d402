"""Each model's error on four paths."""

from __future__ import annotations

import sys
from collections.abc import Iterator

import numpy as np

import phasemat

from .materials import (
    ALUMINIUM,
    CERAMIC,
    Keys,
    Row,
    div,
    headed,
    mrp,
    nphase,
    packing_of,
    phase,
    steps,
)

SEEDS = 3
BAD = 0.15
PATHS: dict[str, list[Keys]] = {
    "Tension": [{"e11": 0.03}],
    "Reversal": [{"e11": 0.02}, {"e11": 0}, {"e11": -0.02}],
    "Turning": [{"e11": 0.01}, {"e11": 0.01, "e12": 0.01}, {"e11": 0, "e12": 0.01}],
    "Pressure": [{"e11": -0.01, "e22": -0.01, "e33": -0.01}],
}
TURNED = {"turn": "random"}

POLYAMIDE = phase(3000, 0.37, "voce", 30, q=40, b=80)
GLASS = phase(72000, 0.22)
FERRITE = phase(205000, 0.3, "voce", 300, q=250, b=20)
MARTENSITE = phase(205000, 0.3, "voce", 1000, q=500, b=60)


def composites() -> Iterator[tuple[str, dict[str, Keys]]]:
    """Each with the models that can describe it. The first gives the cell its phases."""

    def with_spheres(matrix: Keys, fraction: float, particle: Keys) -> dict[str, Keys]:
        packing = packing_of(fraction, 30, SEEDS)
        schemes = ["variational"] if "hardening" in particle else ["variational", "tangent"]
        return {f"MRP, `{it}`": mrp(matrix, fraction, particle, it, packing) for it in schemes}

    models = {
        **with_spheres(ALUMINIUM, 0.3, CERAMIC),
        "DIV": div(ALUMINIUM, 0.3, CERAMIC),
        "NPHASE": nphase([(0.7, ALUMINIUM), (0.3, CERAMIC)]),
    }
    yield "Aluminium, 30% ceramic", models
    kinematic = div(phase(75000, 0.3, "perfect", 100), 0.3, CERAMIC, kinematic_modulus=2000)
    yield "The same, kinematic hardening", {"DIV": kinematic}
    void = phase(0, 0.3)
    for pores in (0.15, 0.02):
        models = {**with_spheres(ALUMINIUM, pores, void), "DIV": div(ALUMINIUM, pores, void)}
        yield f"Aluminium, {pores:.0%} voids", models
    steel = nphase([(0.7, FERRITE), (0.3, MARTENSITE)])
    yield "Ferrite, 30% martensite", {**with_spheres(FERRITE, 0.3, MARTENSITE), "NPHASE": steel}
    halves = [(0.5, FERRITE), (0.5, MARTENSITE)]
    models = {f"NPHASE, `{it}`": nphase(halves, it) for it in ("self_consistent", "upper")}
    models["MRP, `variational`"] = mrp(FERRITE, 0.5, MARTENSITE, "variational")
    yield "Grains of each, half and half", models
    creep = {"creep": {"exponent": 5, "rate": 0.01}}
    soft, hard = ({**phase(205000, 0.3, "perfect", it), **creep} for it in (100, 300))
    yield "Creeping, 30% three times as strong", {"NPHASE": nphase([(0.7, soft), (0.3, hard)])}


def error(material: Keys, path: list[Keys], cell: phasemat.History) -> str:
    model = phasemat.run({"material": material, "step": path})
    share = np.abs(model.stress - cell.stress).max() / np.abs(cell.stress).max()
    return f"**{share:.0%}**" if share >= BAD else f"{share:.1%}"


def judged(
    models: dict[str, Keys], cell: Keys, seeds: int, increments: int
) -> tuple[dict[str, Row], str]:
    """Each model's error on each path, and the largest estimate of the grid's error."""
    first = next(iter(models.values()))
    paths = [steps(increments, *ends) for ends in PATHS.values()]
    cells = [
        phasemat.cell({"material": first, "step": it, "cell": cell}, seeds=seeds) for it in paths
    ]
    errors = {
        name: [error(material, path, solved) for path, solved in zip(paths, cells)]
        for name, material in models.items()
    }
    return errors, f"{max(it.grid_error for it in cells):.1%}"


def table() -> list[Row]:
    rows = headed("Composite", "Model", *PATHS, "Grid")
    for composite, models in composites():
        print(composite, file=sys.stderr)
        # Few voids are small ones, and need more voxels.
        cell = {**TURNED, "resolution": 48} if "2% voids" in composite else TURNED
        errors, grid = judged(models, cell, SEEDS, increments=20)
        for place, (name, own) in enumerate(errors.items()):
            rows.append(["" if place else composite, name, *own, "" if place else grid])
    return rows


# The name, fraction, aspect, orientation and cell. Long particles that are aligned lie along a box,
# which takes far fewer voxels than a cube. Random ones of aspect 20 nearly jam at 16%.
SLENDER: list[tuple[str, float, float, object, Keys]] = [
    ("16% fibres of aspect 5, along 1", 0.16, 5, [1, 0, 0], {**TURNED, "resolution": 48}),
    ("16% fibres of aspect 5, random", 0.16, 5, "random", {**TURNED, "resolution": 48}),
    ("16% fibres of aspect 20, along 1", 0.16, 20, [1, 0, 0], {"box": [3, 1, 1], "resolution": 48}),
    (
        "10% fibres of aspect 20, random",
        0.1,
        20,
        "random",
        {**TURNED, "particles": 60, "resolution": 96},
    ),
    (
        "16% platelets of aspect 0.1, normal to 3",
        0.16,
        0.1,
        [0, 0, 1],
        {"box": [3, 3, 1], "particles": 12, "resolution": 40},
    ),
]


def slender_row(name: str, fraction: float, aspect: float, orientation: object, cell: Keys) -> Row:
    print(name, file=sys.stderr)
    shape = {"shape": "spheroid", "aspect": aspect, "orientation": orientation}
    material = mrp(POLYAMIDE, fraction, {**GLASS, **shape}, "variational", packing=1)
    counts = [edge * cell["resolution"] for edge in cell.get("box", [1, 1, 1])]
    seeds = SEEDS if np.prod(counts) <= 48**3 else 1
    errors, grid = judged({name: material}, cell, seeds, increments=10)
    voxels = " \N{MULTIPLICATION SIGN} ".join(map(str, counts))
    how = f"{cell.get('particles', 30)} in {voxels}, {seeds} seed{'s' * (seeds > 1)}"
    return [name, how + ", turned" * ("turn" in cell), *errors[name], grid]


def slender_table() -> list[Row]:
    head = headed("Glass in polyamide", "Particles and voxels", *PATHS, "Grid")
    return [*head, *(slender_row(*case) for case in SLENDER)]
