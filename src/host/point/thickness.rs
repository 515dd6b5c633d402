//! The total strain 33 in plane stress, for hosts that want it and do not keep it.

use crate::declare::Prepared;
use crate::host::point::{self, Answer, Caveats, Exchange, Request, Start};
use crate::numerics::{Failure, Tangent, all_finite};

/// The common update, which also advances the total strain 33 in `thickness`, unless that is empty.
#[inline(never)]
pub fn update(
    material: &Prepared,
    request: &Request,
    start: Start,
    caveats: &mut Caveats,
    state: &mut [f64],
    thickness: &mut [f64],
    tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    if !all_finite(thickness) {
        if let Some(tangent) = tangent {
            *tangent = point::fallback_tangent(material, request.layout, state);
        }
        return Err(Failure::NotFinite);
    }
    let exchange = &mut Exchange::uncoupled(start);
    let answer = point::integrate(material, request, exchange, caveats, state, tangent)?;
    if let Some(total) = thickness.first_mut() {
        *total += answer.strain[2];
    }
    Ok(answer)
}
