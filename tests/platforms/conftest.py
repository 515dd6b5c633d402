"""Both archives, unpacked outside the checkout. scripts/test-platforms builds them first."""

import os
import shutil
import subprocess
import sys

import pytest
from systems import HERE, TARGET, Linux, Windows, execute

FOLDER = "Matériaux für Prüfer (x64)"
FIGURES = {}


@pytest.fixture(scope="session")
def linux(tmp_path_factory):
    return Linux(tmp_path_factory.mktemp("linux") / FOLDER)


@pytest.fixture(scope="session")
def windows(tmp_path_factory):
    """With a Wine of its own, which stays up between the programs."""
    system = Windows(tmp_path_factory.mktemp("windows") / FOLDER)
    prefix = tmp_path_factory.mktemp("wine")
    os.environ.pop("DISPLAY", None)
    os.environ.update(
        WINEPREFIX=str(prefix),
        WINEDEBUG="-all,err+module",
        WINEDLLOVERRIDES="mscoree=;mshtml=;winemenubuilder.exe=;winedbg.exe=",
        LC_ALL="C.UTF-8",
    )
    # Wine's services would hold on to a pipe.
    unheard = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    subprocess.check_call(["wineserver", "--persistent"], **unheard)
    try:
        subprocess.check_call(["wineboot", "--init"], **unheard)
        missing = prefix / "drive_c/windows/system32/bcryptprimitives.dll"
        if not missing.exists():
            source = HERE / "bcryptprimitives.c"
            system.compile("gcc", ["-shared", source, "-ladvapi32", "-o", missing], prefix)
        yield system
    finally:
        subprocess.call(["wineserver", "--kill"])
        subprocess.call(["wineserver", "--wait"])
        shutil.rmtree(prefix)


@pytest.fixture(params=["linux", "windows"])
def system(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="session")
def windows_python():
    """Python for Windows with NumPy, installed once into the build folder."""
    folder = TARGET / "tools/windows-python"
    if not (folder / "ready").exists():
        assert shutil.which("micromamba"), "Python for Windows needs micromamba on PATH"
        shutil.rmtree(folder, ignore_errors=True)
        create = ["micromamba", "create", "--yes", "--prefix", folder, "--platform", "win-64"]
        execute([*create, "--override-channels", "--channel", "conda-forge", "python=3.11"])
        # NumPy 2 needs functions that Wine 8 lacks.
        pip = [sys.executable, "-m", "pip", "install", "--target", folder / "Lib/site-packages"]
        pip += ["--platform", "win_amd64", "--python-version", "3.11", "--only-binary", ":all:"]
        execute([*pip, "--no-compile", "--upgrade", "numpy==1.26.4", "tomli-w==1.2.0", "pip"])
        (folder / "ready").touch()
    return folder / "python.exe"


@pytest.fixture
def note():
    """Keeps the largest value of a figure for the summary."""

    def keep(name, value):
        FIGURES[name] = max(value, FIGURES.get(name, value))
        return value

    return keep


def pytest_terminal_summary(terminalreporter):
    for name, value in FIGURES.items():
        terminalreporter.line(f"Windows against Linux, {name}: at most {value:.1e} of the peak")
