"""Calibration, with its results as values."""

from __future__ import annotations

import re
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from . import _toml
from ._arrays import Array
from ._errors import RunError
from ._material import Material, load
from ._program import File, Source, ask_about, flags, whole_file


@dataclass(frozen=True)
class Estimate:
    """A constant that was free."""

    start: float
    value: float
    error: float | None
    """Its standard error, if the tests tell one."""


@dataclass(frozen=True, eq=False)
class Misfit:
    """How far the fitted material is from one column of one test."""

    file: str
    signal: str
    rms: float
    """The root of the mean square, in the signal's unit."""
    share: float
    """The same over the signal's peak."""
    strain: Array = field(repr=False)
    """That of each row that was compared."""
    measured: Array = field(repr=False)
    fitted: Array = field(repr=False)


@dataclass(frozen=True)
class Fit:
    """The result of `fit`."""

    constants: Mapping[str, Estimate]
    """By key, such as `phase.1.hardening.yield`."""
    misfits: tuple[Misfit, ...]
    converged: bool
    iterations: int
    warnings: tuple[str, ...]
    toml: str = field(repr=False)
    """The text of the fitted material file."""
    report: str = field(repr=False)
    """The program's account of how it read the tests, and of the fit."""

    @property
    def keys(self) -> dict[str, Any]:
        """The keys of the fitted file, as `run`, `fld` and `fit` take them."""
        return _toml.parse(self.toml)

    def material(self) -> Material:
        """Loads the fitted material."""
        return load(self.keys)


def fit(material: Source, *tests: File, free: str | Iterable[str] = (), **options: object) -> Fit:
    """Fits the keys named by `free` to test files.

    Every other keyword is a flag of `phasemat fit`: `gauge_length=25` holds for all tests,
    `area={"thin.csv": 9}` for one, and a list repeats its flag, as in
    `material_unit=["GPa", "ms"]`.

    Raises:
        RunError: With the program's message, if the input is wrong or no fit can be made.
    """
    if {"output", "report"} & options.keys():
        raise TypeError("fit returns the fitted file as .toml and the report as .report")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "report.toml")
        command = ["fit", *flags({"free": free, "report": file, **options})]
        answer = ask_about(command, whole_file(material), RunError, tests)
        report = _toml.parse(file.read_text(encoding="utf-8"))
    # Those about the material itself come before the fit, and are not in its report.
    told = re.findall(r"^warning: (.*)", answer.messages, re.MULTILINE)
    doubts = tuple(dict.fromkeys([*told, *report["warnings"]]))
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return Fit(
        constants={
            it["key"]: Estimate(it["start"], it["value"], it.get("error"))
            for it in report.get("constant", ())
        },
        misfits=tuple(
            _misfit(test["file"], it) for test in report["test"] for it in test["channel"]
        ),
        converged=report["converged"],
        iterations=report["iterations"],
        warnings=doubts,
        toml=answer.result.decode(),
        report=answer.messages,
    )


def _misfit(file: str, channel: Mapping[str, Any]) -> Misfit:
    curves = (np.array(channel[name], dtype=float) for name in ("strain", "measured", "fitted"))
    rms, peak = channel["misfit"], channel["peak"]
    return Misfit(file, channel["name"], rms, rms / peak, *curves)
