//! Finds the zones' moduli: by Newton's method, with two slower and surer ones behind it.

use super::equations::Flow;
use super::simplicial;
use crate::models::mrp::algebra::{Algebra, Isotropic};
use crate::models::mrp::linear::shapes::LOWEST_LOG_MODULUS;
use crate::models::mrp::zone::{PerZone, Zone};
use crate::numerics::Failure;
use crate::numerics::roots::{Sample, Search};

/// The most Newton steps in a row, in case they only crawl.
const NEWTON_STEPS: usize = 8;
const STEP_LENGTHS: [f64; 4] = [1.0, 0.5, 0.25, 0.125];
/// How often a sweep gives Newton's method a new start.
const SWEEPS: usize = 6;
/// How often a simplicial search then does, each time on a finer grid.
const SEARCHES: i32 = 20;

impl<A: Algebra> Flow<'_, A> {
    /// Finds the moduli, from the guess that `zones` hold, and moves `zones` to the increment's end.
    #[inline]
    pub fn integrate(&mut self, zones: &mut [Zone]) -> Result<(), Failure> {
        for (zone, surface) in zones.iter().zip(self.surfaces) {
            self.outward.push(A::outer(&surface.position, &self.strain) * surface.gain);
            self.log_moduli.push(zone.log_modulus.clamp(LOWEST_LOG_MODULUS, 0.0));
        }
        self.solve()?;
        let pattern_strain = self.localization.patterns.apply(&self.strain);
        for (z, zone) in zones.iter_mut().enumerate() {
            let (share, flow) = (&self.localization.zones[z], &self.returns[z]);
            let stiffness =
                share.concentration.scaled_by(self.composite.elasticity.matrix_stiffness);
            let trial = zone.stress + stiffness.apply(&self.strain);
            zone.stress = Isotropic::new(1.0, 1.0 - flow.relaxation).apply(&trial);
            zone.particle_stress += share.particle_stress.apply(&pattern_strain);
            zone.peeq += flow.plastic_strain;
            zone.log_modulus = self.log_moduli[z];
        }
        Ok(())
    }

    /// Leaves the equations evaluated at their solution.
    #[inline]
    fn solve(&mut self) -> Result<(), Failure> {
        // A step much smaller than the yield strain cannot tell its modulus from rounding.
        let tolerance = 1e-9 + 1e-12 / (self.surfaces[0].gain * self.strain.norm());
        if self.newton(tolerance)? { Ok(()) } else { self.persist(tolerance) }
    }

    #[cold]
    fn persist(&mut self, tolerance: f64) -> Result<(), Failure> {
        for _ in 0..SWEEPS {
            self.sweep(tolerance)?;
            if self.newton(tolerance)? {
                return Ok(());
            }
        }
        // Aligned particles turn a zone's strain as it softens, so that the equations can fold.
        let mut estimate = self.log_moduli.clone();
        for level in 0..SEARCHES {
            simplicial::search(&mut estimate, 0.4_f64.powi(level), |x| {
                self.set(x.iter().copied());
                self.evaluate()?;
                x.iter_mut().zip(&self.returns).for_each(|(x, flow)| *x -= flow.log_modulus);
                Ok(())
            })?;
            self.set(estimate.iter().copied());
            if self.newton(tolerance)? {
                return Ok(());
            }
        }
        Err(Failure::NoConvergence)
    }

    #[inline]
    fn set(&mut self, log_moduli: impl Iterator<Item = f64>) {
        for (x, new) in self.log_moduli.iter_mut().zip(log_moduli) {
            *x = new.clamp(LOWEST_LOG_MODULUS, 0.0);
        }
    }

    /// Whether damped Newton steps converge. If not, the unknowns are the best that they reached.
    fn newton(&mut self, tolerance: f64) -> Result<bool, Failure> {
        let mut error = self.evaluate()?;
        'steps: for _ in 0..NEWTON_STEPS {
            if error < tolerance {
                break;
            }
            let (mut origin, mut step) = (PerZone::new(), PerZone::new());
            for (z, &x) in self.log_moduli.iter().enumerate() {
                origin.push(x);
                step.push(self.residual(z));
            }
            self.jacobian.solve(&mut step);
            if !step.iter().all(|it| it.is_finite()) {
                break;
            }
            for length in STEP_LENGTHS {
                self.set(origin.iter().zip(&step).map(|(x, step)| x - length * step));
                let next = self.evaluate()?;
                if next <= (1.0 - 0.1 * length) * error {
                    error = next;
                    continue 'steps;
                }
            }
            self.log_moduli.copy_from_slice(&origin);
            break;
        }
        Ok(error < tolerance)
    }

    /// Solves each zone's equation in turn. Its residual always changes sign within the range.
    fn sweep(&mut self, tolerance: f64) -> Result<(), Failure> {
        let (low, high) = (LOWEST_LOG_MODULUS, 0.0);
        let search = Search { low, high, max_step: high - low, tolerance: 0.1 * tolerance };
        for z in 0..self.log_moduli.len() {
            search.rising_root(self.log_moduli[z], |x| {
                self.log_moduli[z] = x;
                self.evaluate()?;
                Ok(Sample { value: self.residual(z), slope: self.jacobian.entry(z, z), detail: () })
            })?;
        }
        Ok(())
    }
}
