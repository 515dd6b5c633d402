//! Bounded least squares, by the method of Levenberg and Marquardt in a trust region.

use nalgebra::{DMatrix, DVector};

use super::objective::{Difference, Objective, norm};
use super::outcome::{FitError, Watcher};

/// An iteration that lowers the misfit by less than this share of it makes no progress.
const PROGRESS: f64 = 5e-5;
/// The first radius of the trust region, and the greatest, in coordinates of order one.
const RADIUS: (f64, f64) = (0.5, 1e3);
/// The most steps, each shorter than the last, that are tried in one iteration.
const ATTEMPTS: usize = 12;
/// The search ends after this many such iterations in a row.
const PATIENCE: usize = 3;
/// A misfit, over the peak, that is the models' own rounding.
const EXACT: f64 = 1e-9;
/// A coordinate this near a bound is tried on it.
const NEAR: f64 = 1e-2;

/// When a search gives up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    pub iterations: usize,
    /// The share of the misfit that an iteration must gain to count as progress.
    pub progress: f64,
}

impl Limits {
    /// Those of a search to the very minimum.
    pub fn thorough(iterations: usize) -> Self {
        Self { iterations, progress: PROGRESS }
    }
}

/// Where a search ended.
#[derive(Clone, Debug)]
pub(super) struct Solution {
    pub point: Vec<f64>,
    pub residuals: Vec<f64>,
    /// The axes' bounds, narrowed to where the model's other rules were met.
    pub bounds: Vec<(f64, f64)>,
    pub iterations: usize,
    pub converged: bool,
}

impl Solution {
    /// The root-mean-square misfit of all channels, as a share of their peaks.
    pub fn misfit(&self) -> f64 {
        norm(&self.residuals)
    }
}

/// Searches from `point`, which must itself be possible.
///
/// A trial point that the model refuses, or at which it stalls, shrinks the step. That alone would
/// leave every coordinate stuck once one of them meets a rule between keys, so that rule becomes
/// a bound and the search goes on along it.
pub(super) fn minimize(
    objective: &Objective,
    point: Vec<f64>,
    limits: Limits,
    watch: Watcher,
) -> Result<Solution, FitError> {
    let residuals = objective.residuals(&point)?;
    let bounds = admissible_bounds(objective, &point);
    let converged = point.is_empty();
    let mut solution = Solution { point, residuals, bounds, iterations: 0, converged };
    while !solution.converged && solution.iterations < limits.iterations {
        let before = norm(&solution.residuals);
        descend(objective, &mut solution, limits, watch);
        let bounds = admissible_bounds(objective, &solution.point);
        let gained = norm(&solution.residuals) < (1.0 - PROGRESS) * before;
        if std::mem::replace(&mut solution.bounds, bounds) != solution.bounds && gained {
            solution.converged = false;
        }
    }
    settle(objective, &mut solution);
    Ok(solution)
}

/// Searches again with the constants that have lost their effect back at their start.
///
/// If an early step has made a phase too strong to yield, the gradient in its constants is zero.
pub(super) fn restart_insensitive(
    objective: &Objective,
    solution: Solution,
    max_iterations: usize,
    watch: Watcher,
) -> Solution {
    let columns = objective.jacobian(&solution.point, &solution.residuals, Difference::Forward);
    let axes = columns.iter().zip(&solution.point).zip(objective.space.start());
    let point: Vec<_> =
        axes.map(|((column, &x), start)| if norm(column) == 0.0 { start } else { x }).collect();
    let done = solution.iterations;
    if done >= max_iterations
        || point.iter().zip(&solution.point).all(|(a, b)| (a - b).abs() < NEAR)
    {
        return solution;
    }
    match minimize(objective, point, Limits::thorough(max_iterations - done), &|i, misfit| {
        watch(done + i, misfit)
    }) {
        Ok(second) if norm(&second.residuals) < (1.0 + PROGRESS) * norm(&solution.residuals) => {
            Solution { iterations: done + second.iterations, ..second }
        }
        _ => solution,
    }
}

fn descend(objective: &Objective, solution: &mut Solution, limits: Limits, watch: Watcher) {
    let (mut radius, mut idle) = (RADIUS.0, 0);
    while !solution.converged && solution.iterations < limits.iterations {
        let before = solution.misfit();
        let gained = iterate(objective, solution, &mut radius);
        idle = if solution.misfit() < (1.0 - limits.progress) * before { 0 } else { idle + 1 };
        solution.converged = !gained || idle == PATIENCE || solution.misfit() < EXACT;
        solution.iterations += 1;
        watch(solution.iterations, solution.misfit());
    }
}

/// Takes one step, and adapts the radius to how well the linear model predicted its gain. Fails if no
/// step, however short, lowers the misfit.
fn iterate(objective: &Objective, solution: &mut Solution, radius: &mut f64) -> bool {
    let columns = objective.jacobian(&solution.point, &solution.residuals, Difference::Forward);
    let jacobian = DMatrix::from_vec(solution.residuals.len(), columns.len(), columns.concat());
    let model = Quadratic {
        gradient: jacobian.tr_mul(&DVector::from_column_slice(&solution.residuals)),
        normal: jacobian.tr_mul(&jacobian),
    };
    let room = |(x, (low, high)): (&f64, &(f64, f64))| (low - x, high - x);
    let room: Vec<_> = solution.point.iter().zip(&solution.bounds).map(room).collect();
    for _ in 0..ATTEMPTS {
        let step = model.bounded_step(*radius, &room);
        let moved = solution.point.iter().zip(&step).zip(&solution.bounds);
        let point: Vec<_> =
            moved.map(|((x, step), bounds)| (x + step).max(bounds.0).min(bounds.1)).collect();
        if point == solution.point {
            break;
        }
        let residuals = objective.residuals(&point).ok();
        let gain =
            residuals.as_ref().map_or(-1.0, |it| solution.misfit().powi(2) - norm(it).powi(2));
        let (predicted, length) = (model.gain(&step), step.norm());
        if gain > 0.0 && gain > 0.75 * predicted {
            *radius = radius.max(2.0 * length).min(RADIUS.1);
        } else if !(gain > 0.0 && gain > 0.25 * predicted) {
            *radius = if gain > 0.0 { 0.5 } else { 0.3 } * length.min(*radius);
        }
        if let Some(residuals) = residuals.filter(|_| gain > 0.0) {
            (solution.point, solution.residuals) = (point, residuals);
            return true;
        }
    }
    false
}

/// The squared misfit after a step s, less that before it, by the linear model: 2 g·s + s·N s.
struct Quadratic {
    gradient: DVector<f64>,
    normal: DMatrix<f64>,
}

impl Quadratic {
    fn gain(&self, step: &DVector<f64>) -> f64 {
        -step.dot(&(2.0 * &self.gradient + &self.normal * step))
    }

    /// The best step within the radius. A coordinate that would leave its room is held, and the
    /// others are found again.
    ///
    /// A long step stops short of the bound, since a constant on its bound, such as a fraction of 0,
    /// often leaves others without effect.
    fn bounded_step(&self, radius: f64, room: &[(f64, f64)]) -> DVector<f64> {
        let mut step = DVector::zeros(room.len());
        let mut free: Vec<_> = (0..room.len()).filter(|&i| self.normal[(i, i)] > 0.0).collect();
        while !free.is_empty() {
            let rest = Self {
                gradient: (&self.gradient + &self.normal * &step).select_rows(&free),
                normal: self.normal.select_rows(&free).select_columns(&free),
            };
            let wanted = rest.step(radius);
            let allowed = |k: usize| wanted[k].max(room[free[k]].0).min(room[free[k]].1);
            let outside = (0..free.len()).filter(|&k| allowed(k) != wanted[k]);
            let share = |&k: &usize| allowed(k) / wanted[k];
            let Some(first) = outside.min_by(|a, b| share(a).total_cmp(&share(b))) else {
                free.iter().zip(&wanted).for_each(|(&i, &wanted)| step[i] = wanted);
                break;
            };
            let distance = allowed(first);
            step[free.remove(first)] =
                if distance.abs() > NEAR { 0.9 * distance } else { distance };
        }
        step
    }

    /// The solution of (N + λ) s = -g for the least damping λ that keeps it within the radius.
    fn step(self, radius: f64) -> DVector<f64> {
        let eigen = self.normal.symmetric_eigen();
        let gradient = eigen.eigenvectors.tr_mul(&self.gradient);
        let damped = |damping: f64| {
            gradient.zip_map(&eigen.eigenvalues, |slope, curvature| {
                -slope / (curvature.max(0.0) + damping)
            })
        };
        let mut low = 1e-13 * eigen.eigenvalues.max();
        let mut high = low.max(gradient.norm() / radius);
        for _ in 0..20 {
            let middle = (low * high).sqrt();
            *(if damped(middle).norm() > radius { &mut low } else { &mut high }) = middle;
        }
        &eigen.eigenvectors * damped(high)
    }
}

/// The axes' bounds, each moved in to where the model refuses a point if that is near.
fn admissible_bounds(objective: &Objective, point: &[f64]) -> Vec<(f64, f64)> {
    let limit = |axis: usize, bound: f64| {
        let accepts = |x: f64| {
            let mut moved = point.to_vec();
            moved[axis] = x;
            objective.trials.material(&objective.space.values(&moved)).is_ok()
        };
        let mut inside = point[axis];
        let mut outside = inside + (bound - inside).clamp(-NEAR, NEAR);
        if accepts(outside) {
            return bound;
        }
        for _ in 0..20 {
            let middle = 0.5 * (inside + outside);
            *(if accepts(middle) { &mut inside } else { &mut outside }) = middle;
        }
        inside
    };
    let axes = objective.space.axes().iter().enumerate();
    axes.map(|(i, axis)| (limit(i, axis.bounds.0), limit(i, axis.bounds.1))).collect()
}

/// The search may end just short of a bound, so this puts on a bound what belongs there.
fn settle(objective: &Objective, solution: &mut Solution) {
    for (axis, (low, high)) in solution.bounds.clone().into_iter().enumerate() {
        let mut moved = solution.point.clone();
        let bound = if moved[axis] - low < high - moved[axis] { low } else { high };
        if (std::mem::replace(&mut moved[axis], bound) - bound).abs() < NEAR
            && let Ok(residuals) = objective.residuals(&moved)
            && norm(&residuals) <= (1.0 + 1e-7) * norm(&solution.residuals)
        {
            (solution.point, solution.residuals) = (moved, residuals);
        }
    }
}
