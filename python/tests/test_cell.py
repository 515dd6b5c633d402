"""`cell`."""

import numpy as np
import pytest

import phasemat


@pytest.fixture
def layers():
    """Two phases without hardening, sheared in the plane of axes 1 and 2."""
    phases = [
        {"fraction": 0.5, "young": 2e5, "poisson": 0.3, "hardening": {"law": "perfect", "yield": y}}
        for y in (100, 300)
    ]
    material = {"model": "nphase", "scheme": "matrix", "phase": phases}
    return {"material": material, "step": [{"increments": 4, "e12": 0.02}]}


def test_an_array_is_an_image_indexed_by_x_y_z(layers, tmp_path, monkeypatch):
    image = np.ones((8, 8, 8), dtype=int)
    image[4:] = 2
    across = phasemat.cell({**layers, "cell": {"image": image}})
    assert across["s12"][-1] == pytest.approx(100 / np.sqrt(3), rel=2e-3)

    # Saved in Fortran's order, and found from the working directory.
    monkeypatch.chdir(tmp_path)
    np.save("turned.npy", image.T)
    within = phasemat.cell({**layers, "cell": {"image": "turned.npy"}})
    assert within.stress[-1, 3] == pytest.approx(200 / np.sqrt(3), rel=2e-3)


def test_the_model_and_its_error_come_with_the_cell(layers, tmp_path):
    case = {**layers, "cell": {"grains": 20}}
    cell = phasemat.cell(case, resolution=12, seeds=2, plot=tmp_path / "a.svg", fields=tmp_path)
    assert np.array_equal(cell.model.stress, phasemat.run(layers).stress)
    for error, name in [(cell.stress_error, "stress"), (cell.strain_error, "strain")]:
        own, model = getattr(cell, name), getattr(cell.model, name)
        assert error == pytest.approx(np.abs(model - own).max() / np.abs(own).max(), abs=1e-4)
    assert cell.state.shape == (5, 20)
    assert cell["spread_s12"][-1] > 0
    assert "model s12" in (tmp_path / "a.svg").read_text()
    assert len(list(tmp_path.glob("*.vti"))) == 5


def test_warnings_and_errors_are_pythons(layers):
    with pytest.warns(UserWarning, match="in the cell, but of 0.5000"):
        phasemat.cell({**layers, "cell": {"spheres": []}}, resolution=4)
    with pytest.raises(phasemat.RunError, match=r"^cell\.layers: .* use a resolution of 4"):
        phasemat.cell({**layers, "cell": {"layers": "x"}}, resolution=5)
