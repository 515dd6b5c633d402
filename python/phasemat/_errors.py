"""The package's exceptions."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Error(Exception):
    """The base of phasemat's exceptions."""


class InstallationError(Error):
    """The program or the library is missing, or does not load."""


class InputError(Error, ValueError):
    """A material or a state is wrong, or a file cannot be read."""


class RunError(Error):
    """The input of `run`, `fit` or `fld` is wrong, or the work cannot be finished."""


class CutError(Error):
    """Some points could not be integrated; a smaller increment may succeed.

    `failed` is true at those points. Their stress, state and energies are as they came, and their
    tangent is the elastic one. All other points have been updated.
    """

    def __init__(self, message: str, failed: NDArray[np.bool_]) -> None:
        # Both go to the base class, so that the exception can be pickled.
        super().__init__(message, failed)
        self.failed = failed

    def __str__(self) -> str:
        return str(self.args[0])
