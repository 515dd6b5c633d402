//! Plane stress, as a short sequence of returns in a solid.
//!
//! In a solid, elasticity leaves the stress σ_tr - 3G Δp: a straight line. In plane stress it is a
//! curve. Each iteration replaces that curve by its tangent, which is the line of an
//! [equivalent solid](crate::numerics::plane_stress::EquivalentSolid), and solves for that solid.

use super::equations::{Flow, Loading};
use super::tangent::slope_with_other_modulus;
use crate::numerics::Failure;
use crate::numerics::plane_stress::{PlaneStress, TOLERANCE};

/// The iteration converges quadratically.
const MAX_ITERATIONS: usize = 6;

/// The flow that `solve` finds for a solid, or with a `curve` the flow in plane stress.
///
/// The first tangent is taken where the stress is the flow stress `onset`, or that at the start if
/// it is greater. Each later one is taken at the last answer.
#[inline(always)]
pub fn returned(
    loading: &Loading,
    curve: Option<&PlaneStress>,
    onset: f64,
    mut solve: impl FnMut(&Loading) -> Result<Option<Flow>, Failure>,
) -> Result<Option<Flow>, Failure> {
    let mut solid = *loading;
    let mut equivalent = curve
        .map(|it| it.equivalent_solid(it.estimated_overstress_ratio(onset.max(loading.start))));
    for _ in 0..MAX_ITERATIONS {
        if let Some(equivalent) = equivalent {
            (solid.trial, solid.shear) = (equivalent.trial, equivalent.shear);
        }
        let flow = solve(&solid)?;
        let Some(curve) = curve else { return Ok(flow) };
        let (mises, strain) = flow.map_or((solid.trial, 0.0), |it| (it.mises, it.strain));
        let next = curve.equivalent_solid(curve.overstress_ratio(mises, strain));
        if (next.mises - mises).abs() <= TOLERANCE * mises {
            // The tangent is that of three dimensions, so it needs the slope with the true G.
            let slope = |own| slope_with_other_modulus(own, solid.shear, loading.shear);
            return Ok(flow.map(|it| Flow { slope: slope(it.slope), ..it }));
        }
        equivalent = Some(next);
    }
    Err(Failure::NoConvergence)
}
