"""Materials that depend on temperature."""

import subprocess
import sys

import numpy as np
import pytest

import phasemat


@pytest.fixture
def composite(root):
    return root / "examples/temperature/composite.toml"


def test_each_point_cools_from_its_initial_temperature_as_in_a_run(composite):
    history, material = phasemat.run(composite), phasemat.load(composite)
    assert history.state.shape[1] == len(material.state_names)
    stress, state = np.zeros((2, 6)), material.initial_state(2, temperature=np.array([420, 20]))
    for strain, temperature in zip(
        np.diff(history.strain[:17], axis=0), history["temperature"][1:]
    ):
        dstrain = np.array([strain, np.zeros(6)])
        material.update(dstrain, stress, state, temperature=np.array([temperature, 20.0]))
    np.testing.assert_allclose(state[0], history.state[16], rtol=1e-7, atol=1e-6)
    assert not stress[1].any()


def test_an_update_needs_the_temperature(composite):
    material = phasemat.load(composite)
    with pytest.raises(TypeError, match="depends on temperature"):
        material.update(np.zeros(6), np.zeros(6), material.initial_state())


def test_a_dict_takes_arrays_as_a_table(steel):
    steel["matrix"]["young"] = {"temperature": np.array([0, 100]), "value": np.array([2e5, 1e5])}
    assert phasemat.load(steel).props[0] == 2


def test_the_example_shows_that_heat_brings_the_neck_forward(root, tmp_path):
    script, figure = root / "examples/temperature/trip.py", tmp_path / "trip.svg"
    printed = subprocess.check_output([sys.executable, script, figure], text=True).splitlines()
    isothermal, adiabatic = (float(line.split()[4].rstrip(",")) for line in printed)
    assert adiabatic < isothermal
    assert "heating (K)" in figure.read_text()
