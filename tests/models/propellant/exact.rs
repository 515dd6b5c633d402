//! Closed forms, and single increments from an independent implementation of the same scheme.

use phasemat::declare::Increment;
use phasemat::lab::{Driver, Goal};
use phasemat::numerics::Tangent;
use phasemat::numerics::mixed::Control;

use super::*;

const NO_DEWETTING: (&str, f64) = ("particles.dewetting.fraction", 0.0);
const NO_BACK_STRESS: (&str, f64) = ("back_stress.modulus", 0.0);
const SHEAR: [f64; 6] = [0.0, 0.0, 0.0, 0.005, 0.0, 0.0];

#[test]
fn initial_moduli_are_those_of_equations_8_and_9() {
    let material = material(&[]);
    let prepared = material.prepare();
    let end = strained(&Point::new(&prepared), [0.001, 0.0, 0.0, 0.005, 0.0, 0.0], 0.0);
    assert_close(end.stress.mean() / 0.001, 386.1, 1e-9);
    assert_close(end.stress[3] / 0.01, 2.876_572_847_7, 1e-9);
    assert_eq!(end.state[..=MATRIX_STRAIN], [0.01, 0.715, 1.0 - 0.725, 0.0]);
}

#[test]
fn a_compressible_binder_alone_has_its_own_bulk_modulus() {
    let changes =
        [("porosity", 1e-12), ("particles.fraction", 0.0), NO_DEWETTING, ("matrix.poisson", 0.49)];
    let material = material(&changes);
    let prepared = material.prepare();
    let end = strained(&Point::new(&prepared), dilatation(-0.001), 1.0);
    assert_close(end.stress.mean(), -0.001 * 1.17 / (3.0 * 0.02), 1e-8);
}

#[test]
fn creep_from_zero_strain_is_exact_in_one_step() {
    let material = material(&[NO_DEWETTING, NO_BACK_STRESS]);
    let prepared = material.prepare();
    let mut driver = Driver::new(&prepared);
    let goals = [0.0, 0.0, 0.0, 0.03, 0.0, 0.0].map(Goal::Stress);
    driver.load_to(goals, 0.0, 0.0).unwrap();
    let (Point { stress, state: start, .. }, dt) = (driver.point.clone(), 200.0 * 3600.0);
    let mut state = start.clone();
    let step = |strain, tangent: &mut Tangent| {
        state.clone_from(&start);
        let increment = Increment { stress, strain, dt, temperature: 0.0 };
        Ok(prepared.model.update(&increment, &mut state, Some(tangent))?.stress)
    };
    let held = Control { unknown: &[0, 1, 2, 3, 4, 5], target: stress };
    held.equilibrate(stress, Sym::ZERO, &mut Tangent::default(), step).unwrap();
    // εm = ((1+q) ε̇0 r t)^(1/(1+q)), and εe = εm sqrt(c/b).
    assert_close(state[MATRIX_STRAIN], 0.676_524_03, 1e-7);
    assert_close(state[VISCOUS_STRAIN], 0.130_630_38, 1e-7);
    // The driver's substeps keep most of that.
    driver.load_to(goals, dt, 0.0).unwrap();
    assert_close(driver.point.state[MATRIX_STRAIN], 0.676_524_03, 0.01);
}

#[test]
fn a_linear_binder_relaxes_to_the_springs_in_series() {
    let material = material(&[
        ("matrix.creep.stress_exponent", 1.0),
        ("matrix.creep.strain_exponent", 0.0),
        ("matrix.creep.quadratic", 0.0),
        NO_DEWETTING,
    ]);
    let prepared = material.prepare();
    let end = strained(&Point::new(&prepared), SHEAR, 1e12);
    assert_close(end.stress[3] / 0.01, 0.105_948_53, 1e-7); // μ H0/(2μ + H0)
}

const LARGE_INCREMENTS: [([f64; 6], f64); 2] =
    [([0.1, -0.045, -0.045, 0.0, 0.0, 0.0], 1.0), ([0.0, 0.0, 0.0, 0.05, 0.0, 0.0], 10.0)];

/// Undivided, the first stress is 15% low. The expected values are those of 20,000 increments each.
#[test]
fn two_large_increments_are_divided_and_match_many_small_ones() {
    let material = material(SET_I);
    let prepared = material.prepare();
    let (mut coarse, mut fine) = (Point::new(&prepared), Point::new(&prepared));
    for (strain, dt) in LARGE_INCREMENTS {
        coarse = strained(&coarse, strain, dt);
        for _ in 0..20_000 {
            fine = strained(&fine, strain.map(|it| it / 20_000.0), dt / 20_000.0);
        }
        let error = (coarse.stress - fine.stress).norm() / fine.stress.norm();
        assert!(error < 0.02, "{:?} for {:?}", coarse.stress, fine.stress);
        assert_close(coarse.state[POROSITY], fine.state[POROSITY], 0.02);
    }
}

#[test]
fn two_large_steps_of_the_scheme_match_an_independent_implementation() {
    let material = material(SET_I);
    let prepared = material.prepare();
    let mut point = Point::new(&prepared);
    let [first, second] = LARGE_INCREMENTS.map(|(strain, dt)| {
        let increment =
            Increment { stress: point.stress, strain: Sym(strain), dt, temperature: 0.0 };
        point.stress = prepared.model.update(&increment, &mut point.state, None).unwrap().stress;
        point.clone()
    });
    assert_close(first.stress[0], 0.532_029_5, 1e-6);
    assert_close(first.stress[1], 0.248_662_4, 1e-6);
    assert_close(first.state[POROSITY], 0.050_684_13, 1e-6);
    assert_close(second.stress[0], 0.174_768_0, 1e-6);
    assert_close(second.stress[3], 0.101_178_1, 1e-6);
    assert_close(second.state[POROSITY], 0.082_030_88, 1e-6);
}

#[test]
fn dewetting_stops_at_the_particles_that_never_dewet() {
    let material = material(&[]);
    let prepared = material.prepare();
    let mut point = Point::new(&prepared);
    for _ in 0..3000 {
        point = strained(&point, [0.001, 0.0, 0.0, 0.0, 0.0, 0.0], 0.01);
    }
    assert!(point.state[POROSITY] > 0.91, "the paper's equations make ρ negative only from here");
    assert_close(point.state[PARTICLES] / point.state[MATRIX], (0.715 - 0.615) / 0.275, 1e-12);
    assert_close(point.state[MATRIX], 0.275 * (-point.state[VISCOUS_VOLUME]).exp(), 1e-4);
}

#[test]
fn plastic_spin_turns_stress_and_back_stress_together_at_its_own_rate() {
    // With so slow a binder, only the spin acts.
    let material = material(&[("plastic_spin", 100.0), ("matrix.creep.reference_rate", 1e-30)]);
    let prepared = material.prepare();
    let mut start = strained(&Point::new(&prepared), SHEAR, 0.0);
    start.state[MATRIX_STRAIN] = 1.0;
    Sym([0.02, -0.02, 0.0, 0.0, 0.0, 0.0]).write(&mut start.state[BACK_11..]);
    let (shear, dt) = (start.stress[3], 50.0);
    // Wp12 = 2 h α11 s12, and X' = X Wp - Wp X turns everything from axis 1 towards 2 at that rate.
    let (sin, cos) = (2.0 * (2.0 * 100.0 * 0.02 * shear * dt)).sin_cos();
    let end = strained(&start, [0.0; 6], dt);
    assert_close(end.stress[0], -shear * sin, 1e-9);
    assert_close(end.stress[3], shear * cos, 1e-9);
    assert_close(end.state[BACK_11], 0.02 * cos, 1e-9);
    assert_close(end.state[BACK_11 + 3], 0.02 * sin, 1e-9);
}

#[test]
fn work_is_stored_or_dissipated_while_the_moduli_stay() {
    let material = material(&[SET_I, &[NO_DEWETTING]].concat());
    let prepared = material.prepare();
    let (mut stress, mut state) = (Sym::ZERO, [0.0; 12]);
    let (mut work, mut dissipated, mut stored) = (0.0, 0.0, 0.0);
    for _ in 0..10_000 {
        let strain = Sym([0.0, 0.0, 0.0, 3e-5, 0.0, 0.0]);
        let increment = Increment { stress, strain, dt: 100.0, temperature: 0.0 };
        let end = prepared.model.update(&increment, &mut state, None).unwrap();
        work += 0.5 * (stress + end.stress).dot(strain);
        (stress, stored, dissipated) =
            (end.stress, end.elastic_energy, dissipated + end.creep_work);
    }
    assert!(stored > 0.02 * work && dissipated > 0.5 * work);
    assert_close(stored + dissipated, work, 2e-4);
}
