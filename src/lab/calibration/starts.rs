//! Further starts, which are seeded, and given up early if they lag.
//!
//! The first are scattered around the user's guess. The next are leaps from the best fit so far. A
//! leap scales one constant, so that a phase which never yields may do so, or swaps two phases' curves.

use rayon::prelude::*;

use super::objective::{Objective, norm};
use super::solver::{self, Limits, Solution};
use super::space::Space;
use crate::declare::Unit;

/// The number of starts that run side by side. It is fixed, so that the cores change no result.
const ROUND: usize = 4;
/// A scattered start is the best of so many points, whose constants are off by up to this factor.
const DRAWS: usize = 3;
const SPREAD: f64 = 8.0;
/// A leap changes a constant by this factor.
const LEAP: f64 = 15.0;
/// A swap changes them by at least this factor, or else the search would return to where it was.
const SWAP: f64 = 3.0;
/// From a constant that has collapsed or run away, no leap gets back to where it has an effect. So
/// each is first brought within this factor of the user's guess.
const FURTHEST: f64 = 100.0;
/// A start is searched roughly, and judged after so many iterations, after twice as many, and so on.
const ROUGH: Limits = Limits { iterations: 12, progress: 2e-3 };
/// At first its misfit may exceed the best by this multiple, and each time by a quarter of that.
const LAG: f64 = 3.0;
/// If it ends within this share of the best, it is searched thoroughly.
const NEAR: f64 = 0.1;

/// The starts after the user's own.
pub(super) struct Starts {
    /// The number of all starts, and of those that were tried.
    count: usize,
    tried: usize,
    /// The number of leaps that were made, in all and before the best fit last improved.
    leaps: usize,
    leaps_before: usize,
    /// The best misfit when it last improved.
    last_best: f64,
    max_iterations: usize,
}

impl Starts {
    pub fn new(count: usize, max_iterations: usize) -> Self {
        Self {
            count,
            tried: 1,
            leaps: 0,
            leaps_before: 0,
            last_best: f64::INFINITY,
            max_iterations,
        }
    }

    pub fn tried(&self) -> usize {
        self.tried
    }

    pub fn go_on(&self) -> bool {
        self.tried < self.count
    }

    /// Where the next few starts end, unless the material cannot follow the tests from them.
    pub fn round(
        &mut self,
        objective: &Objective,
        best: &Solution,
        watch: &(dyn Fn(f64) + Sync),
    ) -> Vec<Solution> {
        if best.misfit() < 0.99 * self.last_best {
            (self.last_best, self.leaps_before) = (best.misfit(), self.leaps);
        }
        let space = objective.space;
        let (own, pulled_back) = (space.start(), space.within(&best.point, FURTHEST));
        let leaps = leaps(space, &pulled_back);
        let numbers = self.tried..self.count.min(self.tried + ROUND);
        self.tried = numbers.end;
        // Once every leap was made from this fit, only scattering is left.
        let mut leap = |number: usize| {
            (number > ROUND && self.leaps < self.leaps_before + leaps.len()).then(|| {
                self.leaps += 1;
                space.scaled(&pulled_back, &leaps[(self.leaps - 1) % leaps.len()])
            })
        };
        let starts: Vec<_> = numbers.map(|number| (number, leap(number))).collect();
        let descend = |(number, leap): (usize, Option<Vec<f64>>)| {
            let centre =
                if number > ROUND && number.is_multiple_of(2) { &pulled_back } else { &own };
            let point = leap.or_else(|| scattered(objective, centre, number))?;
            self.descend(objective, point, best.misfit(), &|_, misfit| watch(misfit))
        };
        starts.into_par_iter().filter_map(descend).collect()
    }

    fn descend(
        &self,
        objective: &Objective,
        mut point: Vec<f64>,
        best: f64,
        watch: &dyn Fn(usize, f64),
    ) -> Option<Solution> {
        let (mut done, mut lag, mut is_rough) = (0, LAG, true);
        loop {
            let left = self.max_iterations - done;
            let rough = Limits { iterations: done.max(ROUGH.iterations).min(left), ..ROUGH };
            let limits = if is_rough { rough } else { Limits::thorough(left) };
            let solution = solver::minimize(objective, point, limits, watch).ok()?;
            done += solution.iterations;
            let margin = if solution.converged { NEAR } else { lag };
            let lags = solution.misfit() > (1.0 + margin) * best + 1e-5;
            if !is_rough || lags || done >= self.max_iterations {
                return Some(Solution { iterations: done, ..solution });
            }
            (point, lag, is_rough) = (solution.point, 0.25 * lag, !solution.converged);
        }
    }
}

/// The best of a few random points around a centre.
fn scattered(objective: &Objective, centre: &[f64], seed: usize) -> Option<Vec<f64>> {
    let mut random = fastrand::Rng::with_seed(seed as u64);
    let candidate = |_| {
        let factors: Vec<_> =
            centre.iter().map(|_| SPREAD.powf(2.0 * random.f64() - 1.0)).collect();
        let point = objective.space.scaled(centre, &factors);
        Some((norm(&objective.residuals(&point).ok()?), point))
    };
    let possible = (0..8 * DRAWS).filter_map(candidate).take(DRAWS);
    possible.min_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
}

/// The factors of each leap from a point: the swaps between neighbouring constants of one name,
/// then each constant down, then each up.
///
/// A stress takes the others of its table along, so that a law's whole curve changes places.
fn leaps(space: &Space, point: &[f64]) -> Vec<Vec<f64>> {
    let (axes, values) = (space.axes(), space.values(point));
    let constant = |axis: usize| &space.constants()[axes[axis].constant];
    let table_and_name =
        |axis| constant(axis).key.rsplit_once('.').unwrap_or(("", &constant(axis).key));
    let follows = |axis: usize, leader: usize| {
        let are_stresses = [axis, leader].iter().all(|&it| constant(it).unit() == Unit::Stress);
        axis == leader || are_stresses && table_and_name(axis).0 == table_and_name(leader).0
    };
    let factors = |factor: &dyn Fn(usize) -> f64| (0..axes.len()).map(factor).collect::<Vec<_>>();
    let swaps = (0..axes.len()).filter_map(|one| {
        let other =
            (one + 1..axes.len()).find(|&it| table_and_name(it).1 == table_and_name(one).1)?;
        let ratio = values[axes[other].constant] / values[axes[one].constant];
        let ratio = if ratio > 1.0 { ratio.max(SWAP) } else { ratio.min(SWAP.recip()) };
        let power = |axis| i32::from(follows(axis, one)) - i32::from(follows(axis, other));
        (ratio.is_normal() && ratio > 0.0).then(|| factors(&|axis| ratio.powi(power(axis))))
    });
    let single = |leap: f64| {
        (0..axes.len()).map(move |own| factors(&|axis| if axis == own { leap } else { 1.0 }))
    };
    swaps.chain(single(LEAP.recip())).chain(single(LEAP)).collect()
}
