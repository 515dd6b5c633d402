"""A case on a resolved microstructure, beside its model."""

from __future__ import annotations

import io
import math
import os
import re
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from ._arrays import Array
from ._case import COMPONENTS, History
from ._errors import RunError
from ._program import File, Source, ask_about, flags


class CellHistory(History):
    """The columns of `phasemat cell`. `strain` and `stress` are the means over the cell."""

    report: str
    """What the program tells: the model's and the grid's errors, the spread, and MRP's packing."""

    def __init__(self, names: Sequence[str], rows: Array, report: str) -> None:
        super().__init__(names, rows)
        self.report = report

    @property
    def state(self) -> Array:
        """Ten columns for each phase, from `FRACTION_1` on, and `HEATING` if there is any."""
        return super().state[:, : sum(name[0].isupper() for name in self)]

    @property
    def model(self) -> History:
        """The model's time, strain and stress."""
        names = [letter + suffix for letter in "es" for suffix in COMPONENTS]
        columns = [self.time, *(self["model_" + name] for name in names)]
        return History(["time", *names], np.column_stack(columns))

    @property
    def stress_error(self) -> float:
        """The model's largest error in any stress, over the cell's peak stress: 0.03 is 3%."""
        return self._error("stress")

    @property
    def strain_error(self) -> float:
        """The same for the strain."""
        return self._error("strain")

    @property
    def grid_error(self) -> float:
        """How much half the resolution changes the stress or, if more, the strain, over its peak.

        It is NaN where no estimate was made.
        """
        return self._share(r"changes the stress by (?:.* the strain by )?")

    def _error(self, quantity: str) -> float:
        return self._share(f"error in {quantity}: ")

    def _share(self, words: str) -> float:
        found = re.search(words + r"(\S+)%", self.report)
        return float(found[1]) / 100 if found else math.nan


def cell(
    case: Source,
    *,
    resolution: int | None = None,
    seeds: int | None = None,
    turn: bool = False,
    no_estimate: bool = False,
    plot: File | None = None,
    fields: File | None = None,
) -> CellHistory:
    """Solves a case on a periodic cell of its phases. The keywords are flags of `phasemat cell`.

    In a dict, the `image` of `cell` is an array of two or three dimensions, a path from the working
    directory, or a list of the paths of stacked pictures.

    Raises:
        RunError: With the program's message, if the case is wrong or cannot be finished.
    """
    options = {"resolution": resolution, "seeds": seeds, "plot": plot, "fields": fields}
    switches = {"turn": turn, "no_estimate": no_estimate}
    command = ["cell", *flags(options), *flags(switches)]
    with tempfile.TemporaryDirectory() as folder:
        answer = ask_about(command, _with_image_file(case, folder), RunError)
    report = []
    for line in answer.messages.splitlines():
        if line.startswith("warning: "):
            warnings.warn(line, stacklevel=2)
        if not line.startswith("warning: ") or "half the resolution" in line:
            report.append(line)
    table = io.BytesIO(answer.result)
    names = table.readline().decode().strip().split(",")
    return CellHistory(names, np.loadtxt(table, delimiter=",", ndmin=2), "\n".join(report))


def _with_image_file(case: Source, folder: str) -> Source:
    """A dict has no folder in which the program would find its image, so this gives a full path."""
    if not isinstance(case, Mapping):
        return case
    table = case.get("cell")
    if not isinstance(table, Mapping) or "image" not in table:
        return case
    image = table["image"]
    full: str | list[str]
    if isinstance(image, (str, os.PathLike)):
        full = str(Path(image).resolve())
    elif isinstance(image, Sequence) and all(isinstance(it, (str, os.PathLike)) for it in image):
        full = [str(Path(it).resolve()) for it in image]
    else:
        full = str(Path(folder, "image.npy"))
        np.save(full, image, allow_pickle=False)
    return {**case, "cell": {**table, "image": full}}
