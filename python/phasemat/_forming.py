"""Forming limits as arrays."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ._arrays import Array
from ._errors import RunError
from ._program import File, Source, ask_about, flags, whole_file


@dataclass(frozen=True, eq=False)
class FormingLimits:
    """An entry for each ratio at which the sheet necks, in the order given."""

    ratio: Array
    """Minor over major strain."""
    major: Array
    """The logarithmic strain outside the band when it necks."""
    minor: Array
    angle: Array
    """From axis 1 to the band's initial normal, in degrees."""


def fld(
    material: Source,
    *,
    ratio: float | Iterable[float] | None = None,
    imperfection: float | None = None,
    rate: float | None = None,
    max_strain: float | None = None,
    plot: File | None = None,
) -> FormingLimits:
    """Computes a sheet's forming limits. The keywords are the flags of `phasemat fld`.

    A ratio at which no neck forms has no entry, and gives a warning.

    Raises:
        RunError: With the program's message, if the input is wrong or the material fails.
    """
    if isinstance(ratio, Iterable):
        ratio = list(ratio)
        if not ratio:
            raise ValueError("ratio is empty; leave it out to get the whole curve")
    conditions = {"imperfection": imperfection, "rate": rate, "max_strain": max_strain}
    command = ["fld", *flags({"ratio": ratio, "plot": plot, **conditions})]
    head, *lines = ask_about(command, whole_file(material), RunError).warned().decode().split()
    names = head.split(",")
    rows = np.array([line.split(",") for line in lines], dtype=float).reshape(-1, len(names))
    columns = dict(zip(names, rows.T))
    return FormingLimits(columns["ratio"], columns["major"], columns["minor"], columns["angle"])
