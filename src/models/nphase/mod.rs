//! NPHASE: an isotropic composite of plastic or creeping von Mises phases.
//!
//! Papadioti, Danas and Aravas, Int. J. Solids Struct. (2016), doi:10.1016/j.ijsolstr.2016.02.022.
//! Numbers in brackets are its equations; letters are those of the manual's page, which also says
//! where we depart from the paper.
//!
//! # Unknowns and residuals
//!
//! Given a threshold stress T and a stiffness k, each phase finds its own strain from
//! k Δq_r + τ_r = T, where τ_r is its mean stress. So an increment has two unknowns, whatever the
//! number of phases. `equations.rs` gives them for the self-consistent scheme too.
//!
//! | Unknown | Residual | Meaning |
//! | --- | --- | --- |
//! | x = ln(T/σ_tr) | f = ln((Σ c τ + 3G Δp)/σ_tr) | the radial return, equation 70 |
//! | z = ln(k/G) | h = ln(S_1/(0.4 T v)), for a matrix | it flows under its rms stress 0.4 T v |
//!
//! # Order of the attempts
//!
//! 1. The increment is elastic if σ_tr does not exceed the flow stress σ̃ of equation 39.
//! 2. A single phase takes the von Mises return. Without hardening and creep, equation 72 gives Δp.
//! 3. Newton's method starts from the root for frozen strain ratios.
//! 4. Nested bracketing searches take over: x from f, within z from h.
//! 5. The increment is taken in substeps, with explicit hardening where a phase snaps back. In plane
//!    stress the model gives up instead, and its caller iterates on the solid.
//! 6. The update fails, and the solver is asked for a cutback.
//!
//! # Files
//!
//! | Job | Files |
//! | --- | --- |
//! | what is given | `keys.rs`, `composite.rs`, `state.rs` |
//! | the physics | `estimate.rs` for equations 39 and 40, `law.rs` for 62 and 4, `equations.rs` for 70 to 72 |
//! | steps 1 and 2 | `flow.rs`, `plane_stress.rs` |
//! | steps 3 to 5 | `guess.rs`, `solve.rs`, `member.rs` for one phase's strain, `snap_back.rs` |
//! | the tangent | `tangent.rs` |

mod composite;
mod equations;
mod estimate;
mod flow;
mod guess;
mod keys;
mod law;
mod member;
mod phases;
mod plane_stress;
mod snap_back;
mod solve;
mod state;
mod tangent;
#[cfg(test)]
mod tests;

use arrayvec::ArrayVec;

use crate::declare::common;
use crate::declare::{
    Change, Definition, ElasticConstants, Increment, Key, Model, Phases, Range, Refusal, Response,
    StateError, Table, Traits, Variable, released_methods, updates_through_integrate,
};
use crate::models::voids;
use crate::numerics::plane_stress::{PlaneStress, elastic_strain};
use crate::numerics::radial::{Sensitivity, Trial};
use crate::numerics::{Failure, Moduli, Sym, Tangent};
use composite::Composite;
use equations::{Flow, Loading};
pub use estimate::MAX_PHASES;
use state::State;

/// The trial stress, over the shear modulus, below which the deviator counts as zero.
const LEAST_STRESS: f64 = 1e-35;

/// The model's entry in the registry.
#[derive(Debug)]
pub struct Nphase;

impl Definition for Nphase {
    const NAME: &'static str = "nphase";
    const SUMMARY: &'static str =
        "any number of plastic or creeping phases, such as a multiphase steel";
    const KEYS: &'static [Key] = keys::MATERIAL;
    const EXAMPLE: &'static str = include_str!("example.toml");
    const PHASES: Phases = phases::PHASES;

    type Model<'p> = NphaseMaterial<'p>;

    fn prepare(material: Table<'_>) -> Result<NphaseMaterial<'_>, Refusal> {
        let mut composite = Composite::empty();
        keys::read(&mut composite, material).map(|()| NphaseMaterial(composite))
    }

    fn lend(material: Table<'_>, borrower: &mut dyn FnMut(&dyn Model)) -> Result<(), Refusal> {
        let mut model = NphaseMaterial(Composite::empty());
        keys::read(&mut model.0, material).map(|()| borrower(&model))
    }

    fn elastic_constants(material: Table<'_>, constants: &mut ElasticConstants) {
        let lost = Moduli { bulk: f64::NAN, shear: f64::NAN };
        common::add_springs(keys::moduli(material).unwrap_or(lost), constants);
    }

    released_methods!(Definition);
}

/// A prepared NPHASE material.
#[derive(Debug)]
pub struct NphaseMaterial<'p>(Composite<'p>);

impl Model for NphaseMaterial<'_> {
    fn state(&self, declare: &mut dyn FnMut(Variable)) {
        state::variables(self.0.declared).for_each(declare);
    }

    fn accumulates(&self, variable: &Variable) -> bool {
        !variable.pattern.starts_with("STRAIN_RATIO")
    }

    fn state_range(&self, variable: &Variable) -> Range {
        state::range(variable)
    }

    fn traits(&self) -> Traits {
        Traits { symmetric: true, rate_dependent: self.0.creeps }
    }

    fn warnings(&self, warn: &mut dyn FnMut(&str)) {
        if self.0.has_voids {
            warn(voids::RIGID_UNDER_PRESSURE);
        }
    }

    #[inline]
    fn validate_state(&self, state: &mut [f64]) -> Result<(), StateError> {
        state::validate_state(state)
    }

    fn stiffness(&self, _state: &[f64]) -> Tangent {
        self.0.moduli.tangent()
    }

    fn apply_temperature_change(&self, change: &Change, stress: Sym, _state: &mut [f64]) -> Sym {
        self.0.moduli.restress(change.moduli(0), stress)
    }

    updates_through_integrate!();
    released_methods!(Model);
}

impl NphaseMaterial<'_> {
    /// One increment. It is in plane stress if `thickness` is given.
    #[inline(never)]
    fn integrate(
        &self,
        increment: &Increment,
        stored: &mut [f64],
        tangent: Option<&mut Tangent>,
        mut thickness: Option<&mut f64>,
    ) -> Result<Response, Failure> {
        self.validate_state(stored)?;
        let composite = &self.0;
        let moduli = composite.moduli;
        let mut state = State::new(stored);
        let strain =
            elastic_strain(moduli, increment.stress, increment.strain, thickness.as_deref_mut());
        let mut trial = Trial::new(moduli, increment.stress, strain);
        let least_stress = LEAST_STRESS * moduli.shear;
        let flow = if trial.mises > composite.least_strength.max(least_stress) {
            let curve = thickness.as_ref().map(|_| PlaneStress::new(moduli, &trial));
            let flow =
                radial_return(composite, increment, trial.mises, curve.as_ref(), &mut state)?;
            if let (Some(flow), Some(curve), Some(thickness)) = (&flow, &curve, thickness) {
                let thickening =
                    curve.thickening(curve.overstress_ratio(flow.mises, flow.strain), 0.0);
                trial = trial.thickened(moduli, thickening);
                *thickness += thickening;
            }
            flow
        } else {
            None
        };
        let Some(flow) = flow else {
            if let Some(tangent) = tangent {
                let mut shear = moduli.shear;
                if composite.newtonian && trial.mises <= least_stress {
                    shear *= secant_at_rest(composite, increment, least_stress, &state)?;
                }
                *tangent = Moduli { shear, ..moduli }.tangent();
            }
            let elastic_energy = energy(moduli, trial.mises, trial.mean);
            return Ok(Response { stress: trial.stress(), elastic_energy, ..Response::default() });
        };
        if let Some(tangent) = tangent {
            *tangent = trial.tangent(moduli, flow.mises, Sensitivity::isochoric(flow.slope));
        }
        Ok(Response {
            stress: trial.returned(flow.mises, trial.mean),
            elastic_energy: energy(moduli, flow.mises, trial.mean),
            plastic_work: flow.plastic_work,
            creep_work: flow.creep_work,
        })
    }
}

/// Returns from the von Mises stress `trial` and advances the state; `None` if nothing flows.
#[inline(always)]
fn radial_return(
    composite: &Composite,
    increment: &Increment,
    trial: f64,
    plane_stress: Option<&PlaneStress>,
    state: &mut State,
) -> Result<Option<Flow>, Failure> {
    let start = if composite.creeps { increment.stress.mises() } else { 0.0 };
    let loading = Loading { scheme: composite.scheme, trial, start, shear: composite.moduli.shear };
    let (beta, dt) = (composite.implicitness, increment.dt);
    let flow = match composite.phases.as_slice() {
        [phase] => flow::one_phase(phase, beta, &loading, plane_stress, dt, state)?,
        _ => match flow::many_phases(composite, beta, &loading, plane_stress, dt, state) {
            Err(_) if plane_stress.is_none() => {
                snap_back::in_substeps(composite, increment, &loading, state)?
            }
            flow => flow?,
        },
    };
    if let Some(flow) = &flow {
        *state.peeq += flow.strain;
    }
    Ok(flow)
}

/// σ̃/σ_tr for a vanishing `trial`, which scales G in the tangent at zero stress. Newtonian creep
/// makes it less than 1.
#[cold]
fn secant_at_rest(
    composite: &Composite,
    increment: &Increment,
    trial: f64,
    state: &State,
) -> Result<f64, Failure> {
    let mut strains: ArrayVec<f64, MAX_PHASES> = state.strains.iter().copied().collect();
    let mut copy = State { peeq: &mut 0.0, strains: &mut strains, ratios: &mut [0.0; MAX_PHASES] };
    Ok(radial_return(composite, increment, trial, None, &mut copy)?
        .map_or(1.0, |flow| flow.mises / trial))
}

/// The elastic energy, from the invariants that a radial return has at hand.
#[inline]
fn energy(moduli: Moduli, mises: f64, mean: f64) -> f64 {
    mises * mises / (6.0 * moduli.shear) + mean * mean / (2.0 * moduli.bulk)
}
