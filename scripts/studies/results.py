"""A finished job, from the files that `phasemat export` writes."""

from pathlib import Path

import meshio
import numpy as np
from numpy.typing import NDArray

from .deck import Job
from .tools import phasemat

Array = NDArray[np.float64]

# CalculiX solves an axisymmetric part as a wedge of 2 degrees.
WEDGES = 180


class Results:
    """Histories have an entry for each increment, and instants count the steps that have fields."""

    def __init__(self, job: Job, deck: Path) -> None:
        self.job = job
        self.folder = deck.with_name(f"{job.name}-export")
        phasemat("export", deck, "-o", self.folder)
        self.history = self.table("history")
        self.fields = [meshio.read(file) for file in sorted(self.folder.glob("*.vtu"))]
        self.iterations = int(np.loadtxt(deck.with_suffix(".sta"), skiprows=2, usecols=3).sum())

    def table(self, name: str) -> dict[str, Array]:
        head, *rows = (self.folder / f"{self.job.name}-{name}.csv").read_text().splitlines()
        return dict(zip(head.split(","), np.genfromtxt(rows, delimiter=",").T, strict=True))

    def displacement(self, node_set: str, direction: int) -> Array:
        """That of a set of one node."""
        return self.history[f"{node_set}.U{direction}"]

    def reaction(self, node_set: str, direction: int) -> Array:
        scale = WEDGES if self.job.element.startswith("CAX") else 1
        return scale * self.history[f"{node_set}.TOTAL_RF{direction}"]

    def at_node(self, node_set: str, field: str, instant: int = -1) -> Array:
        """A field's value, extrapolated and averaged, at a set of one node."""
        (node,), data = self.job.mesh.node_sets[node_set], self.fields[instant].point_data
        return np.asarray(data[field][data["node"] == node][0], dtype=float)

    def at_points(self, key: str, instant: int = -1) -> dict[str, Array]:
        """The components of S or SDV at the integration points of SOLID."""
        table = self.table(f"SOLID-{key}")
        return {name: it.reshape(len(self.fields), -1)[instant] for name, it in table.items()}

    def largest(self, variable: str, instant: int = -1) -> float:
        """The largest value of a state variable at an integration point."""
        return float(self.at_points("SDV", instant)[variable].max())
