//! From the root of a viscous step to the stress, the state and the tangent.

use super::composite::{Fractions, LEAST_POROSITY};
use super::equations::{Flow, Step};
use super::release::Release;
use super::solve::Solution;
use super::state::State;
use super::tangent::Linearized;
use crate::numerics::{Failure, Moduli, Sym, Tangent};

/// The end of an increment.
#[derive(Clone, Copy, Debug)]
pub struct End {
    pub stress: Sym,
    pub state: State,
    pub moduli: Moduli,
    /// The work that the binder's flow dissipates, and the energy that falling moduli release.
    pub dissipation: f64,
    /// The work that the back stress dissipates, relative to the energy that it stores.
    pub back_stress_loss: f64,
}

impl Step<'_> {
    /// In plane stress `thickness` comes as the strain 33 of the elastic trial, and the flow adds to it.
    #[inline(always)]
    pub fn solve(
        mut self,
        tangent: Option<&mut Tangent>,
        thickness: Option<&mut f64>,
    ) -> Result<End, Failure> {
        let Solution { flow, by_compliance, per_slope } = &match thickness {
            None => self.root()?,
            Some(thickness) => self.root_in_plane_stress(thickness)?,
        };
        let direction = self.shear.direction(&flow.shear);
        let mut end = self.end(flow, direction);
        let release = Release::new(end.stress, self.moduli, end.moduli);
        if let Some(tangent) = tangent {
            let root = Linearized {
                step: &self,
                flow,
                normal: direction,
                by_compliance,
                per_slope: *per_slope,
            };
            *tangent = root.tangent();
            if let Some(release) = &release {
                release.adapt(tangent, root.softening());
            }
        }
        if let Some(Release { factor, .. }) = release {
            end.dissipation += (1.0 - factor * factor) * end.moduli.energy(end.stress);
            end.stress = factor * end.stress;
        }
        Ok(end)
    }

    #[inline]
    fn end(&self, flow: &Flow, normal: Sym) -> End {
        let Flow { shear, growth, .. } = flow;
        let (stress, back_stress) = self.stress(flow, normal);
        let voids = growth.fractions.voids.max(LEAST_POROSITY);
        let fractions = Fractions { voids, ..growth.fractions };
        End {
            stress,
            state: State {
                fractions,
                binder_strain: self.start.binder_strain + flow.binder_strain,
                viscous_strain: self.start.viscous_strain + shear.strain,
                viscous_volume: self.start.viscous_volume + growth.volume,
                back_stress,
            },
            moduli: fractions.homogenized().moduli(self.material.binder),
            dissipation: growth.fractions.binder * flow.binder_stress * flow.binder_strain,
            back_stress_loss: shear.evolution.loss,
        }
    }
}
