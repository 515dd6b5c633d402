//! The results against closed forms and the paper's equations as printed, whose numbers are in
//! brackets. The library solves them in other forms.

use std::array::from_fn;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use phasemat::cli::run;
use phasemat::declare::{Increment, Prepared};
use phasemat::numerics::mixed::Control;
use phasemat::numerics::{Sym, Tangent};

use super::{BULK, PHASES, SHEAR, TRANSFORMING, edited, replay, steel, step};
use crate::common::umat::Element;
use crate::common::{self, History};

/// Ludwik's three constants, the rate exponent and the reference rate.
#[derive(Clone, Copy)]
struct Law([f64; 5]);

impl Law {
    fn keys(self) -> String {
        let [initial, k, n, m, rate] = self.0;
        format!(
            "hardening = {{ law = 'ludwik', yield = {initial:?}, k = {k:?}, n = {n:?} }}\n\
             rate_exponent = {m:?}\nreference_rate = {rate:?}"
        )
    }

    /// [10, 47]
    fn stress(self, strain: f64, rate: f64) -> f64 {
        let [initial, k, n, m, reference] = self.0;
        (initial + k * strain.powf(n)) * (rate / reference).powf(1.0 / m)
    }
}

fn mixture(fractions: [f64; 4], laws: [Law; 4]) -> String {
    let keys = laws.map(Law::keys);
    steel(from_fn(|r| (fractions[r], keys[r].as_str())))
}

fn rate(history: &History, name: &str, row: usize) -> f64 {
    let change = |name| history[name][row] - history[name][row - 1];
    change(name) / change("time")
}

/// One step of the model's own scheme, to which the printed equations apply exactly. The entry may
/// divide an increment into several.
fn single_step(material: &Prepared, increment: Increment, state: &mut [f64]) -> (Sym, Tangent) {
    let mut tangent = Tangent::ZERO;
    (material.model.update(&increment, state, Some(&mut tangent)).unwrap().stress, tangent)
}

/// Uniaxial tension to `strain` in so many single steps.
fn pull_in_single_steps(toml: &str, count: usize, duration: f64, strain: f64) -> History {
    let material = common::material(toml);
    let (prepared, names) = (material.prepare(), run::columns(&material));
    let (mut total, mut stress, mut state) = (Sym::ZERO, Sym::ZERO, vec![0.0; prepared.state_len]);
    let (dt, mut rows) = (duration / count as f64, vec![vec![0.0; names.len()]]);
    for step in 1..=count {
        let (start, stored) = (stress, state.clone());
        let guess = strain / count as f64 * Sym([1.0, -0.4, -0.4, 0.0, 0.0, 0.0]);
        let control = Control { unknown: &[1, 2], target: Sym::ZERO };
        let found =
            control.equilibrate(start, guess, &mut Tangent::default(), |strain, tangent| {
                state.clone_from(&stored);
                let increment = Increment { stress: start, strain, dt, temperature: 0.0 };
                (stress, *tangent) = single_step(&prepared, increment, &mut state);
                Ok(stress)
            });
        total += found.unwrap();
        rows.push([&[dt * step as f64][..], &total.0, &stress.0, &state].concat());
    }
    let columns = (0..names.len()).map(|i| rows.iter().map(|row| row[i]).collect()).collect();
    History { names, columns }
}

#[test]
fn four_identical_phases_are_von_mises_viscoplasticity() {
    let law = Law([290.0, 690.0, 0.47, 60.0, 1e-4]);
    let material = common::material(&mixture([0.1, 0.2, 0.3, 0.4], [law; 4]));
    let (prepared, mut state, mut found) = (material.prepare(), [0.0; 16], Sym::ZERO);
    let mut random = common::random::Random::new(1);
    let (mut stress, mut peeq) = (Sym::ZERO, 0.0);
    for _ in 0..200 {
        let size = random.log_uniform(1e-4, 2e-2);
        let strain = random.strain(size, 0.05);
        let dt = random.log_uniform(1e-3, 1e3);

        // The radial return, by bisection on ln Δe.
        let trial = stress.deviator() + 2.0 * SHEAR * strain.deviator();
        let (mut low, mut high) = (-600_f64, 0.0);
        for _ in 0..70 {
            let middle = 0.5 * (low + high);
            let flow = middle.exp();
            let needed = law.stress(peeq + flow, flow / dt) + 3.0 * SHEAR * flow;
            *(if needed < trial.mises() { &mut low } else { &mut high }) = middle;
        }
        peeq += low.exp();
        let deviator = (1.0 - 3.0 * SHEAR * low.exp() / trial.mises()) * trial;
        stress = deviator.plus_mean(stress.mean() + BULK * strain.trace());

        let increment = Increment { stress: found, strain, dt, temperature: 0.0 };
        found = single_step(&prepared, increment, &mut state).0;
        assert!((found - stress).norm() < 1e-9 * stress.norm());
        for index in [4, 6, 7, 8, 9] {
            assert_relative_eq!(state[index], peeq, max_relative = 1e-9, epsilon = 1e-16);
        }
    }
    assert!(peeq > 0.1);
}

/// The Hashin-Shtrikman fluidity [11].
fn fluidity(fractions: [f64; 4], own: [f64; 4]) -> f64 {
    let weight = |r: usize| fractions[r] / (1.0 / own[r] + 1.5 / own[3]);
    (0..4).map(weight).sum::<f64>() / (0..4).map(|r| weight(r) / own[r]).sum::<f64>()
}

#[test]
fn unequal_exponents_satisfy_the_printed_estimate() {
    let laws = [
        Law([900.0, 1000.0, 0.13, 8.0, 1e-3]),
        Law([300.0, 500.0, 0.25, 100.0, 1e-4]),
        Law([500.0, 750.0, 0.25, 2.5, 1e-2]),
        Law([290.0, 690.0, 0.47, 20.0, 1e-5]),
    ];
    let fractions = [0.15, 0.2, 0.25, 0.4];
    let history = pull_in_single_steps(&mixture(fractions, laws), 20, 100.0, 0.2);
    for row in 1..=20 {
        let names = PHASES.map(|phase| format!("PEEQ_{phase}"));
        let rates: [f64; 4] = from_fn(|r| rate(&history, &names[r], row));
        let stresses: [f64; 4] = from_fn(|r| laws[r].stress(history[&names[r]][row], rates[r]));
        let own = from_fn(|r| 3.0 * rates[r] / stresses[r]);
        let q = history["s11"][row];
        let expected = q * fluidity(fractions, own) / 3.0;
        assert_relative_eq!(rate(&history, "PEEQ", row), expected, max_relative = 1e-8);
        for r in 0..4 {
            let h = 1e-3 * own[r];
            let moved = |by: f64| fluidity(fractions, from_fn(|s| own[s] + f64::from(s == r) * by));
            let slope = (moved(h) - moved(-h)) / (2.0 * h);
            let expected = q * (slope / fractions[r]).sqrt(); // [7]
            assert_relative_eq!(stresses[r], expected, max_relative = 1e-6);
        }
    }
}

#[test]
fn linear_viscosity_is_a_maxwell_fluid_even_at_zero_stress() {
    let (fractions, strengths) = ([0.1, 0.2, 0.3, 0.4], [1200.0, 300.0, 800.0, 290.0]);
    let laws = strengths.map(|strength| Law([strength, 0.0, 1.0, 1.0, 1e-2]));
    let theta = fluidity(fractions, strengths.map(|strength| 3.0 * 1e-2 / strength));
    let shear = SHEAR / (1.0 + SHEAR * theta);
    let material = common::material(&mixture(fractions, laws));
    for strain in [0.0, 1e-30, 1e-9, 1e-2] {
        let (sheared, mut state) = (Sym([0.0, 0.0, 0.0, strain, 0.0, 0.0]), [0.0; 16]);
        let increment = Increment { stress: Sym::ZERO, strain: sheared, dt: 1.0, temperature: 0.0 };
        let (stress, tangent) = single_step(&material.prepare(), increment, &mut state);
        assert_relative_eq!(stress[3], 2.0 * shear * strain, max_relative = 1e-12, epsilon = 0.0);
        assert_relative_eq!(tangent[(3, 3)], shear, max_relative = 1e-9);
        assert_eq!(state[4] > 0.0, strain > 0.0);
    }
    // The entry divides the increment, and so meets the exact solution for a constant rate.
    let stress = Element::new(&material).strain(Sym([0.0, 0.0, 0.0, 0.01, 0.0, 0.0]));
    let exact = -0.02 / theta * (-SHEAR * theta).exp_m1();
    assert_relative_eq!(stress[3], exact, max_relative = 0.005);
}

/// The martensite after the austenite's strain `strain` at a constant probability: [22-25] and
/// [29-31] by the midpoint rule.
fn printed_martensite(probability: f64, strain: f64) -> f64 {
    let slopes = |[_, austenite, others]: [f64; 3], e: f64| {
        let bands = 1.0 - (-8.7 * e).exp();
        let growth = austenite * probability * 8.7 * 1.8 * 2.0 * bands * (1.0 - bands);
        [growth, -(1.0 - others * 0.02) * growth, -others * 0.02 * growth]
    };
    let h = strain / 2000.0;
    let end = (0..2000).fold([0.017, 0.103, 0.88], |now, k| {
        let first = slopes(now, f64::from(k) * h);
        let middle = slopes(from_fn(|i| now[i] + 0.5 * h * first[i]), (f64::from(k) + 0.5) * h);
        from_fn(|i| now[i] + h * middle[i])
    });
    end[0]
}

/// The paper's steel with g1 = 470, so that the temperature matters, at the host's temperature.
fn sensitive_steel() -> String {
    edited(TRANSFORMING, &[("temperature = 23.0", "temperature = 'host'"), ("= 4.7", "= 470.0")])
}

#[test]
fn proportional_paths_follow_the_printed_kinetics() {
    let paths = [
        ("e11 = 0.3", 1.0 / 3.0),
        ("e11 = -0.3", -1.0 / 3.0),
        ("e12 = 0.25", 0.0),
        ("e11 = 0.15\ne22 = 0.15", 2.0 / 3.0),
    ];
    // Below Ms the temperature counts as Ms.
    for (temperature, warmth) in [(-40.0, 0.0), (15.0, 0.0), (47.5, 0.5), (80.0, 1.0)] {
        for (totals, triaxiality) in paths {
            let totals = format!("temperature = {temperature:?}\n{totals}");
            let history = replay(&sensitive_steel(), &[step(300, 3000.0, &totals)]);
            let force = 3400.0 - 470.0 * warmth + 493.0 * triaxiality; // [27]
            let probability = 0.5 * libm::erfc((3230.0 - force) / (292.0 * 2_f64.sqrt())); // [26]
            assert_relative_eq!(history.last("PROBABILITY"), probability, max_relative = 1e-7);
            let printed = printed_martensite(probability, history.last("PEEQ_AUSTENITE"));
            assert_relative_eq!(history.last("F_MARTENSITE"), printed, max_relative = 3e-4);
        }
    }
}

#[test]
fn nothing_transforms_above_md_until_the_steel_cools() {
    let steps = [
        step(100, 1000.0, "temperature = 80.5\ne11 = 0.1"),
        step(200, 2000.0, "temperature = 23.0\ne11 = 0.3"),
    ];
    let history = replay(&sensitive_steel(), &steps);
    assert_eq!(history["F_MARTENSITE"][100], history["F_MARTENSITE"][1]);
    assert_eq!(history["TRIP_STRAIN"][100], 0.0);
    // [22] is c_a d(P S) while P rises, so the sites that formed while hot still count.
    let printed = printed_martensite(history.last("PROBABILITY"), history.last("PEEQ_AUSTENITE"));
    assert_relative_eq!(history.last("F_MARTENSITE"), printed, max_relative = 3e-4);
}

#[test]
fn a_fixed_temperature_ignores_the_hosts() {
    let pull = |material: &str, temperature: &str| {
        replay(material, &[step(10, 1000.0, &format!("temperature = {temperature}\ne11 = 0.1"))])
    };
    let fixed = edited(TRANSFORMING, &[("= 4.7", "= 470.0")]);
    assert_eq!(pull(&fixed, "500.0").columns, pull(&sensitive_steel(), "23.0").columns);
}

#[test]
fn the_strain_is_the_sum_of_its_printed_parts() {
    let history = pull_in_single_steps(&edited(TRANSFORMING, &[]), 50, 3000.0, 0.3);
    let shape_strain: f64 = (1..=50)
        .map(|row| {
            let formed = history["F_MARTENSITE"][row] - history["F_MARTENSITE"][row - 1].max(0.017);
            (0.012 + 0.057 * history["s11"][row] / 496.0) * formed // [13]
        })
        .sum();
    assert_relative_eq!(history.last("TRIP_STRAIN"), shape_strain, max_relative = 1e-9);

    // [32-35]
    let (stress, dilatation) = (history.last("s11"), 0.02 * (history.last("F_MARTENSITE") - 0.017));
    let volume = history.last("e11") + history.last("e22") + history.last("e33");
    assert_abs_diff_eq!(volume, stress / (3.0 * BULK) + dilatation, epsilon = 1e-10);
    let inelastic = history.last("PEEQ") + shape_strain + dilatation / 3.0;
    assert_abs_diff_eq!(0.3, stress / 220e3 + inelastic, epsilon = 1e-10);
}

#[test]
fn the_work_done_is_stored_or_dissipated() {
    let mut element = Element::new(&common::material(TRANSFORMING));
    let strain = Sym([2e-5, -0.99e-5, -0.99e-5, 1e-5, 0.0, 0.0]);
    let (mut before, mut work) = (Sym::ZERO, 0.0);
    for _ in 0..5000 {
        let after = element.strain(strain);
        work += 0.5 * (before + after).dot(strain);
        before = after;
    }
    let [stored, plastic, creep] = element.energies;
    assert_relative_eq!(stored + plastic, work, max_relative = 1e-4);
    let deviator = before.deviator();
    let elastic = deviator.dot(deviator) / (4.0 * SHEAR) + before.mean().powi(2) / (2.0 * BULK);
    assert_relative_eq!(stored, elastic, max_relative = 1e-12);
    assert_eq!(creep, 0.0);
}
