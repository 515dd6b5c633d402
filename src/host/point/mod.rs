//! One increment at one point, for any model and element layout. Every entry ends up here.

pub(super) mod attempt;
mod caveats;
mod coupling;
mod differences;
mod error_control;
mod path;
mod request;
pub(super) mod rotation;
pub(super) mod step;
pub(super) mod substep;
pub(super) mod thickness;

use attempt::attempt;
pub(crate) use caveats::Caveats;
pub use request::{Analysis, Coupled, Coupling, Exchange, Request, Start};
pub use step::Answer;
use step::stress_free;

use super::Layout;
use crate::declare::{MAX_STATE, Prepared, Thermal};
use crate::numerics::{Failure, Tangent, all_finite};

/// Integrates an increment. `state` holds exactly the material's variables.
///
/// The temperature ramps from the one that the point remembers. After a failure `state` is as it
/// came, and `tangent` is the elastic one.
#[inline(always)]
pub fn update(
    material: &Prepared,
    request: &Request,
    state: &mut [f64],
    tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    let start = Start::IfVirgin(request.increment.temperature);
    update_with(material, request, &mut Exchange::uncoupled(start), state, tangent)
}

/// The same, for a host that tells the temperature at the start or takes heat.
#[inline(always)]
pub fn update_with(
    material: &Prepared,
    request: &Request,
    exchange: &mut Exchange,
    state: &mut [f64],
    tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    integrate(material, request, exchange, &mut Caveats::default(), state, tangent)
}

/// The update behind every entry. It sets `caveats` if it succeeds.
#[inline(always)]
pub(crate) fn integrate(
    material: &Prepared,
    request: &Request,
    exchange: &mut Exchange,
    caveats: &mut Caveats,
    state: &mut [f64],
    mut tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    let (outputs, wanted) = ((exchange, &mut *caveats), tangent.as_deref_mut());
    let answer = match (request.check(state), material.model.thermal()) {
        (Err(failure), _) => Err(failure),
        (Ok(()), None) => attempt((material, None), request, outputs, state, wanted),
        (Ok(()), Some(own)) => {
            attempt_with_temperature((material, own), *request, outputs, state, wanted)
        }
    };
    match (&answer, tangent) {
        (Ok(Answer { response, .. }), _) if response.creep_work > 0.0 => {
            caveats.warning = material.model.state_warning(response.stress, state);
        }
        (Err(_), Some(tangent)) => *tangent = fallback_tangent(material, request.layout, state),
        _ => {}
    }
    answer
}

/// The attempt of a material of PROPS version 2, in a copy of the code that only those pay for.
#[inline(never)]
fn attempt_with_temperature(
    (material, thermal): (&Prepared, &dyn Thermal),
    request: Request,
    outputs: (&mut Exchange, &mut Caveats),
    state: &mut [f64],
    tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    let from = match (outputs.0.start, thermal.settings().recall(state).host) {
        (Start::IfVirgin(_), Some(last)) => last,
        (Start::At(start) | Start::IfVirgin(start), _) => start,
    };
    let subject = (material, Some((thermal, from)));
    if !from.is_finite() {
        Err(Failure::NotFinite)
    } else if request.layout.given().len() == 6 {
        // In this copy the compiler knows every index.
        attempt(subject, &Request { layout: Layout::SOLID, ..request }, outputs, state, tangent)
    } else {
        attempt(subject, &request, outputs, state, tangent)
    }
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
