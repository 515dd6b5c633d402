//! The derivatives that no model knows: of a divided increment, and of the dissipation.
//!
//! They are taken from differences of whole updates. Those are good to six or seven digits, and to
//! four where voids are about to close.

use super::request::Analysis;
use super::step::Answer;
use super::viscous::size;
use crate::declare::Increment;
use crate::host::Layout;
use crate::numerics::{Failure, Sym, Tangent};

/// The relative change of the strain, at which curvature and rounding cost about the same.
const NUDGE: f64 = 5e-8;
/// The same for the volume. Small voids bend its response sharply, so it is nudged both ways.
const VOLUME_NUDGE: f64 = 1e-6;
/// The least strain to which it is relative.
const LEAST_STRAIN: f64 = 1e-6;

/// Derivatives by the layout's strains.
pub struct Slopes {
    stress: Tangent,
    /// Of the volume strain.
    volume_slope: Sym,
    pub dissipation: Sym,
}

impl Slopes {
    /// The tangent that a kind of step wants.
    pub fn host_tangent(&self, analysis: Analysis, stress: Sym) -> Tangent {
        let mut tangent = self.stress;
        if analysis == Analysis::Kirchhoff {
            tangent.add_outer(stress, self.volume_slope);
        }
        tangent
    }
}

/// The slopes at `answer`. `strained` gives the answer to the increment with another strain.
pub fn by_strain(
    layout: Layout,
    increment: &Increment,
    stiffness: &Tangent,
    answer: &Answer,
    strained: impl Fn(Sym) -> Result<Answer, Failure>,
) -> Result<Slopes, Failure> {
    let stress = answer.response.stress;
    let distortion = (size(stress) + 0.01 * size(increment.stress)) / stiffness[(3, 3)]
        + answer.strain.deviator().norm();
    let dilatation =
        stress.norm() / stiffness.apply(Sym::IDENTITY).mean() + answer.strain.trace().abs();

    let nudged = |nudge: Sym| strained(increment.strain + nudge);
    let (mut tangent, mut volume_slope, mut dissipation) =
        (Tangent::ZERO, Sym::IDENTITY, Sym::ZERO);
    for direction in directions(layout) {
        let (from, to, length) = if direction == Sym::IDENTITY {
            let nudge = VOLUME_NUDGE * dilatation.clamp(LEAST_STRAIN, 1.0);
            (nudged(-nudge * direction)?, nudged(nudge * direction)?, 2.0 * nudge)
        } else {
            let nudge = NUDGE * distortion.clamp(LEAST_STRAIN, 1.0);
            (*answer, nudged(nudge * direction)?, nudge)
        };
        let by_strain = (1.0 / (length * direction.dot(direction))) * direction;
        tangent.add_outer(to.response.stress - from.response.stress, by_strain);
        dissipation += (to.response.dissipation() - from.response.dissipation()) * by_strain;
        for &lateral in layout.stress_free().iter().filter(|&&component| component < 3) {
            volume_slope += (to.strain[lateral] - from.strain[lateral]) * by_strain;
        }
    }
    Ok(Slopes { stress: tangent, volume_slope, dissipation })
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
