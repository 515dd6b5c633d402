"""Homogenization models for finite-element codes, on NumPy arrays.

`load` makes a `Material`, whose `update` integrates an increment at many points. `run` replays a
case, `cell` solves it on a microstructure, `fit` calibrates a material and `fld` finds its forming
limits. All take a TOML file, or a dict with the same keys.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._calibration import Estimate, Fit, Misfit, fit
    from ._case import COMPONENTS, History, run
    from ._cell import CellHistory, cell
    from ._errors import CutError, Error, InputError, InstallationError, RunError
    from ._forming import FormingLimits, fld
    from ._material import Layout, Material, load

    __version__: str

__all__ = [
    "COMPONENTS",
    "CellHistory",
    "CutError",
    "Error",
    "Estimate",
    "Fit",
    "FormingLimits",
    "History",
    "InputError",
    "InstallationError",
    "Layout",
    "Material",
    "Misfit",
    "RunError",
    "cell",
    "fit",
    "fld",
    "load",
    "run",
]


def _resolve(name: str) -> object:
    """Imports on first use, so that the `phasemat` command starts without loading NumPy."""
    if name == "__version__":
        return import_module("._library", __name__).version()
    if name in __all__:
        for module in ("._errors", "._material", "._case", "._calibration", "._forming", "._cell"):
            found = getattr(import_module(module, __name__), name, None)
            if found is not None:
                globals()[name] = found
                return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


# Hidden from type checkers, which would otherwise accept any misspelt name.
if not TYPE_CHECKING:
    __getattr__ = _resolve


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
