//! Plane stress: the thickness strain as one more unknown of Newton's method.

use super::coupling::PerUnknown;
use super::network::{Network, Relaxation};
use super::solve::Solver;
use super::surface::Surface;
use crate::models::mrp::algebra::{Algebra, Vector, dot};
use crate::numerics::Failure;

/// A network whose strain 33 changes with the multipliers, so that its stress 33 stays zero.
struct PlaneStressNetwork<'a, N> {
    network: &'a mut N,
    /// The unit strain 33.
    normal: &'a Vector,
    /// The strain 33 that has been added to the network.
    applied: f64,
    /// -Σ_33/A_3333: the further strain 33 that would cancel the stress 33 of the last evaluation.
    remaining: f64,
    /// One over A_3333.
    compliance: f64,
    /// Each multiplier of the last evaluation, with the component 33 of its g.
    slopes: PerUnknown<(f64, f64)>,
}

/// Brings `multipliers` and the strain of `network` to plane stress. Gives what the flow has added
/// to the strain 33.
#[inline(always)]
pub fn solve(
    network: &mut impl Network,
    normal: &Vector,
    surfaces: &[Surface],
    multipliers: &mut [f64],
) -> Result<f64, Failure> {
    let mut constrained = PlaneStressNetwork {
        network,
        normal,
        applied: 0.0,
        remaining: 0.0,
        compliance: 0.0,
        slopes: PerUnknown::new(),
    };
    // The squares are corrected only to first order, so most of the strain 33 is added before them.
    constrained.evaluate_network(multipliers);
    Solver::new(&mut constrained, surfaces).solve(multipliers)?;
    constrained.network.strain(&(constrained.remaining * normal));
    Ok(constrained.applied + constrained.remaining)
}

impl<N: Network> PlaneStressNetwork<'_, N> {
    #[inline(always)]
    fn evaluate_network(&mut self, multipliers: &[f64]) {
        self.network.evaluate(multipliers);
        self.compliance = 1.0 / self.network.stiffness().square(self.normal);
        self.remaining = -self.compliance * dot(&self.network.stress(), self.normal);
    }
}

impl<N: Network> Relaxation for PlaneStressNetwork<'_, N> {
    #[inline(always)]
    fn evaluate(&mut self, multipliers: &[f64]) {
        let moves =
            self.slopes.iter().zip(multipliers).map(|((last, slope), it)| slope * (it - last));
        let change = self.remaining - self.compliance * moves.sum::<f64>();
        self.network.strain(&(change * self.normal));
        self.applied += change;

        self.evaluate_network(multipliers);
        self.slopes.clear();
        for (z, &multiplier) in multipliers.iter().enumerate() {
            self.slopes.push((multiplier, dot(&self.network.stress_slope(z), self.normal)));
        }
    }

    #[inline(always)]
    fn square(&self, z: usize) -> f64 {
        self.network.square(z) - 2.0 * self.slopes[z].1 * self.remaining
    }

    #[inline(always)]
    fn coupling(&self, z: usize, y: usize) -> f64 {
        self.network.coupling(z, y) - self.compliance * self.slopes[z].1 * self.slopes[y].1
    }
}
