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
INCREMENTS = 20
BAD = 0.15
PATHS = {
    "Tension": steps(INCREMENTS, {"e11": 0.03}),
    "Reversal": steps(INCREMENTS, {"e11": 0.02}, {"e11": 0}, {"e11": -0.02}),
    "Turning": steps(
        INCREMENTS, {"e11": 0.01}, {"e11": 0.01, "e12": 0.01}, {"e11": 0, "e12": 0.01}
    ),
    "Pressure": steps(INCREMENTS, {"e11": -0.01, "e22": -0.01, "e33": -0.01}),
}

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
    models = {**with_spheres(ALUMINIUM, 0.15, void), "DIV": div(ALUMINIUM, 0.15, void)}
    yield "Aluminium, 15% voids", models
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


def table() -> list[Row]:
    rows = headed("Composite", "Model", *PATHS)
    for composite, models in composites():
        print(composite, file=sys.stderr)
        first = next(iter(models.values()))
        cells = [
            phasemat.cell({"material": first, "step": it}, seeds=SEEDS) for it in PATHS.values()
        ]
        for name, material in models.items():
            errors = [error(material, path, cell) for path, cell in zip(PATHS.values(), cells)]
            rows.append([composite if material is first else "", name, *errors])
    return rows
