//! One increment at one point, for any model and element layout. Every entry ends up here.

use nalgebra::Matrix3;

pub use super::euler::Answer;
use super::euler::{self, Scratch, linear_strain, stress_free};
use super::viscous::{self, Division};
use super::{Layout, rotation};
use crate::declare::{Increment, MAX_STATE, Prepared, Response};
use crate::numerics::{Failure, Sym, Tangent, all_finite};

/// The kind of step that an increment belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Analysis {
    /// The tangent is the derivative of the Cauchy stress.
    General,
    /// ABAQUS under NLGEOM, which wants the derivative of the Kirchhoff stress over the volume.
    Kirchhoff,
    /// A linear perturbation: the response is elastic and the state stays.
    Perturbation,
}

/// What a host asks of a point.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// The element's components. The others are zero in `increment`.
    pub layout: Layout,
    /// The loading.
    pub increment: Increment,
    /// The rotation that the host has applied to the stress, and that the state still needs.
    pub rotation: Option<&'a Matrix3<f64>>,
    /// The kind of step.
    pub analysis: Analysis,
}

/// Integrates an increment. `state` holds exactly the material's variables.
///
/// After a failure `state` is as it came, and `tangent` is the elastic one.
#[inline(always)]
pub fn update(
    material: &Prepared,
    request: &Request,
    state: &mut [f64],
    mut tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    let answer = attempt(material, request, state, tangent.as_deref_mut());
    if let (Err(_), Some(tangent)) = (&answer, tangent) {
        *tangent = fallback_tangent(material, request.layout, state);
    }
    answer
}

#[inline(always)]
fn attempt(
    material: &Prepared,
    request: &Request,
    state: &mut [f64],
    mut tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    let Increment { stress, strain, dt, temperature } = request.increment;
    if !((stress + strain).is_finite() & (dt + temperature).is_finite() & all_finite(state)) {
        return Err(Failure::NotFinite);
    }
    if request.analysis == Analysis::Perturbation {
        return perturb(material, request, state, tangent);
    }
    if dt < 0.0 {
        return Err(Failure::Invalid("the increment of time is negative"));
    }
    let mut next = Scratch::new();
    begin(material, request, state, &mut next)?;
    let Request { layout, ref increment, .. } = *request;
    let mut answer =
        euler::step(material, layout, increment, None, &mut next, tangent.as_deref_mut())?;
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

/// Copies the host's state, as the increment is to start from it.
#[inline(always)]
fn begin(
    material: &Prepared,
    request: &Request,
    state: &[f64],
    start: &mut Scratch,
) -> Result<(), Failure> {
    euler::copy(state, start);
    request.rotation.map_or(Ok(()), |rotation| rotation::turn(material, rotation, start))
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
    material.model.admit(&mut start)?;
    let Request { layout, increment, analysis, .. } = request;
    let stiffness = &material.model.stiffness(&start);
    let division = Division { material, layout, increment, start: &start, stiffness };
    if let (true, Some(tangent)) = (division.improve(answer, next)?, tangent) {
        let swelling;
        (*tangent, swelling) = viscous::derivatives(&division, answer)?;
        if analysis == Analysis::Kirchhoff {
            tangent.add_outer(answer.response.stress, swelling);
        }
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

/// A finite tangent for a host that assembles before it honours a cut.
#[cold]
pub(super) fn fallback_tangent(material: &Prepared, layout: Layout, state: &[f64]) -> Tangent {
    let virgin = &[0.0; MAX_STATE][..state.len()];
    let elastic = [state, virgin].into_iter().filter(|state| all_finite(state)).map(|state| {
        let mut stiffness = material.model.stiffness(state);
        stress_free(layout).condense(&mut stiffness);
        stiffness
    });
    elastic.into_iter().find(Tangent::is_finite).unwrap_or(Tangent::isotropic(1.0, 1.0))
}
