//! Plane stress: at a given λ the composite is linear, so the strain 33 has a closed form.
//!
//! Let u be the strain 33 beyond that of the elastic trial, and e the driving force of a unit of it.
//! The flow is then Δq = λ S (ξ* + u e), and the stress 33 of [74] stays zero if
//!
//! ```text
//! u = λ m B(Sξ*)₃₃/D        D = C₃₃₃₃ - λ m B(Se)₃₃
//! ```

use super::composite::Composite;
use super::fields::{Field, Operator, PerField};
use crate::numerics::plane_stress;

/// The strain 33 at one λ, and what it changes in the equations.
#[derive(Clone, Copy, Debug)]
pub struct Thickness {
    /// u.
    pub strain: f64,
    /// The products of the amplitudes of ξ* + u e with one another.
    pub gram: Operator,
    /// (m B(Sξ)₃₃)²/(m D), by which J = -½ d<ξ, ξ>/dλ is less because u changes with λ.
    pub decay_loss: f64,
}

impl Thickness {
    /// `trial` is the ξ* of an elastic step that leaves no stress 33, and `gram` its products.
    #[inline(always)]
    pub fn new(
        composite: &Composite,
        trial: &Field,
        gram: &Operator,
        lambda: f64,
        resolvent: &Operator,
    ) -> Self {
        let Composite { weights, loading, matrix_fraction, effective, .. } = composite;
        // The components 33 of ξ* and of e. The deviator of a unit strain 33 has ⅔ there.
        let force =
            PerField { deviatoric: trial.deviators.map(|it| it[2]).into(), radial: trial.radial };
        let unit = PerField { deviatoric: 2.0 / 3.0 * loading.deviatoric, ..*loading };
        let weighted = weights.deviatoric.component_mul(&loading.deviatoric);
        // m B(x)₃₃.
        let relaxation = |it: &PerField| {
            matrix_fraction
                * (weighted.dot(&it.deviatoric) + weights.radial * loading.radial * it.radial)
        };
        let (end_force, end_unit) = (resolvent.scale(&force), resolvent.scale(&unit));
        let compliance =
            1.0 / (plane_stress::normal_stiffness(*effective) - lambda * relaxation(&end_unit));
        let strain = lambda * relaxation(&end_force) * compliance;
        let [by_force, by_unit] = [end_force, end_unit].map(|it| relaxation(&resolvent.scale(&it)));
        let slope = by_force + strain * by_unit;

        let midway = force.deviatoric + 0.5 * strain * unit.deviatoric;
        let half = strain * loading.deviatoric * midway.transpose();
        let gram = Operator {
            deviatoric: gram.deviatoric + half + half.transpose(),
            radial: (trial.radial + strain * loading.radial).powi(2),
        };
        Self { strain, gram, decay_loss: slope * slope * compliance / matrix_fraction }
    }
}
