//! The inputs of `tests/faults`, on which the papers' equations or their plain integration go wrong.

use approx::assert_relative_eq;
use phasemat::lab::forming::{self, Conditions};
use phasemat::numerics::Sym;

use crate::common::umat::Element;
use crate::common::{self, History};

fn text(name: &str) -> String {
    std::fs::read_to_string(common::project(&format!("tests/faults/{name}.toml"))).unwrap()
}

fn run(toml: &str) -> History {
    History::of(&common::case(toml))
}

/// (q/Y)^(1-n) grows by (n - 1) k r t/Y at a fixed strain.
#[test]
fn relaxation_in_a_few_increments_follows_the_closed_form() {
    let cases = [
        ("creep-step-size", "s11", 59.35),
        ("creep-step-size-trip", "s11", 189.9),
        ("creep-step-size-propellant", "s12", 0.03609),
    ];
    for (name, column, expected) in cases {
        assert_relative_eq!(run(&text(name)).last(column), expected, max_relative = 0.01);
    }
}

/// The same closed form, for stresses that end at 10% to 90% of the first.
#[test]
fn relaxation_is_accurate_for_any_exponent_and_number_of_increments() {
    for exponent in [1.0, 1.5, 3.0, 8.0, 40.0_f64] {
        for (left, count) in
            [0.9, 0.5, 0.1_f64].into_iter().flat_map(|it| [1, 3, 10, 100].map(|n| (it, n)))
        {
            let grown = match exponent {
                1.0 => -left.ln(),
                _ => (left.powf(1.0 - exponent) - 1.0) / (exponent - 1.0),
            };
            let duration = grown * 200.0 / (2e5 * 1e-6);
            let toml = text("creep-step-size")
                .replace("yield = 100.0", "yield = 200.0")
                .replace("exponent = 5.0", &format!("exponent = {exponent}"))
                .replace("4\nduration = 1000.0", &format!("{count}\nduration = {duration:e}"));
            let error = run(&toml).last("s11") / (200.0 * left) - 1.0;
            assert!(error.abs() < 0.015, "{error} for n = {exponent}, {left} in {count}");
        }
    }
}

/// The first is rate × ∫ dt/a_T, the second follows from Y⁶ = Y₀⁶ + 6 H r σ⁵ t, and the third is
/// the stress of 3,000 increments.
#[test]
fn creep_under_load_and_growing_voids_need_no_short_increments() {
    let cases = [
        ("creep-heated-under-load", "4", "PEEQ", 0.019985),
        ("creep-hardening-under-load", "4", "PEEQ", 0.027473),
        ("propellant-steady-rate", "12", "s11", 2.394),
    ];
    for (name, given, column, expected) in cases {
        for count in [1, 4, 12, 30, 100] {
            let [given, count] =
                [given.into(), count.to_string()].map(|it| format!("increments = {it}\n"));
            let found = run(&text(name).replace(&given, &count)).last(column);
            assert!((found / expected - 1.0).abs() < 0.03, "{found} for {name} with {count}");
        }
    }
}

#[test]
fn a_run_with_fixed_increments_finishes_with_one_warning() {
    let warnings = |name: &str, flags: &[&str]| {
        let case = format!("tests/faults/{name}.toml");
        common::succeed(common::program().args(["run", &case]).args(flags)).1
    };
    let fixed = warnings("creep-heated-under-load", &["--fixed-increments"]);
    assert!(fixed.lines().count() == 1 && fixed.contains("% off"), "{fixed}");
    assert_eq!(warnings("creep-heated-under-load", &[]), "");
    assert_eq!(warnings("creep-step-size", &["--fixed-increments"]), "");
}

#[test]
fn a_run_warns_once_of_a_state_that_is_not_physical() {
    let warnings = |case: &str| common::succeed(common::program().args(["run", case])).1;
    let crushed = warnings("tests/faults/propellant-crushed.toml");
    assert!(crushed.lines().count() == 1 && crushed.contains("contact_modulus"), "{crushed}");
    assert_eq!(warnings("examples/propellant/pressurized.toml"), "");
}

/// A coupled step iterates on the temperature at the end.
#[test]
fn the_stress_does_not_jump_with_the_end_temperature() {
    let mut start = Element::new(&common::material(&text("stress-jumps-with-temperature")));
    start.temp = 25.0;
    let tension = Sym([1.0, -0.5, -0.5, 0.0, 0.0, 0.0]);
    for _ in 0..50 {
        start.strain(1e-3 * tension);
    }
    let stress = |step: i32| {
        let mut end = start.clone();
        (end.dtime, end.dtemp) = (10.0, 1e-4 * f64::from(step));
        end.strain(0.01 * tension)[0]
    };
    let stresses: Vec<_> = (-3000..3000).map(stress).collect();
    let jump = stresses.windows(2).map(|pair| (pair[1] / pair[0] - 1.0).abs()).fold(0.0, f64::max);
    assert!(jump < 5e-4, "{jump}");
}

#[test]
fn a_prestrain_hardens_a_single_phase() {
    let props = [1.0, 1.0, 1.0, 1.0, 1.0, 2e5, 0.3, 2.0, 200.0, 1000.0, 0.0];
    let mut bar = Element::raw("NPHASE", &props, 3).with_layout(1, 0);
    (bar.statev[0], bar.dstran[0]) = (0.1, 0.005);
    assert!(bar.umat());
    assert_relative_eq!(bar.stress[0], (200.0 + 1000.0 * 0.105) / 1.005, max_relative = 1e-9);
}

/// The expected values are those of double precision.
#[test]
fn a_state_kept_in_single_precision_lasts_600_000_increments() {
    let mut element = Element::new(&common::material(&text("propellant-single-precision")));
    element.dtime = 1.0 / 6e5;
    for _ in 0..600_000 {
        element.strain((1.0 / 6e5) * Sym([0.2, -0.18, 0.0, 0.0, 0.0, 0.0]));
        let kept = element.stress.iter_mut().chain(&mut element.statev);
        kept.for_each(|value| *value = f64::from(*value as f32));
    }
    assert_relative_eq!(element.stress[0], 0.467, max_relative = 0.02);
    assert_relative_eq!(element.statev[0], 0.1477, max_relative = 0.05);
}

/// The porosity is that of an independent prototype of the release. The stress is that of 4,000
/// increments: the prototype's 200 steps of backward Euler leave it 1% lower.
#[test]
fn a_sheet_of_propellant_that_dewets_releases_its_stress() {
    let history = run(&text("propellant-dewetting-jump"));
    assert_relative_eq!(history.last("POROSITY"), 0.675, max_relative = 0.01);
    assert_relative_eq!(history.last("s11"), 0.2195, max_relative = 0.01);
}

/// The expected stresses are those of 4,000 increments.
#[test]
fn sudden_dewetting_makes_no_jump_as_the_increment_grows() {
    let mut start = Element::new(&common::material(&text("propellant-dewetting-jump-shear")));
    start.dtime = 1e-4;
    let stress = |strain: f64| start.clone().strain(Sym([0.0, 0.0, 0.0, strain, 0.0, 0.0]))[3];
    let stresses: Vec<_> = (50..132).map(|step| stress(1e-3 * f64::from(step))).collect();
    assert!(stresses.windows(2).all(|pair| (pair[1] / pair[0] - 1.0).abs() < 0.02), "{stresses:?}");
    assert_relative_eq!(stress(0.105), 0.446, max_relative = 0.01);
    // From 0.132 on the particles come loose in an avalanche, in small increments too.
    for (strain, expected) in [(0.15, 0.199), (0.17, 0.177), (0.19, 0.169)] {
        assert_relative_eq!(stress(strain), expected, max_relative = 0.05);
    }
}

#[test]
fn a_ripple_of_pressure_makes_no_martensite() {
    let [rippled, smooth] = ["trip-pressure-ripple", "trip-pressure-ripple-smooth"]
        .map(|name| run(&text(name)).last("F_MARTENSITE"));
    assert_relative_eq!(rippled, smooth, max_relative = 0.002);
}

#[test]
fn a_dip_or_a_yield_drop_in_a_table_is_levelled_with_a_warning() {
    let dip = text("table-dip");
    let rising = dip.replace("[164.9, 0.022], ", "");
    let plateau = rising.replace("[120.0, 0.0]", "[120.0, 0.0], [120.0, 0.001], [120.0, 0.008]");
    let drop = plateau.replace("[120.0, 0.0]", "[145.0, 0.0]");
    for (measured, clean) in [(dip, rising), (drop, plateau)] {
        let [found, expected] = [&measured, &clean].map(|toml| run(toml));
        assert!(common::distance(&found["s11"], &expected["s11"]) < 0.015 * expected.peak("s11"));
        let warnings = [measured, clean].map(|toml| common::material(&toml).warnings().concat());
        assert!(warnings[0].starts_with("matrix.hardening.points: ") && warnings[1].is_empty());
    }
}

#[test]
fn a_table_that_truly_falls_is_refused_with_advice() {
    for (row, fallen) in [("[200.0, 0.1]", "[170.0, 0.1]"), ("164.9", "16.49")] {
        let message = common::try_case(&text("table-dip").replace(row, fallen)).unwrap_err();
        assert!(message.contains("end the table at its peak"), "{message}");
    }
}

#[test]
fn a_forming_limit_that_the_end_of_a_table_causes_draws_a_warning() {
    let conditions =
        Conditions { imperfection: 0.99, rate: 1e-4, temperature: 0.0, max_strain: 2.0 };
    let [short, whole] = ["fld-past-table", "fld-past-table-whole"].map(|name| {
        let material = common::material(&text(name));
        let limits = forming::curve(&material.prepare(), conditions, &[0.0], &|_| ()).unwrap();
        forming::short_tables(&material, conditions, &[(0.0, limits[0].unwrap())]).concat()
    });
    assert!(short.starts_with("phase.1.hardening.points: ") && short.contains("0.15"), "{short}");
    assert_eq!(whole, "");
}
