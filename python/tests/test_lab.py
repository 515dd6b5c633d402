"""`fit` and `fld`."""

import numpy as np
import pytest

import phasemat

EXPONENT = 0.2


@pytest.fixture
def sheet():
    """A power law that is nearly rigid-plastic."""
    hardening = {"law": "swift", "yield": 100, "e0": 1e-4, "n": EXPONENT}
    phase = {"fraction": 1, "young": 2e7, "poisson": 0.3, "hardening": hardening}
    return {"model": "nphase", "scheme": "matrix", "phase": [phase]}


def test_a_nearly_perfect_sheet_necks_where_hill_says(sheet, tmp_path):
    ratios, plot = np.array([0, -0.5]), tmp_path / "limits.svg"
    limits = phasemat.fld(sheet, ratio=ratios, imperfection=0.999999, plot=plot)
    assert limits.ratio.tolist() == [0, -0.5]
    assert limits.major == pytest.approx(EXPONENT / (1 + ratios), abs=0.003)
    assert limits.minor == pytest.approx(ratios * limits.major, abs=1e-6)
    # His band does not stretch, and has turned with the sheet by then.
    hill = np.arctan(np.sqrt(-ratios) * np.exp((ratios - 1) * limits.major))
    assert limits.angle == pytest.approx(np.degrees(hill), abs=1)
    assert "minor strain" in plot.read_text()


def test_a_ratio_without_a_neck_is_a_warning(sheet):
    with pytest.warns(UserWarning, match="no neck forms") as caught:
        limits = phasemat.fld(sheet, ratio=0, max_strain=0.01)
    assert limits.major.shape == (0,)
    assert caught[0].filename == __file__


def test_wrong_conditions_are_refused(sheet):
    with pytest.raises(phasemat.RunError, match="--imperfection"):
        phasemat.fld(sheet, imperfection=2)
    with pytest.raises(ValueError, match="ratio is empty"):
        phasemat.fld(sheet, ratio=[])
    with pytest.raises(TypeError, match=r"rate: .* complex"):
        phasemat.fld(sheet, rate=1j)


def test_a_fit_finds_the_constants_that_made_the_tutorials_test(root):
    guess, test = (root / "examples/calibration" / it for it in ("dual-phase.toml", "tension.csv"))
    fit = phasemat.fit(guess, test, free="phase.1.hardening")
    for key, truth, share in ("yield", 260, 0.005), ("e0", 0.003, 0.02), ("n", 0.12, 0.005):
        estimate = fit.constants[f"phase.1.hardening.{key}"]
        assert estimate.value == pytest.approx(truth, rel=share)
        assert 0 < estimate.error < 0.01 * truth < abs(estimate.start - truth)
        written = fit.keys["material"]["phase"][0]["hardening"][key]
        assert written == pytest.approx(estimate.value, rel=1e-5)
    (misfit,) = fit.misfits
    assert (misfit.signal, fit.converged) == ("stress", True)
    assert misfit.share == pytest.approx(misfit.rms / 483.5, rel=0.1)
    assert misfit.strain.shape == misfit.fitted.shape
    assert np.std(misfit.fitted - misfit.measured) == pytest.approx(misfit.rms, rel=0.5)
    assert "decimal commas" in fit.report
    assert fit.material().name == "NPHASE"


def test_a_keyword_is_a_flag_for_all_tests_or_for_one(steel, tmp_path):
    # The closed form for a slope of 1500, as the force on two bars of different section.
    strain = np.linspace(0, 0.02, 60)
    stress = np.minimum(200000 * strain, (200 + 1500 * strain) / (1 + 1500 / 200000))
    dilatation = (1 - 2 * 0.3) * stress / 200000
    areas = {tmp_path / "thin.csv": 4, tmp_path / "thick.csv": 9}
    for file, area in areas.items():
        rows = np.column_stack([strain, area * np.exp(dilatation - strain) * stress])
        np.savetxt(file, rows, delimiter=",", header="Strain,Force (N)", comments="")
    free = ["matrix.hardening.slope"]
    fit = phasemat.fit(steel, *areas, free=free, area=areas, measure="true", strain_unit="fraction")
    assert fit.constants[free[0]].value == pytest.approx(1500, rel=1e-3)
    with pytest.raises(phasemat.RunError, match="--aera"):
        phasemat.fit(steel, *areas, aera=4)


def test_a_record_and_a_material_in_other_units_give_their_constants_or_a_warning(root):
    records = root / "tests/program/fit/records"
    guess, test = records / "material-time-unit.toml", records / "material-time-unit.csv"
    free = "phase.1.hardening.yield"
    fit = phasemat.fit(guess, test, free=free, starts=1, material_unit=["GPa", "ms"])
    assert (fit.constants[free].value, fit.warnings) == (pytest.approx(0.48, rel=1e-4), ())
    with pytest.warns(UserWarning, match="unit of time is taken to be the second"):
        phasemat.fit(guess, test, material_unit="GPa")
    guess, test = records / "temperature-column.toml", records / "temperature-column.csv"
    fit = phasemat.fit(guess, test, free=f"{free}.value.2", starts=1)
    assert fit.constants[f"{free}.value.2"].value == pytest.approx(170, rel=0.002)


def test_a_poor_extrapolation_beyond_the_neck_is_a_warning(root):
    records = root / "tests/program/fit/records"
    guess, test = records / "early-neck.toml", records / "early-neck.csv"
    with pytest.warns(UserWarning, match="extrapolates poorly|hardly determine"):
        fit = phasemat.fit(guess, test, free="phase.1.hardening", starts=1)
    assert "extrapolates poorly" in fit.warnings[0]
