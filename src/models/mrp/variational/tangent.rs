//! The consistent tangent of a plastic increment, which is symmetric.

use super::coupling::PerUnknown;
use super::network::Network;
use super::solve::Solver;
use crate::models::mrp::frame::Frame;
use crate::numerics::Tangent;

impl<N: Network> Solver<'_, N> {
    /// ∂Σ/∂ΔE at the solution: A - g H⁻¹ gᵀ, over the zones that flow.
    #[inline(always)]
    pub fn set_tangent(&mut self, frame: Frame, tangent: &mut Tangent) {
        let size = self.surfaces.len();
        let Self { network, returns, coupling, .. } = self;
        coupling.factor(size, |z| returns[z].stiffness, |z, y| network.coupling(z, y));
        let mut slopes = PerUnknown::new();
        for z in 0..size {
            slopes.push(network.stress_slope(z));
        }
        coupling.forward(&mut slopes[..size]);
        *tangent = frame.stiffness(&network.stiffness());
        for z in 0..size {
            let slope = frame.tensor(&slopes[z]);
            tangent.add_outer(-coupling.compliances[z] * slope, slope);
        }
    }
}
