//! The residuals of all tests at a point, and their derivatives.

use rayon::prelude::*;

use super::outcome::FitError;
use super::space::Space;
use super::test::{Stall, Test};
use super::trial::Trials;

/// A coordinate that moves the misfit by less than this has no effect: the rest is rounding.
const NO_EFFECT: f64 = 1e-6;

/// The function to be minimized.
#[derive(Clone, Copy)]
pub(super) struct Objective<'a> {
    pub space: &'a Space,
    pub trials: &'a Trials<'a>,
    pub tests: &'a [Test],
    /// The weight of each feature's deviation; 0 for plain least squares.
    pub feature_weight: f64,
}

/// How a derivative is taken.
#[derive(Clone, Copy)]
pub(super) enum Difference {
    /// Good enough to choose a step.
    Forward,
    /// Good enough to tell a weak direction from none.
    Central,
}

impl Objective<'_> {
    /// Residuals whose squares sum to the weighted mean of the channels' (misfit / peak)². Those of
    /// the features follow, if they have a weight.
    pub fn residuals(&self, point: &[f64]) -> Result<Vec<f64>, FitError> {
        let material = self.trials.material(&self.space.values(point))?;
        let prepared = material.prepare();
        let total: f64 = self.tests.iter().map(|it| it.weight() * it.channels().len() as f64).sum();
        let (mut residuals, mut features) = (Vec::new(), Vec::new());
        let all = each_test(self.tests, |test| test.residuals(&prepared))?;
        for (test, [own, deviations]) in self.tests.iter().zip(all) {
            let scale = (test.weight() / total).sqrt();
            residuals.extend(own.iter().map(|residual| residual * scale));
            features.extend(deviations.iter().map(|it| it * scale * self.feature_weight));
        }
        if self.feature_weight > 0.0 {
            residuals.extend(features);
        }
        Ok(residuals)
    }

    /// The residuals of the channels, without those of the features.
    pub fn of_channels<'r>(&self, residuals: &'r [f64]) -> &'r [f64] {
        &residuals[..self.lengths().sum()]
    }

    /// The number of residuals of each channel, in order.
    pub fn lengths(&self) -> impl Iterator<Item = usize> {
        self.tests.iter().flat_map(Test::lengths)
    }

    /// The columns of the Jacobian at a point with these residuals.
    ///
    /// A side that is out of bounds or fails gives way to the other; if both do, the column is zero.
    pub fn jacobian(&self, point: &[f64], here: &[f64], difference: Difference) -> Vec<Vec<f64>> {
        let column = |axis: usize| {
            let (low, high) = self.space.axes()[axis].bounds;
            let size = point[axis].abs().max(0.1).min(high - low);
            let side = |step: f64| {
                let mut moved = point.to_vec();
                moved[axis] += step * size;
                let inside = (low..=high).contains(&moved[axis]);
                Some((step * size, inside.then(|| self.residuals(&moved).ok())??))
            };
            let (ahead, behind) = match difference {
                Difference::Forward => (side(1e-4).or_else(|| side(-1e-4)), None),
                Difference::Central => (side(1e-3), side(-1e-3)),
            };
            let [(to, ahead), (from, behind)] =
                [ahead, behind].map(|side| side.unwrap_or_else(|| (0.0, here.to_vec())));
            let slopes: Vec<_> = ahead
                .iter()
                .zip(behind)
                .map(|(ahead, behind)| (ahead - behind) / (to - from))
                .collect();
            let effect = norm(&slopes);
            if effect.is_finite() && effect > NO_EFFECT { slopes } else { vec![0.0; here.len()] }
        };
        (0..point.len()).into_par_iter().map(column).collect()
    }
}

/// The Euclidean norm.
pub(super) fn norm(values: &[f64]) -> f64 {
    values.iter().map(|it| it * it).sum::<f64>().sqrt()
}

/// Simulates the tests side by side. The first that stalls is the error.
pub(super) fn each_test<T: Send>(
    tests: &[Test],
    simulate: impl Fn(&Test) -> Result<T, Stall> + Sync + Send,
) -> Result<Vec<T>, FitError> {
    let outcomes: Vec<_> = tests.par_iter().map(simulate).collect();
    let numbered = outcomes.into_iter().enumerate();
    numbered.map(|(test, it)| it.map_err(|stall| FitError::Stalled { test, stall })).collect()
}
