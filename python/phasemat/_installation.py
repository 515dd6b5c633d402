"""Finds the `phasemat` program, which in turn knows where the library is."""

import os
from pathlib import Path

from ._errors import InstallationError

NATIVE = Path(__file__).resolve().parent / "native"
NAME = "phasemat.exe" if os.name == "nt" else "phasemat"


def program() -> Path:
    """The one named by PHASEMAT_PROGRAM, else the wheel's own, else the checkout's."""
    if named := os.environ.get("PHASEMAT_PROGRAM"):
        return _checked(Path(named).absolute(), "PHASEMAT_PROGRAM must be the program's path")
    if NATIVE.is_dir():
        return _checked(NATIVE / "bin" / NAME, "install the package again with pip")
    checkout = NATIVE.parents[2]
    target = checkout / (os.environ.get("CARGO_TARGET_DIR") or "target")
    return _checked(
        target / "release" / NAME,
        "run `cargo build --release` in the checkout, or set PHASEMAT_PROGRAM",
    )


def _checked(path: Path, remedy: str) -> Path:
    if not (path.is_file() and os.access(path, os.X_OK)):
        raise InstallationError(f"there is no program at {path}; {remedy}")
    return path
