//! Load paths: steps with end-of-step totals, ramped linearly in time.

use nalgebra::Matrix3;

use super::driver::between;
use super::{Driver, Goal};
use crate::declare::{Prepared, Short};
use crate::numerics::{Failure, Sym};

/// What one component is at the end of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Total {
    /// A logarithmic strain, as a tensor component.
    Strain(f64),
    /// A stretch less 1; for direct components only.
    Nominal(f64),
    /// A Cauchy stress.
    Stress(f64),
}

/// The end of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// A total for each component.
    Mixed([Total; 6]),
    /// A deformation gradient.
    Gradient(Matrix3<f64>),
}

/// One ramp.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    /// The number of increments, at least 1.
    pub increments: u64,
    /// The time that it takes.
    pub duration: f64,
    /// For logarithmic spacing, the time at which the first increment ends.
    pub first_increment: Option<f64>,
    /// The temperature at the start, and throughout unless a [`History`] ramps it.
    pub temperature: f64,
    /// Where it ends.
    pub target: Target,
}

impl Step {
    /// The share of the step that is done after so many increments.
    pub(crate) fn share(&self, done: u64) -> f64 {
        match self.first_increment {
            Some(first) if 0 < done && done < self.increments => (first / self.duration)
                .powf((self.increments - done) as f64 / (self.increments - 1) as f64),
            _ => done as f64 / self.increments as f64,
        }
    }
}

/// Steps that are gone through several times.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// How often.
    pub cycles: u64,
    /// The steps of one cycle.
    pub steps: Vec<Step>,
}

/// A whole history of loading.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LoadPath(pub Vec<Block>);

/// An increment that failed however finely it was cut.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the increment after time {} failed however finely it was cut: {failure}", Short(*.time))]
pub struct Stalled {
    /// The index of its block.
    pub block: usize,
    /// The time at its start.
    pub time: f64,
    /// Why it failed.
    pub failure: Failure,
}

impl LoadPath {
    /// The number of increments.
    pub fn increments(&self) -> u64 {
        let steps = self.0.iter().flat_map(|block| {
            block.steps.iter().map(|step| step.increments.saturating_mul(block.cycles))
        });
        steps.fold(0, u64::saturating_add)
    }

    /// [`History::replay`], with each step at its own temperature throughout.
    pub fn replay<E: From<Stalled>>(
        &self,
        material: &Prepared,
        record: impl FnMut(f64, &Driver) -> Result<(), E>,
    ) -> Result<(), E> {
        History::from(self.clone()).replay(material, record)
    }
}

/// A load path whose steps may ramp the temperature.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    path: LoadPath,
    /// For each step of each block.
    end_temperatures: Vec<Vec<f64>>,
}

/// One step of a [`History`].
#[derive(Clone, Copy, Debug)]
pub struct Stage<'a> {
    /// The index of its block.
    pub block: usize,
    /// The step.
    pub step: &'a Step,
    /// The temperature at its end.
    pub end_temperature: f64,
}

impl Stage<'_> {
    /// The temperature at a share of the step.
    pub fn temperature(&self, share: f64) -> f64 {
        between(self.step.temperature, self.end_temperature, share)
    }
}

impl From<LoadPath> for History {
    fn from(path: LoadPath) -> Self {
        let held = |block: &Block| block.steps.iter().map(|step| step.temperature).collect();
        Self { end_temperatures: path.0.iter().map(held).collect(), path }
    }
}

impl History {
    /// Adds a block: its cycles, and each step with the temperature at its end.
    pub fn push(&mut self, cycles: u64, steps: Vec<(Step, f64)>) {
        let (steps, ends) = steps.into_iter().unzip();
        self.path.0.push(Block { cycles, steps });
        self.end_temperatures.push(ends);
    }

    /// The loads.
    pub fn path(&self) -> &LoadPath {
        &self.path
    }

    /// Every step in its turn, through all cycles.
    pub fn stages(&self) -> impl Iterator<Item = Stage<'_>> {
        let blocks = self.path.0.iter().zip(&self.end_temperatures).enumerate();
        blocks.flat_map(|(block, (Block { cycles, steps }, ends))| {
            let cycle = steps.iter().zip(ends);
            let all = (0..*cycles).flat_map(move |_| cycle.clone());
            all.map(move |(step, &end_temperature)| Stage { block, step, end_temperature })
        })
    }

    /// The temperature at which the material is free of stress: that of the first step.
    pub fn first_temperature(&self) -> f64 {
        self.stages().next().map_or(0.0, |stage| stage.step.temperature)
    }

    /// Follows the path from the virgin state. `record` sees the time and the point at the start
    /// and after each increment; nothing else is kept.
    pub fn replay<E: From<Stalled>>(
        &self,
        material: &Prepared,
        record: impl FnMut(f64, &Driver) -> Result<(), E>,
    ) -> Result<(), E> {
        self.replay_from(Driver::at_temperature(material, self.first_temperature()), record)
    }

    /// The same with a driver that the caller has set up.
    pub(crate) fn replay_from<E: From<Stalled>>(
        &self,
        mut driver: Driver,
        mut record: impl FnMut(f64, &Driver) -> Result<(), E>,
    ) -> Result<(), E> {
        let material = driver.point.material;
        let (mut time, mut gradient) = (0.0, Matrix3::identity());
        // An empty increment turns the zeros of a virgin state into its initial values.
        let mut rest = driver.clone();
        let loaded = rest.load_to([Goal::Strain(0.0); 6], 0.0, driver.temperature()).is_ok();
        record(time, if loaded { &rest } else { &driver })?;
        for stage @ Stage { block, step, .. } in self.stages() {
            let (strain, stress) = (driver.strain, driver.point.stress);
            let advance = |driver: &mut Driver, from: f64, to: f64| {
                let (dt, temperature) = ((to - from) * step.duration, stage.temperature(to));
                match step.target {
                    Target::Mixed(totals) => {
                        driver.load_to(ramp(strain, stress, totals, to), dt, temperature)
                    }
                    Target::Gradient(end) => {
                        let at =
                            |share| gradient.zip_map(&end, |start, end| between(start, end, share));
                        driver.deform(&at(from), &at(to), dt, temperature)
                    }
                }
                .map_err(|failure| Stalled {
                    block,
                    time: time + from * step.duration,
                    failure,
                })
            };
            // A jump of temperature takes no time, so the time shift must not see it as a ramp.
            if material.model.thermal().is_some() && driver.temperature() != step.temperature {
                advance(&mut driver, 0.0, 0.0)?;
            }
            for done in 0..step.increments {
                let to = step.share(done + 1);
                advance(&mut driver, step.share(done), to)?;
                record(time + to * step.duration, &driver)?;
            }
            time += step.duration;
            gradient = match step.target {
                Target::Mixed(_) => {
                    (driver.strain - strain).map_eigenvalues(f64::exp).to_matrix() * gradient
                }
                Target::Gradient(end) => end,
            };
        }
        Ok(())
    }
}

/// The goals at a share of a step that began at this strain and stress.
pub(crate) fn ramp(strain: Sym, stress: Sym, totals: [Total; 6], share: f64) -> [Goal; 6] {
    std::array::from_fn(|i| match totals[i] {
        Total::Strain(end) => Goal::Strain(between(strain[i], end, share)),
        Total::Nominal(end) => Goal::Strain(between(strain[i].exp_m1(), end, share).ln_1p()),
        Total::Stress(end) => Goal::Stress(between(stress[i], end, share)),
    })
}
