//! Finds the multipliers at which every zone is within its yield surface, or flows on it.
//!
//! Each zone makes its own return, and Newton's method corrects for what these returns do to one
//! another. A step that leaves the trust region is damped: it is blended with the one in which each
//! zone relaxes like a von Mises material by itself, which is slow but descends the potential.

use super::coupling::{Coupling, PerUnknown};
use super::network::Network;
use super::surface::{Return, Surface};
use super::trust::{self, Trust};
use crate::models::mrp::algebra::{Matrix, Symmetry, add_outer};
use crate::numerics::Failure;

/// The relative error of a zone's stress that counts as none.
pub const TOLERANCE: f64 = 1e-9;
/// The error that will do once rounding stops the progress, as around cracks.
const NOISE: f64 = 1e-7;
const MAX_STEPS: usize = 200;

/// The equations of a plastic increment, and all that their last evaluation found.
pub struct Solver<'a, A: Symmetry> {
    pub network: Network<'a, A>,
    surfaces: &'a [Surface<'a>],
    /// λ.
    pub multipliers: PerUnknown<f64>,
    pub returns: PerUnknown<Return>,
    coupling: Coupling,
}

impl<'a, A: Symmetry> Solver<'a, A> {
    #[inline(always)]
    pub fn new(network: Network<'a, A>, surfaces: &'a [Surface<'a>]) -> Self {
        let (multipliers, returns) = (PerUnknown::new(), PerUnknown::new());
        Self { network, surfaces, multipliers, returns, coupling: Coupling::empty() }
    }

    /// Starts from `multipliers`, and leaves the equations evaluated at their solution.
    #[inline(always)]
    pub fn solve(&mut self) -> Result<(), Failure> {
        let (mut trust, mut target, mut last_error) =
            (Trust::new(), PerUnknown::new(), f64::INFINITY);
        for _ in 0..MAX_STEPS {
            self.network.evaluate(&self.multipliers);
            let error = self.make_returns(0.0)?;
            if error <= TOLERANCE || (0.5 * last_error..=NOISE).contains(&error) {
                return Ok(());
            }
            last_error = error;
            let mut damping = 0.0;
            let length = loop {
                self.newton_step(damping, &mut target);
                let length = trust::length(self.surfaces, &self.multipliers, &target);
                if length <= trust.radius || damping == 1.0 {
                    break length;
                }
                // A damped step is no longer than about the error over the damping.
                damping = (4.0 * damping).max(0.05 * error / trust.radius).min(1.0);
                self.make_returns(damping)?;
            };
            trust.advance(self.surfaces, &mut self.multipliers, &target, length);
        }
        Err(Failure::NoConvergence)
    }

    /// Makes each zone's return, and gives the largest error.
    #[inline(always)]
    fn make_returns(&mut self, damping: f64) -> Result<f64, Failure> {
        self.returns.clear();
        let mut error = 0.0;
        for (z, (surface, &multiplier)) in self.surfaces.iter().zip(&self.multipliers).enumerate() {
            let (square, mut coupling) =
                (self.network.dashpots[z].square, self.network.coupling(z, z));
            if damping > 0.0 {
                let alone = square * surface.modulus / (1.0 + surface.modulus * multiplier);
                coupling += damping * (alone - coupling);
            }
            let own = surface.radial_return(multiplier, square, coupling)?;
            error = own.error.max(error);
            self.returns.push(own);
        }
        Ok(error)
    }

    /// The multipliers of the returns, corrected for their coupling.
    #[inline(always)]
    fn newton_step(&mut self, damping: f64, target: &mut PerUnknown<f64>) {
        let Self { network, multipliers, returns, coupling, .. } = self;
        target.clear();
        returns.iter().for_each(|_| target.push(0.0));
        let change = |z: usize| returns[z].multiplier - multipliers[z];
        coupling.factor(returns.iter().map(|it| it.stiffness), |z, y| {
            let entry = (1.0 - damping) * network.coupling(z, y);
            target[z] -= entry * change(y);
            target[y] -= entry * change(z);
            entry
        });
        coupling.solve(target);
        target
            .iter_mut()
            .zip(&*returns)
            .for_each(|(correction, own)| *correction += own.multiplier);
    }

    /// ∂Σ/∂ΔE at the solution: A - g H⁻¹ gᵀ, over the zones that flow.
    #[inline(always)]
    pub fn tangent(&mut self) -> Matrix {
        let Self { network, returns, coupling, .. } = self;
        coupling.factor(returns.iter().map(|it| it.stiffness), |z, y| network.coupling(z, y));
        let mut slopes = PerUnknown::new();
        (0..returns.len()).for_each(|z| slopes.push(network.stress_slope(z)));
        coupling.forward(&mut slopes);
        let mut tangent = network.stiffness.matrix();
        for (slope, compliance) in slopes.iter().zip(&coupling.compliances) {
            add_outer(&mut tangent, &(-compliance * slope), slope);
        }
        tangent
    }
}
