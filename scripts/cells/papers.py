"""The comparisons with unit cells that the papers make."""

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
    isochoric,
    mrp,
    nphase,
    packing_of,
    phase,
    steps,
)

RESOLUTION = 48
SEEDS = 3
FRACTIONS = (0.1, 0.2, 0.3, 0.4)


def solve(material: Keys, path: list[Keys], **cell: object) -> phasemat.CellHistory:
    print(".", end="", file=sys.stderr, flush=True)
    is_random = "spheres" not in cell
    case = {"material": material, "step": path, "cell": cell}
    return phasemat.cell(
        case,
        resolution=RESOLUTION,
        seeds=SEEDS if is_random else 1,
        turn=is_random,
        no_estimate=True,
    )


def excess(model: phasemat.History, cell: phasemat.History) -> float:
    """By what share the model's last von Mises stress is above the cell's."""

    def mises(history: phasemat.History) -> float:
        direct, shear = history.stress[-1, :3], history.stress[-1, 3:]
        return float(np.sqrt(1.5 * np.sum((direct - direct.mean()) ** 2) + 3 * np.sum(shear**2)))

    return mises(model) / mises(cell) - 1


def signed(shares: list[float], claim: float = 1) -> str:
    """In percent, and bold beyond what the paper claims."""
    texts = [f"{share:+.1%}".replace("-", "\N{MINUS SIGN}") for share in shares]
    return ", ".join(f"**{it}**" if abs(share) > claim else it for it, share in zip(texts, shares))


def papadioti() -> Iterator[Row]:
    def excesses(materials: list[Keys], path: list[Keys]) -> list[float]:
        cells = [solve(material, path) for material in materials]
        return [excess(cell.model, cell) for cell in cells]

    def two(matrix: Keys, particle: Keys) -> list[Keys]:
        return [nphase([(1 - it, matrix), (it, particle)]) for it in FRACTIONS]

    for contrast in (1.5, 2, 5):
        matrix, particle = (phase(1e5 * contrast, 0.3, "perfect", 100 * it) for it in (1, contrast))
        found = excesses(two(matrix, particle), steps(6, {"e11": 0.03}))
        case = f"Fig. 5: no hardening, contrast {contrast}, fractions 0.1 to 0.4"
        yield ["NPHASE" if contrast == 1.5 else "", case, "within 3%", signed(found, 0.03)]

    def swift(ratio: float, exponent: float) -> Keys:
        return phase(917 * 220, 0.3, "swift", 220 * ratio, e0=ratio / 917, n=1 / exponent)

    tension, shear = steps(10, {"nominal11": 0.2}), steps(10, {"e12": 0.1})
    found = excesses(two(swift(1, 5), swift(1.5, 3)), tension)
    yield ["", "Fig. 11: hardening, stretch 1.2, the same fractions", "agree well", signed(found)]
    three = nphase([(0.6, swift(1, 5)), (0.25, swift(1.875, 3)), (0.15, swift(5, 2.5))])
    found = excesses([three], tension) + excesses([three], shear)
    yield ["", "Fig. 15: three phases, stretch 1.2 and shear 0.2", "agree well", signed(found)]


def lucchetta() -> Iterator[Row]:
    matrix = phase(8184.6, 0.4999, "voce", 100, q=2000, b=0.26)
    material = div(matrix, 0.17, phase(16368, 0.4999), kinematic_modulus=100)
    cycle = steps(12, *(isochoric(it) for it in (0.12, 0, -0.12, 0)))
    sphere = [0.5, 0.5, 0.5, (0.17 * 3 / (4 * np.pi)) ** (1 / 3), 2]
    for model, name, claim, cell in [
        ("DIV", "Fig. 13: one sphere to a cube", 0.03, solve(material, cycle, spheres=[sphere])),
        ("", "The same with random spheres", 1, solve(material, cycle)),
    ]:
        peak = np.abs(cell["s11"]).argmax()
        found = signed([cell["model_s11"][peak] / cell["s11"][peak] - 1], claim)
        paper = "3% too low" if model else ""
        yield [model, f"{name}, at the peak", paper, f"{found}; at worst {cell.stress_error:.1%}"]


def majewski() -> Iterator[Row]:
    path, packing = steps(10, isochoric(0.03)), packing_of(0.3, 10, SEEDS)
    shapes: dict[str, Keys] = {
        "spheres": {},
        "2:1 spheroids": {"shape": "spheroid", "aspect": 2, "orientation": "random"},
        "drilled": {"shape": "drilled", "orientation": "random"},
        "crossed": {"shape": "crossed", "orientation": "random"},
    }
    for name, shape in shapes.items():
        schemes = ("tangent", "secant", "variational")
        materials = [mrp(ALUMINIUM, 0.3, {**CERAMIC, **shape}, it, packing) for it in schemes]
        cell = solve(materials[0], path, particles=10)
        fine = steps(150, isochoric(0.03))
        found = [excess(phasemat.run({"material": it, "step": fine}), cell) for it in materials]
        model = "" if shape else "MRP: " + ", ".join(f"`{it}`" for it in schemes)
        case = f"Fig. 17: ten particles, {name}, strain 3%"
        yield [model, case, "`tangent` is higher", signed(found)]


def table() -> list[Row]:
    head = headed("Model", "Case", "Paper", "Model against our cell")
    return [*head, *papadioti(), *lucchetta(), *majewski()]
