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

pub use length::is_long;
use length::length;
use norm::Norm;

use super::caveats::TOLERANCE;
use super::path::{Path, Stage};
use crate::numerics::{Failure, Sym};

/// The error of a substep beyond which it is divided.
const LOCAL_TOLERANCE: f64 = 0.5 * TOLERANCE;
/// The shortest substep, as a share of the increment. Flow that is faster than this is forgotten by
/// the end.
const LEAST_SHARE: f64 = 1.0 / 256.0;

/// The integration of one long increment.
pub struct Integration<'a> {
    path: &'a Path<'a>,
    start: &'a Stage,
    norm: Norm,
}

/// What [`Integration::improve`] has done.
#[derive(Clone, Copy)]
pub struct Verdict {
    /// Whether it has changed the end, so that the model's own tangent does not hold.
    pub is_improved: bool,
    /// The stress half way, after a step of half the increment.
    middle: Sym,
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
    /// `single` is the end after one step, and `shear_modulus` the elastic one.
    pub fn new(path: &'a Path, start: &'a Stage, single: &Stage, shear_modulus: f64) -> Self {
        Self { path, start, norm: Norm::new(path, start, single, shear_modulus) }
    }

    /// Replaces `end`, which one step gave, if its error matters.
    pub fn improve(&self, end: &mut Stage) -> Result<Verdict, Failure> {
        let (mut first, mut both) = (Stage::empty(), Stage::empty());
        self.in_halves(self.start, end.share, &mut first, &mut both)?;
        let (middle, opening) = (first.stress(), self.opening_share()?);

        // One step is off by twice the difference. That adds up over as many increments as it takes
        // to change the point as a whole.
        let summed = 2.0 * self.norm.error(&both, end) / self.progress(end);
        let weight = fade_in((summed / (0.5 * LOCAL_TOLERANCE)).max(1.0 / opening))
            * fade_in(length(self.path, self.start, end));
        if weight > 0.0 {
            let doubts = Doubts { least_excess: 0.0, longest: opening };
            self.refine(self.start, end, [&mut first, &mut both], doubts)?;
            extrapolation::blend(end, &both, weight);
        }
        Ok(Verdict { is_improved: weight > 0.0, middle })
    }

    /// Makes `both` accurate. From `start`, one step gave `whole`, and two gave `first` and `both`.
    fn refine(
        &self,
        start: &Stage,
        whole: &Stage,
        [first, both]: [&mut Stage; 2],
        doubts: Doubts,
    ) -> Result<(), Failure> {
        let size = whole.share - start.share;
        let excess = self.norm.error(both, whole) / LOCAL_TOLERANCE;
        // A great error that even the shortest substep has is a jump, and no trend to extrapolate.
        extrapolation::extrapolate(self.path, both, whole, start, (2.0 / excess).min(1.0));
        let weight = fade_in(excess.max(doubts.least_excess).max(size / doubts.longest));
        if weight > 0.0 && size > LEAST_SHARE {
            let least_excess = 0.5 * excess;
            self.advance(start, first, Doubts { least_excess, ..doubts })?;
            let mut second = Stage::empty();
            second.set(first);
            self.path.step(&mut second, whole.share)?;
            self.advance(first, &mut second, Doubts { least_excess, longest: 1.0 })?;
            extrapolation::blend(both, &second, weight);
        }
        Ok(())
    }

    /// Makes `end` accurate, which one step from `start` gave.
    fn advance(&self, start: &Stage, end: &mut Stage, doubts: Doubts) -> Result<(), Failure> {
        let (mut first, mut both) = (Stage::empty(), Stage::empty());
        self.in_halves(start, end.share, &mut first, &mut both)?;
        self.refine(start, end, [&mut first, &mut both], doubts)?;
        end.set(&both);
        Ok(())
    }

    /// The greatest relative change of anything in the increment.
    fn progress(&self, end: &Stage) -> f64 {
        self.norm.change(end, self.start).clamp(0.25 * TOLERANCE, 1.0)
    }

    /// Goes from `start` to the share `to` in two equal steps.
    fn in_halves(
        &self,
        start: &Stage,
        to: f64,
        first: &mut Stage,
        both: &mut Stage,
    ) -> Result<(), Failure> {
        first.set(start);
        self.path.step(first, 0.5 * (start.share + to))?;
        both.set(first);
        self.path.step(both, to)
    }

    /// The longest first substep of an unloading. Its flow dies away as the stress falls, so long
    /// steps, which take the rate at their end, agree with one another in missing it.
    fn opening_share(&self) -> Result<f64, Failure> {
        let share = TOLERANCE / self.norm.elastic_fall(self.start, self.path.increment.strain);
        if !(0.0..1.0).contains(&share) {
            return Ok(1.0);
        }
        let mut opening = Stage::empty();
        opening.set(self.start);
        self.path.step(&mut opening, share)?;
        let flow = length::flow_ratio(&opening.answer.response);
        Ok((share * LOCAL_TOLERANCE / flow).clamp(share, 1.0))
    }
}

/// 0 up to a ratio of 1, and 1 from a ratio of 2 on, with no kink.
fn fade_in(ratio: f64) -> f64 {
    let x = (ratio - 1.0).clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}
