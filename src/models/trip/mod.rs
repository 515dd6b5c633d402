//! TRIP: a steel of four viscoplastic phases, whose austenite turns into martensite as it flows.
//!
//! Papatriantafillou, Agoras, Aravas and Haidemenopoulos, Comput. Methods Appl. Mech. Engrg. 195
//! (2006) 5094-5114. Numbers in brackets are its equations, and `equations.rs` has an index of them.
//! The manual's page says where this form departs from the paper.
//!
//! # Unknowns and residuals
//!
//! A plastic increment has six unknowns. The phases r = m, a, b are inclusions in the ferrite f.
//!
//! | Unknown | Residual | Meaning |
//! | --- | --- | --- |
//! | x_r = ln(Δe_r/Δe_f) | R_r = ln((σ_r + k Δe_r)/τ) | each inclusion bears the load τ |
//! | y_f = ln Δe_f | R_4 = ln σ_f - ½ ln((0.4 τ)² + V/(1.5 c_f)) | the ferrite flows under its rms stress |
//! | ln τ | R_5 = ln((q + 3G (Δe + A Δf))/q_trial) | the radial return |
//! | P | R_6 = P - Φ(p/q) | the probability of nucleation |
//!
//! # Order of the attempts
//!
//! 1. The increment is elastic if it takes no time, or if its flow would be negligible.
//! 2. Newton's method (`solve.rs`) starts from the last increment's strain rates, if there are any.
//! 3. It starts from those rates with the P of a burst of transformation.
//! 4. It starts from the rule of mixtures.
//! 5. It starts from the last rates again, however large their residuals.
//! 6. Nested searches in one unknown each (`fallback.rs`) take over. In plane stress the model gives up
//!    instead, and its caller iterates on the solid.
//! 7. The update fails, and the solver is asked for a cutback.
//!
//! # Files
//!
//! | Job | Files |
//! | --- | --- |
//! | what is given | `keys.rs`, `constants.rs`, `state.rs` |
//! | the physics | `equations.rs`, `memory.rs` for P̄, `plane_stress.rs` |
//! | the residuals and their slopes | `residuals.rs`, `dual.rs` |
//! | finding the root | `guess.rs`, `step.rs`, `solve.rs`, `fallback.rs` |
//! | the results | `end.rs`, `tangent.rs` |

mod constants;
mod dual;
mod end;
mod equations;
mod fallback;
mod guess;
mod keys;
mod memory;
mod phases;
mod plane_stress;
mod residuals;
mod solve;
mod state;
mod step;
mod tangent;
#[cfg(test)]
mod tests;

use crate::declare::{
    Change, Definition, ElasticConstants, Increment, Key, Model, Phases, Range, Refusal, Response,
    StateError, Table, Traits, Variable, common, released_methods, updates_through_integrate,
};
use crate::numerics::fast::processor::vectorized;
use crate::numerics::plane_stress::{PlaneStress, elastic_strain};
use crate::numerics::radial::Trial;
use crate::numerics::{Failure, Sym, Tangent};
use constants::FERRITE;
pub use constants::Steel;
use residuals::Problem;
use state::State;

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
    const EXAMPLE: &'static str = include_str!("example.toml");
    const PHASES: Phases = phases::PHASES;

    type Model<'p> = Steel<'p>;

    fn prepare(material: Table<'_>) -> Result<Steel<'_>, Refusal> {
        keys::steel(material)
    }

    fn elastic_constants(material: Table<'_>, constants: &mut ElasticConstants) {
        common::add_springs(common::moduli(material), constants);
    }

    released_methods!(Definition);
}

impl Steel<'_> {
    /// Whether no phase would flow if it bore the trial stress. A uniform stress bounds the flow
    /// of the composite from above.
    #[inline(always)]
    fn is_elastic(&self, start: &State, mises: f64, log_dt: f64) -> bool {
        let log_stress = mises.ln();
        let log_rate = self.log_negligible + log_stress - log_dt;
        // By [47], a phase flows at that negligible rate if ln Y_r is this.
        let phases = &self.phases;
        let needed =
            log_stress - phases.rate_sensitivities * (log_rate - phases.log_reference_rates);
        // The ferrite is the likeliest to flow. No law softens, so Y_r(0) often settles it.
        (0..=FERRITE).rev().all(|r| {
            phases.log_yields[r] > needed[r]
                || phases.hardening.laws[r].at(start.strains[r]).stress.ln() > needed[r]
        })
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

    /// P̄ and its dip follow the probability, and forget their errors. The martensite keeps them.
    fn accumulates(&self, variable: &Variable) -> bool {
        !matches!(variable.pattern, "PROBABILITY" | "WARM_TAU")
    }

    fn state_range(&self, variable: &Variable) -> Range {
        state::range(variable)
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
    /// One increment. It is in plane stress if `thickness` is given.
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
            move || self.advance(increment, stored, tangent, thickness),
        )
    }

    #[inline(always)]
    fn advance(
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
        let mut problem = Problem::new(self, &start, &trial, log_dt, increment.temperature);
        problem.plane_stress = thickness.as_ref().map(|_| PlaneStress::new(self.moduli, &trial));
        let end = match solve::newton(&problem) {
            Some(end) => end,
            None if thickness.is_some() => return Err(Failure::NoConvergence),
            None => fallback::nested_searches(&problem)?,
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
