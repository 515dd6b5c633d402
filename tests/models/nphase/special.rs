//! Cases whose answer is known from a simpler material.

use approx::assert_relative_eq;
use phasemat::models::nphase::MAX_PHASES;

use super::support::*;

fn six_laws() -> [Law; 6] {
    [
        Law::Perfect(200.0),
        Law::Linear(200.0, 1500.0),
        Law::Ludwik(200.0, 500.0, 0.3),
        Law::Swift(200.0, 0.002, 0.2),
        Law::Voce(200.0, -80.0, 20.0),
        Law::Table(vec![[200.0, 0.0], [260.0, 0.01], [240.0, 0.03], [400.0, 0.2]]),
    ]
}

/// Von Mises plasticity or creep by bisection: the stress and the plastic strain.
fn von_mises(phase: &Phase, beta: f64, start: f64, trial: f64, dt: f64) -> (f64, f64) {
    let (mut low, mut high) = (0.0, trial / (3.0 * SHEAR));
    for _ in 0..200 {
        let dp = 0.5 * (low + high);
        let strength = (1.0 - beta) * phase.law.at(start) + beta * phase.law.at(start + dp);
        let viscous = phase.creep.map_or(1.0, |(n, rate)| (dp / (rate * dt)).powf(1.0 / n));
        *(if 3.0 * SHEAR * dp + strength * viscous < trial { &mut low } else { &mut high }) = dp;
    }
    (trial - 3.0 * SHEAR * low, start + low)
}

#[test]
fn one_phase_or_identical_phases_are_a_von_mises_material() {
    let divisions =
        [vec![1.0], vec![0.3, 0.7], vec![1e-6, 0.5, 0.499999], vec![0.03125; MAX_PHASES]];
    let kinds = [(None, 1.0), (None, 0.5), (None, 0.0), (Some((4.0, 1e-3)), 1.0)];
    for (law, scheme) in six_laws().iter().flat_map(|law| SCHEMES.map(|scheme| (law, scheme))) {
        for (fractions, (creep, beta)) in divisions.iter().flat_map(|it| kinds.map(|k| (it, k))) {
            let phase = |&c: &f64| Phase { creep, ..Phase::new(c, law.clone()) };
            let composite = Composite {
                scheme,
                implicitness: beta,
                phases: fractions.iter().map(phase).collect(),
            };
            let mut point = composite.shear(0.0, 1.0);
            for strain in [0.002, 1e-5, 0.02, -0.001, -0.1] {
                let trial = ROOT_3 * (point.stress() + 2.0 * SHEAR * strain);
                let (mises, peeq) = von_mises(&phase(&1.0), beta, point.state[0], trial.abs(), 1.0);
                point = composite.shear_from(point.stress(), &point.state, strain, 1.0);
                assert_relative_eq!(point.mises(), mises.copysign(trial), max_relative = 1e-9);
                assert_relative_eq!(point.state[0], peeq, max_relative = 1e-9);
            }
        }
    }
}

#[test]
fn an_absent_phase_changes_nothing_and_keeps_a_zero_state() {
    let absent = Phase { young: 1e9, ..Phase::perfect(0.0, 1e-3).creeping(2.0, 1.0) };
    for scheme in SCHEMES {
        let plain = Composite::three_phase(scheme);
        let mut padded = plain.clone();
        padded.phases.insert(1, absent.clone());
        let (expected, mut found) = (plain.shear(0.05, 1.0), padded.shear(0.05, 1.0));
        assert_eq!((found.state.remove(6), found.state.remove(2)), (0.0, 0.0));
        assert_eq!((found.response, found.state), (expected.response, expected.state));
        assert!(!padded.material().unwrap().prepare().model.traits().rate_dependent);
    }
    let alone =
        Composite::new(Scheme::Upper, [absent, Phase::perfect(1.0, YIELD)]).shear(0.05, 1.0);
    assert_eq!(alone.state, [alone.state[0], 0.0, alone.state[0], 0.0, 1.0]);
    assert_relative_eq!(alone.mises(), YIELD, max_relative = 1e-14);
}

#[test]
fn the_state_is_named_in_its_order() {
    let material = Composite::three_phase(Scheme::Matrix).material().unwrap();
    assert_eq!(
        material.prepare().state_names().join(" "),
        "PEEQ PEEQ_1 PEEQ_2 PEEQ_3 STRAIN_RATIO_1 STRAIN_RATIO_2 STRAIN_RATIO_3"
    );
}

#[test]
fn a_creeping_phase_is_rigid_when_no_time_passes() {
    for scheme in SCHEMES {
        let plastic = Composite::three_phase(scheme);
        let viscous = plastic.map(|_, phase| phase.creeping(5.0, 1e-3));
        assert_relative_eq!(viscous.shear(0.01, 0.0).stress(), 0.02 * SHEAR, max_relative = 1e-14);

        let second = |phase: Phase| plastic.map(|r, it| if r == 1 { phase.clone() } else { it });
        let found = second(viscous.phases[1].clone()).shear(0.01, 0.0);
        let expected = second(Phase::perfect(0.25, 1e9)).shear(0.01, 0.0);
        assert_relative_eq!(found.stress(), expected.stress(), max_relative = 1e-11);
        assert_eq!(found.response.creep_work, 0.0);
    }
}

/// Linear phases make a Maxwell body with the Hashin-Shtrikman viscosity, eq. 13.
#[test]
fn newtonian_phases_relax_as_a_maxwell_body_even_at_zero_stress() {
    let phases =
        [(0.7, 100.0), (0.3, 900.0)].map(|(c, y)| Phase::perfect(c, y).creeping(1.0, 1e-3));
    let (matrix, spheres) = (100.0 / 3e-3, 900.0 / 3e-3);
    let weights = [0.7 / (5.0 * matrix), 0.3 / (3.0 * matrix + 2.0 * spheres)];
    let viscosity = (weights[0] * matrix + weights[1] * spheres) / (weights[0] + weights[1]);
    let secant = SHEAR / (1.0 + SHEAR * 2.0 / viscosity);
    for strain in [0.0, 1e-40, 1e-20, 0.01] {
        let end = Composite::new(Scheme::Matrix, phases.clone()).shear(strain, 2.0);
        assert_relative_eq!(end.slope(), secant, max_relative = 1e-10);
        assert_relative_eq!(
            end.stress(),
            2.0 * secant * strain,
            epsilon = 1e-30,
            max_relative = 1e-10
        );
    }
}

/// The share of a phase in the work is c ρ σ/σ̃, which is ∂ln σ̃/∂ln σ. With so large an exponent
/// the creeping phase is plastic in all but name.
#[test]
fn the_work_in_creeping_phases_counts_as_creep() {
    for (scheme, viscous) in SCHEMES.into_iter().flat_map(|scheme| [(scheme, 0), (scheme, 1)]) {
        let plastic = Composite::three_phase(scheme).frozen();
        let change = |change: &dyn Fn(Phase) -> Phase| {
            plastic.map(|r, it| if r == viscous { change(it) } else { it }).shear(0.01, 1.0)
        };
        let scaled = |by: f64| change(&|it| Phase::perfect(it.fraction, by * it.law.at(0.0)));
        let share = (scaled(1.0 + 1e-5).mises() / scaled(1.0 - 1e-5).mises()).ln() / 2e-5;
        let end = change(&|it| it.creeping(1e6, 0.01));
        let work = end.mises() * end.state[0];
        assert_relative_eq!(end.response.creep_work, share * work, max_relative = 1e-4);
        let total = end.response.creep_work + end.response.plastic_work;
        assert_relative_eq!(total, work, max_relative = 1e-13);
        let stored = end.stress().powi(2) / (2.0 * SHEAR);
        assert_relative_eq!(end.response.elastic_energy, stored, max_relative = 1e-13);
    }
}

#[test]
fn the_stored_ratios_are_only_a_starting_guess() {
    for scheme in SCHEMES {
        let composite = Composite::three_phase(scheme).map(|_, phase| phase.creeping(5.0, 1e-3));
        let expected = composite.shear(0.005, 10.0).stress();
        for ratios in [[1.0; 3], [-3.0, 1e300, 0.0], [1e-300, 4.0, 1e-300], [1.6, 0.1, 0.1]] {
            let end = composite.shear_from(0.0, &[&[0.0; 4][..], &ratios].concat(), 0.005, 10.0);
            assert_relative_eq!(end.stress(), expected, max_relative = 1e-11);
        }
    }
}

#[test]
fn a_point_that_has_just_flowed_takes_no_strain_elastically() {
    for scheme in SCHEMES {
        let composite = Composite::three_phase(scheme);
        for strain in (1..100).map(|k| 0.002 * f64::from(k)) {
            let flowed = composite.shear(strain, 1.0);
            let held = composite.shear_from(flowed.stress(), &flowed.state, 0.0, 1.0);
            assert_eq!((held.slope(), held.state), (SHEAR, flowed.state));
        }
    }
}

/// Nearly rigid grains in an incompressible medium: G = G1/(1 - 2.5 c) up to percolation at 40%.
#[test]
fn self_consistent_moduli_converge_near_percolation() {
    let phase = |c, young| Phase { young, poisson: 0.5 - 1e-12, ..Phase::perfect(c, YIELD) };
    let composite = Composite::new(Scheme::SelfConsistent, [phase(0.601, 3.0), phase(0.399, 1e15)]);
    assert_relative_eq!(composite.shear(0.0, 1.0).slope(), 400.0, max_relative = 1e-6);
}

/// At 40% of hard grains, the self-consistent viscosity is the root of 3μ² - μ1 μ - 2 μ1 μ2 = 0.
#[test]
fn self_consistent_creep_keeps_its_digits_at_percolation() {
    for contrast in (1..=8).map(|k| 10_f64.powi(k)) {
        let phase = |c, strength| Phase::perfect(c, strength).creeping(1.0, 1.0 / 3.0);
        let phases = [phase(0.6, 1.0), phase(0.4, contrast)];
        let viscosity = (1.0 + (1.0 + 24.0 * contrast).sqrt()) / 6.0;
        let end = Composite::new(Scheme::SelfConsistent, phases).shear(0.01, 1.0);
        let secant = SHEAR / (1.0 + SHEAR / viscosity);
        assert_relative_eq!(end.stress(), 0.02 * secant, max_relative = 1e-11);
    }
}
