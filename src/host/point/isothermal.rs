//! One increment of a model whose constants are fixed, in any element layout.

use super::request::{Analysis, Request};
use super::step::{self, Answer, Scratch, linear_strain, stress_free};
use super::viscous::{self, Division};
use super::{differences, rotation};
use crate::declare::{Increment, Prepared, Response};
use crate::numerics::{Failure, Sym, Tangent, all_finite};

/// Answers a request that has been checked. After a failure `state` is as it came.
#[inline(always)]
pub fn attempt(
    material: &Prepared,
    request: &Request,
    state: &mut [f64],
    mut tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    if request.analysis == Analysis::Perturbation {
        return perturb(material, request, state, tangent);
    }
    let mut next = Scratch::new();
    begin(material, request, state, &mut next)?;
    let Request { layout, ref increment, .. } = *request;
    let mut answer =
        step::backward_euler(material, layout, increment, None, &mut next, tangent.as_deref_mut())?;
    if let Some(tangent) = tangent.as_deref_mut() {
        to_host(request, answer.response.stress, tangent);
    }
    if viscous::is_suspect(material, increment, &answer.response) {
        divide(material, *request, state, &mut answer, &mut next, tangent.as_deref_mut())?;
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
        step::backward_euler(material, request.layout, &request.increment, None, state, None)
            .ok()?;
    let is_sound = is_finite(&answer.response, None) & all_finite(state);
    (is_sound && !viscous::is_suspect(material, &request.increment, &answer.response))
        .then_some(answer)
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

/// Replaces what one step gave, if the increment is too long for that.
#[inline(never)]
fn divide(
    material: &Prepared,
    request: Request,
    state: &[f64],
    answer: &mut Answer,
    next: &mut [f64],
    tangent: Option<&mut Tangent>,
) -> Result<(), Failure> {
    let mut start = Scratch::new();
    begin(material, &request, state, &mut start)?;
    material.model.validate_state(&mut start)?;
    let Request { layout, increment, analysis, .. } = request;
    let stiffness = &material.model.stiffness(&start);
    let division = Division { material, layout, increment, start: &start, stiffness };
    if let (true, Some(tangent)) = (division.improve(answer, next)?, tangent) {
        let strained =
            |strain| Division { increment: Increment { strain, ..increment }, ..division }.answer();
        let slopes = differences::by_strain(layout, &increment, stiffness, answer, strained)?;
        *tangent = slopes.host_tangent(analysis, answer.response.stress);
    }
    Ok(())
}

#[inline(always)]
fn perturb(
    material: &Prepared,
    request: &Request,
    state: &[f64],
    tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    let mut stiffness = material.model.stiffness(state);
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
    // Before the condensation, since a thinning sheet changes its volume too.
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
