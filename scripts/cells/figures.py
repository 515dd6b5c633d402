"""The figures of docs/cell.md."""

import base64
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import phasemat

RESOLUTION = 96


def section(frame: Path, name: str) -> NDArray[np.float32]:
    """A scalar of a .vti file in the plane half way along z, indexed [y, x]."""
    text = ElementTree.parse(frame).findtext(f".//DataArray[@Name='{name}']", "")
    values = np.frombuffer(base64.b64decode(text), "<f4", offset=8)
    return np.array(values.reshape(RESOLUTION, RESOLUTION, RESOLUTION)[RESOLUTION // 2])


def draw(case: Path, plots: Path) -> None:
    phasemat.cell(case, plot=plots / "cell-ceramic.svg")
    with tempfile.TemporaryDirectory() as folder:
        phasemat.cell(case, resolution=RESOLUTION, fields=folder)
        last = max(Path(folder).glob("*.vti"))
        particles, peeq, mises = (section(last, it) for it in ("FRACTION_2", "PEEQ", "MISES"))
    figure = Figure(figsize=(8, 3.4), layout="constrained")
    panels = [(peeq, "plastic strain PEEQ", "magma"), (mises, "von Mises stress, MPa", "viridis")]
    for place, (values, title, colours) in enumerate(panels, 1):
        axes = figure.add_subplot(1, 2, place, title=title, xlabel="x, the direction of tension")
        top = float(np.quantile(values, 0.99))
        image = axes.imshow(values, colours, origin="lower", extent=(0, 1, 0, 1), vmin=0, vmax=top)
        axes.contour(
            particles, [0.5], colors="white", linewidths=0.7, extent=(0, 1, 0, 1), origin="lower"
        )
        axes.set_ylabel("y")
        figure.colorbar(image, extend="max")
    figure.savefig(plots / "cell-section.png", dpi=100, metadata={"Software": None})
