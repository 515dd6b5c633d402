//! The variational scheme on the paper's composite. Expected values are closed forms where a test
//! gives one, and otherwise come from an independent implementation of the same equations.

use std::f64::consts::FRAC_PI_2;

use phasemat::numerics::Sym;

use super::support::*;
use crate::common::{History, case};

const TOLERANCE: f64 = 5e-4;
const PERFECT_200: &str = r#"law = "perfect", yield = 200"#;

/// Isochoric tension and shear of this equivalent strain.
fn tension(strain: f64) -> Sym {
    strain / 0.03 * E1
}

fn shear(strain: f64) -> Sym {
    strain / 0.03 * E3
}

fn strength(composite: Composite, load: Sym, increments: usize) -> f64 {
    composite.variational().virgin().strained(load, increments).stress().mises()
}

/// One family of spheres in a matrix that does not harden.
fn perfect(fraction: f64, moduli: &str, packing: f64) -> Specimen {
    let composite = Composite::of([family(fraction, moduli, packing, SPHERE)]);
    Composite { hardening: PERFECT_200, ..composite }.variational().virgin()
}

#[test]
fn packing_weakens_ceramic_and_strengthens_voids() {
    for (packing, small_steps, one_step, porous) in
        [(0.0, 249.27, 249.23, 90.57), (0.5, 244.68, 244.64, 107.97), (1.0, 244.10, 244.05, 111.34)]
    {
        let ceramic = || Composite::ceramic(packing, SPHERE);
        assert_within("small steps", strength(ceramic(), E1, 300), small_steps, TOLERANCE);
        assert_within("one step", strength(ceramic(), E1, 1), one_step, TOLERANCE);
        assert_within(
            "voids",
            strength(Composite::porous(packing, SPHERE), E1, 300),
            porous,
            TOLERANCE,
        );
    }
}

#[test]
fn spheroids_have_their_strengths() {
    for (orientation, load, expected) in
        [(ALONG_1, E1, 275.49), (ALONG_1, E2, 240.04), (ALONG_1, E3, 249.54), (RANDOM, E1, 251.58)]
    {
        let composite = Composite::ceramic(0.0, &spheroid(2.0, orientation));
        assert_within(orientation, strength(composite, load, 1), expected, TOLERANCE);
    }
}

/// Ponte Castañeda's estimates for rigid spheres and for voids.
#[test]
fn evenly_spread_spheres_reach_the_variational_limit_loads() {
    let limit = |moduli| perfect(0.3, moduli, 1.0).strained(E1, 300).stress().mises();
    assert_within("ceramic", limit(CERAMIC), 200.0 * (1.0 + 1.5 * 0.3_f64).sqrt(), TOLERANCE);
    assert_within("voids", limit(VOID), 200.0 * 0.7 / (1.0 + 0.2_f64).sqrt(), TOLERANCE);
    let expanded = perfect(0.1, VOID, 1.0).strained(0.03 * Sym::IDENTITY, 300).stress().mean();
    assert_within("expansion", expanded, 2.0 / 3.0 * 200.0 * 0.9 / 0.1_f64.sqrt(), TOLERANCE);
}

#[test]
fn particles_of_the_matrix_itself_give_von_mises_plasticity() {
    let own = yielding("young = 75000, poisson = 0.3", LUDWIK);
    for shape in [SPHERE.into(), spheroid(5.0, RANDOM), spheroid(0.2, "[1, 2, 3]")] {
        let composite = Composite::of([family(0.3, &own, 0.4, &shape)]).variational();
        let history =
            History::of(&case(&(composite.toml() + "[[step]]\nincrements = 30\ne11 = 0.03")));
        let (stress, plastic) = (history.last("s11"), 0.03 - history.last("s11") / 75e3);
        assert_within("stress", stress, 177.803, 1e-5);
        assert_within("Ludwik's law", stress, 75.0 + 416.0 * plastic.powf(0.3895), 1e-8);
        for name in ["PEEQ_COAT1", "PEEQ_REST", "PEEQ_PART1"] {
            assert_within(name, history.last(name), plastic, 1e-7);
        }
    }
}

#[test]
fn a_cycle_without_hardening_settles() {
    let mut specimen = perfect(0.3, CERAMIC, 0.2);
    for cycle in 1..=30 {
        let mut peak = 0_f64;
        for side in [tension(0.01), shear(0.01), -(tension(0.01) + shear(0.01))] {
            (0..20).for_each(|_| peak = peak.max(specimen.element.strain(0.05 * side).mises()));
        }
        if cycle == 5 || cycle == 30 {
            assert_within("peak", peak, 237.59, TOLERANCE);
        }
    }
}

#[test]
fn long_shear_forgets_an_earlier_tension() {
    let end = perfect(0.3, CERAMIC, 0.2).strained(tension(0.02), 40).strained(shear(0.2), 400);
    assert!(end.stress()[0].abs() < 0.005, "{:?}", end.stress());
}

#[test]
fn a_ripple_changes_little() {
    for (amplitude, expected) in [(0.0, 245.56), (3e-4, 246.20)] {
        let mut element = Composite::ceramic(0.3, SPHERE).variational().virgin().element;
        let ripple = |k: i32| amplitude * (f64::from(k) * FRAC_PI_2).sin();
        for k in 1..=1200 {
            element.strain(tension(0.03 / 1200.0).plus_mean(ripple(k) - ripple(k - 1)));
        }
        assert_within("stress", Sym::read(&element.stress).mises(), expected, TOLERANCE);
    }
}

#[test]
fn a_trace_of_voids_leaves_the_bulk_modulus() {
    let flowing = perfect(1e-5, VOID, 0.5).strained(tension(0.02), 100);
    let end = flowing.strained(tension(0.02).plus_mean(-0.001), 100);
    assert_within("mean stress", end.stress().mean(), -187.48, TOLERANCE);
}

#[test]
fn each_family_that_yields_adds_its_plastic_strain_to_the_end_of_the_state() {
    let strong = r#"law = "perfect", yield = 1e5"#;
    let families = [yielding(CERAMIC, strong), CERAMIC.into(), yielding(CERAMIC, PERFECT)];
    let composite = Composite::of(families.map(|it| family(0.1, &it, 0.2, SPHERE))).variational();
    let elastic = Composite::of([(); 3].map(|()| family(0.1, CERAMIC, 0.2, SPHERE))).virgin().names;
    let end = composite.virgin().strained(E1, 10);
    assert_eq!(end.names, [elastic, vec!["PEEQ_PART1".into(), "PEEQ_PART3".into()]].concat());
    assert!(end.get("PEEQ_PART1") == 0.0 && end.get("PEEQ_PART3") > 0.03);
    assert_within("MISES_PART3", end.get("MISES_PART3"), 75.0, 1e-8);
}

#[test]
fn a_prestrain_in_every_zone_hardens() {
    let own = yielding("young = 75000, poisson = 0.3", LUDWIK);
    let mut start = Composite::of([family(0.3, &own, 0.4, SPHERE)]).variational().virgin();
    for name in ["PEEQ_COAT1", "PEEQ_REST", "PEEQ_PART1"] {
        let at = start.index(name);
        start.element.statev[at] = 0.1;
    }
    let stress = start.strained(E1, 1).stress().mises();
    let plastic = 0.13 - stress / (3.0 * metal().shear);
    assert_within("Ludwik's law", stress, 75.0 + 416.0 * plastic.powf(0.3895), 1e-8);
}
