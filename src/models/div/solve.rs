//! The yield check, and the root of r(Δp) by Newton's method within a bracket.

use super::composite::Composite;
use super::equations::{Iterate, Step, Trial};
use super::fields::Field;
use super::guess::{LEAST_STRAIN, first_dp};
use crate::numerics::{Failure, FlowLaw};

/// The overstress, relative to the yield stress, that still counts as elastic.
const YIELD_MARGIN: f64 = 1e-10;
const TOLERANCE: f64 = 1e-12;
const MAX_ITERATIONS: usize = 100;

/// The matrix at the end of a plastic increment.
#[derive(Clone, Copy, Debug)]
pub struct Solution {
    pub root: Iterate,
    /// ξ.
    pub force: Field,
}

impl Solution {
    /// Δq = λ ξ [37, 43].
    #[inline(always)]
    pub fn plastic_increment(&self) -> Field {
        self.force.scaled(self.root.lambda)
    }
}

/// The return from the trial driving force ξ*; `None` if the increment is elastic.
#[inline(always)]
pub fn plastic_step(
    composite: &Composite,
    hardening: &FlowLaw,
    peeq: f64,
    trial_force: &Field,
    is_plane_stress: bool,
) -> Result<Option<Solution>, Failure> {
    let trial = Trial::new(composite, trial_force);
    let curve = hardening.at(peeq);
    let onset = curve.after(LEAST_STRAIN);
    if trial.norm <= onset.stress * (1.0 + YIELD_MARGIN) {
        return Ok(None);
    }
    let step = Step::new(composite, &curve, &trial, is_plane_stress);
    // At p = 0 the slope of p^n is infinite, and would make the guess useless.
    let mut dp = first_dp(&step, onset.stress, if peeq > 0.0 { onset.slope } else { 0.0 });
    let onset_residual = onset.stress / trial.norm - 1.0;
    let (mut low, mut high) = (LEAST_STRAIN, f64::INFINITY);
    for _ in 0..MAX_ITERATIONS {
        let iterate = step.evaluate(dp);
        let residual = iterate.residual();
        *(if residual < 0.0 { &mut low } else { &mut high }) = dp;
        if residual.abs() < TOLERANCE || high - low <= 1e-15 * low {
            return Ok(Some(Solution { root: iterate, force: step.driving_force(&iterate) }));
        }
        if residual.is_nan() {
            return Err(Failure::NotFinite);
        }
        dp = match newton_step(&iterate, onset_residual) {
            next if low < next && next < high => next,
            _ if high.is_finite() => (low * high).sqrt(),
            _ => 4.0 * dp,
        };
    }
    Err(Failure::NoConvergence)
}

/// The next Δp. A step to below half of it is taken in ln Δp and ln(r - r(0)) instead, in which
/// the infinite slope of p^n is a straight line.
#[inline(always)]
fn newton_step(iterate: &Iterate, onset_residual: f64) -> f64 {
    let (dp, residual, slope) = (iterate.dp, iterate.residual(), iterate.residual_slope());
    let next = dp - residual / slope;
    if next < 0.5 * dp {
        let gain = residual - onset_residual;
        return dp * (-onset_residual / gain).powf(gain / (dp * slope));
    }
    next
}
