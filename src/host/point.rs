//! One increment at one point, for any model and element layout. Every entry ends up here.

use arrayvec::ArrayVec;
use nalgebra::Matrix3;

use super::{Layout, rotation};
use crate::declare::{Increment, MAX_STATE, Prepared, Response};
use crate::numerics::mixed::Control;
use crate::numerics::{Failure, Sym, Tangent, all_finite};

/// Left uninitialized beyond its length, so a small state costs little.
type Scratch = ArrayVec<f64, MAX_STATE>;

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

/// A point at the end of an increment.
#[derive(Clone, Copy, Debug)]
pub struct Answer {
    /// The stress and the energies.
    pub response: Response,
    /// The increment of strain, with the components that the layout left to us.
    pub strain: Sym,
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
    copy(state, &mut next);
    material.model.admit(&mut next)?;
    if let Some(rotation) = request.rotation {
        rotation::turn(material, rotation, &mut next)?;
    }
    let answer = if request.layout.stress_free().is_empty() {
        let mut increment = request.increment;
        if request.layout.drops_shears() {
            increment.stress.0[4..].copy_from_slice(&material.model.held_stress(&next).0[4..]);
        }
        Answer {
            response: material.model.update(&increment, &mut next, tangent.as_deref_mut())?,
            strain,
        }
    } else {
        let mut unwanted = Tangent::ZERO;
        relax(material, request, &mut next, tangent.as_deref_mut().unwrap_or(&mut unwanted))?
    };
    finish(request, &answer.response, tangent)?;
    if !all_finite(&next) {
        return Err(Failure::NotFinite);
    }
    state.copy_from_slice(&next);
    Ok(answer)
}

#[inline]
fn copy(state: &[f64], scratch: &mut Scratch) {
    scratch.try_extend_from_slice(state).expect("a state within MAX_STATE");
}

#[inline(always)]
fn stress_free(layout: Layout) -> Control<'static> {
    Control { unknown: layout.stress_free(), target: Sym::ZERO }
}

/// The whole increment of strain, if the response had this stiffness.
#[inline(always)]
fn linear_strain(request: &Request, stiffness: &Tangent) -> Sym {
    let Increment { stress, strain, .. } = request.increment;
    strain + stress_free(request.layout).correction(stiffness, stress + stiffness.apply(strain))
}

/// Finds the strains that leave the absent components free of stress.
#[inline(always)]
fn relax(
    material: &Prepared,
    request: &Request,
    state: &mut [f64],
    tangent: &mut Tangent,
) -> Result<Answer, Failure> {
    let mut start = Scratch::new();
    copy(state, &mut start);
    let guess = linear_strain(request, &material.model.stiffness(&start));
    // A copy for the closure, so that the layout stays a constant to the compiler.
    let (increment, mut response) = (request.increment, Response::default());
    let strain = stress_free(request.layout).equilibrate(
        request.increment.stress,
        guess,
        tangent,
        |strain, tangent| {
            state.copy_from_slice(&start);
            response =
                material.model.update(&Increment { strain, ..increment }, state, Some(tangent))?;
            // The next iterate is closer to this one than to the last increment.
            for &index in &material.guesses {
                start[usize::from(index)] = state[usize::from(index)];
            }
            Ok(response.stress)
        },
    )?;
    Ok(Answer { response, strain })
}

#[inline(always)]
fn perturb(
    material: &Prepared,
    request: &Request,
    state: &[f64],
    tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    let mut stiffness = material.model.stiffness(state);
    let strain = linear_strain(request, &stiffness);
    let response = Response {
        stress: request.increment.stress + stiffness.apply(strain),
        ..Response::default()
    };
    finish(request, &response, Some(&mut stiffness))?;
    if let Some(tangent) = tangent {
        *tangent = stiffness;
    }
    Ok(Answer { response, strain })
}

/// Makes the model's tangent the host's, and lets nothing out that is not finite.
#[inline(always)]
fn finish(
    request: &Request,
    response: &Response,
    tangent: Option<&mut Tangent>,
) -> Result<(), Failure> {
    let Response { stress, elastic_energy, plastic_work, creep_work } = *response;
    let mut finite = stress.is_finite() & (elastic_energy + plastic_work + creep_work).is_finite();
    if let Some(tangent) = tangent {
        // Before the condensation, since a thinning sheet changes its volume too.
        if request.analysis == Analysis::Kirchhoff {
            tangent.add_outer(stress, Sym::IDENTITY);
        }
        stress_free(request.layout).condense(tangent);
        finite &= tangent.is_finite();
    }
    if finite { Ok(()) } else { Err(Failure::NotFinite) }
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
