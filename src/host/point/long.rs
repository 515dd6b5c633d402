//! The answer to a long increment, with its derivatives and its uncertainty.

use super::caveats::Caveats;
use super::differences::{self, Slopes};
use super::error_control::{Integration, is_long};
use super::path::{Path, Stage};
use super::step::Answer;
use crate::declare::Increment;
use crate::numerics::{Failure, Tangent};

/// An increment with the validated and turned point that it starts from.
pub struct Problem<'a> {
    pub path: Path<'a>,
    pub start: &'a Stage,
    /// The elastic stiffness at the start.
    stiffness: Tangent,
}

impl<'a> Problem<'a> {
    pub fn new(mut path: Path<'a>, start: &'a mut Stage) -> Result<Self, Failure> {
        // The first step has accepted the state, so this only repairs it.
        path.validate(start);
        path.take_jump(start)?;
        Ok(Self { stiffness: path.stiffness(start), path, start })
    }

    fn is_long(&self, path: &Path, end: &Stage) -> bool {
        is_long(path, &end.answer.response, [self.start.applied_heating, end.heating])
    }

    /// Improves `end`, which one step gave, and tells whether that has changed it.
    pub fn improve(&self, end: &mut Stage, caveats: &mut Caveats) -> Result<bool, Failure> {
        if !self.is_long(&self.path, end) {
            return Ok(false);
        }
        let integration = Integration::new(&self.path, self.start, end, self.stiffness[(3, 3)]);
        let verdict = integration.improve(end)?;
        // Where the other path has no answer at all, nothing is certain.
        caveats.uncertainty = integration.uncertainty(end, &verdict).unwrap_or(1.0);
        Ok(verdict.is_improved)
    }

    /// The answer to another increment from the same start.
    pub fn answer(&self, increment: Increment) -> Result<Answer, Failure> {
        let (path, mut end) = (Path { increment, ..self.path }, Stage::empty());
        end.set(self.start);
        path.step(&mut end, 1.0)?;
        if self.is_long(&path, &end) {
            Integration::new(&path, self.start, &end, self.stiffness[(3, 3)]).improve(&mut end)?;
        }
        Ok(end.answer)
    }

    /// The derivatives of `answer` by the strain.
    pub fn slopes(&self, answer: &Answer) -> Result<Slopes, Failure> {
        let Path { material, layout, increment, .. } = self.path;
        let tensors = differences::tensors_in(material, &self.start.state);
        let strained = |strain| self.answer(Increment { strain, ..increment });
        differences::by_strain(layout, &increment, tensors, &self.stiffness, answer, strained)
    }
}
