//! Standard errors, and the constants that the data leave open.

use nalgebra::{DMatrix, DVector};

use super::objective::{Difference, Objective, norm};
use super::outcome::Doubt;
use super::solver::Solution;

/// With its columns scaled to unit length, the Jacobian is singular below this singular value.
const SINGULAR: f64 = 3e-4;
/// A standard error above this share of the value is worth a warning.
const LOOSE: f64 = 0.2;
/// Loose constants whose errors are this correlated make up for one another.
const CORRELATED: f64 = 0.9;

/// The standard error of each constant, and the doubts.
pub(super) fn assess(objective: &Objective, solution: &Solution) -> (Vec<Option<f64>>, Vec<Doubt>) {
    let (space, Solution { point, residuals, bounds, .. }) = (objective.space, solution);
    let columns = objective.jacobian(point, residuals, Difference::Central);
    // The features are made of the same rows, and so are no further measurements.
    let columns: Vec<_> = columns.iter().map(|it| objective.of_channels(it)).collect();
    let (residuals, values) = (objective.of_channels(residuals), space.values(point));
    let (mut doubts, mut active) = (Vec::new(), Vec::new());
    for (i, axis) in space.axes().iter().enumerate() {
        if norm(columns[i]) == 0.0 {
            doubts.push(Doubt::NoEffect(axis.constant));
        } else if (point[i] - bounds[i].0).min(bounds[i].1 - point[i]) < 1e-6 {
            doubts.push(Doubt::Bound(space.at_limit(axis, &values)));
        } else {
            active.push(i);
        }
    }

    if active.is_empty() {
        return (vec![None; values.len()], doubts);
    }

    // In coordinates of unit effect, a small eigenvalue means a combination without effect.
    let effects: Vec<_> = active.iter().map(|&axis| norm(columns[axis])).collect();
    let jacobian = DMatrix::from_fn(residuals.len(), active.len(), |row, k| {
        columns[active[k]][row] / effects[k]
    });
    let slopes = DMatrix::from_fn(values.len(), active.len(), |constant, k| {
        let mut moved = point.clone();
        moved[active[k]] += 1e-7;
        (space.values(&moved)[constant] - values[constant]) / (1e-7 * effects[k])
    });
    let mut normal = jacobian.tr_mul(&jacobian).symmetric_eigen();
    let mut open = vec![false; values.len()];
    let mut groups = Groups::default();
    for (direction, &value) in normal.eigenvectors.column_iter().zip(&normal.eigenvalues) {
        if value < SINGULAR * SINGULAR {
            let members: Vec<_> =
                (0..active.len()).filter(|&k| direction[k].abs() > 0.03).collect();
            for (constant, open) in open.iter_mut().enumerate() {
                *open |= members.iter().any(|&k| slopes[(constant, k)] != 0.0);
            }
            groups.join(members.iter().map(|&k| space.axes()[active[k]].constant));
        }
    }
    normal.eigenvalues.apply(|value| *value = value.max(0.01 * SINGULAR * SINGULAR).recip());
    let gain = &slopes * normal.recompose();
    let covariance = &gain * scatter(objective, &jacobian, residuals) * gain.transpose();

    let error = |i: usize| covariance[(i, i)].max(0.0).sqrt();
    let moved = |i: usize| (0..active.len()).any(|k| slopes[(i, k)] != 0.0);
    let owners = || active.iter().map(|&axis| space.axes()[axis].constant);
    let mut loose: Vec<_> = owners().filter(|&i| error(i) > LOOSE * values[i].abs()).collect();
    for &i in &loose {
        let follows = |&j: &usize| covariance[(i, j)].abs() > CORRELATED * error(i) * error(j);
        groups.join(owners().filter(follows));
    }
    loose.retain(|i| !groups.0.iter().flatten().any(|member| member == i));
    doubts.extend(groups.0.into_iter().map(Doubt::Entangled));
    doubts.extend(loose.into_iter().map(Doubt::Loose));
    ((0..values.len()).map(|i| (moved(i) && !open[i]).then(|| error(i))).collect(), doubts)
}

/// The covariance of Jᵀr, with each channel's own variance.
///
/// A model misses a real curve in long waves, not row by row, so its rows are not independent. The
/// variance grows by (1 + ρ)/(1 - ρ), as for first-order autoregression with the correlation ρ of
/// neighbouring residuals, but never beyond that of a single row.
fn scatter(objective: &Objective, jacobian: &DMatrix<f64>, residuals: &[f64]) -> DMatrix<f64> {
    let (rows, unknowns) = jacobian.shape();
    let freedom = rows.saturating_sub(unknowns).max(1) as f64 / rows as f64;
    let (mut total, mut first) = (DMatrix::zeros(unknowns, unknowns), 0);
    for length in objective.lengths() {
        let (own, count) =
            (DVector::from_column_slice(&residuals[first..][..length]), length as f64);
        let squares = own.norm_squared();
        let neighbours = own.rows(1, length - 1).dot(&own.rows(0, length - 1));
        let correlation = if squares > 0.0 { (neighbours / squares).max(0.0) } else { 0.0 };
        let inflation = ((1.0 + correlation) / (1.0 - correlation)).min(count);
        let block = jacobian.rows(first, length);
        total += block.tr_mul(&block) * (inflation * squares / (count * freedom));
        first += length;
    }
    total
}

/// Disjoint sets of two or more constants.
#[derive(Default)]
struct Groups(Vec<Vec<usize>>);

impl Groups {
    fn join(&mut self, members: impl Iterator<Item = usize>) {
        let mut group: Vec<_> = members.collect();
        if group.len() > 1 {
            let own = group.clone();
            let linked = self.0.extract_if(.., |other| other.iter().any(|it| own.contains(it)));
            group.extend(linked.flatten());
            group.sort_unstable();
            group.dedup();
            self.0.push(group);
        }
    }
}
