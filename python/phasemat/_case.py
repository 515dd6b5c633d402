"""Replays a case into arrays."""

from __future__ import annotations

import io
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ._arrays import Array
from ._errors import RunError
from ._program import Source, ask_about

COMPONENTS = ("11", "22", "33", "12", "13", "23")
"""The order of the components of a solid's stress and strain."""


class History(Mapping[str, Array]):
    """The columns of `phasemat run` by name, with a row for the start and one per increment."""

    def __init__(self, names: Sequence[str], rows: Array) -> None:
        self._columns = {name: index for index, name in enumerate(names)}
        self._rows = rows

    @property
    def time(self) -> Array:
        """(rows,)."""
        return self["time"]

    @property
    def strain(self) -> Array:
        """(rows, 6). The logarithmic strain, with tensor shears: half the engineering ones."""
        return self._rows[:, 1:7]

    @property
    def stress(self) -> Array:
        """(rows, 6). The Cauchy stress."""
        return self._rows[:, 7:13]

    @property
    def state(self) -> Array:
        """(rows, state variables), in the order of `Material.state_names`."""
        return self._rows[:, 13 : self._columns.get("temperature")]

    def __getitem__(self, name: str) -> Array:
        if name not in self._columns:
            raise KeyError(f"{name!r} is none of the columns {', '.join(self)}")
        return self._rows[:, self._columns[name]]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, History):
            return NotImplemented
        return self._columns == other._columns and np.array_equal(self._rows, other._rows)

    def __repr__(self) -> str:
        return f"<phasemat.History with {len(self._rows)} rows of {', '.join(self)}>"


def run(case: Source) -> History:
    """Replays a case, given as a file or as a dict with a file's keys.

    Raises:
        RunError: With the program's message, if the case is wrong or cannot be finished.
    """
    table = io.BytesIO(ask_about(["run"], case, RunError).warned())
    names = table.readline().decode().strip().split(",")
    return History(names, np.loadtxt(table, delimiter=",", ndmin=2))
