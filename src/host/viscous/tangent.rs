//! The tangent of a divided increment.
//!
//! The models know no derivatives by their state, so it is taken from differences of the whole
//! division. Those are good to about six digits, as each run is solved to twelve.

use crate::declare::Increment;
use crate::host::Layout;
use crate::host::euler::Answer;
use crate::numerics::{Failure, Sym, Tangent};

use super::division::Division;
use super::gauge::size;

/// The relative change of the strain.
const NUDGE: f64 = 3e-8;
/// The least strain to which it is relative.
const LEAST_STRAIN: f64 = 1e-6;

/// The derivatives of the stress and of the volume strain by the layout's strains.
pub fn derivatives(division: &Division, answer: &Answer) -> Result<(Tangent, Sym), Failure> {
    let Division { layout, increment, stiffness, .. } = *division;
    let stress = answer.response.stress;
    let distortion = (size(stress) + 0.01 * size(increment.stress)) / division.shear_modulus()
        + answer.strain.deviator().norm();
    let dilatation =
        stress.norm() / stiffness.apply(Sym::IDENTITY).mean() + answer.strain.trace().abs();

    let (mut tangent, mut swelling) = (Tangent::ZERO, Sym::IDENTITY);
    for direction in directions(layout) {
        let scale = if direction == Sym::IDENTITY { dilatation } else { distortion };
        let nudge = NUDGE * scale.clamp(LEAST_STRAIN, 1.0);
        let strain = increment.strain + nudge * direction;
        let nudged =
            Division { increment: Increment { strain, ..increment }, ..*division }.answer()?;
        let by_strain = (1.0 / (nudge * direction.dot(direction))) * direction;
        tangent.add_outer(nudged.response.stress - stress, by_strain);
        for &lateral in layout.stress_free().iter().filter(|&&component| component < 3) {
            swelling += (nudged.strain[lateral] - answer.strain[lateral]) * by_strain;
        }
    }
    Ok((tangent, swelling))
}

/// Orthogonal strains that span the layout's. In a solid only one changes the volume, or the error
/// of a great bulk modulus would swamp the rest.
fn directions(layout: Layout) -> impl Iterator<Item = Sym> {
    const SOLID: [Sym; 3] =
        [Sym::IDENTITY, Sym([1.0, -1.0, 0.0, 0.0, 0.0, 0.0]), Sym([0.5, 0.5, -1.0, 0.0, 0.0, 0.0])];
    let is_solid = layout.given().starts_with(&[0, 1, 2]);
    layout.given().iter().map(move |&component| match SOLID.get(component) {
        Some(&direction) if is_solid => direction,
        _ => Sym(std::array::from_fn(|i| f64::from(i == component))),
    })
}
