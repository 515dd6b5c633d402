//! Plane stress: at a given λ the composite is linear, so the thickness strain follows at once.

use super::composite::Composite;
use super::fields::{Field, Operator, PerField};
use crate::numerics::sheet;

/// A sheet at one λ.
#[derive(Clone, Copy, Debug)]
pub struct Thinning {
    /// u: the thickness strain beyond that of the elastic sheet.
    pub thickening: f64,
    /// The products of the trial driving force, with u.
    pub gram: Operator,
    /// What u takes from J, as it gives way to λ.
    pub relief: f64,
}

impl Thinning {
    /// `trial` and its `gram` are those of the elastic sheet.
    #[inline(always)]
    pub fn new(
        composite: &Composite,
        trial: &Field,
        gram: &Operator,
        lambda: f64,
        resolvent: &Operator,
    ) -> Self {
        let Composite { weights, loading, matrix_fraction, effective, .. } = composite;
        // Only the components 33 count, and a unit of u has ⅔ in its deviator.
        let force =
            PerField { deviatoric: trial.deviators.map(|it| it[2]).into(), radial: trial.radial };
        let push = PerField { deviatoric: 2.0 / 3.0 * loading.deviatoric, ..*loading };
        let weighted = weights.deviatoric.component_mul(&loading.deviatoric);
        let relaxed = |it: &PerField| {
            matrix_fraction
                * (weighted.dot(&it.deviatoric) + weights.radial * loading.radial * it.radial)
        };
        let (forced, pushed) = (resolvent.scale(&force), resolvent.scale(&push));
        let compliance = 1.0 / (sheet::normal_stiffness(*effective) - lambda * relaxed(&pushed));
        let thickening = lambda * relaxed(&forced) * compliance;
        let [by_force, by_push] = [forced, pushed].map(|it| relaxed(&resolvent.scale(&it)));
        let slope = by_force + thickening * by_push;

        let midway = force.deviatoric + 0.5 * thickening * push.deviatoric;
        let half = thickening * loading.deviatoric * midway.transpose();
        let gram = Operator {
            deviatoric: gram.deviatoric + half + half.transpose(),
            radial: (trial.radial + thickening * loading.radial).powi(2),
        };
        Self { thickening, gram, relief: slope * slope * compliance / matrix_fraction }
    }
}
