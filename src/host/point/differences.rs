//! The derivatives that no model knows: of an increment in substeps, and of the dissipation.
//!
//! They are taken from differences of whole updates. Those are good to six or seven digits, and to
//! fewer where voids are about to close.

use arrayvec::ArrayVec;

use super::request::Analysis;
use super::step::Answer;
use crate::declare::{Increment, Prepared, Shape};
use crate::host::Layout;
use crate::numerics::{Failure, Sym, Tangent};

/// The relative change of the strain, at which curvature and rounding cost about the same.
const NUDGE: f64 = 5e-8;
/// The least strain to which it is relative.
const LEAST_STRAIN: f64 = 1e-6;

/// The relative size of what the differences cannot tell from zero.
const NOISE: f64 = 3e-6;

/// Derivatives by the layout's strains.
pub struct Slopes {
    stress: Tangent,
    /// The slope of the volume strain, tr Δε.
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

/// The tensors in a model's own state.
pub fn tensors_in<'a>(material: &'a Prepared, state: &'a [f64]) -> impl Iterator<Item = Sym> {
    let tensors = material.turning.iter().filter(|(_, shape)| *shape == Shape::Tensor);
    tensors.map(|&(index, _)| Sym::read(&state[index.into()..]))
}

/// The slopes at `answer`. `strained` gives the answer to the increment with another strain, and
/// `tensors` are those of the state at the start.
pub fn by_strain(
    layout: Layout,
    increment: &Increment,
    tensors: impl Iterator<Item = Sym>,
    stiffness: &Tangent,
    answer: &Answer,
    strained: impl Fn(Sym) -> Result<Answer, Failure>,
) -> Result<Slopes, Failure> {
    let stress = answer.response.stress;
    let size = |stress: Sym| stress.deviator().norm() + 0.03 * stress.mean().abs();
    let distortion = (size(stress) + 0.01 * size(increment.stress)) / stiffness[(3, 3)]
        + answer.strain.deviator().norm();
    let dilatation =
        stress.norm() / stiffness.apply(Sym::IDENTITY).mean() + answer.strain.trace().abs();
    let nudged = |nudge: Sym| strained(increment.strain + nudge);
    let along = |direction: Sym| {
        let nudge = NUDGE * distortion.clamp(LEAST_STRAIN, 1.0);
        Ok(Slope::between(answer, &nudged(nudge * direction)?, nudge))
    };

    let mut slopes =
        Slopes { stress: Tangent::ZERO, volume_slope: Sym::IDENTITY, dissipation: Sym::ZERO };
    let units =
        layout.given().iter().map(|&given| Sym(std::array::from_fn(|i| f64::from(i == given))));
    let mut basis = Basis::default();
    if !layout.stress_free().is_empty() {
        basis.extend(units);
        for &direction in &basis.0 {
            let slope = along(direction)?;
            slopes.add(&slope, direction);
            slopes.volume_slope += (slope.volume - direction.trace()) * direction;
        }
        return Ok(slopes);
    }

    // Only one direction changes the volume, or the error of a great bulk modulus would swamp the rest.
    basis.extend([Sym::IDENTITY]);
    let (volume, nudge) = (basis.0[0], NUDGE * dilatation.clamp(LEAST_STRAIN, 1.0));
    slopes.add(&Slope::between(answer, &nudged(nudge * volume)?, nudge), volume);

    let given = |tensor: Sym| {
        Sym(std::array::from_fn(|i| if i < layout.given().len() { tensor[i] } else { 0.0 }))
    };
    basis.extend([increment.strain, increment.stress].into_iter().chain(tensors).map(given));
    let spanned = basis.0.len();
    basis.extend(units);
    let (known, across) = basis.0[1..].split_at(spanned - 1);
    let mut left = &basis.0[1..];
    if let Some((&first, others)) = known.split_first()
        && slopes.add_if_isotropic(first, across, along)?
    {
        left = others;
    }
    for &direction in left {
        slopes.add(&along(direction)?, direction);
    }
    Ok(slopes)
}

impl Slopes {
    fn add(&mut self, slope: &Slope, direction: Sym) {
        self.stress.add_outer(slope.stress, direction);
        self.dissipation += slope.dissipation * direction;
    }

    /// An isotropic model answers a strain across all the tensors that it knows with one shear
    /// modulus. So one difference gives that modulus and the slope along `known` too, unless its
    /// answer shows that the model is not of this kind.
    fn add_if_isotropic(
        &mut self,
        known: Sym,
        across: &[Sym],
        along: impl Fn(Sym) -> Result<Slope, Failure>,
    ) -> Result<bool, Failure> {
        if across.len() < 2 {
            return Ok(false);
        }
        let probe = across.iter().fold(Sym::ZERO, |sum, &direction| 0.7 * sum + direction);
        let mut slope = along(known + probe)?;
        let modulus = slope.stress.dot(probe) / probe.dot(probe);
        slope.stress = slope.stress - modulus * probe;
        if across.iter().any(|direction| slope.stress.dot(*direction).abs() > NOISE * modulus.abs())
        {
            return Ok(false);
        }
        self.add(&slope, known);
        across.iter().for_each(|&direction| self.stress.add_outer(modulus * direction, direction));
        Ok(true)
    }
}

/// The derivatives along one direction of strain.
struct Slope {
    stress: Sym,
    volume: f64,
    dissipation: f64,
}

impl Slope {
    fn between(from: &Answer, to: &Answer, length: f64) -> Self {
        Self {
            stress: (1.0 / length) * (to.response.stress - from.response.stress),
            volume: (to.strain - from.strain).trace() / length,
            dissipation: (to.response.dissipation() - from.response.dissipation()) / length,
        }
    }
}

/// Orthonormal tensors, by the method of Gram and Schmidt.
#[derive(Default)]
struct Basis(ArrayVec<Sym, 6>);

impl Basis {
    fn extend(&mut self, tensors: impl IntoIterator<Item = Sym>) {
        for tensor in tensors {
            let without = |rest: Sym, &unit: &Sym| rest - rest.dot(unit) * unit;
            // Twice, since once leaves the rounding of a nearly dependent tensor.
            let rest = self.0.iter().chain(&self.0).fold(tensor, without);
            if rest.norm() > 1e-8 * tensor.norm() && !self.0.is_full() {
                self.0.push((1.0 / rest.norm()) * rest);
            }
        }
    }
}
