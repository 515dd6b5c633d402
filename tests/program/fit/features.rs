//! What least squares hardly feels: the neck, the hardening beyond it, and a relaxation's peak.

use super::support::{
    Folder, assert_near, is_quiet, misfits, normal, record, recorded, reference, says, step, table,
    with,
};
use crate::common::{self, History};

const FREE: &str = "--free phase.1.hardening --starts 1";

/// The engineering strain and stress of a material in tension.
fn tension(material: &str, increments: usize, strain: f64) -> Vec<(f64, f64)> {
    let steps = step(20, 1.0, "e11 = 0.005") + &step(increments, 1.0, &format!("e11 = {strain}"));
    let history = History::of(&common::case(&format!("{material}\n{steps}")));
    let row = |i: usize| {
        let area = (history["e22"][i] + history["e33"][i]).exp();
        (history["e11"][i].exp_m1(), history["s11"][i] * area)
    };
    (0..history["e11"].len()).map(row).collect()
}

/// The engineering strain at the greatest force, from a run of its own.
fn neck(material: &str) -> f64 {
    tension(material, 600, 0.3).into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0
}

/// A tensile test with noise of this share of the stress, whose force falls faster after the neck.
fn necked(material: &str, noise: f64, seed: u64) -> String {
    let (uniform, mut random) = (neck(material), fastrand::Rng::with_seed(seed));
    let rows = tension(material, 200, 1.5 * uniform);
    table("Strain (-),Stress (MPa)", rows.len(), |row| {
        let (strain, stress) = rows[row];
        let fall = 0.5 * ((strain / uniform - 1.0).max(0.0)).powi(2);
        vec![strain, stress * (1.0 - fall + noise * normal(&mut random))]
    })
}

/// The record is of Swift's law with n = 0.1, and has its greatest force at 10.9%. Least squares
/// alone gives a Voce law that necks at 7.5%.
#[test]
fn a_saturating_law_necks_with_the_record_and_its_extrapolation_is_doubted() {
    let (fitted, report) = recorded("early-neck").fit(FREE);
    assert!((neck(&fitted) / 0.109 - 1.0).abs() < 0.06, "{report}");
    says(&report, "a.csv necks at a strain of 10.9%, and the material at 10.");
    says(&report, "extrapolates poorly");
    let plain = recorded("early-neck").fit(&format!("{FREE} --necking keep --max-strain 0.109"));
    assert!(neck(&plain.0) < 0.08, "{}", plain.1);
}

#[test]
fn the_law_that_made_the_record_is_found_without_a_warning() {
    let fit = Folder::new(&record("early-neck.twin.toml"), &[&record("early-neck.csv")]).fit(FREE);
    assert_near(&fit, "phase.1.hardening.n", 0.1, 1e-4);
    is_quiet(&fit.1);
}

/// Noise moves the greatest force by a tenth of its strain, which must not bend the right law.
#[test]
fn noise_at_the_greatest_force_draws_no_warning_for_the_right_law() {
    let voce = with(&record("early-neck.toml"), &[("phase.1.hardening.b", 15.0)]);
    for (seed, noise) in (0..).zip([0.0, 3e-4, 1e-3, 1e-3, 3e-3, 3e-3]) {
        let fit = Folder::new(&record("early-neck.toml"), &[&necked(&voce, noise, seed)]).fit(FREE);
        assert_near(&fit, "phase.1.hardening.b", 15.0, 0.05);
        is_quiet(&fit.1);
    }
}

#[test]
fn the_matrix_of_a_composite_necks_with_a_noisy_record() {
    let truth = record("rates-ignored.toml");
    let start = truth.replace(
        "\"swift\", yield = 400.0, e0 = 0.003, n = 0.15",
        "\"voce\", yield = 450.0, q = 250.0, b = 25.0",
    );
    let folder = Folder::new(&start, &[&necked(&truth, 3e-4, 7)]);
    let (fitted, report) = folder.fit("--free matrix.hardening --starts 1");
    assert!((neck(&fitted) / neck(&truth) - 1.0).abs() < 0.1, "{report}");
}

#[test]
fn a_neck_that_the_free_keys_cannot_meet_is_a_warning_and_spoils_no_constant() {
    let free = "--free phase.1.hardening.yield --starts 1";
    let (fitted, report) = recorded("early-neck").fit(free);
    says(&report, "warning: a.csv necks at a strain of 10.9%, and the material at");
    assert_eq!(
        fitted,
        recorded("early-neck").fit(&format!("{free} --necking keep --max-strain 0.109")).0
    );
}

/// The ramp has 6 of the 1,201 rows, and least squares alone gives a peak of 0.159 for 0.243.
#[test]
fn the_peak_before_a_long_relaxation_is_met_or_else_a_warning() {
    let free = "--starts 1 --free phase.1.young,phase.1.hardening.slope,phase.1.creep.rate";
    let (fitted, report) = recorded("relaxation-peak").fit(free);
    let peak =
        History::of(&common::case(&(fitted + &step(20, 5.0, "nominal11 = 0.05")))).peak("s11");
    assert!((peak / 1.05 / 0.2433 - 1.0).abs() < 0.1, "{peak}: {report}");
    assert!(!report.contains("misses the peak") && !report.contains("necks"), "{report}");
    let (_, report) = recorded("relaxation-falls").fit("--starts 1 --free back_stress.modulus");
    says(&report, "warning: the fitted stress misses the peak of a.csv");
}

#[test]
fn a_stress_that_moves_with_the_strain_is_not_said_to_fall() {
    for (name, free) in [
        ("falls-on-cycles", "matrix.hardening.yield,matrix.kinematic_modulus"),
        ("relaxation-falls", "back_stress.modulus"),
    ] {
        let (_, report) = recorded(name).fit(&format!("--starts 1 --free {free}"));
        assert!(!report.contains("stress falls") && misfits(&report)[0] > 5.0, "{report}");
    }
}

/// A viscous material that relaxes far more than the record, in each of three holds.
#[test]
fn nor_is_one_that_relaxes_in_the_holds_of_a_staircase() {
    let test = table("time,true strain,true stress", 300, |row| {
        let strain = 0.002 * ((row / 100) as f64 + ((row % 100) as f64 / 10.0).min(1.0));
        vec![row as f64, strain, 300.0 * (strain / 0.006).sqrt()]
    });
    let folder = Folder::new(&reference("nphase-creep-relaxation"), &[&test]);
    let (_, report) = folder.fit("--starts 1 --free phase.1.poisson --ending keep");
    assert!(!report.contains("stress falls"), "{report}");
}
