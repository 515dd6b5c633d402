//! The ends that differently divided runs of one increment reach, and their combinations.

use super::gauge::size;
use crate::declare::{Prepared, Shape};
use crate::host::point::step::{Answer, Scratch};
use crate::numerics::Sym;

/// A point at the end of an increment.
#[derive(Clone, Debug)]
pub struct End {
    pub answer: Answer,
    pub state: Scratch,
}

impl End {
    #[inline]
    pub fn stress(&self) -> Sym {
        self.answer.response.stress
    }

    /// Adds `weight` times the difference `to - from`. The elastic energy, which is not linear in
    /// the rest, is left as it is.
    pub fn shift(&mut self, weight: f64, from: &Self, to: &Self) {
        let (own, a, b) = (&mut self.answer.response, &from.answer.response, &to.answer.response);
        own.stress += weight * (b.stress - a.stress);
        own.plastic_work += weight * (b.plastic_work - a.plastic_work);
        own.creep_work += weight * (b.creep_work - a.creep_work);
        self.answer.strain += weight * (to.answer.strain - from.answer.strain);
        for (own, (a, b)) in self.state.iter_mut().zip(from.state.iter().zip(&to.state)) {
            *own += weight * (b - a);
        }
    }

    /// Richardson's extrapolation from this end and that of a run in half as many parts.
    ///
    /// What decays fast would overshoot. So the stress moves by no more than half of its value,
    /// unless the elastic stress of the strain, `loading`, can take it through zero. No scalar
    /// moves by more than half of its value or of its change since `start`.
    pub fn extrapolated(
        &self,
        coarse: &Self,
        loading: Sym,
        material: &Prepared,
        start: &[f64],
    ) -> Self {
        let room = 0.5 * size(self.stress()) + 0.05 * size(loading);
        let reach = room / size(self.stress() - coarse.stress());
        let mut better = self.clone();
        better.shift(reach.min(1.0), coarse, self);

        let hold = |value: &mut f64, fine: f64, start: f64| {
            let room = 0.5 * (fine - start).abs().min(fine.abs());
            *value = value.max(fine - room).min(fine + room);
        };
        let (own, fine) = (&mut better.answer.response, &self.answer.response);
        hold(&mut own.plastic_work, fine.plastic_work, 0.0);
        hold(&mut own.creep_work, fine.creep_work, 0.0);
        let mut index = 0;
        material.model.state(&mut |variable| {
            match variable.shape {
                Shape::Scalar => hold(&mut better.state[index], self.state[index], start[index]),
                Shape::Guess => better.state[index] = self.state[index],
                Shape::Tensor | Shape::OutputTensor | Shape::Rotation => {}
            }
            index += variable.shape.suffixes().len();
        });
        if material.model.validate_state(&mut better.state).is_err() {
            better.state.copy_from_slice(&self.state);
        }
        better
    }
}
