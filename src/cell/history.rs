//! A cell along a load path.

use super::composite::Composite;
use super::geometry::{Built, Design};
use super::solver::{Cell, Effort, Increment, Means, PhaseMeans, Trouble};
use super::voxels::Microstructure;
use crate::declare::Short;
use crate::lab::Goal;
use crate::lab::path::{LoadPath, Step, Target, Total, ramp};
use crate::material::{KeyError, Material};
use crate::numerics::Sym;

/// How often an increment that finds no equilibrium is halved.
const MAX_HALVINGS: usize = 3;
/// The most increments, since the model's answer to each is kept.
const MAX_INCREMENTS: u64 = 1_000_000;

/// An increment that has no answer.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the cell fails in the increment after time {}: {trouble}", Short(*.time))]
pub struct Stalled {
    /// The index of its block.
    pub block: usize,
    /// The time at its start.
    pub time: f64,
    /// Why it failed.
    pub trouble: Trouble,
}

/// A material and a load path that a cell can follow.
#[derive(Clone, Debug)]
pub struct Experiment<'a> {
    /// The material's phases.
    pub composite: Composite<'a>,
    path: &'a LoadPath,
}

/// A step, with the mean strain and stress from which it starts.
struct Ramp<'a> {
    step: &'a Step,
    totals: [Total; 6],
    strain: Sym,
    stress: Sym,
    /// The share of the step that the last increment took.
    last: Option<f64>,
}

impl<'a> Experiment<'a> {
    /// Refuses what is beyond the cell's theory.
    pub fn new(material: &'a Material, path: &'a LoadPath) -> Result<Self, KeyError> {
        let composite = Composite::of(material)?;
        let is_gradient = |step: &Step| matches!(step.target, Target::Gradient(_));
        if let Some(block) = path.0.iter().position(|block| block.steps.iter().any(is_gradient)) {
            let problem = "has a `deformation_gradient`, but the cell knows only small strains; give strains such as `e12`";
            return Err(KeyError { key: format!("step.{}", block + 1), problem: problem.into() });
        }
        if path.increments() > MAX_INCREMENTS {
            let problem = format!(
                "a cell takes at most {MAX_INCREMENTS} increments, but these steps have {}",
                path.increments()
            );
            return Err(KeyError { key: "step".into(), problem });
        }
        Ok(Self { composite, path })
    }

    /// Builds a microstructure of the material's phases.
    pub fn build(&self, design: &Design) -> Result<Built, KeyError> {
        design.build(&self.composite.constituents, &self.composite.laws(1.0))
    }

    /// Follows the path from a state without stress. `record` sees the time, the means and the
    /// cell at the start and after each increment.
    pub fn follow<E: From<Stalled>>(
        &self,
        microstructure: &Microstructure,
        mut record: impl FnMut(f64, &Means, &mut Cell) -> Result<(), E>,
    ) -> Result<Effort, E> {
        let mut cell = Cell::new(microstructure, &self.composite.laws(1.0));
        let fractions = microstructure.fractions(self.composite.constituents.len());
        let phases =
            fractions.into_iter().map(|fraction| PhaseMeans { fraction, ..PhaseMeans::default() });
        let mut means = Means { phases: phases.collect(), ..Means::default() };
        let (mut time, mut stress) = (0.0, Sym::ZERO);
        record(time, &means, &mut cell)?;
        for (block, steps) in self.path.0.iter().enumerate() {
            for step in (0..steps.cycles).flat_map(|_| &steps.steps) {
                let Target::Mixed(totals) = step.target else { unreachable!("refused by `new`") };
                let mut ramp = Ramp { step, totals, strain: means.strain, stress, last: None };
                for done in 0..step.increments {
                    let (from, to) = (step.share(done), step.share(done + 1));
                    means = self.advance(&mut cell, &mut ramp, (from, to), MAX_HALVINGS).map_err(
                        |trouble| Stalled { block, time: time + from * step.duration, trouble },
                    )?;
                    record(time + to * step.duration, &means, &mut cell)?;
                }
                time += step.duration;
                // What the iteration has left of a prescribed stress must not become a load.
                stress = Sym(std::array::from_fn(|i| match totals[i] {
                    Total::Stress(end) => end,
                    _ => means.stress[i],
                }));
            }
        }
        Ok(cell.effort())
    }

    /// Goes from one share of a step to another, in halves if need be.
    fn advance(
        &self,
        cell: &mut Cell,
        along: &mut Ramp,
        (from, to): (f64, f64),
        halvings: usize,
    ) -> Result<Means, Trouble> {
        let goals: [Goal; 6] = ramp(along.strain, along.stress, along.totals, to);
        let laws = self.composite.laws((to - from) * along.step.duration);
        let sequel = along.last.take().filter(|&last| last > 0.0).map(|last| (to - from) / last);
        match cell.advance(&Increment { goals, laws: &laws, sequel }) {
            Err(Trouble::NoEquilibrium) if halvings > 0 => {
                let middle = 0.5 * (from + to);
                self.advance(cell, along, (from, middle), halvings - 1)?;
                self.advance(cell, along, (middle, to), halvings - 1)
            }
            outcome => outcome.inspect(|_| along.last = Some(to - from)),
        }
    }
}
