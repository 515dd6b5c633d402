"""Pulls TRIP steel at a constant temperature and adiabatically, and draws both.

Usage: python trip.py FIGURE.svg
"""

import sys
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure

import phasemat

HERE = Path(__file__).parent
CASES = {"isothermal": HERE / "../trip/tension.toml", "adiabatic": HERE / "trip-adiabatic.toml"}
LABELS = ("nominal stress (MPa)", "fraction of martensite", "heating (K)")


def main(path: str) -> None:
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "phasemat", "font.size": 9})
    figure = Figure(figsize=(8.4, 2.8), layout="constrained")
    panels = [figure.add_subplot(1, 3, number) for number in (1, 2, 3)]
    for name, case in CASES.items():
        history = phasemat.run(case)
        strain = np.expm1(history["e11"])
        stress = history["s11"] * np.exp(history["e22"] + history["e33"])
        heating = history.get("HEATING", np.zeros_like(strain))
        for axes, values in zip(panels, (stress, history["F_MARTENSITE"], heating), strict=True):
            axes.plot(strain, values, label=name)
        peak = stress.argmax()
        print(f"{name}: {stress[peak]:.1f} MPa at {strain[peak]:.3f}, {heating[peak]:.1f} K warmer")
    for axes, label in zip(panels, LABELS, strict=True):
        axes.set(xlabel="nominal strain", ylabel=label)
        axes.grid(color="0.9")
    panels[0].legend()
    figure.savefig(path, metadata={"Date": None})


if __name__ == "__main__":
    main(sys.argv[1])
