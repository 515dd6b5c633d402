//! The linear network at given multipliers: its stresses, and their derivatives by the multipliers.
//!
//! The multipliers are in this order: each family's coating, followed by its particles if they can
//! yield, and last the remaining matrix.

use crate::models::mrp::algebra::{Algebra, Vector};
use crate::models::mrp::zone::Zone;

/// What the multipliers do to the zones over one increment. All else is as of the last evaluation.
pub trait Relaxation {
    fn evaluate(&mut self, multipliers: &[f64]);

    /// v_z q_z.
    fn square(&self, z: usize) -> f64;

    /// H_zy = -½ v_z ∂q_z/∂λ_y for y ≤ z. It is symmetric and positive semi-definite.
    fn coupling(&self, z: usize, y: usize) -> f64;
}

/// The whole network.
pub trait Network: Relaxation {
    /// Adds to ΔE, from the next evaluation on.
    fn strain(&mut self, strain: &Vector);

    /// Σ.
    fn stress(&self) -> Vector;

    /// A = ∂Σ/∂ΔE.
    fn stiffness(&self) -> impl Algebra;

    /// g_z = ∂Σ/∂λ_z, which is also -½ v_z ∂q_z/∂ΔE.
    fn stress_slope(&self, z: usize) -> Vector;

    /// Gives each zone and its particles their stress.
    fn set_stresses(&self, zones: &mut [Zone]);
}
