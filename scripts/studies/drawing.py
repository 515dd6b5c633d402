"""Draws a study as a sheet of panels."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from .results import Array, Results

Panel = Callable[[Axes], None]
Span = tuple[float, float]

# Text stays text, and the same results give the same file.
STYLE = {"svg.fonttype": "none", "svg.hashsalt": "phasemat", "font.size": 9}
# Those of `phasemat run --plot`.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7")
# The way round an eight-node element, and the triangles that fill it.
OUTLINE = (0, 4, 1, 5, 2, 6, 3, 7)
TRIANGLES = ((0, 4, 7), (1, 5, 4), (2, 6, 5), (3, 7, 6), (4, 5, 6), (4, 6, 7))


@dataclass(frozen=True)
class Curve:
    label: str
    xs: Array
    ys: Array
    dots: bool = False

    def from_origin(self) -> "Curve":
        """CalculiX prints nothing for the start."""
        return Curve(self.label, np.r_[0, self.xs], np.r_[0, self.ys], self.dots)


def curve_panel(title: str, x_label: str, y_label: str, curves: Sequence[Curve]) -> Panel:
    """Dots share the colour of the line that follows them."""

    def draw(axes: Axes) -> None:
        lines = 0
        for curve in curves:
            style, colour = "." if curve.dots else "-", COLOURS[lines]
            axes.plot(curve.xs, curve.ys, style, color=colour, label=curve.label)
            lines += not curve.dots
        axes.set(title=title, xlabel=x_label, ylabel=y_label)
        axes.grid(color="0.9")
        if len(curves) > 1:
            axes.legend()

    return draw


def contour_panel(
    results: Results,
    title: str,
    variable: str,
    labels: tuple[str, str] = ("x (mm)", "y (mm)"),
    window: tuple[Span, Span] | None = None,
) -> Panel:
    """A state variable in the whole deformed part, or in a window of its plane.

    A window that reaches across x = 0 shows the mirror image there.
    """
    frame = results.fields[-1]
    points = (frame.points + frame.point_data["displacement"])[:, :2]
    values, cells = frame.point_data[variable], frame.cells_dict["quad8"]
    low, high = np.transpose(window) if window else (points.min(axis=0), points.max(axis=0))
    if window and low[0] < 0:
        cells = np.r_[cells, cells + len(points)]
        points, values = np.r_[points, points * (-1, 1)], np.r_[values, values]
    in_view = (points[cells].min(axis=1) < high) & (points[cells].max(axis=1) > low)
    cells = cells[in_view.all(axis=1) & np.isfinite(values[cells]).all(axis=1)]
    # Extrapolation to the nodes can undershoot zero, below which no drawn variable goes.
    values = np.nan_to_num(values).clip(min=0)
    levels = MaxNLocator(12, steps=[1, 2, 5, 10]).tick_values(
        values[cells].min(), values[cells].max()
    )

    def draw(axes: Axes) -> None:
        triangles = Triangulation(points[:, 0], points[:, 1], cells[:, TRIANGLES].reshape(-1, 3))
        bands = axes.tricontourf(triangles, values, levels)
        outlines = list(points[cells[:, OUTLINE]])
        axes.add_collection(PolyCollection(outlines, facecolor="none", edgecolor="w", lw=0.3))
        axes.set(title=title, xlabel=labels[0], ylabel=labels[1], aspect="equal")
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        axes.figure.colorbar(bands, ax=axes, label=variable)

    return draw


def save(panels: Sequence[Panel], path: Path) -> None:
    """Draws two panels to a row, in the format that the file's extension names."""
    rows = ceil(len(panels) / 2)
    with matplotlib.rc_context(STYLE):
        figure = Figure(
            figsize=(8.4, 3.2 * rows), layout=ConstrainedLayoutEngine(wspace=0.06, hspace=0.05)
        )
        for number, panel in enumerate(panels, 1):
            panel(figure.add_subplot(rows, 2, number))
        if path.suffix.lower() not in ("", ".svg"):
            figure.savefig(path)
            return
        figure.savefig(path, format="svg", metadata={"Date": None})
    # Matplotlib gives each vertex a line and six decimals, which nobody can see.
    text = re.sub(r' d="[^"]*"', compact, path.read_text(encoding="utf-8"))
    path.write_text(text, encoding="utf-8")


def compact(outline: re.Match[str]) -> str:
    return " " + re.sub(r"\d+\.\d+", lambda it: f"{float(it[0]):.2f}", " ".join(outline[0].split()))
