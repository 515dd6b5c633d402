//! The time shift.

use approx::assert_relative_eq;
use phasemat::formats::case::material_toml;
use phasemat::material::Material;

use super::support::*;

const WLF: &str = "time_shift = { law = 'wlf', reference = 25.0, c1 = 6.0, c2 = 170.0 }";
const ARRHENIUS: &str = "time_shift = { law = 'arrhenius', reference = 25.0, activation = 9e3 }";

fn wlf(temperature: f64) -> f64 {
    10_f64.powf(-6.0 * (temperature - 25.0) / (170.0 + temperature - 25.0))
}

fn arrhenius(temperature: f64) -> f64 {
    (9e3 * (1.0 / (temperature + 273.15) - 1.0 / 298.15)).exp()
}

fn with_keys(material: &Material, keys: &str) -> String {
    material_toml(&material.to_keys()).replacen("[material]\n", &format!("[material]\n{keys}\n"), 1)
}

/// A Maxwell body whose stress in shear relaxes in a time of 100 at 25 degrees.
fn maxwell() -> String {
    one_phase(WLF, "2600.0", "law = 'perfect', yield = 30.0")
        + "creep = { exponent = 1.0, rate = 1e-4 }\n"
}

#[test]
fn durations_times_the_shift_give_the_curve_of_the_reference() {
    let steps = |temperatures: [f64; 2], shift: &dyn Fn(f64) -> f64| {
        let step = |(at, time): (f64, f64)| {
            format!(
                "[[step]]\nincrements = 20\ne11 = 0.03\ntemperature = {at:?}\nduration = {:?}\n",
                time * shift(at)
            )
        };
        [(temperatures[0], 30.0), (temperatures[1], 500.0)].map(step).concat()
    };
    let laws: [(_, &dyn Fn(f64) -> f64); 2] = [(WLF, &wlf), (ARRHENIUS, &arrhenius)];
    for name in ["nphase", "trip", "propellant"] {
        // TRIP's kinetics are to see the same in each run.
        let own = |key: &str, value| {
            Some(if key == "temperature" { phasemat::material::Value::Number(23.0) } else { value })
        };
        let plain = changed(&frozen(&stored(name), 25.0), &own);
        let expected = run(&with_keys(&plain, ""), &steps([25.0; 2], &|_| 1.0));
        for (keys, shift) in laws {
            let found = run(&with_keys(&plain, keys), &steps([-30.0, 60.0], shift));
            assert_close(&found["s11"], &expected["s11"], 1e-7);
        }
    }
}

#[test]
fn relaxation_on_a_ramp_follows_the_integral_of_the_shifted_time() {
    let temperatures = (0..100_000).map(|k| -20.0 + 60.0 * (f64::from(k) + 0.5) / 1e5);
    let shifted: f64 = temperatures.map(|it| 200.0 / 1e5 / wlf(it)).sum();
    for increments in [1, 7, 100] {
        let steps = format!(
            "[[step]]\nincrements = 1\nduration = 0\ne12 = 0.001\ntemperature = -20\n\
             [[step]]\nincrements = {increments}\nduration = 200\ne12 = 0.001\nend_temperature = 40"
        );
        let found = run(&maxwell(), &steps).last("s12");
        assert_relative_eq!(found, 2.0 * (-shifted / 100.0).exp(), max_relative = 0.02);
    }
}

/// The expected value integrates ds/dt = 2G de/dt - s/(100 a_T) in 100,000 exact steps.
#[test]
fn straining_while_cooling_needs_no_short_increments() {
    let expected = (0..100_000).fold(0.0, |stress, k| {
        let time = 100.0 * wlf(60.0 - 80.0 * (f64::from(k) + 0.5) / 1e5);
        stress - (2000.0 * 1e-6 * time - stress) * (-0.1 / time).exp_m1()
    });
    for increments in [1, 5, 50] {
        let steps = format!(
            "[[step]]\nincrements = {increments}\nduration = 1e4\ne12 = 0.01\ntemperature = 60\nend_temperature = -20"
        );
        assert_relative_eq!(run(&maxwell(), &steps).last("s12"), expected, max_relative = 0.01);
    }
}

/// A body that relaxes much faster than it is strained is a fluid with the viscosity of the end.
#[test]
fn a_slight_cooling_in_one_increment_leaves_the_viscous_stress_of_its_end() {
    for end in [24.6, 24.0, 22.7, 20.0] {
        let steps = format!(
            "[[step]]\nincrements = 1\nduration = 1e6\ne12 = 0.01\ntemperature = 25\nend_temperature = {end:?}"
        );
        let expected = 2000.0 * 1e-8 * 100.0 * wlf(end);
        assert_relative_eq!(run(&maxwell(), &steps).last("s12"), expected, max_relative = 0.02);
    }
}

#[test]
fn nothing_flows_at_or_below_the_pole_of_wlf() {
    for temperature in [-145, -200] {
        let steps = format!(
            "[[step]]\nincrements = 2\nduration = 1e30\ne12 = 0.001\ntemperature = {temperature}"
        );
        let history = run(&maxwell(), &steps);
        assert_relative_eq!(history.last("s12"), 2.0, max_relative = 1e-14);
        assert_eq!(history.last("PEEQ"), 0.0);
    }
}
