"""The wheel for Windows, under a Python for Windows. scripts/test-install tries that for Linux."""

import shutil

import pytest
from systems import ROOT

USE = """
import numpy, phasemat
material, stress = phasemat.load("steel.toml"), numpy.zeros(6)
material.update(numpy.array([0, 0, 0, 1e-4, 0, 0]), stress, material.initial_state(), dt=1.0)
print(phasemat.run("steel.toml")["s11"][-1], stress[3])
"""


def test_pip_installs_it_and_the_package_and_its_commands_work(windows, windows_python, tmp_path):
    home = tmp_path / "Bibliothèque de José"
    pip = [windows_python, "-m", "pip", "--isolated", "install", "--no-index", "--no-deps"]
    windows.run([*pip, "--target", windows.path(home), windows.path(windows.wheel)])
    shutil.copy(ROOT / "tests/install/steel.toml", tmp_path)

    def run(*command, status=0):
        return windows.run(command, tmp_path, env={"PYTHONPATH": windows.path(home)}, status=status)

    # The closed form in steel.toml, and Hooke's law.
    stresses = [float(word) for word in run(windows_python, "-c", USE).out.split()]
    assert stresses == pytest.approx([200 + 1800 / 201, 20 / 2.6], rel=1e-9)
    assert "installation works" in run(home / "bin/phasemat.exe", "check").out
    assert "cannot read my file" in run(home / "bin/phasemat.exe", "run", "my file", status=1).err
    assert "need Linux" in run(home / "bin/phasemat-ccx.exe", "cube.inp", status=1).err
