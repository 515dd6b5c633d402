//! One increment, under the tangent and under the secant linearization.

use super::composite::Composite;
use super::equations::Flow;
use super::onset::Onset;
use super::surface::Surface;
use crate::declare::Change;
use crate::models::mrp::algebra::{Algebra, Vector, deviator};
use crate::models::mrp::linear::Elasticity;
use crate::models::mrp::scheme::{Outcome, Scheme, Step, TangentOut};
use crate::models::mrp::zone::{PerZone, Zone};
use crate::models::voids;
use crate::numerics::Failure;

/// The stress of the composite and its elastic energy.
#[derive(Clone, Copy, Debug)]
struct Level {
    stress: Vector,
    energy: f64,
}

impl Level {
    /// The work that is not stored is dissipated, by the trapezoidal rule. A mean-field estimate of
    /// it can fall slightly below zero, which dissipation must not.
    #[inline]
    fn flows_to(&self, end: Self, strain: &Vector) -> Outcome {
        let lost = 0.5 * (self.stress + end.stress).dot(strain) - (end.energy - self.energy);
        Outcome {
            stress: end.stress,
            elastic_energy: end.energy,
            plastic_work: lost.max(0.0),
            elastic: false,
        }
    }
}

impl<A: Algebra> Scheme for Composite<'_, A> {
    type Algebra = A;
    const SYMMETRIC: bool = false;
    const WARNING: Option<&'static str> = Some(
        "the linearizations `tangent` and `secant` are for monotonic, proportional loading only; \
         where a point unloads, turns or vibrates, their stress can be wrong severalfold. Set \
         linearization = \"variational\"",
    );
    const VOID_WARNING: &'static str = voids::RIGID_UNDER_PRESSURE;

    #[inline]
    fn elasticity(&self) -> &Elasticity<A> {
        &self.elasticity
    }

    fn apply_temperature_change(&self, zones: &mut [Zone], change: &Change) {
        self.change_moduli(zones, change);
    }

    #[inline]
    fn integrate(
        &self,
        zones: &mut [Zone],
        step: Step,
        wanted: TangentOut,
    ) -> Result<Outcome, Failure> {
        if let Some(strain) = step.initial_strain {
            self.elasticity.strain(zones, strain);
        }
        match step.total_strain {
            Some(total) => self.secant(zones, total, step.strain, wanted),
            None => self.incremental(zones, step.strain, wanted),
        }
    }
}

impl<A: Algebra> Composite<'_, A> {
    #[inline]
    fn level(&self, zones: &[Zone]) -> Level {
        let stress = self.elasticity.mean_stress(zones);
        Level { stress, energy: self.elastic_energy(zones, &stress) }
    }

    /// The tangent linearization [13, 20]: elastic until the first zone yields, then plastic.
    #[inline]
    fn incremental(
        &self,
        zones: &mut [Zone],
        strain: &Vector,
        wanted: TangentOut,
    ) -> Result<Outcome, Failure> {
        let mut surfaces = PerZone::new();
        for zone in zones.iter_mut() {
            surfaces.push(self.surface_around(zone)?);
        }
        let Some(onset) = Onset::find(&self.elasticity.regions, &surfaces, strain) else {
            return Ok(self.elastic(zones, strain));
        };
        if onset.time > 0.0 {
            let elastic = onset.time * strain;
            self.elasticity.strain(zones, &elastic);
            for (surface, region) in surfaces.iter_mut().zip(&self.elasticity.regions) {
                surface.advance(&surface.step(region.concentration.apply(&elastic)));
            }
        }
        let (start, remaining) = (self.level(zones), (1.0 - onset.time) * strain);
        self.plastic(zones, &surfaces, remaining, &onset, wanted)?;
        let end = self.level(zones);
        Ok(start.flows_to(end, &remaining))
    }

    /// The secant linearization [13, 16, 17]: one plastic step from the virgin state.
    fn secant(
        &self,
        zones: &mut [Zone],
        total: &Vector,
        strain: &Vector,
        wanted: TangentOut,
    ) -> Result<Outcome, Failure> {
        let start = self.level(zones);
        let virgin = self.surface_around(&mut Zone::default())?;
        let mut surfaces = PerZone::new();
        for zone in zones.iter_mut() {
            *zone = Zone { log_modulus: zone.log_modulus, ..Zone::default() };
            surfaces.push(virgin);
        }
        if Onset::find(&self.elasticity.regions, &surfaces, total).is_none() {
            return Ok(self.elastic(zones, total));
        }
        self.plastic(zones, &surfaces, *total, &Onset::default(), wanted)?;
        let end = self.level(zones);
        Ok(start.flows_to(end, strain))
    }

    #[inline]
    fn elastic(&self, zones: &mut [Zone], strain: &Vector) -> Outcome {
        // Hosts begin an increment with no strain at all, which must not cost the next its guess.
        if *strain != Vector::zeros() {
            self.elasticity.strain(zones, strain);
            zones.iter_mut().for_each(|zone| zone.log_modulus = 0.0);
        }
        let Level { stress, energy } = self.level(zones);
        Outcome { stress, elastic_energy: energy, plastic_work: 0.0, elastic: true }
    }

    #[inline(never)]
    fn plastic(
        &self,
        zones: &mut [Zone],
        surfaces: &[Surface],
        strain: Vector,
        onset: &Onset,
        wanted: TangentOut,
    ) -> Result<(), Failure> {
        let mut flow = Flow::new(self, surfaces, strain);
        flow.integrate(zones)?;
        if let Some((frame, tangent)) = wanted {
            *tangent = frame.tangent(&flow.tangent(onset));
        }
        Ok(())
    }

    /// The yield surface of a zone. An initial stress may lie outside, and then returns to it.
    #[inline]
    fn surface_around(&self, zone: &mut Zone) -> Result<Surface<'_>, Failure> {
        let Composite { hardening, matrix, .. } = self;
        let surface = Surface::new(hardening.at(zone.peeq), matrix.shear, &zone.stress);
        if surface.room >= 0.0 {
            return Ok(surface);
        }
        let Surface { curve, room, .. } = surface;
        let trial = curve.stress * (1.0 - room).sqrt();
        let (plastic_strain, flow) =
            curve.radial_return(3.0 * matrix.shear, trial - curve.stress)?;
        zone.stress -= (1.0 - flow.stress / trial) * deviator(zone.stress);
        zone.peeq += plastic_strain;
        let returned = Surface::new(hardening.at(zone.peeq), matrix.shear, &zone.stress);
        Ok(Surface { room: 0.0, ..returned })
    }
}
