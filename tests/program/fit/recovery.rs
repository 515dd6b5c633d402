//! Each model's constants come back within 2% from its own noisy curves, from 30% or more off.

use super::support::{
    Folder, NORTON, assert_near, curve, misfits, reference, says, step, value, with,
};

/// Noise of 0.3% of the peak on the stress, about that of a load cell.
const STRESS: &[(&str, f64)] = &[("time", 0.0), ("e11", 0.0), ("s11", 0.003)];

/// Fits from the true values times the factors, and returns the report.
#[track_caller]
fn recovers(truth: &str, factors: &[(&str, f64)], tests: &[&str]) -> String {
    assert!(factors.iter().all(|(_, factor)| (factor - 1.0).abs() > 0.299));
    let start: Vec<_> = factors.iter().map(|&(key, it)| (key, it * value(truth, key))).collect();
    let free: String = factors.iter().map(|(key, _)| format!(" --free {key}")).collect();
    let fit = Folder::new(&with(truth, &start), tests).fit(&free);
    factors.iter().for_each(|(key, _)| assert_near(&fit, key, value(truth, key), 0.02));
    // A model may have a warning of its own, which is about no fit.
    assert!(!fit.1.replace("warning: start.toml", "").contains("warning"), "{}", fit.1);
    fit.1
}

#[test]
fn nphase_from_tension() {
    let truth = reference("nphase-two-phase-tension");
    let steps = step(150, 1.0, "e11 = 0.003") + &step(300, 1.0, "e11 = 0.2");
    let factors =
        [("phase.1.hardening.yield", 1.4), ("phase.1.hardening.n", 0.6), ("phase.1.young", 0.7)];
    let report = recovers(&truth, &factors, &[&curve(&truth, &steps, STRESS, 1)]);
    assert!((misfits(&report)[0] - 0.3).abs() < 0.03, "the noise is what is left:\n{report}");
}

#[test]
fn nphase_from_creep_at_two_loads_and_relaxation() {
    let truth = reference("nphase-creep-relaxation");
    let creep = |stress: &str, duration, seed| {
        let steps = step(10, 0.1, stress) + &step(150, duration, stress);
        curve(&truth, &steps, &[("time", 0.0), ("e11", 0.003), ("s11", 0.001)], seed)
    };
    let relaxation = step(50, 1.0, "e11 = 0.003") + &step(150, 10.0, "e11 = 0.003");
    let tests = [
        creep("s11 = 150.0", 200.0, 2),
        creep("s11 = 250.0", 20.0, 3),
        curve(&truth, &relaxation, STRESS, 4),
    ];
    let factors = [("phase.1.creep.exponent", 0.7), ("phase.1.creep.rate", 3.0)];
    let report = recovers(&truth, &factors, &tests.each_ref().map(String::as_str));
    assert_eq!(report.matches("as in creep").count(), 2, "{report}");
}

#[test]
fn trip_from_two_rates_and_the_martensite_fraction() {
    let truth = reference("trip-tension");
    let columns = [STRESS, &[("F_MARTENSITE", 0.005)]].concat();
    let tension = |duration: f64, seed| {
        let steps = step(30, 0.04 * duration, "e11 = 0.01") + &step(120, duration, "e11 = 0.26");
        curve(&truth, &steps, &columns, seed)
    };
    let factors = [
        ("ferrite.hardening.k", 1.35),
        ("ferrite.hardening.yield", 0.7),
        ("ferrite.rate_exponent", 0.6),
        ("transformation.shear_band_rate", 0.65),
    ];
    let report = recovers(&truth, &factors, &[&tension(25_000.0, 5), &tension(0.025, 6)]);
    says(&report, "a.csv: F_MARTENSITE");
}

#[test]
fn propellant_from_two_rates_and_relaxation() {
    let truth = reference("propellant-tension");
    let tension = |duration, seed| curve(&truth, &step(150, duration, "e11 = 0.4"), STRESS, seed);
    let hold = step(60, 10.0, "e11 = 0.2") + &step(90, 300.0, "e11 = 0.2");
    let factors = [
        ("matrix.young", 1.4),
        ("matrix.creep.linear", 0.6),
        ("back_stress.modulus", 1.5),
        ("particles.dewetting.mean_strain", 0.7),
    ];
    recovers(
        &truth,
        &factors,
        &[&tension(1000.0, 7), &tension(10.0, 8), &curve(&truth, &hold, STRESS, 9)],
    );
}

#[test]
fn div_from_cycles() {
    let truth = cyclic_steel();
    let cycle = step(80, 1.0, "e11 = 0.02") + &step(80, 1.0, "e11 = -0.02");
    let factors = [
        ("matrix.kinematic_modulus", 0.5),
        ("matrix.hardening.yield", 1.3),
        ("matrix.hardening.q", 0.6),
        ("matrix.hardening.b", 1.6),
    ];
    recovers(&truth, &factors, &[&curve(&truth, &cycle.repeat(4), STRESS, 10)]);
}

fn cyclic_steel() -> String {
    std::fs::read_to_string(crate::common::project("examples/calibration/cyclic-steel.toml"))
        .unwrap()
}

#[test]
fn mrp_from_tension() {
    let truth = reference("mrp-clustered");
    let steps = step(200, 1.0, "e11 = 0.003") + &step(300, 1.0, "e11 = 0.06");
    let factors =
        [("matrix.hardening.yield", 1.4), ("matrix.hardening.k", 0.7), ("matrix.hardening.n", 1.3)];
    recovers(&truth, &factors, &[&curve(&truth, &steps, STRESS, 11)]);
}

#[test]
fn mrp_computes_its_tables_again_for_another_shape() {
    let truth = reference("mrp-prolate");
    let test = curve(&truth, &step(60, 1.0, "e11 = 0.03"), STRESS, 12);
    recovers(&truth, &[("particles.1.aspect", 1.4)], &[&test]);
}

#[test]
fn a_start_too_weak_for_the_creep_load_is_no_obstacle() {
    let steps = step(5, 0.1, "s11 = 200.0") + &step(100, 300.0, "s11 = 200.0");
    let test = curve(NORTON, &steps, &[("time", 0.0), ("e11", 0.003), ("s11", 0.0)], 13);
    recovers(NORTON, &[("phase.1.hardening.yield", 0.02)], &[&test]);
}

/// The scatter of repeated fits is the independent measure of the standard error.
#[test]
fn the_standard_error_is_the_scatter_of_repeated_fits() {
    let (truth, key) = (super::support::STEEL, "phase.1.hardening.slope");
    let (mut squares, mut errors, count) = (0.0, 0.0, 40);
    for seed in 0..count {
        let test = curve(truth, &step(100, 1.0, "e11 = 0.05"), STRESS, seed);
        let (fitted, report) = Folder::new(truth, &[&test]).fit("--free phase.1.hardening");
        let row = report.lines().find(|line| line.contains(key)).unwrap();
        errors += row.split_whitespace().nth(3).unwrap().parse::<f64>().unwrap();
        squares += (value(&fitted, key) - 2000.0).powi(2);
    }
    // Forty fits know their scatter to 11%.
    let ratio = (errors / count as f64) / (squares / count as f64).sqrt();
    assert!((0.75..1.33).contains(&ratio), "{ratio}");
}
