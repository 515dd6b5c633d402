//! What is wrong with a stored state, and the repair of what is only off by rounding.

use crate::numerics::Failure;

/// How far beyond a bound rounding, single precision or mapping to a new mesh may leave a strain
/// or a fraction.
pub const SLACK: f64 = 1e-5;
/// The least prestrain that it would be wrong to pass over.
const LEAST_PRESTRAIN: f64 = 10.0 * SLACK;
/// How far from 1 stored fractions may sum: a deck or a host may keep few digits.
const SUM_SLACK: f64 = 1e-3;

/// A state variable from which no increment can start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StateError {
    /// Its place in the state, from 0.
    pub index: usize,
    /// What is wrong, and any remedy.
    pub problem: &'static str,
}

impl From<StateError> for Failure {
    fn from(flaw: StateError) -> Self {
        Self::Invalid(flaw.problem)
    }
}

/// Holds a strain or a fraction to its bound of 0.
#[inline]
pub fn not_negative(state: &mut [f64], index: usize) -> Result<(), StateError> {
    if state[index] < 0.0 {
        if state[index] < -SLACK {
            return Err(StateError {
                index,
                problem: "stored strains and fractions cannot be negative",
            });
        }
        state[index] = 0.0;
    }
    Ok(())
}

/// Holds a fraction or a probability to its bound of 1.
#[inline]
pub fn at_most_one(state: &mut [f64], index: usize) -> Result<(), StateError> {
    if state[index] > 1.0 {
        if state[index] > 1.0 + SLACK {
            let problem = "stored fractions and probabilities cannot be above 1";
            return Err(StateError { index, problem });
        }
        state[index] = 1.0;
    }
    Ok(())
}

/// Makes the first `count` entries, none negative, sum to 1, or to 0 as at a virgin point.
#[inline]
pub fn fractions(state: &mut [f64], count: usize, problem: &'static str) -> Result<(), StateError> {
    let fractions = &mut state[..count];
    let total: f64 = fractions.iter().sum();
    match (total - 1.0).abs() {
        // Dividing by a rounding error would only stir the last digits of a point at rest.
        ..1e-13 => {}
        ..SUM_SLACK => fractions.iter_mut().for_each(|fraction| *fraction /= total),
        _ if fractions.iter().all(|&fraction| fraction <= SLACK) => fractions.fill(0.0),
        _ => {
            let index = fractions.iter().position(|&fraction| fraction > SLACK).unwrap_or(0);
            return Err(StateError { index, problem });
        }
    }
    Ok(())
}

/// Stops a prestrain that was given only to a sum, where it would harden nothing. `greatest` is
/// the largest of the strains that the sum at `index` is made of.
#[inline]
pub fn backed_by(
    state: &[f64],
    index: usize,
    greatest: f64,
    problem: &'static str,
) -> Result<(), StateError> {
    if state[index] > LEAST_PRESTRAIN.max(1e3 * greatest) {
        return Err(StateError { index, problem });
    }
    Ok(())
}
