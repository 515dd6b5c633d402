//! The consistent tangent, from the Jacobian at the root.
//!
//! The trial's q enters R_5 alone, and its p enters R_6 alone. A change of either therefore moves
//! the unknowns along one column of the inverse Jacobian. [`Trial::tangent`] makes the fourth-order
//! tensor of the four derivatives that follow.

use super::dual::{Dual, FLOW, LOAD, PROBABILITY};
use super::equations::Invariants;
use super::residuals::{Evaluation, solid_return};
use super::step::InverseJacobian;
use crate::numerics::Moduli;
use crate::numerics::radial::{Sensitivity, Trial};

/// ∂(q, p)/∂(q_trial, p_trial), from ∂R_5/∂q_trial = -1/q_trial and ∂R_6/∂p_trial = -(dΦ/dΣ)/q.
#[inline(always)]
pub fn sensitivity(
    moduli: Moduli,
    trial: &Trial,
    mises: f64,
    at: &Evaluation,
    inverse: &InverseJacobian,
) -> Sensitivity {
    let by_mises = inverse.raising(LOAD, 1.0 / trial.mises);
    let by_mean = inverse.raising(PROBABILITY, at.probability_slope / mises);
    Sensitivity {
        q_q: at.mises.change(&by_mises),
        q_p: at.mises.change(&by_mean),
        p_q: -moduli.bulk * at.dilatation.change(&by_mises),
        p_p: 1.0 - moduli.bulk * at.dilatation.change(&by_mean),
    }
}

/// The inverse Jacobian of a solid at a root that was found in plane stress. `trial` includes the
/// thickness strain.
#[inline(always)]
pub fn inverse_in_solid(moduli: Moduli, trial: &Trial, at: &Evaluation) -> Option<InverseJacobian> {
    let Evaluation { mises, strain, trip_strain, dilatation, .. } = *at;
    let end = Invariants { mises, strain: strain + trip_strain, dilatation };
    let (return_residual, triaxiality) = solid_return(moduli, trial, &end);
    // Only the slopes of R_6 = P - Φ are needed.
    let probability_residual =
        Dual::along(PROBABILITY, 0.0, 1.0) - triaxiality.chain(0.0, at.probability_slope);
    InverseJacobian::new(&[at.residuals[FLOW], return_residual, probability_residual])
}
