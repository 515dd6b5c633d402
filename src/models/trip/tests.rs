//! Tests of the solvers, which no caller can choose between. Those of the model are in tests/.

use approx::assert_relative_eq;
use fastrand::Rng;

use super::constants::{INCLUSIONS, Steel};
use super::dual::{CONSTANT, FLOW, LOAD, PROBABILITY};
use super::residuals::{Evaluation, Problem, Unknowns};
use super::state::{State, VARIABLES};
use super::step::Direction;
use super::{fallback, guess, keys, solve};
use crate::declare::{Increment, Model, Table};
use crate::numerics::fast::quad::Quad;
use crate::numerics::plane_stress::{PlaneStress, elastic_strain};
use crate::numerics::radial::Trial;
use crate::numerics::{Sym, Tangent};

/// The place of Ludwik's law in PROPS.
const LUDWIK: f64 = 3.0;
/// The number of state variables before the first guess.
const PHYSICAL: usize = 11;
const GUESSES: std::ops::Range<usize> = PHYSICAL..PHYSICAL + 4;

fn papers_props() -> Vec<f64> {
    let phase = |fraction, initial, k, n| [fraction, LUDWIK, initial, k, n, 60.0, 1e-4];
    let phases = [
        phase(0.5, 290.0, 690.0, 0.47),
        phase(0.38, 810.0, 753.0, 0.25),
        phase(0.103, 300.0, 500.0, 0.25),
        phase(0.017, 1200.0, 1025.0, 0.13),
    ];
    let strains = [1.0, 1.0, 23.0, 15.0, 80.0, 0.02, 0.012, 0.057, 496.0];
    let kinetics = [8.7, 1.8, 2.0, 3400.0, 4.7, 493.0, 3230.0, 292.0, 1e-3];
    [&[1.0, 220e3, 0.3], phases.as_flattened(), &strains, &kinetics].concat()
}

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

fn log_between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    between(rng, low.ln(), high.ln()).exp()
}

fn random_law(rng: &mut Rng) -> Vec<f64> {
    let (initial, gain) = (log_between(rng, 100.0, 2000.0), log_between(rng, 10.0, 2000.0));
    match rng.u8(..6) {
        0 => vec![1.0, initial],
        1 => vec![2.0, initial, gain],
        2 => vec![LUDWIK, initial, gain, log_between(rng, 0.05, 1.5)],
        3 => vec![4.0, initial, log_between(rng, 1e-4, 0.1), between(rng, 0.0, 0.4)],
        4 => vec![5.0, initial, gain, log_between(rng, 1.0, 300.0)],
        _ => vec![6.0, 3.0, initial, 0.0, initial, 0.01, initial + gain, between(rng, 0.02, 0.3)],
    }
}

/// Any laws, exponents from 1 to 500, absent phases, and ferrite down to 2%.
fn random_props(rng: &mut Rng) -> Vec<f64> {
    let ferrite = log_between(rng, 0.02, 1.0);
    let shares: [f64; 3] = std::array::from_fn(|_| if rng.u8(..4) == 0 { 0.0 } else { rng.f64() });
    let total: f64 = shares.iter().sum();
    let [bainite, austenite, martensite] =
        shares.map(|share| if share > 0.0 { (1.0 - ferrite) * share / total } else { 0.0 });
    let mut props = vec![1.0, log_between(rng, 5e4, 3e5), between(rng, 0.0, 0.45)];
    for fraction in [1.0 - bainite - austenite - martensite, bainite, austenite, martensite] {
        props.push(fraction);
        props.extend(random_law(rng));
        props.push(if rng.u8(..10) == 0 { 1.0 } else { log_between(rng, 1.0, 500.0) });
        props.push(log_between(rng, 1e-6, 1.0));
    }
    if rng.u8(..5) == 0 {
        props.push(0.0);
        return props;
    }
    props.extend([1.0, 0.0, 15.0, 80.0]);
    let ranges = [
        (0.0, 0.1),
        (0.0, 0.03),
        (0.0, 0.1),
        (300.0, 800.0),
        (2.0, 20.0),
        (0.0, 6.0),
        (1.0, 5.0),
        (2800.0, 3800.0),
        (0.0, 1000.0),
        (0.0, 800.0),
        (3000.0, 3400.0),
        (100.0, 400.0),
    ];
    props.extend(ranges.map(|(low, high)| between(rng, low, high)));
    props.push(log_between(rng, 1e-4, 1e-2));
    props
}

/// From 1e-7 to 20% in any direction, over 1e-8 to 1e6 s, from below Ms to above Md.
fn random_increment(rng: &mut Rng, stress: Sym) -> Increment {
    let direction = Sym(std::array::from_fn(|_| between(rng, -1.0, 1.0))).deviator();
    let size = log_between(rng, 1e-7, 0.2);
    // The mean stress stays of the order of the strengths.
    let swelling = size.min(1e-3) * between(rng, -1.0, 1.0) - stress.mean() * 1e-7;
    Increment {
        stress,
        strain: (size / direction.norm() * direction).plus_mean(swelling),
        dt: log_between(rng, 1e-8, 1e6),
        temperature: between(rng, 0.0, 90.0),
    }
}

fn prepare(props: &[f64]) -> Steel<'_> {
    keys::steel(Table::new(keys::MATERIAL, props)).unwrap()
}

/// Shows the equations of a plastic increment to `visit`.
fn if_plastic(steel: &Steel, increment: &Increment, stored: &[f64], visit: impl FnOnce(&Problem)) {
    let start = State::read(stored, steel.initial_fractions);
    let trial = Trial::new(steel.moduli, increment.stress, increment.strain);
    let log_dt = increment.dt.ln();
    if !steel.is_elastic(&start, trial.mises, log_dt) {
        visit(&Problem::new(steel, &start, &trial, log_dt, increment.temperature));
    }
}

/// Shows each increment of a random path to `visit`, with the state before it.
fn walk(rng: &mut Rng, steel: &Steel, mut visit: impl FnMut(&Increment, &[f64])) {
    let (mut stress, mut stored) = (Sym::ZERO, [0.0; VARIABLES.len()]);
    for _ in 0..25 {
        let increment = random_increment(rng, stress);
        visit(&increment, &stored);
        match steel.update(&increment, &mut stored, None) {
            Ok(response) => stress = response.stress,
            Err(failure) => panic!("{failure}: {steel:?}, {increment:?}, {stored:?}"),
        }
    }
}

/// Shows `visit` the increments of random paths: a tenth in the paper's steel, the rest in others.
fn survey(seed: u64, paths: usize, mut visit: impl FnMut(&Steel, &Increment, &[f64])) {
    let mut rng = Rng::with_seed(seed);
    for path in 0..paths {
        let props = if path % 10 == 0 { papers_props() } else { random_props(&mut rng) };
        let steel = prepare(&props);
        walk(&mut rng, &steel, |increment, stored| visit(&steel, increment, stored));
    }
}

/// The stress, the state without the first guess, and the tangent after an increment.
fn respond(steel: &Steel, increment: &Increment, stored: &[f64]) -> (Sym, Vec<f64>, Tangent) {
    let (mut stored, mut tangent) = (stored.to_vec(), Tangent::ZERO);
    let stress = steel.update(increment, &mut stored, Some(&mut tangent)).unwrap().stress;
    stored.truncate(PHYSICAL);
    (stress, stored, tangent)
}

fn assert_same_state(first: &[f64], second: &[f64]) {
    for (a, b) in first.iter().zip(second).take(PHYSICAL) {
        assert_relative_eq!(a, b, max_relative = 1e-9, epsilon = 1e-12);
    }
}

#[test]
fn the_papers_steel_never_needs_the_fallback() {
    let (props, mut rng, mut plastic) = (papers_props(), Rng::with_seed(2), 0);
    let steel = prepare(&props);
    for _ in 0..1000 {
        walk(&mut rng, &steel, |increment, stored| {
            if_plastic(&steel, increment, stored, |problem| {
                assert!(solve::newton(problem).is_some(), "{increment:?}, {stored:?}");
                plastic += 1;
            });
        });
    }
    assert!(plastic > 20_000);
}

/// The greatest error of the six residuals' slopes by one entry of a step, against central
/// differences of this length.
fn slope_error(problem: &Problem, unknowns: &Unknowns, entry: usize, length: f64) -> f64 {
    let at = problem.evaluate(unknowns);
    let direction = Direction::new(&at, Quad::ZERO.with(entry, 1.0));
    let [before, after] =
        [-length, length].map(|it| problem.evaluate(&direction.applied(unknowns, it)));
    let error = |slope: f64, value: &dyn Fn(&Evaluation) -> f64| {
        let error =
            (slope - (value(&after) - value(&before)) / (2.0 * length)) / (1.0 + slope.abs());
        assert!(error.is_finite());
        error.abs()
    };
    let reduced = (0..3).map(|i| error(at.residuals[i].slopes[entry], &|it| it.residuals[i].value));
    // The x_r move with the other unknowns so as to hold each R_r, and by themselves to cancel it.
    let eliminated = (0..INCLUSIONS).map(|r| {
        let slope = if entry == CONSTANT { -at.inclusions.residuals[r] } else { 0.0 };
        error(slope, &|it| it.inclusions.residuals[r])
    });
    reduced.chain(eliminated).fold(0.0, f64::max)
}

#[test]
fn the_jacobian_is_the_derivative_of_the_residuals_away_from_the_root_too() {
    let (mut rng, mut compared) = (Rng::with_seed(8), 0);
    survey(9, 100, |steel, increment, stored| {
        let start = State::read(stored, steel.initial_fractions);
        let mut thickness = rng.bool().then_some(0.0);
        let strain =
            elastic_strain(steel.moduli, increment.stress, increment.strain, thickness.as_mut());
        let (trial, log_dt) =
            (Trial::new(steel.moduli, increment.stress, strain), increment.dt.ln());
        if steel.is_elastic(&start, trial.mises, log_dt) {
            return;
        }
        let mut problem = Problem::new(steel, &start, &trial, log_dt, increment.temperature);
        problem.plane_stress = thickness.map(|_| PlaneStress::new(steel.moduli, &trial));
        let unknowns =
            Unknowns { probability: between(&mut rng, 0.1, 0.9), ..guess::cold(&problem) };
        for entry in [FLOW, LOAD, PROBABILITY, CONSTANT] {
            // Several lengths, since a long one may straddle a kink and a short one meets rounding.
            let errors = [1e-4, 1e-6, 1e-8].map(|it| slope_error(&problem, &unknowns, entry, it));
            assert!(errors.iter().any(|&it| it < 1e-6), "entry {entry}, {errors:?}: {problem:?}");
        }
        compared += 1;
    });
    assert!(compared > 2000, "{compared}");
}

#[test]
fn the_example_that_the_program_prints_is_the_one_in_the_folder_of_examples() {
    assert_eq!(include_str!("example.toml"), include_str!("../../../examples/trip/tension.toml"));
}

mod slow {
    use super::*;

    #[test]
    fn the_fallback_alone_solves_every_increment_and_agrees_with_newton() {
        let (mut compared, mut rescued) = (0, 0);
        survey(1, 1000, |steel, increment, stored| {
            if_plastic(steel, increment, stored, |problem| {
                let nested = fallback::nested_searches(problem).unwrap();
                let Some(direct) = solve::newton(problem) else {
                    rescued += 1;
                    return;
                };
                compared += 1;
                assert_relative_eq!(nested.mises, direct.mises, max_relative = 1e-10);
                assert_relative_eq!(
                    nested.mean,
                    direct.mean,
                    epsilon = 1e-10 * problem.trial.mises
                );
                let [mut first, mut second] = [[0.0; VARIABLES.len()]; 2];
                nested.state.write(&mut first);
                direct.state.write(&mut second);
                assert_same_state(&first, &second);
            });
        });
        assert!(compared > 20_000 && rescued > 50, "{compared} compared, {rescued} rescued");
    }

    #[test]
    fn random_steels_keep_their_fractions_and_never_unflow() {
        survey(3, 2000, |steel, increment, stored| {
            let (stress, state, tangent) = respond(steel, increment, stored);
            assert!(stress.is_finite() && tangent.is_finite());
            assert_relative_eq!(state[..4].iter().sum::<f64>(), 1.0, epsilon = 1e-13);
            assert!(state.iter().all(|&value| value >= 0.0) && state[10] <= 1.0, "{state:?}");
            for growing in [0, 4, 5, 6, 7, 8, 9] {
                assert!(state[growing] >= stored[growing], "{stored:?} became {state:?}");
            }
        });
    }

    #[test]
    fn whatever_the_first_guess_holds_the_result_is_the_same() {
        let mut rng = Rng::with_seed(4);
        survey(5, 600, |steel, increment, stored| {
            let (stress, state, _) = respond(steel, increment, stored);
            let mut spoiled = stored.to_vec();
            let kind = rng.u8(..5);
            for value in &mut spoiled[GUESSES] {
                *value = match kind {
                    0 => 0.0,
                    1 => *value + 14.0,
                    2 => *value * between(&mut rng, 0.9, 1.1),
                    3 => between(&mut rng, -1000.0, 1000.0),
                    _ => log_between(&mut rng, 1e-308, 1e308).copysign(rng.f64() - 0.3),
                };
            }
            let (other_stress, other_state, _) = respond(steel, increment, &spoiled);
            assert!((stress - other_stress).norm() <= 1e-10 * stress.norm(), "{spoiled:?}");
            assert_same_state(&state, &other_state);
        });
    }

    #[test]
    fn the_tangent_is_the_derivative_of_the_update() {
        let mut rng = Rng::with_seed(6);
        survey(7, 600, |steel, increment, stored| {
            let (_, _, tangent) = respond(steel, increment, stored);
            let direction = Sym(std::array::from_fn(|_| between(&mut rng, -1.0, 1.0)));
            let moved = |length: f64| {
                let strain = increment.strain + length * direction;
                respond(steel, &Increment { strain, ..*increment }, stored).0
            };
            // Several lengths, since a long one may straddle a kink and a short one meets rounding.
            let trial = Trial::new(steel.moduli, increment.stress, increment.strain);
            let scale = trial.mises / steel.moduli.shear;
            let errors = [1e-4, 1e-5, 1e-6, 1e-7].map(|share| {
                let length = share * scale;
                let difference = 0.5 / length * (moved(length) - moved(-length));
                (difference - tangent.apply(direction)).norm() / tangent.largest()
            });
            assert!(
                errors.iter().any(|&error| error < 1e-6),
                "{errors:?}: {increment:?}, {stored:?}"
            );
        });
    }
}
