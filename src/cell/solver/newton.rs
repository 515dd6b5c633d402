//! One increment of the cell: a prediction, then Newton's method with a line search.

use super::grid::{Field, Grid};
use super::linear::{System, only};
use super::medium::{Local, Medium, PhaseMeans};
use super::points::Laws;
use crate::cell::law::Law;
use crate::cell::voxels::Rve;
use crate::lab::Goal;
use crate::numerics::{Moduli, Sym};

/// The stress that may stay out of balance, over the largest mean stress so far.
const TOLERANCE: f64 = 1e-3;
const MAX_STEPS: usize = 200;
const MAX_SEARCHES: usize = 30;
/// A stress that needs more strain than this in one increment is not carried.
const RUNAWAY_STRAIN: f64 = 2.0;

/// Why an increment has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Trouble {
    /// The prescribed stress is not carried.
    #[error(
        "the strain runs away, so the stress is above the cell's limit load; lower it, or control \
         the strain"
    )]
    Collapse,
    /// The iteration ran out, or met a number that is not finite.
    #[error("no equilibrium was found")]
    NoEquilibrium,
}

/// The work that the solver has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effort {
    /// Newton's steps.
    pub steps: u64,
    /// Passes through the laws of all voxels.
    pub evaluations: u64,
    /// Uses of the preconditioner.
    pub transforms: u64,
}

/// The means over the cell, in the load's axes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Means {
    /// The strain.
    pub strain: Sym,
    /// The stress.
    pub stress: Sym,
    /// Those over each phase.
    pub phases: Vec<PhaseMeans>,
}

/// What an increment asks for.
#[derive(Clone, Copy, Debug)]
pub struct Increment<'a> {
    /// The mean strains and stresses at its end.
    pub goals: [Goal; 6],
    /// The law of each phase.
    pub laws: &'a [Law<'a>],
    /// Where it goes on along the ramp of the last increment, its length over that one's.
    pub sequel: Option<f64>,
}

/// An increment as the iteration needs it.
struct Problem<'a> {
    laws: Laws<'a>,
    /// The components whose stress is prescribed, and those stresses.
    unknown: Vec<usize>,
    target: Sym,
    /// The units of the linear problem, which keep it within the range of single precision.
    modulus: f64,
    strain: f64,
}

impl Problem<'_> {
    fn stress(&self) -> f64 {
        self.modulus * self.strain
    }
}

/// What an evaluation of the residual tells besides it.
#[derive(Clone, Copy)]
struct Response {
    stress: Sym,
    /// The stress by which the residual is judged.
    scale: f64,
    dissipation: f64,
}

/// A microstructure with its displacement and its state.
pub struct Cell {
    medium: Medium,
    system: System,
    /// The periodic displacement and the mean strain, now and one increment earlier.
    now: (Field<f64>, Sym),
    before: (Field<f64>, Sym),
    /// The equilibrium of an attempt that is not yet accepted.
    found: Option<Response>,
    /// The constants that the medium holds.
    adopted: Vec<(Moduli, f64, f64)>,
    /// The largest scale of a converged increment.
    peak: f64,
    effort: Effort,
}

impl Cell {
    /// A cell without stress. `laws` decide which phases are weak, and so how voxels are mixed.
    pub fn of(rve: &Rve, laws: &[Law]) -> Self {
        let grid = Grid::new(rve.counts);
        Self {
            medium: Medium::new(grid, rve, &Laws::new(laws)),
            system: System::new(grid),
            now: (Field::zero(grid), Sym::ZERO),
            before: (Field::zero(grid), Sym::ZERO),
            found: None,
            adopted: Vec::new(),
            peak: 0.0,
            effort: Effort::default(),
        }
    }

    /// Finds the end of one backward-Euler step, and returns the work that it dissipates in a unit
    /// of volume. Called again before [`Self::accept`], it goes on from there under other laws.
    pub fn attempt(&mut self, increment: &Increment) -> Result<f64, Trouble> {
        // From within the pool, the many short loops find its threads awake.
        rayon::scope(|_| {
            let problem = self.pose(increment);
            if self.found.is_none() {
                self.predict(increment, &problem);
            }
            let response = self.equilibrate(&problem).inspect_err(|_| self.reject())?;
            Ok(self.found.insert(response).dissipation)
        })
    }

    /// Goes back to the start of an attempt, as one that fails does. The next is no sequel.
    pub fn reject(&mut self) {
        self.now.clone_from(&self.before);
        self.system.clear();
        self.found = None;
    }

    /// Makes the end of the last attempt, which has succeeded, the start of the next.
    pub fn accept(&mut self) -> Means {
        let Response { stress, scale, .. } = self.found.take().expect("an attempt");
        self.peak = scale;
        self.effort.evaluations += 1;
        let phases = self.medium.advance((&self.now.0, self.now.1));
        Means { strain: self.now.1, stress, phases }
    }

    /// The state of each voxel, in the order of [`Rve::voxels`] and in the cell's axes.
    pub fn locals(&mut self) -> Vec<Local> {
        self.medium.locals((&self.now.0, self.now.1))
    }

    /// The work so far.
    pub fn effort(&self) -> Effort {
        Effort { transforms: self.system.uses, ..self.effort }
    }

    fn pose<'a>(&mut self, increment: &Increment<'a>) -> Problem<'a> {
        let laws = Laws::new(increment.laws);
        let constants = laws.all.iter().map(|it| (it.moduli, it.kinematic, it.thermal_strain));
        if !constants.clone().eq(self.adopted.iter().copied()) {
            self.adopted = constants.collect();
            self.medium.adopt(&laws);
        }
        let solids = laws.all.iter().filter(|law| !law.is_void());
        let modulus = solids.clone().next().map_or(1.0, |it| it.moduli.shear);
        let (mut unknown, mut target) = (Vec::new(), Sym::ZERO);
        let mut strain =
            solids.fold(self.now.1.norm(), |most, it| most.max(it.thermal_strain.abs()));
        for (i, goal) in increment.goals.into_iter().enumerate() {
            match goal {
                Goal::Strain(total) => strain = strain.max(total.abs()),
                Goal::Stress(stress) => {
                    unknown.push(i);
                    target[i] = stress;
                }
            }
        }
        let strain = strain.max(self.peak.max(target.norm()) / modulus).max(1e-100);
        Problem { laws, unknown, target, modulus, strain }
    }

    /// Goes on as in the last increment, or else elastically, which finds unloading at once.
    fn predict(&mut self, increment: &Increment, problem: &Problem) {
        let ratio = increment.sequel.unwrap_or(0.0);
        self.before.0.combine(&self.now.0, |before, now| now + (now - before) * ratio);
        self.before.1 = self.now.1 + ratio * (self.now.1 - self.before.1);
        std::mem::swap(&mut self.now, &mut self.before);
        for (i, goal) in increment.goals.into_iter().enumerate() {
            if let Goal::Strain(total) = goal {
                self.now.1[i] = total;
            }
        }
        if increment.sequel.is_none() {
            let response = self.evaluate(problem, None);
            self.system.reference = self.medium.typical_moduli();
            let size = self.system.measure(&problem.unknown);
            let goal = (1e-6 * size).max(0.25 * self.allowed(problem, response));
            if size > goal {
                self.system.solve(&mut self.medium, &problem.unknown, size, goal);
                self.step(problem, 1.0);
            }
        }
    }

    fn equilibrate(&mut self, problem: &Problem) -> Result<Response, Trouble> {
        let mut response = self.evaluate(problem, Some(&problem.laws));
        self.system.reference = self.medium.typical_moduli();
        for _ in 0..MAX_STEPS {
            let size = self.system.measure(&problem.unknown);
            let allowed = self.allowed(problem, response);
            if !(size + allowed).is_finite() {
                break;
            }
            let drift = only(&problem.unknown, self.now.1 - self.before.1).norm();
            if drift > RUNAWAY_STRAIN && problem.target != Sym::ZERO {
                return Err(Trouble::Collapse);
            }
            // The norm weighs a pressure little where the bulk modulus is the far greater one.
            let miss = self.system.residual.mean.norm() * problem.stress();
            if size <= allowed && miss <= TOLERANCE * response.scale {
                return Ok(response);
            }
            let goal = (0.09 * size).max(0.25 * allowed.min(size));
            let descent = self.system.solve(&mut self.medium, &problem.unknown, size, goal);
            self.effort.steps += 1;
            response = self.search(problem, descent);
        }
        Err(Trouble::NoEquilibrium)
    }

    /// Moves along the solution until the energy's slope, which starts at `-descent`, has halved.
    fn search(&mut self, problem: &Problem, descent: f64) -> Response {
        let (mut short, mut long) = ((0.0, -descent), (1.0, 0.0));
        let (mut length, mut searches) = (1.0, 0);
        self.step(problem, length);
        loop {
            let response = self.evaluate(problem, Some(&problem.laws));
            let slope = -self.system.solution.dot(&self.system.residual);
            let excess = if searches == 0 { slope } else { slope.abs() };
            if excess <= 0.5 * descent || !slope.is_finite() || searches == MAX_SEARCHES {
                return response;
            }
            *(if slope < 0.0 { &mut short } else { &mut long }) = (length, slope);
            let share = (short.1 / (short.1 - long.1)).clamp(0.1, 0.9);
            let next = short.0 + share * (long.0 - short.0);
            self.step(problem, next - length);
            (length, searches) = (next, searches + 1);
        }
    }

    /// Moves against the solution of the linear problem, by this share of it.
    fn step(&mut self, problem: &Problem, length: f64) {
        let (solution, factor) = (&self.system.solution, -length * problem.strain);
        self.now.0.combine(&solution.field, |own, change| own + change.cast() * factor);
        self.now.1 += factor * solution.mean;
    }

    /// Sets the residual and the tangents. Without `laws` nothing flows.
    fn evaluate(&mut self, problem: &Problem, laws: Option<&Laws>) -> Response {
        self.effort.evaluations += 1;
        let (residual, per_stress) = (&mut self.system.residual, problem.stress().recip());
        let (motion, forces) = ((&self.now.0, self.now.1), (&mut residual.field, per_stress));
        let (stress, [squares, dissipation]) =
            self.medium.respond(motion, laws, forces, problem.modulus.recip());
        residual.mean = per_stress * only(&problem.unknown, stress - problem.target);
        // A cell that is cooled freely has stresses but no mean, and one that is cut has neither.
        let scales =
            [stress.norm(), problem.target.norm(), 0.25 * squares.sqrt(), 1e-6 * problem.stress()];
        Response { stress, dissipation, scale: scales.into_iter().fold(self.peak, f64::max) }
    }

    /// The R·PR of a residual that is small enough.
    fn allowed(&self, problem: &Problem, response: Response) -> f64 {
        (TOLERANCE * response.scale / problem.stress()).powi(2)
            / (2.0 * self.system.reference.shear)
    }
}
