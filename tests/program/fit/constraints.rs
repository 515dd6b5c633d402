//! Ranges, fractions and rules between keys hold, and what the data leave open is said.

use super::support::{
    Folder, STEEL, assert_near, curve, reference, says, steel_stress, step, table, value, with,
};
use crate::common;

const EXACT: &[(&str, f64)] = &[("time", 0.0), ("e11", 0.0), ("s11", 0.0)];

fn steel_curve(stress: impl Fn(f64) -> f64) -> String {
    table("true strain,true stress", 101, |row| vec![5e-4 * row as f64, stress(5e-4 * row as f64)])
}

fn fractions(material: &str) -> [f64; 3] {
    [1, 2, 3].map(|phase| value(material, &format!("phase.{phase}.fraction")))
}

fn three_phases(start: [f64; 3], flags: &str) -> (String, String) {
    let truth = reference("nphase-three-phase-tension");
    let test = curve(&truth, &step(60, 1.0, "e11 = 0.2"), EXACT, 0);
    let keys = ["phase.1.fraction", "phase.2.fraction", "phase.3.fraction"];
    let start = with(&truth, &keys.into_iter().zip(start).collect::<Vec<_>>());
    let fit = Folder::new(&start, &[&test]).fit(flags);
    assert!((fractions(&fit.0).iter().sum::<f64>() - 1.0).abs() < 1e-12, "{}", fit.0);
    common::case(&fit.0);
    fit
}

#[test]
fn all_fractions_can_be_free() {
    let fit = three_phases([0.4, 0.35, 0.25], "--free phase.*.fraction");
    assert_near(&fit, "phase.2.fraction", 0.25, 1e-3);
    assert_near(&fit, "phase.3.fraction", 0.15, 1e-3);
}

#[test]
fn free_fractions_share_their_sum() {
    let fit = three_phases([0.45, 0.25, 0.3], "--free phase.1.fraction,phase.3.fraction");
    assert_near(&fit, "phase.3.fraction", 0.15, 1e-4);
    assert_eq!(fractions(&fit.0)[1], 0.25);
}

#[test]
fn the_other_fractions_make_up_a_single_free_one_in_proportion() {
    let fit = three_phases([0.4, 0.5, 0.1], "--free phase.2.fraction");
    assert_near(&fit, "phase.1.fraction", 0.6, 1e-4);
    assert_near(&fit, "phase.3.fraction", 0.15, 1e-4);
    says(&fit.1, "keeps the sum at 1");
}

#[test]
fn the_last_fraction_keeps_its_bounds_too() {
    let fit = three_phases([0.45, 0.25, 0.3], "--free phase.1.fraction,phase.3.fraction=0.2:");
    assert_eq!(fractions(&fit.0), [0.55, 0.25, 0.2]);
    says(&fit.1, "warning: phase.3.fraction sits on a bound");
}

#[test]
fn a_constant_stops_at_the_end_of_its_range() {
    let softening = steel_curve(|strain| (2e5 * strain).min(300.0 - 200.0 * strain));
    let (fitted, report) =
        Folder::new(STEEL, &[&softening]).fit("--free phase.1.hardening --necking keep");
    assert_eq!(value(&fitted, "phase.1.hardening.slope"), 0.0);
    says(&report, "warning: phase.1.hardening.slope sits on a bound");
}

#[test]
fn a_constant_leaves_the_end_of_its_range() {
    let start = with(STEEL, &[("phase.1.hardening.slope", 0.0)]);
    let fit = Folder::new(&start, &[&steel_curve(steel_stress)]).fit("--free phase.1.hardening");
    assert_near(&fit, "phase.1.hardening.slope", 2000.0, 1e-5);
}

#[test]
fn the_users_bounds_hold_even_if_the_start_is_outside() {
    let folder = Folder::new(STEEL, &[&steel_curve(steel_stress)]);
    let (fitted, report) = folder.fit("--free phase.1.hardening.yield=100:250");
    assert_eq!(value(&fitted, "phase.1.hardening.yield"), 250.0);
    says(&report, "sits on a bound, at 250");
}

/// DIV refuses a negative `q`, which the range of the key allows and the data ask for.
#[test]
fn the_fit_goes_on_along_a_rule_between_keys() {
    let div =
        std::fs::read_to_string(common::project("examples/calibration/cyclic-steel.toml")).unwrap();
    let start = with(&div, &[("particle.fraction", 0.0), ("matrix.kinematic_modulus", 0.0)]);
    let stress = |strain: f64| (2e5 * strain).min(400.0 - 200.0 * strain);
    let fit = Folder::new(&start, &[&steel_curve(stress)])
        .fit("--free matrix.hardening.yield,matrix.hardening.q --necking keep");
    let mean = (4..=100).map(|row| stress(5e-4 * f64::from(row))).sum::<f64>() / 97.0;
    assert_near(&fit, "matrix.hardening.yield", mean, 1e-4);
    assert!((0.0..1e-3).contains(&value(&fit.0, "matrix.hardening.q")), "{}", fit.1);
    says(&fit.1, "warning: matrix.hardening.q sits on a bound");
}

/// In Norton's law only rate / yield^exponent counts.
#[test]
fn constants_that_make_up_for_each_other_are_named() {
    let truth = super::support::NORTON;
    let test = curve(truth, &step(50, 100.0, "e11 = 0.01"), EXACT, 0);
    let (_, report) = Folder::new(&with(truth, &[("phase.1.creep.rate", 3e-4)]), &[&test])
        .fit("--free phase.1.creep.rate,phase.1.hardening.yield,phase.1.young");
    says(&report, "cannot tell phase.1.hardening.yield and phase.1.creep.rate apart");
    assert_eq!(report.matches("not determined").count(), 2, "{report}");
}

#[test]
fn a_constant_without_effect_is_named_and_left_alone() {
    let start = with(STEEL, &[("phase.1.hardening.yield", 200.0)]);
    let (fitted, report) = Folder::new(&start, &[&steel_curve(steel_stress)])
        .fit("--free phase.1.poisson,phase.1.hardening.yield");
    assert_eq!(value(&fitted, "phase.1.poisson"), 0.3);
    says(&report, "warning: phase.1.poisson has no effect");
}

/// On this Ramberg-Osgood curve the first search ends with the second phase rigid.
#[test]
fn a_constant_that_loses_its_effect_on_the_way_is_tried_again() {
    let test = table("true strain,true stress", 116, |row| {
        let stress = 10.0 * row as f64;
        vec![stress / 2e5 + (stress / 1450.0).powf(12.5), stress]
    });
    let (_, report) = Folder::new(&reference("nphase-two-phase-tension"), &[&test])
        .fit("--free phase.*.hardening.yield,phase.*.hardening.n");
    assert!(!report.contains("no effect"), "{report}");
}

#[test]
fn a_table_is_fitted_by_its_stresses() {
    let law = r#"law = "table", points = [[250, 0], [300, 0.02], [500, 0.05]]"#;
    let start = STEEL.replace(r#"law = "linear", yield = 300.0, slope = 2000.0"#, law);
    let fit = Folder::new(&start, &[&steel_curve(steel_stress)]).fit("--free phase.1.hardening");
    for (row, stress) in [(1, 300.0), (2, 340.0), (3, 400.0)] {
        assert_near(&fit, &format!("phase.1.hardening.points.{row}.1"), stress, 1e-5);
    }
    says(&fit.0, ", 0.02]");
}

#[test]
fn a_fit_that_is_cut_short_says_so() {
    let start = with(STEEL, &[("phase.1.hardening.yield", 30.0)]);
    let (_, report) = Folder::new(&start, &[&steel_curve(steel_stress)])
        .fit("--free phase.1.hardening --max-iterations 1");
    says(&report, "the misfit was still falling");
}
