//! Materials and states that NPHASE does not accept.

use phasemat::declare::Increment;
use phasemat::models::nphase::MAX_PHASES;
use phasemat::numerics::{Failure, Sym};

use super::support::*;

#[track_caller]
fn assert_refused(composite: &Composite, key: &str, words: &str) {
    let refusal = composite.material().unwrap_err();
    assert_eq!(refusal.key, key, "{refusal}");
    assert!(refusal.problem.contains(words), "{refusal}");
}

fn with_fractions(scheme: Scheme, fractions: [f64; 3]) -> Composite {
    Composite::three_phase(scheme).map(|r, phase| Phase { fraction: fractions[r], ..phase })
}

fn with_second(scheme: Scheme, change: impl Fn(Phase) -> Phase) -> Composite {
    Composite::three_phase(scheme).map(|r, phase| if r == 1 { change(phase) } else { phase })
}

#[test]
fn fractions_are_not_negative_and_sum_to_one() {
    assert_refused(&with_fractions(Scheme::Upper, [0.6, 0.25, 0.1]), "phase.3.fraction", "0.95");
    assert_refused(&with_fractions(Scheme::Upper, [0.6, -0.1, 0.5]), "phase.2.fraction", "least 0");
    let thirds = with_fractions(Scheme::Upper, [0.333333; 3]).shear(0.05, 1.0);
    assert!((thirds.ratios().iter().sum::<f64>() - 3.0).abs() < 1e-14);
}

#[test]
fn only_the_matrix_scheme_needs_its_first_phase() {
    let fractions = [9e-7, 0.5, 0.5];
    assert_refused(&with_fractions(Scheme::Matrix, fractions), "phase.1.fraction", "1e-6");
    assert!(with_fractions(Scheme::Matrix, [1e-6, 0.5, 0.5]).material().is_ok());
    assert!(with_fractions(Scheme::Upper, fractions).material().is_ok());
}

#[test]
fn creep_needs_a_rate_and_an_exponent_that_suits_the_scheme() {
    let creeping = |scheme, exponent, rate| with_second(scheme, |it| it.creeping(exponent, rate));
    assert_refused(&creeping(Scheme::Upper, 1.05, 1.0), "phase.2.creep.exponent", "1.1");
    assert_refused(&creeping(Scheme::Matrix, 0.9, 1.0), "phase.2.creep.exponent", "least 1");
    assert_refused(&creeping(Scheme::Matrix, 3.0, 0.0), "phase.2.creep.rate", "above 0");
    assert!(creeping(Scheme::Matrix, 1.0, 1.0).material().is_ok());
}

#[test]
fn a_flow_stress_must_stay_positive() {
    let with_law = |law: Law| with_second(Scheme::Matrix, |it| Phase { law: law.clone(), ..it });
    assert_refused(&with_law(Law::Voce(300.0, -300.0, 5.0)), "phase.2.hardening.q", "positive");
    assert_refused(&with_law(Law::Linear(300.0, -1.0)), "phase.2.hardening.slope", "least 0");
    assert_refused(&with_law(Law::Perfect(0.0)), "phase.2.hardening.yield", "above 0");
}

#[test]
fn moduli_must_be_those_of_a_solid() {
    for scheme in SCHEMES {
        let incompressible = with_second(scheme, |it| Phase { poisson: 0.5, ..it });
        assert_refused(&incompressible, "phase.2.poisson", "below 0.5");
    }
    let overflowing = with_second(Scheme::Upper, |it| Phase { young: 1e200, ..it });
    assert_refused(&overflowing, "phase.2.young", "too large");
}

#[test]
fn implicitness_and_the_number_of_phases_are_bounded() {
    let composite = Composite { implicitness: 1.1, ..Composite::three_phase(Scheme::Matrix) };
    assert_refused(&composite, "implicitness", "at most 1");
    for count in [0, MAX_PHASES + 1] {
        let phases = vec![Phase::perfect(1.0 / count as f64, YIELD); count];
        assert_refused(&Composite::new(Scheme::Matrix, phases), "phase", "32");
    }
}

#[test]
fn a_negative_plastic_strain_fails_the_increment() {
    let material = Composite::three_phase(Scheme::Matrix).material().unwrap();
    let increment = Increment { stress: Sym::ZERO, strain: Sym::ZERO, dt: 1.0, temperature: 0.0 };
    let mut state = [0.0, 0.0, -1e-3, 0.0, 0.0, 0.0, 0.0];
    let answer = material.prepare().model.update(&increment, &mut state, None);
    assert!(matches!(answer, Err(Failure::Invalid(_))), "{answer:?}");
}
