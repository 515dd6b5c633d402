//! The derivatives that no model knows: of an increment in substeps, and of the dissipation.
//!
//! They are taken from differences of whole updates. Those are good to six or seven digits, and to
//! fewer where voids are about to close.

use std::array::from_fn;

use arrayvec::ArrayVec;

use super::error_control::Integration;
use super::path::Path;
use super::request::Analysis;
use super::step::Answer;
use crate::declare::{Increment, Shape};
use crate::numerics::{Failure, Sym, Tangent};

/// The relative change of the strain, at which curvature and rounding cost about the same.
const NUDGE: f64 = 5e-8;
/// The least strain to which it is relative.
const LEAST_STRAIN: f64 = 1e-6;
/// The relative size of what the differences cannot tell from zero.
const NOISE: f64 = 3e-6;

/// Derivatives by the layout's strains.
#[derive(Default)]
pub struct Slopes {
    stress: Tangent,
    /// Of the volume strain that the layout leaves to us.
    free_volume: Sym,
    pub dissipation: Sym,
}

impl Slopes {
    /// The tangent that a kind of step wants.
    pub fn host_tangent(mut self, analysis: Analysis, stress: Sym) -> Tangent {
        if analysis == Analysis::Kirchhoff {
            self.stress.add_outer(stress, Sym::IDENTITY + self.free_volume);
        }
        self.stress
    }

    fn add(&mut self, (stress, free_volume, dissipation): (Sym, f64, f64), direction: Sym) {
        self.stress.add_outer(stress, direction);
        self.free_volume += free_volume * direction;
        self.dissipation += dissipation * direction;
    }
}

/// The slopes at `end`, which is the answer of `integration`.
pub fn by_strain(integration: &Integration, end: &Answer) -> Result<Slopes, Failure> {
    let Integration { path: Path { material, layout, increment, .. }, start, stiffness } =
        integration;
    let stress = end.response.stress;
    let size = |stress: Sym| stress.deviator().norm() + 0.03 * stress.mean().abs();
    let distortion = 0.2 * (size(stress) + 0.01 * size(increment.stress)) / stiffness[(3, 3)]
        + end.strain.deviator().norm();
    let dilatation =
        stress.norm() / stiffness.apply(Sym::IDENTITY).mean() + end.strain.trace().abs();
    let along = |direction: Sym, scale: f64| {
        let nudge = NUDGE * scale.clamp(LEAST_STRAIN, 1.0);
        let strain = increment.strain + nudge * direction;
        let to = integration.answer(Increment { strain, ..*increment })?;
        let free_volume = layout
            .stress_free()
            .iter()
            .filter(|&&it| it < 3)
            .map(|&it| to.strain[it] - end.strain[it]);
        let work = to.response.dissipation() - end.response.dissipation();
        let slope = (1.0 / nudge) * (to.response.stress - stress);
        Ok::<_, Failure>((slope, free_volume.sum::<f64>() / nudge, work / nudge))
    };

    // In a solid only one direction changes the volume, or the error of a great bulk modulus would
    // swamp the rest. The next ones span the tensors that the point knows.
    let (mut slopes, mut basis) = (Slopes::default(), ArrayVec::new());
    let is_solid = layout.stress_free().is_empty();
    if is_solid {
        let tensors = material.turning.iter().filter(|(_, shape)| *shape == Shape::Tensor);
        let tensors = tensors.map(|&(index, _)| Sym::read(&start.state[index.into()..]));
        let known = [Sym::IDENTITY, increment.strain, increment.stress].into_iter().chain(tensors);
        let given = |it: Sym| Sym(from_fn(|i| f64::from(i < layout.given().len()) * it[i]));
        orthonormalize(&mut basis, known.map(given));
        let (mut slope, elastic) = (along(basis[0], 5.0 * dilatation)?, stiffness.apply(basis[0]));
        // Small voids bend that response sharply, so it takes a central difference. A nearly elastic
        // one keeps to one side, since TRIP has a kink at constant triaxiality.
        if (slope.0 - elastic).norm() > 0.05 * elastic.norm() {
            let [up, down] = [1.0, -1.0].map(|sign| along(sign * basis[0], 20.0 * dilatation));
            let (up, down) = (up?, down?);
            slope = (0.5 * (up.0 - down.0), 0.0, 0.5 * (up.2 - down.2));
        }
        slopes.add(slope, basis[0]);
    }
    let spanned = basis.len();
    orthonormalize(
        &mut basis,
        layout.given().iter().map(|&it| Sym(from_fn(|i| f64::from(i == it)))),
    );
    let (mut left, across) = (&basis[usize::from(is_solid)..], &basis[spanned..]);

    // An isotropic model answers any strain across those tensors with one shear modulus. So one
    // difference gives that and the slope along one of them too, unless its answer says otherwise.
    // A spin of the material's own turns the stress out of their span.
    let spins = material.model.greatest_spin(increment, &start.state) > 0.0;
    if !spins && spanned >= 2 && across.len() >= 2 {
        let probe = across.iter().fold(Sym::ZERO, |sum, &direction| 0.7 * sum + direction);
        let (both, _, dissipation) = along(basis[1] + probe, distortion)?;
        let modulus = both.dot(probe) / probe.dot(probe);
        let slope = both - modulus * probe;
        if across.iter().all(|&direction| slope.dot(direction).abs() <= NOISE * modulus.abs()) {
            slopes.add((slope, 0.0, dissipation), basis[1]);
            across.iter().for_each(|&it| slopes.add((modulus * it, 0.0, 0.0), it));
            left = &basis[2..spanned];
        }
    }
    for &direction in left {
        slopes.add(along(direction, distortion)?, direction);
    }
    Ok(slopes)
}

/// Adds to an orthonormal basis what is new in `tensors`, by the method of Gram and Schmidt.
fn orthonormalize(basis: &mut ArrayVec<Sym, 6>, tensors: impl Iterator<Item = Sym>) {
    for tensor in tensors {
        // Twice, since once leaves the rounding of a nearly dependent tensor.
        let rest = basis.iter().chain(&*basis).fold(tensor, |rest, &it| rest - rest.dot(it) * it);
        if rest.norm() > 1e-8 * tensor.norm() && !basis.is_full() {
            basis.push((1.0 / rest.norm()) * rest);
        }
    }
}
