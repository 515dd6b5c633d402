//! One error control for the increments in which time, temperature or heating matter.
//!
//! The method is backward Euler with step doubling and local extrapolation (Hairer, Nørsett and
//! Wanner, Solving Ordinary Differential Equations I, section II.4). Each substep is taken whole
//! and as two halves. The difference estimates the error, in the stress and in the state, and
//! adding it to the halves gives a method of second order that is L-stable. If it is too large, each
//! half becomes a substep.
//!
//! A host iterates on the strain, so the result must not jump with it. Hence a finer result fades
//! in as the error grows, where the textbook has a switch. The textbook's formula for the next size
//! would not do either: over many substeps it makes the sizes, and so the tangent, erratic.

mod extrapolation;
mod length;
mod norm;
mod uncertainty;

use extrapolation::{blend, extrapolate};
pub use length::length;
use norm::Norm;

use super::caveats::{Caveats, TOLERANCE};
use super::path::{Path, Stage};
use super::step::Answer;
use crate::declare::Increment;
use crate::numerics::{Failure, Tangent};

/// The error of a substep beyond which it is divided.
const LOCAL_TOLERANCE: f64 = 0.5 * TOLERANCE;
/// The shortest substep, as a share of the increment. Flow that is faster than this is forgotten by
/// the end.
const LEAST_SHARE: f64 = 1.0 / 256.0;
/// The angle of a material's own spin beyond which substeps give way to a cutback. Each takes the
/// spin at its start, so over many radians they would be chaotic.
const SPIN: f64 = 2.0;

/// An increment, with the validated and turned point that it starts from.
pub struct Integration<'a> {
    pub path: Path<'a>,
    pub start: &'a Stage,
    /// The elastic stiffness at the start.
    pub stiffness: Tangent,
}

/// Reasons to divide a substep although its whole and its halves agree.
#[derive(Clone, Copy)]
struct Doubts {
    /// Half the error of the substep that it is half of, over the tolerance. In stiff flow the error
    /// falls no faster than the step, so a smaller one may be luck.
    least_excess: f64,
    /// The [longest opening](Integration::opening_share), for the first substep.
    longest: f64,
}

impl<'a> Integration<'a> {
    pub fn new(path: Path<'a>, start: &'a Stage) -> Self {
        Self { path, start, stiffness: path.material.model.stiffness(&start.state) }
    }

    /// The answer to another increment from the same start.
    pub fn answer(&self, increment: Increment) -> Result<Answer, Failure> {
        let other = Self { path: Path { increment, ..self.path }, ..*self };
        let mut end = Stage::default();
        other.path.step(self.start, 1.0, &mut end)?;
        other.improve(&mut end, None).map(|_| end.answer)
    }

    /// Replaces `end`, which one step gave, if its error matters, and tells whether it has.
    pub fn improve(&self, end: &mut Stage, caveats: Option<&mut Caveats>) -> Result<bool, Failure> {
        let Self { path, start, .. } = self;
        let length = length(path, &end.answer.response, [&start.state, &end.state]);
        if length <= 1.0 {
            return Ok(false);
        }
        let norm = &Norm::new(path, start, end, self.stiffness[(3, 3)]);
        let (mut first, mut both) = (Stage::default(), Stage::default());
        let longest = self.opening_share(norm, &mut first)?;
        path.step(start, 0.5, &mut first)?;
        path.step(&first, 1.0, &mut both)?;
        let middle = first.stress();

        // One step is off by twice the difference. That adds up over as many increments as it takes
        // to change the point as a whole, and may come to half the local tolerance.
        let summed = 2.0 * norm.error(&both, end) / norm.progress(end, start);
        let weight = fade_in((2.0 * summed / LOCAL_TOLERANCE).max(1.0 / longest)) * fade_in(length);
        let spin = fade_in(path.material.model.greatest_spin(&path.increment, &start.state) / SPIN);
        let (weight, forgone) = (weight * (1.0 - spin), weight * spin);
        if weight > 0.0 {
            let doubts = Doubts { least_excess: 0.0, longest };
            self.refine(norm, [start, end], [&mut first, &mut both], doubts)?;
            self.check_energy(end, &both)?;
            blend(end, &both, weight);
        }
        if let Some(caveats) = caveats {
            // Where the other path has no answer at all, nothing is certain.
            caveats.uncertainty = self.uncertainty(norm, middle, end).unwrap_or(1.0).max(forgone);
        }
        Ok(weight > 0.0)
    }

    /// Makes `both` accurate. From `start`, one step gave `whole`, and two gave `first` and `both`.
    fn refine(
        &self,
        norm: &Norm,
        [start, whole]: [&Stage; 2],
        [first, both]: [&mut Stage; 2],
        doubts: Doubts,
    ) -> Result<(), Failure> {
        let (size, excess) = (whole.share - start.share, norm.error(both, whole) / LOCAL_TOLERANCE);
        // A great error that even the shortest substep has is a jump, and no trend to extrapolate.
        extrapolate(&self.path.material.model, both, [start, whole], (2.0 / excess).min(1.0));
        let weight = fade_in(excess.max(doubts.least_excess).max(size / doubts.longest));
        if weight > 0.0 && size > LEAST_SHARE {
            let least_excess = 0.5 * excess;
            self.substep(norm, start, first, Doubts { least_excess, ..doubts })?;
            let mut second = Stage::default();
            self.path.step(first, whole.share, &mut second)?;
            self.substep(norm, first, &mut second, Doubts { least_excess, longest: 1.0 })?;
            blend(both, &second, weight);
        }
        Ok(())
    }

    /// Makes `end` accurate, which one step from `start` gave.
    fn substep(
        &self,
        norm: &Norm,
        start: &Stage,
        end: &mut Stage,
        doubts: Doubts,
    ) -> Result<(), Failure> {
        let (mut first, mut both) = (Stage::default(), Stage::default());
        self.path.step(start, 0.5 * (start.share + end.share), &mut first)?;
        self.path.step(&first, end.share, &mut both)?;
        self.refine(norm, [start, end], [&mut first, &mut both], doubts)?;
        end.set(both.share, both.answer, &both.state);
        Ok(())
    }

    /// Stops substeps that run into a singularity, as when the last voids of an incompressible solid
    /// close. They then store far more energy than one step, or than an elastic increment could.
    fn check_energy(&self, single: &Stage, refined: &Stage) -> Result<(), Failure> {
        let Increment { stress, strain, .. } = self.path.increment;
        let elastic =
            stress.dot(stress) / self.stiffness[(3, 3)] + self.stiffness.apply(strain).dot(strain);
        let [single, refined] = [single, refined].map(|it| it.answer.response.elastic_energy);
        if refined > 1e3 * (single + elastic) { Err(Failure::NoConvergence) } else { Ok(()) }
    }

    /// The longest first substep of an unloading. Its flow dies away as the stress falls, so long
    /// steps, which take the rate at their end, agree with one another in missing it.
    fn opening_share(&self, norm: &Norm, opening: &mut Stage) -> Result<f64, Failure> {
        let share = TOLERANCE / norm.elastic_fall(self.start, self.path.increment.strain);
        if !(0.0..1.0).contains(&share) {
            return Ok(1.0);
        }
        self.path.step(self.start, share, opening)?;
        let flow = length::flow_ratio(&opening.answer.response);
        Ok((share * LOCAL_TOLERANCE / flow).clamp(share, 1.0))
    }
}

/// 0 up to a ratio of 1, and 1 from a ratio of 2 on, with no kink.
fn fade_in(ratio: f64) -> f64 {
    let x = (ratio - 1.0).clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}
