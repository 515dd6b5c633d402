//! TRIP: a steel of four viscoplastic phases, whose austenite turns into martensite as it flows.
//!
//! Papatriantafillou, Agoras, Aravas and Haidemenopoulos, Comput. Methods Appl. Mech. Engrg. 195
//! (2006) 5094-5114. Numbers in brackets are its equations. The manual's page says where this
//! form departs from it.

mod constants;
mod dual;
mod equations;
mod fallback;
mod keys;
mod kinetics;
mod plane_stress;
mod solve;
mod state;
mod steel;
#[cfg(test)]
mod tests;

use crate::declare::{
    Change, Definition, ElasticConstants, Increment, Key, Model, Refusal, Response, StateError,
    Table, Traits, Variable, common, released_methods, updates_through_integrate,
};
use crate::numerics::fast::processor::vectorized;
use crate::numerics::plane_stress::{PlaneStress, elastic_strain};
use crate::numerics::radial::Trial;
use crate::numerics::{Failure, Sym, Tangent};
use equations::Equations;
use state::State;
pub use steel::Steel;

/// The least trial stress, in shear moduli. Linear viscosity flows however small the stress, so
/// its tangent at zero stress is found as a limit.
const LEAST_STRESS: f64 = 1e-50;

/// The model's entry in the registry.
#[derive(Debug)]
pub struct Trip;

impl Definition for Trip {
    const NAME: &'static str = "trip";
    const SUMMARY: &'static str =
        "four-phase steel whose austenite turns into martensite, for forming and necking";
    const KEYS: &'static [Key] = keys::MATERIAL;
    const EXAMPLE: &'static str = include_str!("../../../examples/trip/tension.toml");

    type Model<'p> = Steel<'p>;

    fn prepare(material: Table<'_>) -> Result<Steel<'_>, Refusal> {
        keys::steel(material)
    }

    fn elastic_constants(material: Table<'_>, springs: &mut ElasticConstants) {
        common::add_springs(common::moduli(material), springs);
    }

    released_methods!(Definition);
}

impl Steel<'_> {
    /// Whether no phase would flow if it bore the trial stress. A uniform stress bounds the flow
    /// of the composite from above.
    #[inline(always)]
    fn is_elastic(&self, start: &State, mises: f64, log_dt: f64) -> bool {
        let log_stress = mises.ln();
        self.phases.are_slower(self.log_negligible + log_stress - log_dt, log_stress, start.strains)
    }

    fn elastic(&self, trial: &Trial, tangent: Option<&mut Tangent>) -> Response {
        if let Some(tangent) = tangent {
            *tangent = self.moduli.tangent();
        }
        let stress = trial.stress();
        Response { stress, elastic_energy: self.moduli.energy(stress), ..Response::default() }
    }
}

impl Model for Steel<'_> {
    fn state(&self, declare: &mut dyn FnMut(Variable)) {
        state::VARIABLES.into_iter().for_each(declare);
    }

    fn traits(&self) -> Traits {
        Traits { symmetric: self.transformation.is_none(), rate_dependent: true }
    }

    #[inline]
    fn validate_state(&self, state: &mut [f64]) -> Result<(), StateError> {
        state::validate_state(state)
    }

    fn stiffness(&self, _state: &[f64]) -> Tangent {
        self.moduli.tangent()
    }

    fn reads_temperature(&self) -> bool {
        self.transformation.as_ref().is_some_and(|it| it.temperature.is_none())
    }

    fn apply_temperature_change(&self, change: &Change, stress: Sym, _state: &mut [f64]) -> Sym {
        self.moduli.restress(change.moduli(0), stress)
    }

    updates_through_integrate!();
    released_methods!(Model);
}

impl Steel<'_> {
    /// With `thickness`, in plane stress.
    #[inline(always)]
    fn integrate(
        &self,
        increment: &Increment,
        stored: &mut [f64],
        tangent: Option<&mut Tangent>,
        thickness: Option<&mut f64>,
    ) -> Result<Response, Failure> {
        vectorized(
            #[inline(always)]
            move || self.step(increment, stored, tangent, thickness),
        )
    }

    #[inline(always)]
    fn step(
        &self,
        increment: &Increment,
        stored: &mut [f64],
        tangent: Option<&mut Tangent>,
        mut thickness: Option<&mut f64>,
    ) -> Result<Response, Failure> {
        self.validate_state(stored)?;
        let start = State::read(stored, self.initial_fractions);
        let strain = elastic_strain(
            self.moduli,
            increment.stress,
            increment.strain,
            thickness.as_deref_mut(),
        );
        let mut trial = Trial::new(self.moduli, increment.stress, strain);
        if increment.dt <= 0.0 {
            start.write(stored);
            return Ok(self.elastic(&trial, tangent));
        }
        let stressed = trial.mises > LEAST_STRESS * self.moduli.shear;
        if !stressed {
            trial.mises = LEAST_STRESS * self.moduli.shear;
        }
        let log_dt = increment.dt.ln();
        if self.is_elastic(&start, trial.mises, log_dt) {
            start.at_rest().write(stored);
            return Ok(self.elastic(&trial, tangent));
        }

        if thickness.is_some() && !stressed {
            return Err(Failure::NoConvergence);
        }
        let mut equations = Equations::new(self, &start, &trial, log_dt, increment.temperature);
        equations.sheet = thickness.as_ref().map(|_| PlaneStress::new(self.moduli, &trial));
        let end = match solve::solve(&equations) {
            Some(end) => end,
            None if thickness.is_some() => return Err(Failure::NoConvergence),
            None => fallback::solve(&equations)?,
        };
        if let Some(thickness) = thickness {
            *thickness += end.thickening;
            trial = trial.thickened(self.moduli, end.thickening);
        }
        if stressed { end.state } else { start.at_rest() }.write(stored);
        if let Some(tangent) = tangent {
            *tangent = trial.tangent(self.moduli, end.mises, end.sensitivity);
        }
        let stress = trial.returned(end.mises, end.mean);
        Ok(Response {
            stress,
            elastic_energy: self.moduli.energy(stress),
            plastic_work: if stressed { end.work } else { 0.0 },
            creep_work: 0.0,
        })
    }
}
