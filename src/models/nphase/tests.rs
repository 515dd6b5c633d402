//! Tests of the local equations, which no caller sees. Those of the model are in tests/.

use fastrand::Rng;
use nalgebra::Vector2;

use super::equations::{Loading, Residual};
use super::estimate::Scheme;
use super::law::{Creep, Law, Phase};
use super::member::Member;
use crate::numerics::Hardening;

fn log_between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.f64())
}

fn random_phase(rng: &mut Rng, slot: usize, fraction: f64) -> Phase<'static> {
    let (initial, gain) = (log_between(rng, 100.0, 600.0), log_between(rng, 50.0, 1000.0));
    let hardening = match rng.u8(..3) {
        0 => Hardening::ludwik(initial, gain, log_between(rng, 0.1, 1.0)),
        1 => Hardening::swift(initial, 0.002, log_between(rng, 0.05, 0.4)),
        _ => Hardening::Voce { initial, gain, rate: 20.0 },
    };
    let creep = rng.bool().then(|| Creep { sensitivity: log_between(rng, 0.02, 0.6), rate: 1e-3 });
    Phase { slot, fraction, hardening: hardening.into(), creep }
}

/// The expected values are central differences, at points that need not be roots.
#[test]
fn the_gradients_of_both_residuals_are_their_derivatives() {
    const STEP: f64 = 1e-6;
    let mut rng = Rng::with_seed(1);
    for scheme in [Scheme::Matrix, Scheme::Upper, Scheme::SelfConsistent].repeat(300) {
        let phases = [(0, 0.5), (1, 0.3), (2, 0.2)].map(|(i, c)| random_phase(&mut rng, i, c));
        let (strain, implicitness) = (log_between(&mut rng, 1e-4, 0.05), rng.f64());
        let trial = log_between(&mut rng, 1500.0, 4000.0);
        let at = Vector2::new(log_between(&mut rng, 1.0, 3.0), log_between(&mut rng, 0.5, 5.0));

        // The argument holds the changes of x, z and ln σ_tr. The last leaves T = σ_tr eˣ as it is.
        let evaluate = |[x, z, log_trial]: [f64; 3]| -> Residual {
            let x = if scheme == Scheme::SelfConsistent { x } else { x - log_trial };
            let loading =
                Loading { scheme, trial: trial * log_trial.exp(), start: 0.0, shear: 8e4 };
            let mut members = phases
                .each_ref()
                .map(|it| Member::new(it.fraction, Law::new(it, strain, implicitness, 1.0)));
            loading.residual(&mut members, Vector2::new(at.x * x.exp(), at.y * z.exp())).unwrap()
        };
        let Residual { f, h, .. } = evaluate([0.0; 3]);
        for variable in 0..3 {
            let moved = |step| evaluate(std::array::from_fn(|i| step * f64::from(i == variable)));
            let (before, after) = (moved(-STEP), moved(STEP));
            for (own, before, after) in [(f, before.f, after.f), (h, before.h, after.h)] {
                let slope = [own.gradient.x, own.gradient.y, own.by_trial][variable];
                let difference = (after.value - before.value) / (2.0 * STEP);
                assert!(
                    (slope - difference).abs() < 1e-6 * (1.0 + slope.abs()),
                    "{scheme:?}, variable {variable}: {slope} against {difference}"
                );
            }
        }
    }
}

#[test]
fn the_example_that_the_program_prints_is_the_one_in_the_folder_of_examples() {
    assert_eq!(
        include_str!("example.toml"),
        include_str!("../../../examples/nphase/three-phase-tension.toml")
    );
}
