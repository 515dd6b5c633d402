//! The derivative that is written by hand, against central differences of the equations.

use super::back_stress::BackStress;
use super::composite::{Binder, Fractions};
use super::creep::Creep;
use super::dewetting::Dewetting;
use super::equations::{BY_COMPLIANCE, BY_MEAN, BY_RESOLVED, Cause, Effect, Flow, NO_CAUSE, Step};
use super::material::PropellantMaterial;
use super::state::State;
use crate::declare::Increment;
use crate::numerics::Sym;

/// The paper's material, with its back stress (ii) or one that recovers and stiffens.
fn material(deviation: f64, is_linear: bool) -> PropellantMaterial {
    let initial = Fractions { voids: 0.01, particles: 0.715, binder: 0.275 };
    let [modulus_exponent, recovery, recovery_exponent] =
        if is_linear { [0.0; 3] } else { [0.3, 5.0, 0.5] };
    PropellantMaterial {
        initial,
        binder: Binder { shear: 0.39, compressibility: 0.0 },
        log_compliance: -1.17_f64.ln(),
        creep: Creep {
            log_rate: 0.0,
            per_stress: 1.0,
            linear: 0.1,
            quadratic: 7.5,
            stress_exponent: 3.75,
            strain_exponent: 2.5,
        },
        dewetting: Dewetting::new(0.615, 0.1, deviation, initial),
        back_stress: BackStress {
            modulus: 0.22,
            modulus_exponent,
            recovery,
            recovery_exponent,
            reference_strain: 0.5,
        },
        plastic_spin: 0.0,
        contact: None,
    }
}

/// y, p, F, f, ln a, ln b and ln c.
fn values(Flow { shear, growth, residual, composite, .. }: &Flow) -> [f64; 7] {
    let Fractions { voids, binder, .. } = composite.fractions;
    let [a, b, c] = [composite.bulk_factor, composite.shear_factor, binder].map(f64::ln);
    [shear.strain, growth.mean, residual.value, voids, a, b, c]
}

/// Holds each effect of each cause to its difference. Tells whether ω was among the causes.
fn check(material: &PropellantMaterial, dilatation: f64, compliance: f64) -> bool {
    let start = State {
        fractions: Fractions { voids: 0.05, particles: 0.678, binder: 0.272 },
        binder_strain: 0.4,
        viscous_strain: 0.08,
        viscous_volume: 0.01,
        back_stress: Sym([0.01, -0.004, -0.006, 0.003, 0.0, -0.002]),
    };
    let increment = Increment {
        stress: Sym([0.2, 0.02, -0.01, 0.05, 0.01, 0.0]),
        strain: Sym([0.03, -0.02, -0.01, 0.0, 0.02, 0.01]).plus_mean(dilatation / 3.0),
        dt: 1.0,
        temperature: 0.0,
    };
    let composite = start.fractions.homogenized();
    let moduli = composite.moduli(material.binder);
    let new_step = || Step::new(material, &start, &composite, moduli, &increment).unwrap();
    let step = new_step();
    let flow = step.flow(compliance).unwrap();
    let normal = step.shear.direction(&flow.shear);
    let moved = |cause: Cause, by: f64| {
        let mut step = new_step();
        step.trial.mean += by * cause.trial_mean;
        // N:N = 1.5, so this adds `by` to τ = N:s*.
        let deviator = step.trial.deviator + by * cause.resolved / 1.5 * normal;
        step.shear = step.shear.with_deviator(deviator, 0.0);
        step.implicit_share.iter_mut().for_each(|it| it.value += by * cause.implicit_share);
        values(&step.flow(compliance * (by * cause.log_compliance).exp()).unwrap())
    };
    for cause in [BY_COMPLIANCE, BY_MEAN, BY_RESOLVED, Cause { implicit_share: 1.0, ..NO_CAUSE }] {
        let Effect { strain, mean, residual, voids, log_bulk, log_shear, log_binder } =
            step.vary(&flow, cause);
        let by_hand = [strain, mean, residual, voids, log_bulk, log_shear, log_binder];
        let [above, below] = [1e-6, -1e-6].map(|by| moved(cause, by));
        for (index, slope) in by_hand.into_iter().enumerate() {
            let difference = (above[index] - below[index]) / 2e-6;
            assert!(
                (slope - difference).abs() <= 1e-6 * slope.abs() + 1e-8,
                "effect {index} of {cause:?} at C = {compliance}: {slope} against {difference}"
            );
        }
    }
    step.implicit_share.is_some()
}

#[test]
fn vary_is_the_derivative_of_flow() {
    for (deviation, is_sudden) in [(0.2, false), (0.01, true)] {
        for material in [material(deviation, true), material(deviation, false)] {
            for dilatation in [-0.01, 0.0, 0.01] {
                for compliance in [1e-3, 0.05, 1.0] {
                    assert_eq!(check(&material, dilatation, compliance), is_sudden);
                }
            }
        }
    }
}
