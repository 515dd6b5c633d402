//! PROPELLANT: a viscous binder filled with rigid particles, which dewet into voids.
//!
//! Xu, Aravas and Sofronis, J. Mech. Phys. Solids 56 (2008) 2050-2073. Numbers in brackets are its
//! equations. |X| is the von Mises norm, a star marks the elastic trial, and n the old state.
//!
//! - **Unknown:** t = ln C, where C = Δεe/Σ is the viscous compliance of the increment. It gives the
//!   viscous strains in shear, y = Δεe, in volume, x = Δεv, and of the binder, z = Δεm.
//! - **Residual:** F, the logarithm of z over the z that the binder's flow law gives.
//! - **Order:** an increment without time or stress is elastic. Any other takes Newton's method
//!   from the flow law expanded about the start, or else from its integral at a constant stress.
//!   Bisection takes over where a step leaves the bracket. Voids that run away ask for a cut.
//! - **Plane stress** has the strain 33 as a second unknown. If a few steps of Newton's method do not
//!   find both, the caller iterates on the solid.
//!
//! `equations` puts together the laws of `composite`, `shear`, `back_stress`, `dewetting`, `voids`
//! and `creep`. From the root, `end` makes the new state, and `release` limits the elastic strain.
//! The optional `contact` adds a pressure to all that, and no unknown.

mod back_stress;
mod composite;
mod contact;
mod creep;
mod dewetting;
mod end;
mod equations;
mod guess;
mod keys;
mod material;
mod normal;
mod phases;
mod plane_stress;
mod release;
mod shear;
mod solve;
mod state;
mod tangent;
#[cfg(test)]
mod tests;
mod voids;

use crate::declare::{
    Change, Definition, ElasticConstants, Increment, Key, Model, Phases, Range, Refusal, Response,
    StateError, Table, Traits, Variable, released_methods, updates_through_integrate,
};
use crate::numerics::plane_stress::elastic_strain;
use crate::numerics::{Failure, Sym, Tangent};
use end::End;
use equations::Step;
pub use material::PropellantMaterial;
use state::{CONTACT_PRESSURE, State, VOLUME_STRAIN};

/// The model's entry in the registry.
#[derive(Debug)]
pub struct Propellant;

impl Definition for Propellant {
    const NAME: &'static str = "propellant";
    const SUMMARY: &'static str = "a viscous binder filled with particles that dewet into voids";
    const KEYS: &'static [Key] = keys::MATERIAL;
    const EXAMPLE: &'static str = include_str!("example.toml");
    const PHASES: Phases = phases::PHASES;

    type Model<'p> = PropellantMaterial;

    fn prepare(material: Table<'_>) -> Result<PropellantMaterial, Refusal> {
        material::read(material)
    }

    fn elastic_constants(material: Table<'_>, constants: &mut ElasticConstants) {
        material::elastic_constants(material, constants);
    }

    released_methods!(Definition);
}

impl Model for PropellantMaterial {
    fn state(&self, declare: &mut dyn FnMut(Variable)) {
        let of_contact = self.contact.iter().flat_map(|_| state::CONTACT_VARIABLES);
        state::VARIABLES.into_iter().chain(of_contact).for_each(declare);
    }

    fn state_range(&self, variable: &Variable) -> Range {
        state::range(variable)
    }

    fn traits(&self) -> Traits {
        Traits { symmetric: false, rate_dependent: true }
    }

    fn state_warning(&self, stress: Sym, stored: &[f64]) -> Option<&'static str> {
        let is_crushed = || contact::is_crushed(self.initial, self.binder, stress.mean(), stored);
        (self.contact.is_none() && is_crushed()).then_some(contact::CRUSHED)
    }

    #[inline]
    fn validate_state(&self, state: &mut [f64]) -> Result<(), StateError> {
        state::validate_state(state)?;
        state::restore_lasting_particles(state, self.dewetting.lasting);
        Ok(())
    }

    fn stiffness(&self, stored: &[f64]) -> Tangent {
        let composite = state::any_fractions(stored, self.initial).homogenized();
        let mut stiffness = composite.moduli(self.binder).tangent();
        if let Some(contact) = self.contact {
            contact.stiffen(stored[VOLUME_STRAIN], &mut stiffness);
        }
        stiffness
    }

    /// σ, α and pc scale with their moduli, at the present fractions and viscous strain.
    fn apply_temperature_change(&self, change: &Change, stress: Sym, stored: &mut [f64]) -> Sym {
        let (binder, back_stress, contact) = self.with_elastic_constants(change.springs);
        let State { viscous_strain, .. } = State::read(stored, self.initial);
        state::scale_back_stress(stored, self.back_stress.stiffening(&back_stress, viscous_strain));
        let composite = state::any_fractions(stored, self.initial).homogenized();
        let restress = |it| composite.moduli(self.binder).restress(composite.moduli(binder), it);
        let Some((before, now)) = contact.zip(self.contact) else { return restress(stress) };
        let volume = stored[VOLUME_STRAIN];
        stored[CONTACT_PRESSURE] = now.pressure(volume);
        restress(stress.plus_mean(before.pressure(volume))).plus_mean(-now.pressure(volume))
    }

    fn greatest_spin(&self, increment: &Increment, stored: &[f64]) -> f64 {
        if self.plastic_spin == 0.0 {
            return 0.0;
        }
        let State { fractions, back_stress, viscous_strain, .. } =
            State::read(stored, self.initial);
        let shear = fractions.homogenized().moduli(self.binder).shear;
        let loading = 2.0 * shear * increment.strain.deviator().norm();
        let overstress = (increment.stress - back_stress).deviator().norm() + loading;
        let gained = self.back_stress.evolve(viscous_strain, overstress / (2.0 * shear)).gained;
        let at_start = back_stress::spin(increment.stress, back_stress).norm();
        self.plastic_spin.abs()
            * increment.dt
            * (at_start + (back_stress.norm() + gained) * loading)
    }

    updates_through_integrate!();
    released_methods!(Model);
}

impl PropellantMaterial {
    /// With `thickness`, in plane stress.
    #[inline(always)]
    fn integrate(
        &self,
        increment: &Increment,
        stored: &mut [f64],
        tangent: Option<&mut Tangent>,
        thickness: Option<&mut f64>,
    ) -> Result<Response, Failure> {
        match &self.contact {
            None => self.step(increment, stored, tangent, thickness),
            Some(contact) => contact.integrate(
                increment,
                stored,
                tangent,
                thickness,
                |increment, stored, tangent, thickness| {
                    self.step(increment, stored, tangent, thickness)
                },
            ),
        }
    }

    /// One increment of the paper's model.
    #[inline(never)]
    fn step(
        &self,
        increment: &Increment,
        stored: &mut [f64],
        tangent: Option<&mut Tangent>,
        mut thickness: Option<&mut f64>,
    ) -> Result<Response, Failure> {
        state::validate_state(stored)?;
        let mut start = State::read(stored, self.initial);
        let mut increment = *increment;
        let spin = self.plastic_spin * increment.dt;
        if spin != 0.0 {
            let rotation = back_stress::plastic_rotation(spin, increment.stress, start.back_stress);
            increment.stress = increment.stress.rotated(&rotation);
            start.back_stress = start.back_stress.rotated(&rotation);
        }

        let composite = start.fractions.homogenized();
        let moduli = composite.moduli(self.binder);
        increment.strain =
            elastic_strain(moduli, increment.stress, increment.strain, thickness.as_deref_mut());
        let End { stress, state, moduli, dissipation, back_stress_loss } =
            if let Some(step) = Step::new(self, &start, &composite, moduli, &increment) {
                step.solve(tangent, thickness)?
            } else {
                if let Some(tangent) = tangent {
                    *tangent = moduli.tangent();
                }
                let stress = increment.stress + moduli.stress(increment.strain);
                End { stress, state: start, moduli, dissipation: 0.0, back_stress_loss: 0.0 }
            };
        state.write(stored);

        let recoverable = moduli.energy(stress);
        let locked = self.back_stress.energy(state.back_stress, state.viscous_strain);
        Ok(Response {
            stress,
            elastic_energy: recoverable + locked,
            plastic_work: 0.0,
            creep_work: dissipation + back_stress_loss * locked,
        })
    }
}
