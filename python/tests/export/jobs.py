"""Writes small decks, runs them in CalculiX, and reads what `phasemat export` makes of them."""

import csv
import os
import subprocess
import sys
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import tomli_w

ROOT = Path(__file__).resolve().parents[3]
PROGRAM = [sys.executable, "-m", "phasemat"]
YOUNG, POISSON = 200000.0, 0.3
CUBE = np.array([(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))], float)

# meshio 5.3 reads this cell, but lacks its dimension.
meshio._mesh.topological_dimension["wedge15"] = 3


def phasemat(*arguments, check=True):
    done = subprocess.run([*PROGRAM, *arguments], capture_output=True, text=True, check=False)
    assert done.returncode == (0 if check else 1), done.stderr
    return done


@cache
def library():
    return phasemat("where", "library").stdout.strip()


def steel(strength):
    """Von Mises plasticity with a hardening modulus of 1000."""
    hardening = {"law": "linear", "yield": strength, "slope": 1000}
    return {"young": YOUNG, "poisson": POISSON, "hardening": hardening}


def div(strength):
    particle = {"fraction": 0, "young": YOUNG, "poisson": POISSON}
    matrix = {**steel(strength), "kinematic_modulus": 0}
    return {"model": "div", "particle": particle, "matrix": matrix}


def nphase(strength, phases=1):
    phase = {**steel(strength), "fraction": 1 / phases}
    return {"model": "nphase", "scheme": "matrix", "phase": [phase] * phases}


def row(*values):
    return ", ".join(f"{value:.10g}" for value in values)


def nodes(points):
    return ["*NODE, NSET=ALL", *(row(number, *at) for number, at in enumerate(points, 1))]


def element(kind, number, members, name):
    lines = [row(number, *members[:10]), row(*members[10:])]
    return [f"*ELEMENT, TYPE={kind}, ELSET={name}", ",\n".join(filter(None, lines))]


def moved(points, gradient, directions=3):
    """Prescribes the displacement `gradient @ x` at every node."""
    motion = enumerate(points @ gradient.T, 1)
    return [
        "*BOUNDARY",
        *(row(node, k + 1, k + 1, u[k]) for node, u in motion for k in range(directions)),
    ]


def step(*lines, increments=1):
    size = 1 / increments
    return ["*STEP, INC=100", "*STATIC", row(size, 1, 1e-3 * size, size), *lines, "*END STEP"]


class Job:
    def __init__(self, folder, name="job"):
        self.folder, self.name = folder, name
        self.deck, self.exported = folder / f"{name}.inp", folder / f"{name}-export"

    def card(self, keys, name):
        """A material's lines, and its whole name."""
        file = self.folder / "material.toml"
        file.write_text(tomli_w.dumps({"material": keys}))
        text = phasemat("card", file, "--host", "calculix", "--name", name).stdout.strip()
        return text, text.partition("NAME=")[2].split()[0]

    def section(self, keys, members, keyword="SOLID SECTION", own_name=""):
        text, name = self.card(keys, f"{keys['model']}_{own_name or members}")
        return [text, f"*{keyword}, ELSET={members}, MATERIAL={name}"]

    def run(self, lines, finishes=True):
        self.deck.write_text("\n".join(lines) + "\n")
        environment = {**os.environ, "PHASEMAT_LIBRARY": library()}
        command = [ROOT / "scripts/run-ccx", self.deck]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
        assert (done.returncode == 0) == finishes, done.stderr

    def export(self, *flags, check=True):
        return phasemat("export", self.folder / self.name, *flags, check=check)

    def series(self):
        """The time and the grid of each frame."""
        entries = ElementTree.parse(self.exported / f"{self.name}.pvd").iter("DataSet")
        return [
            (float(entry.get("timestep")), meshio.read(self.exported / entry.get("file")))
            for entry in entries
        ]

    def table(self, name):
        with (self.exported / f"{self.name}-{name}.csv").open() as file:
            head, *rows = csv.reader(file)
        values = np.array([[float(cell or "nan") for cell in cells] for cells in rows])
        return dict(zip(head, values.T))
