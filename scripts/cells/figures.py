"""The figures of docs/cell.md."""

import base64
import io
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

import phasemat

RESOLUTION = 96
PIXELS = 240


def section(frame: Path, name: str, side: int = RESOLUTION) -> NDArray[np.float32]:
    """A scalar of a .vti file in the square half way along z, indexed [y, x]."""
    text = ElementTree.parse(frame).findtext(f".//DataArray[@Name='{name}']", "")
    planes = np.frombuffer(base64.b64decode(text), "<f4", offset=8).reshape(-1, side, side)
    return np.array(planes[len(planes) // 2])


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


def micrograph() -> NDArray[np.uint8]:
    """Dark islands that fill 30%: where a smooth, periodic random field is highest."""
    random = np.random.default_rng(4)
    waves = np.hypot(*np.meshgrid(*2 * [np.fft.fftfreq(PIXELS, 1 / PIXELS)]))
    spectrum = np.fft.fft2(random.normal(size=waves.shape)) * np.exp(-(((waves - 6) / 4) ** 2))
    field = np.fft.ifft2(spectrum).real
    levels = np.where(field > np.quantile(field, 0.7), 70, 200)
    return np.array(levels + 8 * random.integers(-1, 2, size=levels.shape), dtype=np.uint8)


def draw_micrograph(case: Path, plots: Path) -> None:
    levels = micrograph()
    Image.fromarray(levels).save(case.with_suffix(".png"), optimize=True)
    with tempfile.TemporaryDirectory() as folder:
        print(phasemat.cell(case, fields=folder).report)
        peeq = section(max(Path(folder).glob("*.vti")), "PEEQ", PIXELS)
    figure = Figure(figsize=(7.2, 3.3), layout="constrained")
    left, right = figure.subplots(1, 2, subplot_kw={"xticks": [], "yticks": []})
    left.set(title="the picture", xlabel="x, the direction of tension", ylabel="y")
    left.imshow(levels, "gray", vmin=0, vmax=255)
    right.set(title="plastic strain PEEQ", xlabel="x")
    top = float(np.quantile(peeq, 0.99))
    figure.colorbar(right.imshow(peeq, "magma", origin="lower", vmin=0, vmax=top), extend="max")
    drawn = io.BytesIO()
    figure.savefig(drawn, dpi=90, format="png")
    # A palette keeps the file small.
    palette = Image.open(drawn).convert("RGB").quantize(200, Image.Quantize.MAXCOVERAGE)
    palette.save(plots / "cell-micrograph.png", optimize=True)
