//! One step of Newton's method, from the slopes of an [`Evaluation`].

use std::array::from_fn;

use nalgebra::{Matrix3, Vector3};

use super::dual::{CONSTANT, Dual, FLOW, LOAD, PROBABILITY, Step};
use super::residuals::{Evaluation, Problem, Unknowns};
use crate::numerics::fast::lanes::Lanes;
use crate::numerics::fast::quad::Quad;
use crate::numerics::fast::series::{self, ln_ratio};

/// The relative change of the plastic strain below which its curvature is left to the next step.
const SMALL_CHANGE: f64 = 0.01;
const CURVATURE_ITERATIONS: usize = 10;

/// The inverse of the Jacobian ∂(R_4, R_5, R_6)/∂(y_f, ln τ, P).
#[derive(Clone, Copy, Debug)]
pub struct InverseJacobian(Matrix3<f64>);

impl InverseJacobian {
    /// `None` if the Jacobian is singular.
    #[inline(always)]
    pub fn new(residuals: &[Dual; 3]) -> Option<Self> {
        Matrix3::from_fn(|i, j| residuals[i].slopes[j]).try_inverse().map(Self)
    }

    /// The step that makes all six linearized residuals vanish.
    #[inline(always)]
    pub fn newton_step(&self, residuals: &[Dual; 3]) -> Step {
        let left = Vector3::from_fn(|i, _| residuals[i].value + residuals[i].slopes[CONSTANT]);
        let change = self.0 * -left;
        Lanes([change[FLOW], change[LOAD], change[PROBABILITY], 1.0])
    }

    /// The step that raises one residual by `rise`, and leaves the others as they are.
    #[inline(always)]
    pub fn raising(&self, residual: usize, rise: f64) -> Step {
        Quad::from_fn(|i| if i == CONSTANT { 0.0 } else { rise * self.0[(i, residual)] })
    }
}

/// Corrects a step for the curvature of the return, q + 3G (Δe + A Δf) = q_trial.
///
/// The logarithm of each term is nearly linear in the unknowns, but that of their sum is not when
/// the flow sets in or dies away. So each term is extrapolated as an exponential, and the step is
/// lengthened along the direction that changes only R_5 until their sum is q_trial.
/// `None` means that the step stays as it is.
#[inline(always)]
pub fn corrected_for_curvature(
    problem: &Problem,
    at: &Evaluation,
    step: Step,
    inverse: &InverseJacobian,
) -> Option<Step> {
    let shear = problem.plane_stress.map_or(problem.moduli.shear, |curve| curve.shear);
    let relaxation = 3.0 * shear * (at.strain + at.trip_strain);
    if relaxation.change(&step).abs() <= SMALL_CHANGE * relaxation.value {
        return None;
    }
    let trial = (at.mises.value + relaxation.value) * series::exp(-at.residuals[LOAD].value);
    let loading = inverse.raising(LOAD, 1.0);
    let terms = [at.mises, relaxation];
    let gains = terms.map(|term| term.change(&step) / term.value);
    let rates = terms.map(|term| term.change(&loading) / term.value);
    let mut extra = 0.0;
    for _ in 0..CURVATURE_ITERATIONS {
        let [stress, relaxed] = from_fn(|i| terms[i].value * (gains[i] + rates[i] * extra).exp());
        let residual = ln_ratio(stress + relaxed, trial);
        let change = residual * (stress + relaxed) / (stress * rates[0] + relaxed * rates[1]);
        extra -= change;
        if (change * rates[1]).abs() < SMALL_CHANGE {
            return Some(step + extra * loading);
        }
    }
    None
}

/// A step in all six unknowns.
#[derive(Clone, Copy, Debug)]
pub struct Direction {
    /// The changes of y_f, ln τ and P.
    pub step: Step,
    /// The changes of x_r.
    pub log_ratios: Quad,
}

impl Direction {
    /// Adds the changes of x_r that go with `step`.
    #[inline(always)]
    pub fn new(at: &Evaluation, step: Step) -> Self {
        Self { step, log_ratios: at.inclusions.log_ratios.changes(&step) }
    }

    /// The unknowns after the share `length` of this step from `base`. P stays within 0 and 1.
    #[inline(always)]
    pub fn applied(&self, base: &Unknowns, length: f64) -> Unknowns {
        Unknowns {
            log_ratios: base.log_ratios + length * self.log_ratios,
            log_strain: base.log_strain + length * self.step[FLOW],
            tau: base.tau * series::exp(length * self.step[LOAD]),
            probability: (base.probability + length * self.step[PROBABILITY]).clamp(0.0, 1.0),
        }
    }
}
