//! The first guess of Δp: a radial return with the stiffness that the fields have as flow sets in.

use super::composite::Composite;
use super::equations::Step;
use super::fields::Operator;

/// The least Δp. It keeps p^n off its infinite slope, and off roots that underflow.
pub const LEAST_STRAIN: f64 = 1e-18;
/// The greatest first guess. Hydrostatic flow round a fluid meets no stiffness at first.
const MOST_STRAIN: f64 = 1e6;
/// The relative size up to which the term of second order improves the guess.
const MOST_CORRECTION: f64 = 0.1;

/// Δp = (N* - Y)/(h + H), with h = -dN/dΔp = 1.5 <ξ*, Aξ*>/<ξ*, ξ*>, for Y and H at the start.
#[inline(always)]
pub fn first_dp(step: &Step, yield_stress: f64, hardening: f64) -> f64 {
    let (Composite { weights, interaction, .. }, trial) = (step.composite, step.trial);
    let decay_loss = step.thickness(0.0, &Operator::IDENTITY).decay_loss;
    let stiffness = 1.5 * (weights.inner(interaction, &trial.gram) - decay_loss) / trial.square;
    let dp = ((trial.norm - yield_stress) / (stiffness + hardening))
        .clamp(2.0 * LEAST_STRAIN, MOST_STRAIN);
    // With one field N falls linearly in Δp. With several it curves, by the variance of their
    // stiffnesses, 2.25 <Aξ*, Aξ*>/<ξ*, ξ*> - h².
    let variance = 2.25 * weights.inner(interaction, &step.interaction_gram) / trial.square
        - stiffness.powi(2);
    let correction = 1.5 * variance * dp / (yield_stress * (stiffness + hardening));
    if !step.is_plane_stress && (0.0..MOST_CORRECTION).contains(&correction) {
        return dp * (1.0 + correction);
    }
    dp
}
