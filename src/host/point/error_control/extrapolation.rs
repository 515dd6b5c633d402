//! Linear combinations of the stages that different steps reach at the same time.

use crate::declare::Shape;
use crate::host::point::path::{Path, Stage};
use crate::host::point::step::{self, Scratch};

/// Richardson's extrapolation: `halves` becomes halves + reach (halves − whole).
///
/// No scalar moves by more than half of its value or of its change since `start`. So a fraction
/// stays positive, and what can only grow does not fall.
pub fn extrapolate(path: &Path, halves: &mut Stage, whole: &Stage, start: &Stage, reach: f64) {
    let linear = |fine: &mut f64, coarse: f64| *fine += reach * (*fine - coarse);
    let limited = |fine: &mut f64, coarse: f64, start: f64| {
        let room = 0.5 * (*fine - start).abs().min(fine.abs());
        *fine += (reach * (*fine - coarse)).max(-room).min(room);
    };
    let [coarse, before] = [whole, start].map(|it| &it.answer.response);
    let fine = &mut halves.answer.response;
    fine.stress += reach * (fine.stress - coarse.stress);
    limited(&mut fine.elastic_energy, coarse.elastic_energy, 0.0);
    limited(&mut fine.plastic_work, coarse.plastic_work, before.plastic_work);
    limited(&mut fine.creep_work, coarse.creep_work, before.creep_work);
    halves.answer.strain += reach * (halves.answer.strain - whole.answer.strain);
    limited(&mut halves.heating, whole.heating, start.heating);
    linear(&mut halves.applied_heating, whole.applied_heating);

    let (mut plain, mut next) = (Scratch::new(), 0);
    step::copy(&halves.state, &mut plain);
    path.material.model.state(&mut |variable| {
        let entries = next..(next + variable.shape.suffixes().len()).min(plain.len());
        next = entries.end;
        for i in entries {
            match variable.shape {
                Shape::Scalar => limited(&mut halves.state[i], whole.state[i], start.state[i]),
                Shape::Tensor | Shape::OutputTensor => linear(&mut halves.state[i], whole.state[i]),
                Shape::Guess | Shape::Rotation => {}
            }
        }
    });
    if !path.validate(halves) {
        halves.state.copy_from_slice(&plain);
    }
}

/// Moves `stage` a share `weight` of the way to `other`.
pub fn blend(stage: &mut Stage, other: &Stage, weight: f64) {
    if weight == 1.0 {
        return stage.set(other);
    }
    let mix = |own: &mut f64, other: f64| *own += weight * (other - *own);
    let (own, theirs) = (&mut stage.answer.response, &other.answer.response);
    own.stress += weight * (theirs.stress - own.stress);
    mix(&mut own.elastic_energy, theirs.elastic_energy);
    mix(&mut own.plastic_work, theirs.plastic_work);
    mix(&mut own.creep_work, theirs.creep_work);
    stage.answer.strain += weight * (other.answer.strain - stage.answer.strain);
    mix(&mut stage.heating, other.heating);
    mix(&mut stage.applied_heating, other.applied_heating);
    stage.state.iter_mut().zip(&other.state).for_each(|(own, &other)| mix(own, other));
}
