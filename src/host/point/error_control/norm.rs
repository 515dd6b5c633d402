//! The distance between two stages, relative to their size.

use arrayvec::ArrayVec;

use super::length::flow_ratio;
use crate::declare::{MAX_STATE, Shape};
use crate::host::point::caveats::TOLERANCE;
use crate::host::point::path::{Path, Stage};
use crate::numerics::Sym;

/// The elastic strain of a stress that counts as none.
const LEAST_STRAIN: f64 = 1e-7;
/// The weight of an error in the direction of the stress, which rate-independent flow has too.
const TURN_WEIGHT: f64 = 0.3;

/// The textbook's mixed norm: each error over the value's own size plus an absolute part.
pub struct Norm {
    shear_modulus: f64,
    /// The absolute part for stresses: a tenth of the first, since a relaxed one needs few digits.
    stress: f64,
    /// The elastic strain and that of the increment. A tenth of it is the absolute part for the state.
    strain: f64,
    /// The flow that the increment's strain drives, over the elastic strain.
    turnover: f64,
    /// Where the state has a scalar or a tensor that the increments add up.
    variables: ArrayVec<(u16, Shape), MAX_STATE>,
}

impl Norm {
    pub fn new(path: &Path, start: &Stage, single: &Stage, shear_modulus: f64) -> Self {
        let [before, after] = [start, single].map(|it| it.stress().deviator().norm());
        let [before, after] = [before, after].map(|it| it / (2.0 * shear_modulus));
        let (strain, model) = (path.increment.strain, &path.material.model);
        let driven = strain.deviator().norm() / (before.max(after) + LEAST_STRAIN);
        let (mut variables, mut index) = (ArrayVec::new(), 0);
        model.state(&mut |variable| {
            if matches!(variable.shape, Shape::Scalar | Shape::Tensor)
                && model.accumulates(&variable)
            {
                variables.push((index as u16, variable.shape));
            }
            index += variable.shape.suffixes().len();
        });
        Self {
            shear_modulus,
            stress: shear_modulus * (0.2 * before + LEAST_STRAIN),
            strain: before.hypot(after) + strain.norm() + LEAST_STRAIN,
            turnover: flow_ratio(&single.answer.response).min(driven),
            variables,
        }
    }

    /// The size to which errors of this stress's deviator are relative. A pressure counts a little,
    /// since it leaves a deviator of mere rounding.
    pub fn stress_scale(&self, stress: Sym) -> f64 {
        let deviator = stress.deviator();
        (deviator.dot(deviator) + (TOLERANCE * stress.mean()).powi(2) + self.stress.powi(2)).sqrt()
    }

    /// The size of a `change` of `stress`, with the mean counted relative to the whole stress.
    pub fn stress_size(&self, change: Sym, stress: Sym) -> f64 {
        let (deviator, scale) = (change.deviator(), self.stress_scale(stress).powi(2));
        let mean_weight = scale / (scale + 3.0 * stress.mean().powi(2));
        (deviator.dot(deviator) + 3.0 * mean_weight * change.mean().powi(2)).sqrt()
    }

    /// The greatest relative error of a substep in the stress, the state, the work, or the strains
    /// that the layout leaves to us.
    pub fn error(&self, halves: &Stage, whole: &Stage) -> f64 {
        let (stress, scale) = (halves.stress(), self.stress_scale(halves.stress()));
        let (error, direction) = (stress - whole.stress(), (1.0 / scale) * stress.deviator());
        let turn = error.deviator() - error.dot(direction) * direction;
        // The flow that is still to come replaces the elastic strain, and so damps an error of the
        // stress, as two steps would: by 1/(1 + z)².
        let z = self.turnover * (1.0 - halves.share);
        let of_stress = self.stress_size(error - (1.0 - TURN_WEIGHT) * turn, stress)
            / (scale * (1.0 + z).powi(2));
        let [work, other] = [halves, whole].map(|it| it.answer.response.dissipation());
        let of_work = (work - other).abs() / (work + scale * self.strain);
        let of_strain = (halves.answer.strain - whole.answer.strain).norm() / self.strain;
        of_stress.max(of_work).max(of_strain).max(self.of_state(halves, whole))
    }

    /// The greatest relative change of the stress or the state since `start`.
    pub fn progress(&self, end: &Stage, start: &Stage) -> f64 {
        let of_stress = self.stress_size(end.stress() - start.stress(), end.stress());
        let change = (of_stress / self.stress_scale(end.stress())).max(self.of_state(end, start));
        change.clamp(0.25 * TOLERANCE, 1.0)
    }

    fn of_state(&self, stage: &Stage, other: &Stage) -> f64 {
        let differences = self.variables.iter().map(|&(index, shape)| {
            let (own, other) = (&stage.state[index.into()..], &other.state[index.into()..]);
            if shape == Shape::Tensor {
                // A back stress.
                let (own, other) = (Sym::read(own), Sym::read(other));
                (own - other).norm() / (own.norm() + self.stress_scale(stage.stress()))
            } else {
                (own[0] - other[0]).abs() / (own[0].abs() + 0.1 * self.strain)
            }
        });
        differences.fold(0.0, f64::max)
    }

    /// The share of its deviator that a stage would lose by an elastic `strain`.
    pub fn elastic_fall(&self, stage: &Stage, strain: Sym) -> f64 {
        let deviator = stage.stress().deviator();
        -2.0 * self.shear_modulus * strain.dot(deviator) / self.stress_scale(deviator).powi(2)
    }
}
