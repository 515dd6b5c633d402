//! Materials, states and increments that have no answer.

use phasemat::numerics::Failure;

use super::*;

#[test]
fn wrong_constants_are_refused_by_key_with_what_is_allowed() {
    let cases: [(Changes, &str); 11] = [
        (&[("porosity", 0.0)], "at least 1e-12"),
        (&[("porosity", 0.3), ("particles.fraction", 0.7)], "room for the binder"),
        (&[("particles.fraction", 0.995)], "room for the binder"),
        (&[("particles.dewetting.fraction", 0.8)], "at most 0.715"),
        (&[("particles.dewetting.deviation", 0.0)], "above 0"),
        (&[("matrix.poisson", 0.3)], "at least 0.49 and at most 0.5"),
        (&[("matrix.creep.linear", 0.0), ("matrix.creep.quadratic", 0.0)], "when linear is 0"),
        (&[("matrix.creep.stress_exponent", 0.5)], "at least 1"),
        (&[("matrix.creep.strain_exponent", -2.5)], "at least 0"),
        (&[("back_stress.recovery_exponent", 1.5)], "at most 1"),
        (&[("plastic_spin", f64::NAN)], "finite"),
    ];
    for (changes, allowed) in cases {
        let refusal = try_material(changes).unwrap_err();
        assert_eq!(refusal.key, changes.last().unwrap().0);
        assert!(refusal.problem.contains(allowed), "{refusal}");
    }
}

#[test]
fn an_impossible_state_is_named_and_left_alone() {
    let material = material(&[]);
    let prepared = material.prepare();
    let cases: [(&[f64], &str); 5] = [
        (&[0.05], "sum to 1"),
        (&[0.05, 0.715, 0.275], "sum to 1"),
        (&[-0.01, 0.735, 0.275], "fractions"),
        (&[0.01, 0.715, 0.275, -1.0], "negative"),
        (&[0.01, 0.715, 0.275, 0.0, -1.0], "negative"),
    ];
    for (state, reason) in cases {
        let mut start = Point::new(&prepared);
        start.state[..state.len()].copy_from_slice(state);
        let mut end = start.clone();
        let failure = end.advance_from(&start, &Loading::solid(Sym::ZERO, 1.0, 0.0)).unwrap_err();
        assert!(failure.to_string().contains(reason), "{failure}");
        assert_eq!(end.state, start.state);
    }
}

#[test]
fn voids_that_outgrow_the_increment_ask_for_a_cut() {
    let material = material(&[]);
    let prepared = material.prepare();
    let start = Point::new(&prepared);
    let outcome =
        start.clone().advance_from(&start, &Loading::solid(0.5 * Sym::IDENTITY, 1.0, 0.0));
    assert!(matches!(outcome, Err(Failure::Inadmissible(reason)) if reason.contains("voids grow")));
}
