//! Adiabatic heating, and when the derivatives of a coupled step are given.

use approx::assert_relative_eq;
use phasemat::numerics::Sym;

use super::support::*;
use crate::common::umat::Element;
use crate::common::{History, case, material};

const ADIABATIC: &str = "heat = { fraction = 0.9, capacity = 3.6 }";

#[test]
fn the_heating_is_the_share_of_the_plastic_work_over_the_capacity() {
    let steel = one_phase(ADIABATIC, "2e5", "law = 'perfect', yield = 400.0");
    for increments in [1, 1000] {
        let history = run(
            &steel,
            &format!("[[step]]\nincrements = {increments}\ne11 = 0.2\ntemperature = 20"),
        );
        assert_relative_eq!(history.last("PEEQ"), 0.198, max_relative = 1e-9);
        assert_relative_eq!(
            history.last("HEATING"),
            0.9 * 400.0 * 0.198 / 3.6,
            max_relative = 1e-9
        );
        assert_eq!(history.last("temperature"), 20.0);
    }
}

/// With a yield stress that falls by 1.2 a degree, dY/dp = -1.2 × 0.9 Y/3.6.
#[test]
fn the_model_feels_its_own_heating() {
    let steel =
        one_phase(ADIABATIC, "2e5", &format!("law = 'perfect', yield = {}", table(800.0, 200.0)));
    for (increments, tolerance) in [(10, 3e-3), (100, 5e-4), (5000, 1e-4)] {
        let history = run(
            &steel,
            &format!("[[step]]\nincrements = {increments}\ne11 = 0.5\ntemperature = 20"),
        );
        let stress = history.last("s11");
        assert_relative_eq!(
            stress,
            800.0 * (-0.3 * history.last("PEEQ")).exp(),
            max_relative = tolerance
        );
        let lag = (stress - (800.0 - 1.2 * history.last("HEATING"))) / 1.2;
        assert!(lag.abs() < 0.25, "{lag}");
    }
}

/// Hot compression at a steady rate. The expected stress integrates dσ/dt = E (ε̇ − ṗ) and
/// dT/dt = 0.9 σ ṗ/c in 100,000 explicit steps, with ṗ = (σ/100)⁴/a_T.
#[test]
fn heating_that_softens_a_viscous_bar_needs_no_short_increments() {
    let pace = |rise: f64| (4e4 * (1.0 / 1173.15 - 1.0 / (1173.15 + rise))).exp();
    let (mut stress, mut rise) = (0.0_f64, 0.0);
    for _ in 0..100_000 {
        let flow = 7e-6 * (stress / 100.0).powi(4) * pace(rise);
        (stress, rise) = (stress + 1e5 * (7e-6 - flow), rise + 0.9 * stress * flow / 0.75);
    }
    let text = include_str!("../../faults/hot-compression.toml");
    for increments in [1, 7] {
        let text = text.replace("increments = 1", &format!("increments = {increments}"));
        let history = History::of(&case(&text));
        assert_relative_eq!(history.last("s11"), -stress, max_relative = 0.02);
        assert_relative_eq!(history.last("HEATING"), rise, max_relative = 0.02);
    }
}

#[test]
fn ddsddt_is_given_to_a_material_with_heat_and_in_any_coupled_step() {
    let slope = |keys: &str, procedure: i32| {
        let steel =
            material(&one_phase(keys, &table(2.6e5, 1.3e5), "law = 'perfect', yield = 400.0"));
        let mut element = Element::new(&steel);
        element.jstep[1] = procedure;
        element.set_strain(Sym([0.0, 0.0, 0.0, 1e-4, 0.0, 0.0]));
        assert_eq!(element.shim().0, 0);
        element.ddsddt[3]
    };
    // 2G falls by 200 a degree.
    assert_relative_eq!(slope("heat = { fraction = 0.0 }", 1), -0.02, max_relative = 1e-7);
    assert_relative_eq!(slope("", 71), -0.02, max_relative = 1e-7);
    assert_eq!(slope("", 1), 0.0);
}
