//! Plane stress: the strain 33 as a second unknown u of the viscous step, and σ33 as its residual.

use super::equations::{BY_COMPLIANCE, Cause, Effect, NO_CAUSE, Step};
use super::solve::{MOST_GROWTH, Solution};
use crate::numerics::fast::series;
use crate::numerics::{Failure, Moduli, plane_stress};

/// This is a shortcut for short increments. Past so many evaluations the caller iterates instead.
const MAX_ITERATIONS: usize = 6;

impl Step<'_> {
    /// Solves F = σ33 = 0 for t and u by Newton's method. It gives up wherever ω is below 1.
    #[inline(never)]
    pub fn root_in_plane_stress(&mut self, thickness: &mut f64) -> Result<Solution, Failure> {
        let Moduli { bulk, shear } = self.moduli;
        let mut add_strain = |step: &mut Self, strain: f64| {
            step.trial = step.trial.thickened(step.moduli, strain);
            step.shear = step.shear.with_deviator(step.trial.deviator, step.trial.mean.abs());
            *thickness += strain;
        };
        add_strain(self, self.guess_thickness());
        let mut compliance = self.guess().exp() / self.composite.shear_factor;
        for _ in 0..MAX_ITERATIONS {
            if !compliance.is_normal()
                || self
                    .material
                    .dewetting
                    .implicit_share(self.start.viscous_strain, self.shear.strain_bound())
                    .is_some()
            {
                break;
            }
            self.implicit_share = None;
            let flow = self.flow(compliance)?;
            let by_compliance = self.vary(&flow, BY_COMPLIANCE);
            let normal = self.shear.direction(&flow.shear);
            let stress = self.stress(&flow, normal).0;
            if flow.residual.value.abs() <= self.tolerance()
                && stress[2].powi(2) <= plane_stress::TOLERANCE.powi(2) * stress.dot(stress)
                && flow.growth.volume <= MOST_GROWTH
            {
                return Ok(Solution {
                    flow,
                    by_compliance,
                    per_slope: 1.0 / by_compliance.residual,
                });
            }
            let resolved = 2.0 * shear * normal[2];
            let by_thickness = self.vary(&flow, Cause { trial_mean: bulk, resolved, ..NO_CAUSE });
            let (returned, by_strain) = self.deviator_slopes(&flow, normal);
            // The change of σ33 through y and p, and its change with u at a fixed y and p.
            let through_flow = |effect: &Effect| by_strain[2] * effect.strain + effect.mean;
            let direct =
                4.0 / 3.0 * shear * (1.0 - returned) + 2.0 / 3.0 * returned * normal[2] * resolved;
            let (by_t, by_u) = (through_flow(&by_compliance), direct + through_flow(&by_thickness));
            let per_determinant =
                1.0 / (by_compliance.residual * by_u - by_thickness.residual * by_t);
            let change =
                (by_thickness.residual * stress[2] - by_u * flow.residual.value) * per_determinant;
            compliance *= if change.abs() < 1.0 { series::exp(change) } else { f64::NAN };
            add_strain(
                self,
                (by_t * flow.residual.value - by_compliance.residual * stress[2]) * per_determinant,
            );
        }
        Err(Failure::NoConvergence)
    }
}
