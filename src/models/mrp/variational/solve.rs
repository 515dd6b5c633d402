//! Finds the multipliers at which every zone is within its yield surface, or flows on it.
//!
//! Each zone makes its own return, and Newton's method corrects for what these returns do to one
//! another. A step that leaves the trust region is damped: it is blended with the one in which each
//! zone relaxes like a von Mises material by itself, which is slow but descends the potential.

use super::coupling::{Coupling, PerUnknown};
use super::network::Relaxation;
use super::surface::{Return, Surface};
use super::trust::{self, Trust};
use crate::numerics::Failure;

/// The relative error of a zone's stress that counts as none.
pub const TOLERANCE: f64 = 1e-9;
/// The error that will do once rounding stops the progress, as it can where the matrix is nearly
/// incompressible. It doubles with each round, up to 1e-5.
const NOISE: f64 = 1e-7;
/// The steps after which the trust region starts afresh. Very few increments take so many.
const ROUND: usize = 24;
const MAX_STEPS: usize = 8 * ROUND;

/// The equations of a plastic increment, and all that their last evaluation found.
pub struct Solver<'a, N> {
    pub network: &'a mut N,
    pub surfaces: &'a [Surface<'a>],
    pub returns: PerUnknown<Return>,
    pub coupling: Coupling,
}

impl<'a, N: Relaxation> Solver<'a, N> {
    #[inline(always)]
    pub fn new(network: &'a mut N, surfaces: &'a [Surface<'a>]) -> Self {
        Self { network, surfaces, returns: PerUnknown::new(), coupling: Coupling::empty() }
    }

    /// Moves `multipliers` from a guess to the solution, and leaves the equations evaluated there.
    #[inline(always)]
    pub fn solve(&mut self, multipliers: &mut [f64]) -> Result<(), Failure> {
        let (mut trust, mut target, mut last_error) =
            (Trust::new(), PerUnknown::new(), f64::INFINITY);
        multipliers.iter().for_each(|_| target.push(0.0));
        let (surfaces, target) = (self.surfaces, &mut target[..multipliers.len()]);
        let mut noise = NOISE;
        for step in 1..=MAX_STEPS {
            self.network.evaluate(multipliers);
            let mut damping = 0.0;
            let error = self.make_returns(multipliers, damping)?;
            if error <= TOLERANCE || (0.5 * last_error..=noise).contains(&error) {
                return Ok(());
            }
            last_error = error;
            let length = loop {
                self.newton_step(multipliers, damping, target);
                let length = trust::length(surfaces, multipliers, target);
                if length <= trust.radius || damping == 1.0 {
                    break length;
                }
                // A damped step is no longer than about the error over the damping.
                damping = (4.0 * damping).max(0.05 * error / trust.radius).min(1.0);
                self.make_returns(multipliers, damping)?;
            };
            trust.advance(surfaces, multipliers, target, length);
            if step % ROUND == 0 {
                trust.restart();
                noise *= 2.0;
            }
        }
        Err(Failure::NoConvergence)
    }

    /// Makes each zone's return, and gives the largest error.
    #[inline(always)]
    fn make_returns(&mut self, multipliers: &[f64], damping: f64) -> Result<f64, Failure> {
        self.returns.clear();
        let mut error = 0.0;
        for (z, &multiplier) in multipliers.iter().enumerate() {
            let (surface, square) = (&self.surfaces[z], self.network.square(z));
            let mut coupling = self.network.coupling(z, z);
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

    /// Sets `target` to the multipliers of the returns, corrected for their coupling.
    #[inline(always)]
    fn newton_step(&mut self, multipliers: &[f64], damping: f64, target: &mut [f64]) {
        let Self { network, returns, coupling, .. } = self;
        let change = |z: usize| returns[z].multiplier - multipliers[z];
        target.fill(0.0);
        coupling.factor(
            target.len(),
            |z| returns[z].stiffness,
            |z, y| {
                let entry = (1.0 - damping) * network.coupling(z, y);
                target[z] -= entry * change(y);
                target[y] -= entry * change(z);
                entry
            },
        );
        coupling.solve(target);
        target.iter_mut().enumerate().for_each(|(z, it)| *it += returns[z].multiplier);
    }
}
