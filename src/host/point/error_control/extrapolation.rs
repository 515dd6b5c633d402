//! Linear combinations of the stages that different steps reach at the same time.

use crate::declare::{Model, Shape};
use crate::host::point::path::Stage;

/// Richardson's extrapolation: `halves` becomes halves + reach (halves − whole).
///
/// No scalar moves by more than half of its value or of its change since `start`. So a fraction
/// stays positive, and what can only grow does not fall.
#[inline(never)]
pub fn extrapolate(model: &dyn Model, halves: &mut Stage, [start, whole]: [&Stage; 2], reach: f64) {
    let mut fine = Stage::default();
    fine.set(halves.share, halves.answer, &halves.state);
    blend(halves, whole, -reach);
    let limit = |value: &mut f64, fine: f64, start: f64| {
        let room = 0.5 * (fine - start).abs().min(fine.abs());
        *value = value.max(fine - room).min(fine + room);
    };
    let [plain, before] = [&fine, start].map(|it| &it.answer.response);
    let own = &mut halves.answer.response;
    limit(&mut own.elastic_energy, plain.elastic_energy, 0.0);
    limit(&mut own.plastic_work, plain.plastic_work, before.plastic_work);
    limit(&mut own.creep_work, plain.creep_work, before.creep_work);
    let mut i = 0;
    model.state(&mut |variable| {
        match variable.shape {
            // The stress belongs to this temperature, so it must move just as far.
            Shape::Scalar if variable.pattern == "HEATING_SEEN" => {}
            Shape::Scalar => limit(&mut halves.state[i], fine.state[i], start.state[i]),
            Shape::Guess => halves.state[i] = fine.state[i],
            Shape::Tensor | Shape::OutputTensor | Shape::Rotation => {}
        }
        i += variable.shape.suffixes().len();
    });
    if model.validate_state(&mut halves.state).is_err() {
        halves.state.copy_from_slice(&fine.state);
    }
}

/// Moves `stage` a share `weight` of the way to `other`.
pub fn blend(stage: &mut Stage, other: &Stage, weight: f64) {
    if weight == 1.0 {
        return stage.set(other.share, other.answer, &other.state);
    }
    let mix = |own: &mut f64, other: f64| *own += weight * (other - *own);
    let (own, theirs) = (&mut stage.answer.response, &other.answer.response);
    own.stress += weight * (theirs.stress - own.stress);
    mix(&mut own.elastic_energy, theirs.elastic_energy);
    mix(&mut own.plastic_work, theirs.plastic_work);
    mix(&mut own.creep_work, theirs.creep_work);
    stage.answer.strain += weight * (other.answer.strain - stage.answer.strain);
    stage.state.iter_mut().zip(&other.state).for_each(|(own, &other)| mix(own, other));
}
