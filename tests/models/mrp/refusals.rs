//! Materials and states that MRP does not accept.

use super::support::*;
use crate::common::try_case;

#[track_caller]
fn assert_refused(composite: &Composite, key: &str, words: &str) {
    let message = try_case(&composite.toml()).expect_err("a refusal");
    assert!(message.contains(key) && message.contains(words), "{message}");
}

fn polynomial(rows: &[&str], axes: &str) -> Composite {
    let rows = rows.join(", ");
    Composite::ceramic(0.0, &format!(r#"shape = "polynomial", coefficients = [{rows}], {axes}"#))
}

const LINEAR: &str = "[0, 1, 0, 0]";

#[test]
fn the_volumes_must_fit() {
    let spheres = |count, fraction, packing| {
        Composite::of((0..count).map(|_| family(fraction, CERAMIC, packing, SPHERE)))
    };
    assert_refused(&spheres(10, 0.1, 0.0), "particles.10.fraction", "less than 1");
    assert_refused(&spheres(1, 0.0, 0.0), "particles.1.fraction", "above 0");
    assert_refused(&spheres(2, 0.1, 0.51), "particles.2.packing", "1.02");
    assert_refused(&spheres(0, 0.1, 0.0), "particles", "from 1 to 24");
    assert_refused(&spheres(25, 0.01, 0.0), "particles", "from 1 to 24");
    let rounded = spheres(6, 0.05, 0.166667).moduli();
    assert_within("G", rounded.shear, spheres(1, 0.3, 1.0).moduli().shear, 1e-13);
}

#[test]
fn the_matrix_must_not_soften() {
    let hardening = r#"law = "voce", yield = 100, q = -10, b = 5"#;
    assert_refused(
        &Composite { hardening, ..Composite::three_patterns() },
        "hardening.q",
        "soften",
    );
}

#[test]
fn a_shape_takes_its_own_keys_only() {
    let with = |shape: &str| Composite::ceramic(0.0, shape);
    assert_refused(&with(r#"shape = "sphere", aspect = 2"#), "aspect", "not a key here");
    assert_refused(&with(r#"shape = "spheroid", aspect = 2"#), "orientation", "missing");
    assert_refused(&with(&spheroid(0.0, RANDOM)), "aspect", "at least 1e-6");
    assert_refused(&with(&spheroid(2.0, "[0, 0, 0]")), "orientation", "a direction");
    assert_refused(&with(&spheroid(2.0, r#""aligned""#)), "orientation", "random");
}

#[test]
fn only_an_aligned_cubic_shape_has_a_second_axis() {
    let both = |first: &str, second: &str| format!("orientation = {first}, second_axis = {second}");
    for (rows, axes, words) in [
        (3, format!("orientation = {ALONG_1}"), "must be given"),
        (3, both("[1, 2, 3]", "[-2, -4, -6]"), "parallel"),
        (3, both(ALONG_1, "[0, 0, 0]"), "a direction"),
        (3, both(RANDOM, ALONG_1), "left out"),
        (4, both(ALONG_1, "[0, 1, 0]"), "left out"),
    ] {
        assert_refused(&polynomial(&vec![LINEAR; rows], &axes), "particles.1.second_axis", words);
    }
}

#[test]
fn a_polynomial_must_stay_positive_wherever_the_matrix_takes_it() {
    let with = |row: &str| polynomial(&[LINEAR, row, LINEAR], r#"orientation = "random""#);
    // χD runs from 4e-7 to 0.305. These fail at its lower end, its upper end, and between them.
    for row in ["[-1e-5, 1, 0, 0]", "[0, 1, -4, 0]", "[0.009, -0.2, 1, 0]", "[0.0019, -0.03, 0, 1]"]
    {
        assert_refused(&with(row), "particles.1.coefficients.2", "above 0");
    }
    for row in ["[0, 1, -3, 0]", "[0.011, -0.2, 1, 0]", "[0.0021, -0.03, 0, 1]"] {
        assert!(with(row).strength(E1) > 75.0);
    }
    assert_refused(
        &polynomial(&[LINEAR; 2], r#"orientation = "random""#),
        "coefficients",
        "3 to 4",
    );
}

#[test]
fn only_solid_particles_of_the_variational_scheme_may_harden_and_none_may_soften() {
    let with = |moduli, law| Composite::of([family(0.3, &yielding(moduli, law), 0.5, SPHERE)]);
    let softening = r#"law = "voce", yield = 100, q = -10, b = 5"#;
    assert_refused(&with(CERAMIC, PERFECT), "particles.1.hardening", "not a key here");
    assert_refused(&with(VOID, PERFECT).variational(), "particles.1.hardening", "void");
    assert_refused(&with(CERAMIC, softening).variational(), "particles.1.hardening.q", "soften");
}

/// The message of the first increment from a state with these values, if it is refused.
fn flaw(composite: &Composite, values: &[(&str, f64)]) -> Option<String> {
    let mut start = composite.virgin();
    for &(name, value) in values {
        let at = start.index(name);
        start.element.statev[at] = value;
    }
    start.element.set_strain(E1);
    let (status, message) = start.element.shim();
    (status != 0).then_some(message)
}

#[test]
fn a_plastic_strain_that_is_negative_beyond_rounding_or_hardens_nothing_is_named() {
    let tangent = Composite::three_patterns();
    let steel = Composite::of([family(0.3, &yielding(CERAMIC, LUDWIK), 0.5, SPHERE)]).variational();
    for (composite, name) in
        [(&tangent, "PEEQ_COAT2"), (&steel, "PEEQ_REST"), (&steel, "PEEQ_PART1")]
    {
        assert!(flaw(composite, &[(name, -1e-3)]).unwrap().contains(name));
        assert_eq!(flaw(composite, &[(name, -1e-8)]), None);
        let message = flaw(composite, &[("PEEQ_MATRIX", 0.1)]).unwrap();
        assert!(message.contains("PEEQ_MATRIX") && message.contains("PEEQ_COAT1"), "{message}");
        assert_eq!(
            flaw(composite, &[("PEEQ_MATRIX", 0.1), ("PEEQ_COAT1", 0.1), ("PEEQ_REST", 0.1)]),
            None
        );
    }
    assert!(flaw(&tangent.secant(), &[("PEEQ_COAT1", 0.1)]).unwrap().contains("no memory"));
}

#[test]
fn the_papers_schemes_and_voids_come_with_a_warning() {
    let warnings = |composite: Composite| composite.material().warnings().join("\n");
    for composite in [Composite::three_patterns(), Composite::three_patterns().secant()] {
        let text = warnings(composite);
        assert!(text.contains("monotonic, proportional") && text.contains("variational"), "{text}");
        assert!(!text.contains("voids"), "{text}");
    }
    assert_eq!(warnings(Composite::three_patterns().variational()), "");
    assert!(warnings(Composite::porous(0.5, SPHERE)).contains("triaxiality"));
    assert!(warnings(Composite::porous(0.5, SPHERE).variational()).contains("triaxiality"));
}
