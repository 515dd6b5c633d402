//! The paper's steels. Unless a test says otherwise, the expected values are converged results of
//! an independent implementation of the same equations.

use approx::{assert_abs_diff_eq, assert_relative_eq};

use super::{PHASES, STABLE, TRANSFORMING, edited, replay, step};
use crate::common::{self, History, random};

fn tension(example: &str) -> History {
    History::of(&common::case(example))
}

#[test]
fn the_load_in_uniform_tension_peaks_where_it_should() {
    // The strains are also those that the paper prints for its bar, 0.263 and 0.208.
    for (example, stress, strain) in [(TRANSFORMING, 751.4, 0.264), (STABLE, 691.5, 0.208)] {
        let history = tension(example);
        let curve = (0..history["time"].len()).map(|row| {
            let area = (history["e22"][row] + history["e33"][row]).exp();
            (history["s11"][row] * area, history["e11"][row].exp_m1())
        });
        let peak = curve.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        assert_relative_eq!(peak.0, stress, max_relative = 0.002);
        assert_abs_diff_eq!(peak.1, strain, epsilon = 0.002);
    }
}

#[test]
fn tension_to_thirty_percent_ends_where_it_should() {
    let history = tension(TRANSFORMING);
    for (name, value) in [("s11", 971.9), ("F_MARTENSITE", 0.0957), ("PEEQ_AUSTENITE", 0.3405)] {
        assert_relative_eq!(history.last(name), value, max_relative = 0.003);
    }
}

#[test]
fn one_large_increment_stays_close_to_many_small_ones() {
    // With the hardening of the increment's start, as in the paper, 5% loses 44% of the stress.
    let material = edited(TRANSFORMING, &[]);
    for (strain, stress_error, fraction_error) in [(0.05, 0.001, 0.05), (0.2, 0.003, 0.015)] {
        let pull =
            |count| replay(&material, &[step(count, strain / 1e-4, &format!("e11 = {strain}"))]);
        let (one, many) = (pull(1), pull(2000));
        for (name, error) in [("s11", stress_error), ("F_MARTENSITE", fraction_error)] {
            assert_relative_eq!(one.last(name), many.last(name), max_relative = error);
        }
    }
}

#[test]
fn elastic_cycles_after_a_prestrain_transform_nothing() {
    let mut steps = vec![step(100, 1000.0, "e11 = 0.1"), step(1, 1.0, "s11 = 0.0")];
    for _ in 0..20 {
        steps.extend([step(10, 10.0, "s11 = -550.0"), step(10, 10.0, "s11 = 550.0")]);
    }
    let history = replay(&edited(TRANSFORMING, &[]), &steps);
    let prestrained = history["F_MARTENSITE"][100];
    assert!(prestrained > 0.05);
    assert_abs_diff_eq!(history.last("F_MARTENSITE"), prestrained, epsilon = 1e-6);
}

#[test]
fn ten_times_the_rate_needs_the_power_laws_stress() {
    // Closed form: with equal exponents the composite obeys the same power law.
    let material = edited(STABLE, &[("young = 220000.0", "young = 2.2e9")]);
    let stress = |duration| replay(&material, &[step(20, duration, "e11 = 0.2")]).last("s11");
    assert_relative_eq!(stress(200.0) / stress(2000.0), 10_f64.powf(1.0 / 60.0), epsilon = 1e-6);
}

#[test]
fn an_absent_phase_is_the_limit_of_a_scarce_one() {
    let pull = |fraction: &str| {
        let material = edited(STABLE, &[("fraction = 0.0\n", &format!("fraction = {fraction}\n"))]);
        replay(&material, &[step(50, 5000.0, "e11 = 0.5")])
    };
    let (absent, scarce) = (pull("0.0"), pull("1e-10"));
    assert!(absent.last("PEEQ_MARTENSITE") > 1e-3);
    for name in PHASES.map(|phase| format!("PEEQ_{phase}")) {
        assert_relative_eq!(absent.last(&name), scarce.last(&name), max_relative = 1e-7);
    }
    assert_relative_eq!(absent.last("s11"), scarce.last("s11"), max_relative = 1e-8);
}

#[test]
fn no_update_fails_in_100_000_random_increments() {
    for example in [TRANSFORMING, STABLE] {
        random::assert_no_failed_update(&common::material(example), 100_000, 0.05, 0.05);
    }
}
