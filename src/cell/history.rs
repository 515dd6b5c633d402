//! A cell along a load path.

use super::composite::Composite;
use super::geometry::{Realization, RveDesign};
use super::law::Law;
use super::solver::{Cell, Effort, Increment, Means, PhaseMeans, Trouble};
use super::voxels::Rve;
use crate::declare::{Prepared, Settings, Short};
use crate::lab::Goal;
use crate::lab::path::{History, Stage, Step, Target, Total, ramp};
use crate::material::{KeyError, Material};
use crate::numerics::Sym;

/// How often an increment that finds no equilibrium is halved.
const MAX_HALVINGS: usize = 3;
/// The most increments, since the model's answer to each is kept.
const MAX_INCREMENTS: u64 = 1_000_000;
/// The degrees by which the laws may be off the cell's own heating, and the attempts to get there.
const LAG: f64 = 0.25;
const MAX_HEATINGS: usize = 10;

/// The cell as a whole, at the start or after an increment.
#[derive(Clone, Debug)]
pub struct Moment {
    /// The time.
    pub time: f64,
    /// The temperature of the steps.
    pub temperature: f64,
    /// If the material is adiabatic, the rise above that. Heat crosses a cell in no time.
    pub heating: Option<f64>,
    /// Whether the stress of each component was prescribed.
    pub prescribed: [bool; 6],
    /// The means.
    pub means: Means,
}

/// A material and a load path that a cell can follow.
pub struct Experiment<'m> {
    /// The material's phases.
    pub composite: Composite<'m>,
    /// For the time shift and the heat, which are the same in all phases.
    material: Box<Prepared<'m>>,
    history: History,
}

/// A step, with the time, the mean strain and the mean stress from which it starts.
struct Ramp<'a> {
    stage: Stage<'a>,
    totals: [Total; 6],
    time: f64,
    strain: Sym,
    stress: Sym,
    /// The share of the step that the last increment took, and its adiabatic rise.
    last: Option<(f64, f64)>,
}

impl<'m> Experiment<'m> {
    /// Refuses what is beyond the cell's theory.
    pub fn new(material: &'m Material, history: History) -> Result<Self, KeyError> {
        let (composite, path) = (Composite::of(material)?, history.path());
        let is_gradient = |step: &Step| matches!(step.target, Target::Gradient(_));
        if let Some(block) = path.0.iter().position(|block| block.steps.iter().any(is_gradient)) {
            let problem = "has a `deformation_gradient`, but the cell knows only small strains; \
                           give strains such as `e12`";
            return Err(KeyError { key: format!("step.{}", block + 1), problem: problem.into() });
        }
        if path.increments() > MAX_INCREMENTS {
            let problem = format!(
                "a cell takes at most {MAX_INCREMENTS} increments, but these steps have {}",
                path.increments()
            );
            return Err(KeyError { key: "step".into(), problem });
        }
        let experiment = Self { composite, material: material.prepare(), history };
        experiment.first_laws().map(|_| experiment)
    }

    /// Whether the cell keeps its heat.
    pub fn is_adiabatic(&self) -> bool {
        self.settings().is_adiabatic()
    }

    fn settings(&self) -> Settings<'_> {
        self.material.model.thermal().map_or_else(Settings::default, |it| *it.settings())
    }

    /// The laws by which voxels are cut, mixed and corrected.
    pub(super) fn first_laws(&self) -> Result<Vec<Law<'m>>, KeyError> {
        let temperature = self.history.first_temperature();
        self.composite.laws(1.0, temperature, temperature)
    }

    /// Builds a microstructure of the material's phases. Errors name a key of `[cell]`.
    pub fn realize(&self, design: &RveDesign) -> Result<Realization, KeyError> {
        Realization::of(design, &self.composite.families(), &self.first_laws()?, &self.loads())
    }

    /// The strains that the steps prescribe at their ends, or the stresses if all those are zero.
    pub(super) fn loads(&self) -> Vec<Sym> {
        let (mut strains, mut stresses) = (Vec::new(), Vec::new());
        for step in self.history.path().0.iter().flat_map(|block| &block.steps) {
            let Target::Mixed(totals) = step.target else { unreachable!("refused by `new`") };
            let (mut strain, mut stress) = (Sym::ZERO, Sym::ZERO);
            for (i, goal) in ramp(Sym::ZERO, Sym::ZERO, totals, 1.0).into_iter().enumerate() {
                match goal {
                    Goal::Strain(total) => strain[i] = total,
                    Goal::Stress(total) => stress[i] = total,
                }
            }
            strains.push(strain);
            stresses.push(stress);
        }
        if strains.iter().all(|&it| it == Sym::ZERO) { stresses } else { strains }
    }

    /// Follows the path from a state without stress. `record` sees the start and the end of each
    /// increment.
    pub fn load<E: From<KeyError>>(
        &self,
        rve: &Rve,
        mut record: impl FnMut(&Moment, &mut Cell) -> Result<(), E>,
    ) -> Result<Effort, E> {
        let mut cell = Cell::of(rve, &self.first_laws()?);
        let (mut now, mut stress) = (self.start(rve), Sym::ZERO);
        record(&now, &mut cell)?;
        for stage @ Stage { step, .. } in self.history.stages() {
            let Target::Mixed(totals) = step.target else { unreachable!("refused by `new`") };
            let (time, strain) = (now.time, now.means.strain);
            let mut along = Ramp { stage, totals, time, strain, stress, last: None };
            now.prescribed = totals.map(|total| matches!(total, Total::Stress(_)));
            if self.material.model.thermal().is_some() && now.temperature != step.temperature {
                self.advance(&mut cell, &mut now, &mut along, [0.0; 2], 0)?;
            }
            for done in 0..step.increments {
                let shares = [step.share(done), step.share(done + 1)];
                self.advance(&mut cell, &mut now, &mut along, shares, MAX_HALVINGS)?;
                record(&now, &mut cell)?;
            }
            // What the iteration has left of a prescribed stress must not become a load.
            stress = Sym(std::array::from_fn(|i| match totals[i] {
                Total::Stress(end) => end,
                _ => now.means.stress[i],
            }));
        }
        Ok(cell.effort())
    }

    fn start(&self, rve: &Rve) -> Moment {
        let fractions = rve.fractions(self.composite.constituents.len());
        let phases =
            fractions.into_iter().map(|fraction| PhaseMeans { fraction, ..PhaseMeans::default() });
        Moment {
            time: 0.0,
            temperature: self.history.first_temperature(),
            heating: self.is_adiabatic().then_some(0.0),
            prescribed: [false; 6],
            means: Means { phases: phases.collect(), ..Means::default() },
        }
    }

    /// Goes from one share of a step to another, in halves if need be.
    fn advance(
        &self,
        cell: &mut Cell,
        now: &mut Moment,
        along: &mut Ramp,
        [from, to]: [f64; 2],
        halvings: usize,
    ) -> Result<(), KeyError> {
        match self.attempt(cell, now.heating.unwrap_or(0.0), along, [from, to])? {
            Ok(rise) => {
                along.last = Some((to - from, rise));
                now.means = cell.accept();
                now.time = along.time + to * along.stage.step.duration;
                now.temperature = along.stage.temperature(to);
                now.heating = now.heating.map(|heating| heating + rise);
                Ok(())
            }
            Err(Trouble::NoEquilibrium) if halvings > 0 => {
                let middle = 0.5 * (from + to);
                self.advance(cell, now, along, [from, middle], halvings - 1)?;
                self.advance(cell, now, along, [middle, to], halvings - 1)
            }
            Err(trouble) => Err(KeyError {
                key: format!("step.{}", along.stage.block + 1),
                problem: format!(
                    "the cell fails in the increment after time {}: {trouble}",
                    Short(now.time)
                ),
            }),
        }
    }

    /// Solves an increment with the laws at its end, and returns its adiabatic rise. The outer
    /// error is a law that the cell refuses.
    fn attempt(
        &self,
        cell: &mut Cell,
        heating: f64,
        along: &mut Ramp,
        [from, to]: [f64; 2],
    ) -> Result<Result<f64, Trouble>, KeyError> {
        let (settings, dt) = (self.settings(), (to - from) * along.stage.step.duration);
        let [start, end] = [from, to].map(|share| along.stage.temperature(share) + heating);
        let goals = ramp(along.strain, along.stress, along.totals, to);
        let last = along.last.take().filter(|&(share, _)| share > 0.0);
        let sequel = last.map(|(share, _)| (to - from) / share);
        let mut applied_heating = last.map_or(0.0, |(share, rise)| rise * (to - from) / share);
        for _ in 0..MAX_HEATINGS {
            let dt = settings.shifted(dt, start, end + applied_heating);
            let laws =
                self.composite.laws(dt, self.history.first_temperature(), end + applied_heating)?;
            let outcome = cell.attempt(&Increment { goals, laws: &laws, sequel });
            match outcome.map(|dissipation| settings.rise(dissipation, end + applied_heating)) {
                Ok(rise) if (rise - applied_heating).abs() > LAG => applied_heating = rise,
                outcome => return Ok(outcome),
            }
        }
        cell.reject();
        Ok(Err(Trouble::NoEquilibrium))
    }
}
