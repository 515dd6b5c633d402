"""The commands that pip installs. Each hands the process over to the real program."""

import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

from ._errors import InstallationError
from ._installation import NATIVE, program


def main() -> NoReturn:
    """`phasemat`, or `python -m phasemat`."""
    try:
        _become(program(), sys.argv[1:])
    except InstallationError as error:
        raise SystemExit(f"error: {error}") from None


def calculix() -> NoReturn:
    """`phasemat-ccx`."""
    if sys.platform == "win32":
        # The program refuses, and says why.
        _become(program(), ["where", "ccx"])
    if NATIVE.is_dir():
        _become(NATIVE / "bin" / "phasemat-ccx", sys.argv[1:])
    raise SystemExit("error: this is an editable installation; use the checkout's scripts/run-ccx")


def _become(command: Path, arguments: list[str]) -> NoReturn:
    if sys.platform == "win32":
        # There execv returns to the shell at once, and loses the exit status. Ctrl-C reaches the
        # program too, and ends it.
        signal.signal(signal.SIGINT, lambda *_: None)
        raise SystemExit(subprocess.run([command, *arguments], check=False).returncode)
    # Python ignores this signal, and the new program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(command, [str(command), *arguments])


if __name__ == "__main__":
    main()
