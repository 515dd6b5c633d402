"""Phases, the models that can be made of them, and steps. Stresses are in MPa."""

from __future__ import annotations

import re
from typing import Any

import phasemat

Keys = dict[str, Any]
Row = list[str]


def phase(young: float, poisson: float, law: str = "", stress: float = 0, **keys: float) -> Keys:
    """Elastic, unless it has a law with its yield stress."""
    hardening = {"hardening": {"law": law, "yield": stress, **keys}} if law else {}
    return {"young": young, "poisson": poisson, **hardening}


# Majewski et al., Table 1.
ALUMINIUM = phase(75000, 0.3, "ludwik", 75, k=416, n=0.3895)
CERAMIC = phase(400000, 0.2)


def nphase(phases: list[tuple[float, Keys]], scheme: str = "matrix") -> Keys:
    rigid = {"hardening": {"law": "perfect", "yield": 1e6}}
    listed = [{"fraction": fraction, **rigid, **keys} for fraction, keys in phases]
    return {"model": "nphase", "scheme": scheme, "phase": listed}


def div(matrix: Keys, fraction: float, particle: Keys, kinematic_modulus: float = 0) -> Keys:
    matrix = {**matrix, "kinematic_modulus": kinematic_modulus}
    return {"model": "div", "matrix": matrix, "particle": {"fraction": fraction, **particle}}


def mrp(matrix: Keys, fraction: float, particle: Keys, scheme: str, packing: float = 0) -> Keys:
    family = {"fraction": fraction, "packing": packing, "shape": "sphere", **particle}
    return {"model": "mrp", "linearization": scheme, "matrix": matrix, "particles": [family]}


def packing_of(fraction: float, particles: int, seeds: int) -> float:
    """That of so many random spheres, which does not depend on their material."""
    material = mrp(ALUMINIUM, fraction, CERAMIC, "variational")
    case = {"material": material, "step": steps(1, {}), "cell": {"particles": particles}}
    report = phasemat.cell(case, seeds=seeds, no_estimate=True).report
    return float(re.findall(r"packing of family 1: (\S+)", report)[0])


def steps(increments: int, *ends: Keys) -> list[Keys]:
    return [{"increments": increments, **end} for end in ends]


def isochoric(strain: float) -> Keys:
    return {"e11": strain, "e22": -strain / 2, "e33": -strain / 2, "e12": 0, "e13": 0, "e23": 0}


def headed(*names: str) -> list[Row]:
    return [list(names), ["---"] * len(names)]
