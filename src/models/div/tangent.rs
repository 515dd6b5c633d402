//! The consistent tangent of a plastic increment, which is symmetric.

use super::composite::Composite;
use super::equations::Iterate;
use super::solve::Solution;
use crate::numerics::Tangent;

/// The derivative of [74]: an isotropic part at a fixed λ, less 3λ'/(m (2YH + 3λ'J)) n⊗n for the
/// change of λ, with n = m B(Sξ).
#[inline(always)]
pub fn consistent(composite: &Composite, Solution { root, force }: &Solution) -> Tangent {
    let Composite { weights, loading, effective, matrix_fraction, .. } = composite;
    let Iterate { flow, lambda, lambda_slope, resolvent, decay, .. } = root;
    let flowing = matrix_fraction * lambda;
    let weighted = weights.deviatoric.component_mul(&loading.deviatoric);
    let shear_lost = 0.5 * flowing * weighted.dot(&(resolvent.deviatoric * loading.deviatoric));
    let bulk_lost = flowing * weights.radial * loading.radial.powi(2) * resolvent.radial;
    let mut tangent = Tangent::isotropic(effective.bulk - bulk_lost, effective.shear - shear_lost);

    let resistance = 2.0 * flow.stress * flow.slope + 3.0 * lambda_slope * decay;
    let softening = 3.0 * lambda_slope / (matrix_fraction * resistance);
    let normal = composite.relaxation(&resolvent.apply(force));
    tangent.add_outer(-softening * normal, normal);
    tangent
}
