//! What a step that solves for the temperature needs from a point.

use super::error_control::Integration;
use super::request::{Coupled, Coupling, Exchange};
use super::step::Answer;
use crate::declare::{Increment, Thermal};
use crate::numerics::{Failure, Sym, all_finite};

/// The degrees by which the temperature is nudged: 2⁻¹⁶, so that the sum is exact. Downwards, since
/// TRIP's kinetics jump just above a temperature that users may well give.
const NUDGE: f64 = -1.0 / 65536.0;

/// If the step is coupled, RPL over the dissipation: β/Δt, or 0 for a point that keeps its heat.
#[inline]
pub fn power(thermal: &dyn Thermal, exchange: &Exchange, increment: &Increment) -> Option<f64> {
    let given = thermal.settings().heat.filter(|heat| heat.capacity.is_none());
    let is_coupled = exchange.coupled == Coupled::Always
        || exchange.coupled == Coupled::IfHeat && given.is_some();
    let given = given.filter(|_| increment.dt > 0.0);
    is_coupled.then(|| given.map_or(0.0, |heat| heat.fraction / increment.dt))
}

/// RPL, DRPLDE, DRPLDT and DDSDDT at the end of an increment.
pub fn at(
    integration: &Integration,
    end: &Answer,
    power: f64,
    heat_by_strain: Sym,
) -> Result<Coupling, Failure> {
    let (increment, end) = (integration.path.increment, end.response);
    let nudged = Increment { temperature: increment.temperature + NUDGE, ..increment };
    let is_felt = integration.path.material.model.reads_temperature();
    let cooler = if is_felt { integration.answer(nudged)?.response } else { end };
    let heat = power * end.dissipation();
    let heat_by_temperature = power * (cooler.dissipation() - end.dissipation()) / NUDGE;
    let stress_by_temperature = (1.0 / NUDGE) * (cooler.stress - end.stress);
    let is_finite = all_finite(&[heat, heat_by_temperature])
        && (heat_by_strain + stress_by_temperature).is_finite();
    let coupling = Coupling { heat, heat_by_strain, heat_by_temperature, stress_by_temperature };
    is_finite.then_some(coupling).ok_or(Failure::NotFinite)
}
