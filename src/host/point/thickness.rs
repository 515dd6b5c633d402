//! The strain through a sheet, for hosts that want its total and do not keep it.

use super::point::{self, Answer, Exchange, Request, Start};
use crate::declare::Prepared;
use crate::numerics::{Failure, Tangent, all_finite};

/// The common update, which also advances the total strain 33 in `thickness`, unless that is empty.
#[inline(never)]
pub fn update(
    material: &Prepared,
    request: &Request,
    start: Start,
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
    let answer = point::update_with(material, request, exchange, state, tangent)?;
    if let Some(total) = thickness.first_mut() {
        *total += answer.strain[2];
    }
    Ok(answer)
}
