//! One increment in any element layout: a single step, and the error control if that will not do.

use super::caveats::Caveats;
use super::error_control::{Integration, length};
use super::path::{Path, Stage};
use super::request::{Analysis, Exchange, Request};
use super::step::{self, Answer, Scratch, linear_strain, stress_free};
use super::{coupling, differences, rotation};
use crate::declare::{Prepared, Response, Thermal};
use crate::numerics::{Failure, Sym, Tangent, all_finite};

/// Answers a request that has been checked. After a failure `state` is as it came.
#[inline(always)]
pub fn attempt(
    (material, ramp): (&Prepared, Option<(&dyn Thermal, f64)>),
    request: &Request,
    (exchange, caveats): (&mut Exchange, &mut Caveats),
    state: &mut [f64],
    mut tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    let path = Path { material, layout: request.layout, increment: request.increment, ramp };
    if request.analysis == Analysis::Perturbation {
        let stiffness = match ramp {
            Some((thermal, from)) => {
                material.stiffness_at(state, thermal.settings().recall(state).host.unwrap_or(from))
            }
            None => material.model.stiffness(state),
        };
        return perturb(stiffness, request, tangent);
    }
    let mut next = Scratch::new();
    begin(material, request, state, &mut next)?;
    let mut answer =
        path.take(&request.increment, [0.0, 1.0], &mut next, tangent.as_deref_mut())?;
    if let Some(tangent) = tangent.as_deref_mut() {
        to_host(request, answer.response.stress, tangent);
    }
    let power = ramp.and_then(|(thermal, _)| coupling::power(thermal, exchange, &path.increment));
    if power.is_some() || length(&path, &answer.response, [state, &next]) > 1.0 {
        let (end, outputs) =
            ((&mut answer, &mut next), (exchange, caveats, tangent.as_deref_mut()));
        complete(path, *request, power, state, end, outputs)?;
    }
    if !(is_finite(&answer.response, tangent.as_deref()) & all_finite(&next)) {
        return Err(Failure::NotFinite);
    }
    state.copy_from_slice(&next);
    Ok(answer)
}

/// What [`attempt`] gives without a tangent, a rotation or a temperature, if one step will do. It
/// works in place, and otherwise spoils `state`.
#[inline(always)]
pub fn single_step(material: &Prepared, request: &Request, state: &mut [f64]) -> Option<Answer> {
    request.check(state).ok()?;
    let path = Path { material, layout: request.layout, increment: request.increment, ramp: None };
    let answer = path.take(&request.increment, [0.0, 1.0], state, None).ok()?;
    let is_sound = is_finite(&answer.response, None) & all_finite(state);
    (is_sound && length(&path, &answer.response, [state; 2]) <= 1.0).then_some(answer)
}

/// Copies the host's state, as the increment is to start from it.
#[inline(always)]
fn begin(
    material: &Prepared,
    request: &Request,
    state: &[f64],
    start: &mut Scratch,
) -> Result<(), Failure> {
    step::copy(state, start);
    request.rotation.map_or(Ok(()), |rotation| rotation::turn(material, rotation, start))
}

/// Replaces what one step gave if its error matters, and finds the derivatives that no model knows.
/// `power` is that of a [coupled step](coupling::power).
#[inline(never)]
fn complete(
    mut path: Path,
    request: Request,
    power: Option<f64>,
    state: &[f64],
    (answer, next): (&mut Answer, &mut Scratch),
    (exchange, caveats, tangent): (&mut Exchange, &mut Caveats, Option<&mut Tangent>),
) -> Result<(), Failure> {
    let (mut start, mut end) = (Stage::default(), Stage::default());
    begin(path.material, &request, state, &mut start.state)?;
    path.material.model.validate_state(&mut start.state)?;
    path.take_jump(&mut start.state)?;
    start.answer.response.stress = path.increment.stress;
    let integration = Integration::new(path, &start);
    end.set(1.0, *answer, next);
    let mut improve = || {
        let is_improved = integration.improve(&mut end, Some(caveats))?;
        let gives_heat = power.unwrap_or(0.0) * end.answer.response.dissipation() > 0.0;
        let is_wanted = is_improved && tangent.is_some() || gives_heat;
        let slopes = is_wanted.then(|| differences::by_strain(&integration, &end.answer));
        Ok::<_, Failure>((is_improved, slopes.transpose()?.unwrap_or_default()))
    };
    let (is_improved, slopes) = match improve() {
        Ok(found) => found,
        Err(failure) if power.is_some() => return Err(failure),
        // The single step is an answer, with which a job that cannot cut still goes on.
        Err(_) => {
            caveats.uncertainty = 1.0;
            return Ok(());
        }
    };
    *answer = end.answer;
    next.copy_from_slice(&end.state);
    let heat_by_strain = power.unwrap_or(0.0) * slopes.dissipation;
    if let Some(tangent) = tangent.filter(|_| is_improved) {
        *tangent = slopes.host_tangent(request.analysis, answer.response.stress);
    }
    if let Some(power) = power {
        exchange.coupling = Some(coupling::at(&integration, answer, power, heat_by_strain)?);
    }
    Ok(())
}

/// The elastic answer of a perturbation step.
#[inline(always)]
fn perturb(
    mut stiffness: Tangent,
    request: &Request,
    tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    let strain = linear_strain(request.layout, &request.increment, &stiffness);
    let response = Response {
        stress: request.increment.stress + stiffness.apply(strain),
        ..Response::default()
    };
    to_host(request, response.stress, &mut stiffness);
    if !is_finite(&response, Some(&stiffness)) {
        return Err(Failure::NotFinite);
    }
    if let Some(tangent) = tangent {
        *tangent = stiffness;
    }
    Ok(Answer { response, strain })
}

/// Makes the model's tangent the host's.
#[inline(always)]
fn to_host(request: &Request, stress: Sym, tangent: &mut Tangent) {
    // Before the condensation, since a thinning shell changes its volume too.
    if request.analysis == Analysis::Kirchhoff {
        tangent.add_outer(stress, Sym::IDENTITY);
    }
    stress_free(request.layout).condense(tangent);
}

#[inline(always)]
fn is_finite(response: &Response, tangent: Option<&Tangent>) -> bool {
    let Response { stress, elastic_energy, plastic_work, creep_work } = *response;
    stress.is_finite()
        & (elastic_energy + plastic_work + creep_work).is_finite()
        & tangent.is_none_or(Tangent::is_finite)
}
