//! One increment of a model whose constants are fixed, in any element layout.

use super::caveats::Caveats;
use super::error_control::is_long;
use super::long::Problem;
use super::path::{Path, Stage};
use super::request::{Analysis, Request};
use super::rotation;
use super::step::{self, Answer, Scratch, linear_strain, stress_free};
use crate::declare::{Prepared, Response};
use crate::numerics::{Failure, Sym, Tangent, all_finite};

/// Answers a request that has been checked. After a failure `state` is as it came.
#[inline(always)]
pub fn attempt(
    material: &Prepared,
    request: &Request,
    caveats: &mut Caveats,
    state: &mut [f64],
    mut tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    if request.analysis == Analysis::Perturbation {
        return perturb(material.model.stiffness(state), request, tangent);
    }
    let mut next = Scratch::new();
    begin(material, request, state, &mut next)?;
    let Request { layout, ref increment, .. } = *request;
    let mut answer =
        step::backward_euler(material, layout, increment, &mut next, tangent.as_deref_mut())?;
    if let Some(tangent) = tangent.as_deref_mut() {
        to_host(request, answer.response.stress, tangent);
    }
    if is_long(&path(material, request), &answer.response, [0.0; 2]) {
        improve(
            material,
            *request,
            caveats,
            state,
            (&mut answer, &mut next),
            tangent.as_deref_mut(),
        )?;
    }
    if !(is_finite(&answer.response, tangent.as_deref()) & all_finite(&next)) {
        return Err(Failure::NotFinite);
    }
    state.copy_from_slice(&next);
    Ok(answer)
}

/// What [`attempt`] gives without a tangent or a rotation, if one step will do. It works in place,
/// and otherwise spoils `state`.
#[inline(always)]
pub fn single_step(material: &Prepared, request: &Request, state: &mut [f64]) -> Option<Answer> {
    request.check(state).ok()?;
    let answer =
        step::backward_euler(material, request.layout, &request.increment, state, None).ok()?;
    let is_sound = is_finite(&answer.response, None) & all_finite(state);
    (is_sound && !is_long(&path(material, request), &answer.response, [0.0; 2])).then_some(answer)
}

/// Copies the host's state, as the increment is to start from it.
#[inline(always)]
pub fn begin(
    material: &Prepared,
    request: &Request,
    state: &[f64],
    start: &mut Scratch,
) -> Result<(), Failure> {
    step::copy(state, start);
    match request.rotation {
        Some(rotation) => rotation::turn(material, rotation, start),
        None => Ok(()),
    }
}

#[inline(always)]
fn path<'a>(material: &'a Prepared, request: &Request) -> Path<'a> {
    Path { material, layout: request.layout, increment: request.increment, ramp: None }
}

/// Replaces what one step gave, if its error matters.
#[inline(never)]
fn improve(
    material: &Prepared,
    request: Request,
    caveats: &mut Caveats,
    state: &[f64],
    (answer, next): (&mut Answer, &mut [f64]),
    tangent: Option<&mut Tangent>,
) -> Result<(), Failure> {
    let mut start = Stage::starting_at(request.increment.stress);
    begin(material, &request, state, &mut start.state)?;
    let mut end = Stage::empty();
    (end.share, end.answer) = (1.0, *answer);
    step::copy(next, &mut end.state);
    let problem = Problem::new(path(material, &request), &mut start)?;
    if problem.improve(&mut end, caveats)? {
        *answer = end.answer;
        next.copy_from_slice(&end.state);
        if let Some(tangent) = tangent {
            *tangent = problem.slopes(answer)?.host_tangent(request.analysis, end.stress());
        }
    }
    Ok(())
}

/// The elastic answer of a perturbation step.
#[inline(always)]
pub fn perturb(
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
pub fn to_host(request: &Request, stress: Sym, tangent: &mut Tangent) {
    // Before the condensation, since a thinning shell changes its volume too.
    if request.analysis == Analysis::Kirchhoff {
        tangent.add_outer(stress, Sym::IDENTITY);
    }
    stress_free(request.layout).condense(tangent);
}

#[inline(always)]
pub fn is_finite(response: &Response, tangent: Option<&Tangent>) -> bool {
    let Response { stress, elastic_energy, plastic_work, creep_work } = *response;
    stress.is_finite()
        & (elastic_energy + plastic_work + creep_work).is_finite()
        & tangent.is_none_or(Tangent::is_finite)
}
