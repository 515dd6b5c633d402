//! Plane stress: the thickness strain as a second unknown of the viscous step.

use super::equations::{BY_COMPLIANCE, Cause, Effect, MOST_GROWTH, NO_CAUSE, Solution, Step};
use super::voids;
use crate::numerics::{Failure, Moduli, series, sheet};

/// The most evaluations for a sheet. It is a shortcut for short increments, and may give up.
const SHEET_ITERATIONS: usize = 6;

impl Step<'_> {
    /// Solves F = σ33 = 0 for t and the strain 33 by Newton's method, where that is easy.
    #[inline(never)]
    pub fn root_of_sheet(&mut self, thickness: &mut f64) -> Result<Solution, Failure> {
        let Moduli { bulk, shear } = self.moduli;
        let mut thicken = |step: &mut Self, strain: f64| {
            step.trial = step.trial.thickened(step.moduli, strain);
            step.shear = step.shear.with_deviator(step.trial.deviator, step.trial.mean.abs());
            *thickness += strain;
        };
        thicken(self, self.first_thickening());
        let mut compliance = self.guess().exp() / self.composite.shear_factor;
        for _ in 0..SHEET_ITERATIONS {
            if !compliance.is_normal()
                || self
                    .material
                    .dewetting
                    .felt(self.start.viscous_strain, self.shear.reach())
                    .is_some()
            {
                break;
            }
            self.felt = None;
            let flow = self.flow(compliance)?;
            let by_compliance = self.vary(&flow, BY_COMPLIANCE);
            let normal = self.shear.direction(&flow.shear);
            let stress = self.stress(&flow, normal).0;
            if flow.residual.value.abs() <= self.tolerance()
                && stress[2].powi(2) <= sheet::TOLERANCE.powi(2) * stress.dot(stress)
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
            let pull = |effect: &Effect| by_strain[2] * effect.strain + effect.mean;
            let direct =
                4.0 / 3.0 * shear * (1.0 - returned) + 2.0 / 3.0 * returned * normal[2] * resolved;
            let (by_t, by_u) = (pull(&by_compliance), direct + pull(&by_thickness));
            let per_determinant =
                1.0 / (by_compliance.residual * by_u - by_thickness.residual * by_t);
            let change =
                (by_thickness.residual * stress[2] - by_u * flow.residual.value) * per_determinant;
            compliance *= if change.abs() < 1.0 { series::exp(change) } else { f64::NAN };
            thicken(
                self,
                (by_t * flow.residual.value - by_compliance.residual * stress[2]) * per_determinant,
            );
        }
        Err(Failure::NoConvergence)
    }

    /// The strain 33 that keeps σ33 at zero, if the composite flows as it does at the start.
    #[inline(always)]
    fn first_thickening(&self) -> f64 {
        let Moduli { bulk, shear } = self.moduli;
        let compliance = self.creep.first_compliance() / self.composite.shear_factor;
        let returned = 3.0 * shear * compliance / (1.0 + compliance * self.shear.stiffness);
        let kept = 1.0 / (1.0 + bulk * voids::fluidity(self.start.fractions.voids, compliance));
        let relieved = returned * (self.trial.deviator[2] - self.shear.back_stress[2])
            + (1.0 - kept) * self.trial.mean;
        relieved / (4.0 / 3.0 * shear * (1.0 - returned) + bulk * kept)
    }
}
