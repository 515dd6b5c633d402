//! One increment: an elastic trial, and the flow of the zones that it overstresses.

use super::composite::Composite;
use super::coupling::PerUnknown;
use super::equations::Phases;
use super::guess;
use super::modes::Modal;
use super::network::Network;
use super::plane_stress;
use super::solve::{Solver, TOLERANCE};
use super::surface::Surface;
use super::temperature::apply_temperature_change;
use super::tree::Tree;
use crate::declare::Change;
use crate::models::mrp::algebra::{Algebra, Symmetry, Vector, deviator};
use crate::models::mrp::linear::Elasticity;
use crate::models::mrp::scheme::{Outcome, PlaneStress, Scheme, Step, TangentOut};
use crate::models::mrp::zone::{LEAST_VOLUME, Zone};
use crate::models::voids;
use crate::numerics::Failure;
use crate::numerics::plane_stress::NORMAL;

impl<A: Symmetry, const SIMPLE: bool> Scheme for Composite<'_, A, SIMPLE> {
    type Algebra = A;
    const SIMPLE: bool = SIMPLE;
    const SOLVES_PLANE_STRESS: bool = true;
    const SYMMETRIC: bool = true;
    const WARNING: Option<&'static str> = None;
    const VOID_WARNING: &'static str = voids::ROUGH_UNDER_PRESSURE;

    #[inline]
    fn elasticity(&self) -> &Elasticity<A> {
        &self.elasticity
    }

    #[inline(always)]
    fn apply_temperature_change(&self, zones: &mut [Zone], change: &Change) {
        apply_temperature_change(self, zones, change);
    }

    #[inline(always)]
    fn integrate(
        &self,
        zones: &mut [Zone],
        step: Step,
        wanted: TangentOut,
    ) -> Result<Outcome, Failure> {
        let mut surfaces = PerUnknown::new();
        self.find_surfaces(zones, &mut surfaces);
        // The end depends only on the elastic trial, so an initial stress is just more strain.
        let strain = step.initial_strain.map_or(*step.strain, |initial| initial + step.strain);
        self.elasticity.strain(zones, &strain);
        let mut stresses = self.outer_stresses(zones);
        let (elastic, mut plastic_work) = (self.is_within(&surfaces, zones, &stresses), 0.0);
        if !elastic {
            plastic_work = self.flow(&step, &surfaces, &strain, zones, wanted)?;
            stresses = self.outer_stresses(zones);
        } else if *step.strain != Vector::zeros() {
            // Hosts begin an increment with no strain at all, which must not cost the next its guess.
            zones.iter_mut().for_each(|zone| zone.log_modulus = 0.0);
        }
        for (zone, pattern) in zones.iter_mut().zip(self.patterns()) {
            // A coating too thin to count never yields, so that its stress would mean nothing.
            if pattern.volumes.outer < LEAST_VOLUME {
                zone.stress = Vector::zeros();
            }
        }
        let elastic_energy = self.elastic_energy(zones, &stresses);
        Ok(Outcome {
            stress: self.elasticity.mean_stress(zones),
            elastic_energy,
            plastic_work,
            elastic,
        })
    }
}

impl<A: Symmetry, const SIMPLE: bool> Composite<'_, A, SIMPLE> {
    /// The yield surface that goes with each multiplier of the network.
    #[inline(always)]
    fn find_surfaces<'a>(&'a self, zones: &[Zone], surfaces: &mut PerUnknown<Surface<'a>>) {
        let modulus = self.elasticity.matrix_stiffness.0[1];
        for (pattern, zone) in self.patterns().iter().zip(zones) {
            surfaces.push(Surface::new(&self.hardening, zone.peeq, pattern.volumes.outer, modulus));
            if let Some(hardening) = Self::particle_law(pattern) {
                let (volume, modulus) = (pattern.volumes.inner, pattern.stiffnesses.inner.0[1]);
                surfaces.push(Surface::new(hardening, zone.particle_peeq, volume, modulus));
            }
        }
        if let Some(zone) = zones.get(self.patterns().len()) {
            surfaces.push(Surface::new(&self.hardening, zone.peeq, self.shares.inner, modulus));
        }
    }

    /// Whether no zone exceeds yield by more than the last increment's solution may.
    #[inline(always)]
    fn is_within(&self, surfaces: &[Surface], zones: &[Zone], outer: &Phases<Vector>) -> bool {
        let mut surfaces = surfaces.iter();
        let mut bears = |square| surfaces.next().is_none_or(|it| it.bears(square, 2.0 * TOLERANCE));
        let shared = self.contact() * self.constraint.dashpot.square(&outer.difference());
        for (pattern, zone) in self.patterns().iter().zip(zones) {
            let stresses = pattern.stresses(zone);
            let squares = pattern.work(&pattern.flows(&stresses), &stresses);
            if !bears(squares.outer + pattern.dashpot_share * shared)
                || (Self::particle_law(pattern).is_some() && !bears(squares.inner))
            {
                return false;
            }
        }
        bears(self.shares.inner * deviator(outer.inner).norm_squared())
    }

    /// Takes `zones` from the elastic trial to the end. Gives the work of the dashpots.
    #[inline(always)]
    fn flow(
        &self,
        step: &Step,
        surfaces: &[Surface],
        strain: &Vector,
        zones: &mut [Zone],
        wanted: TangentOut,
    ) -> Result<f64, Failure> {
        match self.modes.as_ref().filter(|_| SIMPLE) {
            Some(modes) => self.relax(
                &mut Modal::new(modes, zones),
                step,
                &surfaces[..2],
                &mut zones[..2],
                wanted,
            ),
            None => self.flow_as_tree(step, surfaces, strain, zones, wanted),
        }
    }

    #[inline(never)]
    fn flow_as_tree(
        &self,
        step: &Step,
        surfaces: &[Surface],
        strain: &Vector,
        zones: &mut [Zone],
        wanted: TangentOut,
    ) -> Result<f64, Failure> {
        let count = if SIMPLE { 2 } else { surfaces.len() };
        self.relax(
            &mut Tree::new(self, step.zones, *strain),
            step,
            &surfaces[..count],
            zones,
            wanted,
        )
    }

    #[inline(always)]
    fn relax(
        &self,
        network: &mut impl Network,
        step: &Step,
        surfaces: &[Surface],
        zones: &mut [Zone],
        wanted: TangentOut,
    ) -> Result<f64, Failure> {
        let yields = |z: usize| self.patterns().get(z).and_then(Self::particle_law).is_some();
        // The state keeps a guess for each zone of the matrix, and none for particles.
        let two_shear = self.elasticity.matrix_stiffness.0[1];
        let mut multipliers = PerUnknown::new();
        for (z, zone) in zones.iter().enumerate() {
            let last = guess::multiplier(zone.log_modulus, two_shear);
            let counts = surfaces[multipliers.len()].counts();
            multipliers.push(if counts { last } else { 0.0 });
            if yields(z) {
                multipliers.push(0.0);
            }
        }
        let multipliers = &mut multipliers[..surfaces.len()];
        if let Some(PlaneStress { frame, thickness }) = step.plane_stress {
            let normal = frame.vector(NORMAL);
            let added = plane_stress::solve(network, &normal, surfaces, multipliers)?;
            thickness.set(thickness.get() + added);
        }
        let mut solver = Solver::new(network, surfaces);
        solver.solve(multipliers)?;
        if let Some((frame, tangent)) = wanted {
            solver.set_tangent(frame, tangent);
        }

        solver.network.set_stresses(zones);
        let mut unknown = 0;
        for (z, zone) in zones.iter_mut().enumerate() {
            let flow = &solver.returns[unknown];
            zone.peeq += flow.plastic_strain;
            zone.log_modulus = guess::log_modulus(flow.multiplier, two_shear);
            if yields(z) {
                zone.particle_peeq += solver.returns[unknown + 1].plastic_strain;
            }
            unknown += 1 + usize::from(yields(z));
        }
        // Σ v λ q is Σ v Y Δp within the tolerance, and closes the balance of energy exactly.
        let work = multipliers.iter().enumerate().map(|(z, it)| it * solver.network.square(z));
        Ok(work.sum::<f64>().max(0.0))
    }
}
