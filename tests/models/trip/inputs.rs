//! The layout of PROPS and STATEV, and what is refused in each.

use approx::assert_relative_eq;
use phasemat::declare::Increment;
use phasemat::numerics::{Sym, Tangent};

use super::{SHEAR, STABLE, TRANSFORMING, edited};
use crate::common;
use crate::common::umat::Element;

const PULL: Sym = Sym([0.01, -0.005, -0.005, 0.0, 0.0, 0.0]);

fn virgin() -> Element {
    Element::new(&common::material(TRANSFORMING))
}

#[test]
fn props_and_state_keep_their_released_order() {
    let material = common::material(TRANSFORMING);
    let props: [&[f64]; 8] = [
        &[1.0, 220e3, 0.3],
        &[0.5, 3.0, 290.0, 690.0, 0.47, 60.0, 1e-4],
        &[0.38, 3.0, 810.0, 753.0, 0.25, 60.0, 1e-4],
        &[0.103, 3.0, 300.0, 500.0, 0.25, 60.0, 1e-4],
        &[0.017, 3.0, 1200.0, 1025.0, 0.13, 60.0, 1e-4],
        &[1.0, 1.0, 23.0, 15.0, 80.0],
        &[0.02, 0.012, 0.057, 496.0, 8.7, 1.8, 2.0],
        &[3400.0, 4.7, 493.0, 3230.0, 292.0, 1e-3],
    ];
    assert_eq!(material.props(), props.concat());
    assert_eq!(
        material.prepare().state_names().join(" "),
        "F_MARTENSITE F_AUSTENITE F_BAINITE F_FERRITE PEEQ TRIP_STRAIN PEEQ_MARTENSITE \
         PEEQ_AUSTENITE PEEQ_BAINITE PEEQ_FERRITE PROBABILITY WARM_MARTENSITE WARM_AUSTENITE \
         WARM_BAINITE WARM_FERRITE WARM_TAU"
    );
}

#[test]
fn a_wrong_constant_is_refused_by_its_key() {
    let falling = "law = 'table', points = [[300.0, 0.0], [250.0, 0.1]]";
    let cases = [
        ("fraction = 0.5 ", "fraction = 0.0 ", "ferrite.fraction", "above 0"),
        ("fraction = 0.38", "fraction = -0.38", "bainite.fraction", "at least 0"),
        ("fraction = 0.38", "fraction = 0.4", "martensite.fraction", "sum to 1.02"),
        ("rate_exponent = 60.0", "rate_exponent = 0.0167", "ferrite.rate_exponent", "at least 1"),
        ("reference_rate = 1e-4", "reference_rate = 0.0", "ferrite.reference_rate", "above 0"),
        (r#"law = "ludwik", yield = 300.0, k = 500.0, n = 0.25"#, falling, "points", "softening"),
        ("md_temperature = 80.0", "md_temperature = 15.0", "md_temperature", "above 15"),
        ("temperature = 23.0", "temperature = 'room'", "transformation.temperature", "host"),
        ("temperature = 23.0", "", "temperature", "missing"),
        ("volume_change = 0.02", "volume_change = 2.0", "volume_change", "at most 0.1"),
        ("exponent = 2.0", "exponent = 0.5", "nucleation_exponent", "at least 1"),
        ("deviation = 292.0", "deviation = 0.0", "critical_force_deviation", "above 0"),
        ("= 292.0", "= 292.0\nprobability_lag = 0.0", "probability_lag", "above 0"),
    ];
    for (old, new, key, allowed) in cases {
        let message = common::try_case(&edited(TRANSFORMING, &[(old, new)])).err().unwrap();
        assert!(message.contains(key) && message.contains(allowed), "{new}: {message}");
    }
}

#[test]
fn only_a_transforming_steel_has_an_unsymmetric_tangent() {
    for (example, symmetric) in [(TRANSFORMING, false), (STABLE, true)] {
        let material = common::material(example);
        assert_eq!(material.prepare().model.traits().symmetric, symmetric);
        let mut element = Element::new(&material);
        element.strain(5.0 * PULL);
        // Too short to be divided.
        element.dtime = 1e-3;
        element.strain(5e-3 * PULL);
        let skew = (element.tangent(0, 1) - element.tangent(1, 0)).abs() / element.tangent(0, 0);
        assert!(if symmetric { skew < 1e-14 } else { skew > 1e-4 }, "{skew}");
    }
}

#[test]
fn an_elastic_increment_loads_the_initial_fractions_and_nothing_else() {
    for (strain, dtime) in [(Sym::ZERO, 1.0), (0.01 * PULL, 1.0), (PULL, 0.0)] {
        let mut element = virgin();
        element.dtime = dtime;
        assert_relative_eq!(element.strain(strain)[0], 2.0 * SHEAR * strain[0], epsilon = 1e-10);
        assert!(common::distance(&element.statev[..4], &[0.017, 0.103, 0.38, 0.5]) < 1e-15);
        assert_eq!(element.statev[4..], [0.0; 12]);
    }
}

#[test]
fn initial_conditions_override_the_materials_fractions() {
    let mut given = virgin();
    // As a deck might hold them: they sum to 1.0001.
    given.statev[..4].copy_from_slice(&[0.0, 0.12, 0.38, 0.5].map(|it| 1.0001 * it));
    let fractions =
        [("fraction = 0.103", "fraction = 0.12"), ("fraction = 0.017", "fraction = 0.0")];
    let mut declared = Element::new(&common::material(&edited(TRANSFORMING, &fractions)));
    assert!((given.strain(PULL) - declared.strain(PULL)).norm() < 1e-9);
    assert!(common::distance(&given.statev[..11], &declared.statev[..11]) < 1e-12);
}

#[test]
fn an_impossible_state_is_left_alone_and_explained() {
    let cases =
        [(1, -0.1, "negative"), (7, -1e-3, "negative"), (10, 1.5, "above 1"), (0, 0.3, "sum")];
    for (index, value, cause) in cases {
        let mut element = virgin();
        element.strain(PULL);
        element.statev[index] = value;
        let before = element.clone();
        let (_, message) = element.shim();
        assert!(element.pnewdt < 1.0 && message.contains(cause), "{message}");
        assert_eq!((element.stress, element.statev), (before.stress, before.statev));
    }
}

#[test]
fn a_restart_file_that_holds_the_last_tau_goes_on_as_if_it_had_no_dip() {
    let mut element = virgin();
    element.strain(PULL);
    element.statev[15] = 0.0;
    let mut restarted = element.clone();
    restarted.statev[15] = 1234.5;
    assert_eq!(restarted.strain(PULL), element.strain(PULL));
    assert_eq!(restarted.statev, element.statev);
}

#[test]
fn martensite_that_swells_against_a_great_pressure_takes_no_dissipation_back() {
    let mut element = virgin();
    element.strain(10.0 * PULL);
    let before = element.clone();
    element.dtime = 1e-4;
    let stress = element.strain((1e-3 * PULL).plus_mean(-0.5));
    let dilatation = 0.02 * (element.statev[0] - before.statev[0]);
    let flow = (4..6).map(|index| element.statev[index] - before.statev[index]).sum::<f64>();
    assert!(stress.mean() * dilatation + stress.mises() * flow < 0.0, "the work is negative");
    assert_eq!(element.energies[1], before.energies[1]);
}

#[test]
fn the_austenite_runs_out_without_going_negative() {
    let eager = edited(TRANSFORMING, &[("nucleation_factor = 1.8", "nucleation_factor = 200.0")]);
    let mut element = Element::new(&common::material(&eager));
    for _ in 0..10 {
        element.strain(5.0 * PULL);
        assert!(element.statev[1] >= 0.0);
        assert_relative_eq!(element.statev[..4].iter().sum::<f64>(), 1.0, epsilon = 1e-14);
    }
    assert!(element.statev[1] < 1e-15 && element.statev[0] > 0.12);
}

#[test]
fn at_constant_triaxiality_the_first_guess_does_not_pick_the_tangent() {
    // P equals P̄ here but for rounding, which must not decide between the sides of their kink.
    let mut element = virgin().with_layout(1, 0);
    element.dstran[0] = 1e-3;
    let material = common::material(TRANSFORMING);
    let model = &material.prepare().model;
    for increment in 0..200 {
        let before = element.clone();
        assert!(element.umat());
        let change = |index: usize| element.statev[index] - before.statev[index];
        let stress = element.stress[0] - before.stress[0];
        let lateral =
            -0.3 * stress / 220e3 - 0.5 * (change(4) + change(5)) + 0.02 * change(0) / 3.0;
        let tangents = [before.statev[15], 0.0].map(|tau| {
            let stress = Sym([before.stress[0], 0.0, 0.0, 0.0, 0.0, 0.0]);
            let strain = Sym([1e-3, lateral, lateral, 0.0, 0.0, 0.0]);
            let step = Increment { stress, strain, dt: 1.0, temperature: 23.0 };
            let (mut state, mut tangent) = ([&before.statev[..15], &[tau]].concat(), Tangent::ZERO);
            model.update(&step, &mut state, Some(&mut tangent)).unwrap();
            tangent.0.concat()
        });
        assert!(common::distance(&tangents[0], &tangents[1]) < 1e-7 * SHEAR, "{increment}");
    }
}
