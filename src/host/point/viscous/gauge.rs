//! How far one step of backward Euler may be from the viscous flow that it stands for.
//!
//! Each judgement is a weight that grows from 0 without a jump, and so slowly that what it lets in
//! never outruns the stress. A switch would make the stress jump, and stall the host's iteration.

use crate::numerics::Sym;

/// The relative error of the stress that is left alone.
pub const TOLERANCE: f64 = 0.003;
/// The relative change that is left alone on top of that, unless the stress falls. Its error is
/// less than half of it, and does not add up.
const HARMLESS_RISE: f64 = 0.009;
/// The least weight of the mean stress: enough to see voids relax a pure pressure.
const MEAN_WEIGHT: f64 = 0.03;
/// The weight of an error in the direction of the stress, which rate-independent flow has too.
const TURN_WEIGHT: f64 = 0.25;
/// The share of the first stress below which the last is no longer held to a relative error.
const LEAST_SCALE: f64 = 0.02;
/// The greatest error of one step, over the change of stress in it. It is 0.3 for a Maxwell body.
const GREATEST_ERROR: f64 = 0.6;
/// What may come on top where the stress falls, and the step has missed the flow at its start.
const GREATEST_FALL: f64 = 1.2;
/// The changes of stress, over the first stress, at which half of these two errors is admitted.
const ONSET: f64 = 0.25;
const FALL_ONSET: f64 = 0.05;
/// The relief, over the first stress, beyond which more flow is no reason to trust one step.
const MOST_FORGOTTEN: f64 = 8.0;

#[inline(always)]
fn weighted(stress: Sym, mean_weight: f64) -> Sym {
    stress.plus_mean((mean_weight - 1.0) * stress.mean())
}

/// The size of a stress, of which a pressure is only a small part.
pub fn size(stress: Sym) -> f64 {
    weighted(stress, MEAN_WEIGHT).norm()
}

/// 0 for a relative error within the tolerance, and nearly 1 for one far beyond it, with no kink.
pub fn weight(error: f64) -> f64 {
    if error > TOLERANCE { (1.0 - (TOLERANCE / error).powi(2)).powi(2) } else { 0.0 }
}

/// The weighted stresses at the two ends of one step over the whole increment.
#[derive(Clone, Copy, Debug)]
pub struct Gauge {
    start: Sym,
    end: Sym,
    /// Makes the mean stress count relative to the whole, and the deviator relative to itself.
    mean_weight: f64,
}

impl Gauge {
    /// `None` if the stress changes so little that the flow is steady, which one step gets right.
    #[inline(always)]
    pub fn new(start: Sym, end: Sym) -> Option<Self> {
        // Nearly every increment stops here, so no weighted stress is formed before it is needed.
        let (first, last) = (start.deviator(), end.deviator());
        let (change, mean, rise) = (last - first, start.mean(), end.mean() - start.mean());
        let (moved, square) = (change.dot(change), first.dot(first));
        if moved + 3.0 * rise * rise <= TOLERANCE.powi(2) * square {
            return None;
        }
        let squares = square + last.dot(last);
        let share = squares / (squares + 3.0 * (mean.powi(2) + end.mean().powi(2)));
        let share = share.max(MEAN_WEIGHT.powi(2));
        let rises = change.dot(first) + 3.0 * share * rise * mean >= 0.0;
        let harmless = TOLERANCE + if rises { HARMLESS_RISE } else { 0.0 };
        let allowed = harmless.powi(2) * (square + 3.0 * share * mean * mean);
        (moved + 3.0 * share * rise * rise > allowed).then(|| {
            let mean_weight = share.sqrt();
            Self {
                start: weighted(start, mean_weight),
                end: weighted(end, mean_weight),
                mean_weight,
            }
        })
    }

    /// The size of a change of stress.
    pub fn size(&self, change: Sym) -> f64 {
        weighted(change, self.mean_weight).norm()
    }

    /// The stress to which errors are relative.
    pub fn scale(&self) -> f64 {
        (self.end.dot(self.end) + LEAST_SCALE.powi(2) * self.start.dot(self.start)).sqrt()
    }

    /// How far the stress falls along its first direction, relative to the scale.
    pub fn fall(&self) -> f64 {
        let fall = (self.start - self.end).dot(self.start);
        if fall > 0.0 { fall / (self.start.norm() * self.scale()) } else { 0.0 }
    }

    /// The change of stress beyond what is harmless, if flow has relieved the stress by `relief`.
    /// Flow that far exceeds the elastic strain forgets how the increment began, unless it hardens.
    #[inline]
    pub fn unsteadiness(&self, relief: f64) -> f64 {
        let (start, change) = (self.start.norm(), self.end - self.start);
        let harmless = TOLERANCE * (start + 2.0 * relief.min(MOST_FORGOTTEN * start));
        change.norm() - harmless - HARMLESS_RISE * start * (1.0 - self.falling(change))
    }

    /// The cosine between a weighted change and the way from the first stress to zero, or 0.
    #[inline]
    fn falling(&self, change: Sym) -> f64 {
        let along = -change.dot(self.start);
        if along > 0.0 { along / (change.norm() * self.start.norm()) } else { 0.0 }
    }

    /// The share of a correction that a step with this `unsteadiness` may get.
    ///
    /// Creep under a steady load has its answer at no change of stress, where one step is right and
    /// parts, which are strained linearly in time, are not. The room opens quadratically from
    /// there: a kink would stall the iteration of a host that makes the tangent symmetric.
    pub fn admitted(&self, unsteadiness: f64, correction: Sym) -> f64 {
        let (correction, start) = (weighted(correction, self.mean_weight), self.start.norm());
        let opened = |onset: f64| unsteadiness / (unsteadiness + onset * start);
        let deepening = self.falling(self.end - self.start) * self.falling(correction);
        let room = GREATEST_ERROR * opened(ONSET) + GREATEST_FALL * deepening * opened(FALL_ONSET);
        (room * unsteadiness / correction.norm()).min(1.0)
    }

    /// The relative error that a correction stands for.
    pub fn error(&self, correction: Sym) -> f64 {
        let (along, across) = self.split(correction);
        along.hypot(across)
    }

    /// The same, if every increment made it. Errors along the stress add up over all the increments
    /// that it takes to change the stress as a whole.
    pub fn summed_error(&self, correction: Sym) -> f64 {
        let (along, across) = self.split(correction);
        let progress = ((self.end - self.start).norm() / self.scale()).min(1.0);
        (along / progress).hypot(across)
    }

    /// The weighted parts along the stress and across it. A vanishing stress has no across.
    fn split(&self, correction: Sym) -> (f64, f64) {
        let per_scale = 1.0 / self.scale();
        let (correction, end) =
            (per_scale * weighted(correction, self.mean_weight), per_scale * self.end);
        let (square, end_square) = (correction.dot(correction), end.dot(end));
        let cross = (square * end_square - correction.dot(end).powi(2)).max(0.0);
        let across = if cross > 0.0 { cross / (square + end_square) } else { 0.0 };
        ((square - across).max(0.0).sqrt(), TURN_WEIGHT * across.sqrt())
    }
}
