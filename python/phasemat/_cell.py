"""A case on a resolved microstructure, beside its model."""

from __future__ import annotations

import io
import os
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
    """What the program tells: the model's errors, the spread of the seeds, and MRP's packing."""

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

    def _error(self, quantity: str) -> float:
        return float(self.report.split(f"error in {quantity}: ")[1].split("%")[0]) / 100


def cell(
    case: Source,
    *,
    resolution: int | None = None,
    seeds: int | None = None,
    plot: File | None = None,
    fields: File | None = None,
) -> CellHistory:
    """Solves a case on a periodic cell of its phases. The keywords are flags of `phasemat cell`.

    In a dict, the `image` of `cell` is an array, or a path from the working directory.

    Raises:
        RunError: With the program's message, if the case is wrong or cannot be finished.
    """
    options = {"resolution": resolution, "seeds": seeds, "plot": plot, "fields": fields}
    with tempfile.TemporaryDirectory() as folder:
        answer = ask_about(["cell", *flags(options)], _with_image_file(case, folder), RunError)
    report = []
    for line in answer.messages.splitlines():
        if line.startswith("warning: "):
            warnings.warn(line, stacklevel=2)
        else:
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
    if not isinstance(image, (str, os.PathLike)):
        np.save(Path(folder, "image.npy"), image, allow_pickle=False)
        image = Path(folder, "image.npy")
    return {**case, "cell": {**table, "image": str(Path(image).resolve())}}
