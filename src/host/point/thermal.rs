//! One increment of a material of PROPS version 2: its ramp of temperature, its heat, and what the
//! point remembers of both.

use super::caveats::Caveats;
use super::error_control::is_long;
use super::isothermal::{begin, is_finite, perturb, to_host};
use super::long::Problem;
use super::path::{Path, Ramp, Stage};
use super::request::{Analysis, Coupled, Coupling, Exchange, Request, Start};
use super::step::Answer;
use crate::declare::{Increment, Memory, Prepared, Settings, Thermal};
use crate::host::Layout;
use crate::numerics::{Failure, Sym, Tangent, all_finite};

/// The degrees by which the temperature is nudged: 2⁻¹⁶, so that the sum is exact. Downwards, since
/// TRIP's kinetics jump just above a temperature that users may well give.
const NUDGE: f64 = -1.0 / 65536.0;

/// Answers a request that has been checked. After a failure `state` is as it came.
#[inline(never)]
pub fn attempt(
    (material, thermal): (&Prepared, &dyn Thermal),
    request: Request,
    exchange: &mut Exchange,
    caveats: &mut Caveats,
    state: &mut [f64],
    mut tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    let Request { layout, increment, analysis, .. } = request;
    let settings = thermal.settings();
    let Memory { host: last, heating, seen } = settings.recall(state);
    let (remembered, from) = match exchange.start {
        Start::At(start) => (last.unwrap_or(start), start),
        Start::IfVirgin(start) => (last.unwrap_or(start), last.unwrap_or(start)),
    };
    if !(remembered + from).is_finite() {
        return Err(Failure::NotFinite);
    }
    let own = &state[..settings.own_len(state)];
    if analysis == Analysis::Perturbation {
        let mut stiffness = Tangent::ZERO;
        thermal.lend(remembered + seen, &mut |model| stiffness = model.stiffness(own))?;
        return perturb(stiffness, &request, tangent);
    }
    let set_to_start = |stage: &mut Stage| {
        (stage.heating, stage.applied_heating) = (heating, seen);
        begin(material, &request, own, &mut stage.state)
    };

    let path = Path { material, layout, increment, ramp: Some(Ramp { thermal, remembered, from }) };
    let mut end = Stage::starting_at(increment.stress);
    set_to_start(&mut end)?;
    if layout.given().len() == 6 {
        // In this copy of the code the compiler knows every index.
        let solid = Path { layout: Layout::SOLID, ..path };
        solid.step_by(&mut end, 1.0, increment.strain, tangent.as_deref_mut())?;
    } else {
        path.step_by(&mut end, 1.0, increment.strain, tangent.as_deref_mut())?;
    }
    if let Some(tangent) = tangent.as_deref_mut() {
        to_host(&request, end.stress(), tangent);
    }

    let gives_heat = settings.heat.is_some() && !settings.is_adiabatic();
    let is_coupled =
        exchange.coupled == Coupled::Always || exchange.coupled == Coupled::IfHeat && gives_heat;
    if is_coupled || is_long(&path, &end.answer.response, [seen, end.heating]) {
        let mut start = Stage::starting_at(increment.stress);
        set_to_start(&mut start)?;
        let problem = Problem::new(path, &mut start)?;
        let is_improved = problem.improve(&mut end, caveats)?;
        let power = if is_coupled { power(settings, increment.dt) } else { 0.0 };
        let stale = tangent.as_deref_mut().filter(|_| is_improved);
        let mut dissipation_by_strain = Sym::ZERO;
        if stale.is_some() || power * end.answer.response.dissipation() > 0.0 {
            let slopes = problem.slopes(&end.answer)?;
            dissipation_by_strain = slopes.dissipation;
            stale.into_iter().for_each(|it| *it = slopes.host_tangent(analysis, end.stress()));
        }
        if is_coupled {
            exchange.coupling =
                Some(coupling(&problem, &end.answer, power, dissipation_by_strain)?);
        }
    }
    let Stage { answer, heating, applied_heating: seen, .. } = end;
    if !(is_finite(&answer.response, tangent.as_deref())
        & all_finite(&end.state)
        & heating.is_finite())
    {
        return Err(Failure::NotFinite);
    }
    state[..end.state.len()].copy_from_slice(&end.state);
    settings.remember(Memory { host: Some(increment.temperature), heating, seen }, state);
    Ok(answer)
}

/// RPL over the dissipation: β/Δt, for a point that gives its heat to the host.
fn power(settings: &Settings, dt: f64) -> f64 {
    let given = settings.heat.filter(|heat| heat.capacity.is_none() && dt > 0.0);
    given.map_or(0.0, |heat| heat.fraction / dt)
}

/// RPL, DRPLDE, DRPLDT and DDSDDT.
#[inline(never)]
fn coupling(
    problem: &Problem,
    &Answer { response, .. }: &Answer,
    power: f64,
    dissipation_by_strain: Sym,
) -> Result<Coupling, Failure> {
    let Path { material, increment, .. } = problem.path;
    let nudged = Increment { temperature: increment.temperature + NUDGE, ..increment };
    let reads_temperature = material.model.reads_temperature();
    let cooler = if reads_temperature { problem.answer(nudged)?.response } else { response };
    let coupling = Coupling {
        heat: power * response.dissipation(),
        heat_by_strain: power * dissipation_by_strain,
        heat_by_temperature: power * (cooler.dissipation() - response.dissipation()) / NUDGE,
        stress_by_temperature: (1.0 / NUDGE) * (cooler.stress - response.stress),
    };
    let is_finite = all_finite(&[coupling.heat, coupling.heat_by_temperature])
        && (coupling.heat_by_strain + coupling.stress_by_temperature).is_finite();
    if is_finite { Ok(coupling) } else { Err(Failure::NotFinite) }
}
