//! The plastic step: one equation for the matrix's increment of plastic strain, and its tangent.

use super::composite::Composite;
use super::fields::{Field, Operator};
use super::plane_stress::Thinning;
use crate::numerics::{Failure, FlowLaw, Tangent, sheet};

/// The least plastic increment. It keeps p^n off its infinite slope and off roots that underflow.
const LEAST_STRAIN: f64 = 1e-18;
/// The overstress, relative to the yield stress, that still counts as elastic.
const YIELD_MARGIN: f64 = 1e-10;
const TOLERANCE: f64 = 1e-12;
/// The relative change of the first guess up to which its second order helps.
const MOST_BEND: f64 = 0.1;
const MAX_ITERATIONS: usize = 100;

/// The matrix at the end of a plastic increment.
#[derive(Clone, Copy, Debug)]
pub struct PlasticFlow {
    pub dp: f64,
    pub yield_stress: f64,
    /// What the flow adds to the thickness strain of a sheet.
    pub thickening: f64,
    /// λ: the plastic strain per unit of driving force [37, 43].
    lambda: f64,
    /// S.
    resolvent: Operator,
    /// ξ.
    force: Field,
    /// The factor of n⊗n in the tangent.
    softening: f64,
}

/// Backward Euler from the trial driving force; `None` if the increment is elastic.
#[inline(always)]
pub fn solve(
    composite: &Composite,
    hardening: &FlowLaw,
    peeq: f64,
    trial: &Field,
    is_sheet: bool,
) -> Result<Option<PlasticFlow>, Failure> {
    let Composite { weights, interaction, .. } = composite;
    let gram = trial.gram();
    let trial_square =
        weights.deviatoric.dot(&gram.deviatoric.diagonal()) + weights.radial * gram.radial;
    let trial_norm = (1.5 * trial_square).sqrt();
    let curve = hardening.at(peeq);
    let onset = curve.after(LEAST_STRAIN);
    if trial_norm <= onset.stress * (1.0 + YIELD_MARGIN) {
        return Ok(None); // [44, 83]
    }

    let thinning = |lambda: f64, resolvent: &Operator| {
        if is_sheet {
            Thinning::new(composite, trial, &gram, lambda, resolvent)
        } else {
            Thinning { thickening: 0.0, gram, relief: 0.0 }
        }
    };
    let resisted = interaction.after(&gram);
    let relief = thinning(0.0, &Operator::IDENTITY).relief;
    let stiffness = 1.5 * (weights.inner(interaction, &gram) - relief) / trial_square;
    let slope = if peeq > 0.0 { onset.slope } else { 0.0 };
    // Where nothing resists at first, as in hydrostatic flow round a fluid, the bracket takes over.
    let mut dp = ((trial_norm - onset.stress) / (stiffness + slope)).clamp(2.0 * LEAST_STRAIN, 1e6);
    // Unequal stiffnesses of the fields bend the fall of the norm, which is straight for one field.
    let spread = 2.25 * weights.inner(interaction, &resisted) / trial_square - stiffness.powi(2);
    let bend = 1.5 * spread * dp / (onset.stress * (stiffness + slope));
    if !is_sheet && (0.0..MOST_BEND).contains(&bend) {
        dp *= 1.0 + bend;
    }
    let onset_residual = onset.stress / trial_norm - 1.0;
    let (mut low, mut high) = (LEAST_STRAIN, f64::INFINITY);
    for _ in 0..MAX_ITERATIONS {
        let flow = curve.after(dp);
        let lambda = 1.5 * dp / flow.stress;
        let lambda_slope = (1.5 - lambda * flow.slope) / flow.stress;
        let resolvent = composite.resolvent(lambda);
        let Thinning { thickening, gram, relief } = thinning(lambda, &resolvent);
        // S and A commute and are self-adjoint, so the norms of ξ need only the trial's products.
        let squared = resolvent.after(&resolvent);
        let norm = (1.5 * weights.inner(&squared, &gram)).sqrt();
        // J = <Sξ, Aξ> is -½ d<ξ, ξ>/dλ.
        let resisted = if is_sheet { interaction.after(&gram) } else { resisted };
        let decay = weights.inner(&squared.after(&resolvent), &resisted);
        let residual = flow.stress / norm - 1.0;
        *(if residual < 0.0 { &mut low } else { &mut high }) = dp;
        if residual.abs() < TOLERANCE || high - low <= 1e-15 * low {
            let resistance = 2.0 * flow.stress * flow.slope + 3.0 * lambda_slope * decay;
            let softening = 3.0 * lambda_slope / (composite.matrix_fraction * resistance);
            let force = if is_sheet {
                resolvent.apply(&composite.driven(trial, (thickening * sheet::NORMAL).into()))
            } else {
                resolvent.apply(trial)
            };
            return Ok(Some(PlasticFlow {
                dp,
                yield_stress: flow.stress,
                thickening,
                lambda,
                resolvent,
                force,
                softening,
            }));
        }
        if residual.is_nan() {
            return Err(Failure::NotFinite);
        }
        let residual_slope = (flow.slope
            + 1.5 * lambda_slope * (decay - relief) * flow.stress / (norm * norm))
            / norm;
        let mut next = dp - residual / residual_slope;
        if next < 0.5 * dp {
            // Newton's step in logarithms, which absorbs the infinite slope of p^n.
            let gain = residual - onset_residual;
            next = dp * (-onset_residual / gain).powf(gain / (dp * residual_slope));
        }
        dp = if low < next && next < high {
            next
        } else if high.is_finite() {
            (low * high).sqrt()
        } else {
            4.0 * dp
        };
    }
    Err(Failure::NoConvergence)
}

impl PlasticFlow {
    /// The increment of the plastic strain field.
    #[inline(always)]
    pub fn slip(&self) -> Field {
        self.force.scaled(self.lambda)
    }

    /// The consistent tangent, which is symmetric.
    #[inline(always)]
    pub fn tangent(&self, composite: &Composite) -> Tangent {
        let Composite { weights, loading, effective, .. } = composite;
        let flowing = composite.matrix_fraction * self.lambda;
        let weighted = weights.deviatoric.component_mul(&loading.deviatoric);
        let shear_lost =
            0.5 * flowing * weighted.dot(&(self.resolvent.deviatoric * loading.deviatoric));
        let bulk_lost = flowing * weights.radial * loading.radial.powi(2) * self.resolvent.radial;
        let normal = composite.relaxation(&self.resolvent.apply(&self.force));
        let mut tangent =
            Tangent::isotropic(effective.bulk - bulk_lost, effective.shear - shear_lost);
        tangent.add_outer(-self.softening * normal, normal);
        tangent
    }
}
