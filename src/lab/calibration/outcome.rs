//! What a fit gives, or why it gives nothing.

use super::space::Constant;
use super::test::{Comparison, Stall};
use crate::material::{KeyError, Material};

/// Receives the number of each iteration and its misfit, as a share of the peaks.
pub type Watcher<'a> = &'a dyn Fn(usize, f64);

/// Why a fit cannot be made.
#[derive(Clone, Debug, thiserror::Error)]
pub enum FitError {
    /// The material does not accept a point.
    #[error(transparent)]
    Refused(#[from] KeyError),
    /// The material cannot follow a test.
    #[error("{stall}")]
    Stalled {
        /// The index of the test.
        test: usize,
        /// Where and why.
        stall: Stall,
    },
    /// There are no more measurements than unknowns.
    #[error("{values} measured values cannot fix {unknowns} constants; free fewer keys")]
    TooFewValues {
        /// The number of measured values.
        values: usize,
        /// The number of independent constants.
        unknowns: usize,
    },
}

/// One constant after the fit.
#[derive(Clone, Debug)]
pub struct Estimate {
    /// Its key and its value at the start.
    pub constant: Constant,
    /// Its fitted value.
    pub value: f64,
    /// Its standard error; none if it is on a bound or the data do not determine it.
    pub error: Option<f64>,
}

/// Something that the data do not settle. The numbers are indices of constants.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// It sits on a bound.
    Bound(usize),
    /// It does not change the response.
    NoEffect(usize),
    /// A change of one is made up by the others.
    Entangled(Vec<usize>),
    /// Its standard error is large.
    Loose(usize),
}

/// The result of a calibration.
#[derive(Clone, Debug)]
pub struct Fit {
    /// The fitted material.
    pub material: Material,
    /// Every constant that was free, or that moved to keep the fractions' sum.
    pub estimates: Vec<Estimate>,
    /// For each test, the comparison with each of its channels.
    pub comparisons: Vec<Vec<Comparison>>,
    /// What the data leave open. The indices are those of `estimates`.
    pub doubts: Vec<Doubt>,
    /// The number of iterations.
    pub iterations: usize,
    /// Whether the misfit had stopped falling.
    pub converged: bool,
}
