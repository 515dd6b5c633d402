"""`cell`."""

import numpy as np
import pytest
from matplotlib.image import imsave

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


def test_a_flat_array_of_grey_levels_is_turned_against_the_load(layers):
    image = np.full((8, 6), 200)
    image[4:] = 10
    table = {"image": image, "grey": [[0, 99, 1], [100, 255, 2]]}
    across = phasemat.cell({**layers, "cell": table})
    assert across["s12"][-1] == pytest.approx(100 / np.sqrt(3), rel=2e-3)
    within = phasemat.cell({**layers, "cell": {**table, "turn": np.eye(3)[1:]}})
    assert within["s12"][-1] == pytest.approx(200 / np.sqrt(3), rel=2e-3)
    assert phasemat.cell({**layers, "cell": table}, turn=True, seeds=2)["spread_s12"][-1] > 0


def test_a_list_of_pictures_is_a_stack(layers, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, level in [("dark.png", 0), ("light.png", 1)]:
        imsave(name, np.full((4, 4), level), cmap="gray", vmin=0, vmax=1)
    stack = phasemat.cell({**layers, "cell": {"image": ["dark.png", tmp_path / "light.png"]}})
    assert stack["s12"][-1] == pytest.approx(200 / np.sqrt(3), rel=2e-3)


def test_the_grids_error_is_a_number_unless_it_is_declined(layers):
    case = {**layers, "cell": {"spheres": [[0, 0, 0, 0.4924, 2]]}}
    fine, coarse = (phasemat.cell(case, resolution=it, no_estimate=it < 16) for it in (16, 8))
    change = max(
        np.abs(getattr(fine, it) - getattr(coarse, it)).max() / np.abs(getattr(fine, it)).max()
        for it in ("stress", "strain")
    )
    assert fine.grid_error == pytest.approx(change, abs=1e-3)
    assert np.isnan(coarse.grid_error)


def test_fibres_take_an_orientation_tensor_that_the_model_lacks():
    orientation = {"tensor": [1, 0, 0, 0, 0, 0]}
    fibres = {"fraction": 0.1, "young": 7e4, "poisson": 0.2, "packing": 1, "shape": "spheroid"}
    material = {
        "model": "mrp",
        "linearization": "variational",
        "matrix": {"young": 3e3, "poisson": 0.3, "hardening": {"law": "perfect", "yield": 60}},
        "particles": [{**fibres, "aspect": 3, "orientation": orientation}],
    }
    step = {"increments": 1, "e11": 1e-3, "e22": 1e-3}
    cell = phasemat.cell({"material": material, "step": [step], "cell": {"particles": 3}})
    assert cell["s11"][-1] > 1.05 * cell["s22"][-1]
    assert np.isnan(cell.stress_error)
