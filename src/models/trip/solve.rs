//! Newton's method with a line search, and the order in which it tries its starts.

use super::constants::FERRITE;
use super::dual::{FLOW, LOAD, PROBABILITY};
use super::end::End;
use super::guess;
use super::residuals::{Flows, Problem, Unknowns};
use super::step::{Direction, InverseJacobian, corrected_for_curvature};
use crate::numerics::fast::processor::vectorized;
use crate::numerics::fast::quad::Quad;

/// The norm of the residuals at which to stop. The step from there is still taken.
const TOLERANCE: f64 = 1e-10;
/// A step that changes no logarithm by more is also the last: it leaves an error of about its
/// square. P must still meet the tolerance, since the tangent depends on it through 1/λ.
const LAST_STEP: f64 = 1e-7;
/// The norm of the residuals beyond which the last increment's rates are no help.
const WARM_REACH: f64 = 0.3;
const WARM_EVALUATIONS: usize = 8;
const COLD_EVALUATIONS: usize = 25;
/// A step that fails even at this share of its length has stalled at a kink.
const LEAST_LENGTH: f64 = 1.0 / 64.0;

/// The end of the increment, unless every start fails.
#[inline(always)]
pub fn newton(problem: &Problem) -> Option<End> {
    if problem.start.log_rates == Quad::ZERO {
        return from_cold(problem);
    }
    let (log_strain, log_ratios) = guess::last_rates(problem);
    let flows = problem.flows(log_strain, &log_ratios);
    let warm = guess::warm(problem, log_strain, log_ratios, &flows);
    iterate(problem, &warm, Some(&flows), WARM_REACH, WARM_EVALUATIONS)
        .or_else(|| from_other_starts(problem, &warm, &flows))
}

/// The other starts, once the last increment's rates have not led straight to the end.
#[cold]
fn from_other_starts(problem: &Problem, warm: &Unknowns, flows: &Flows) -> Option<End> {
    let from =
        |guess, evaluations| iterate(problem, &guess, Some(flows), f64::INFINITY, evaluations);
    guess::in_burst(problem, warm, flows)
        .and_then(|guess| from(guess, WARM_EVALUATIONS))
        .or_else(|| from_cold(problem))
        .or_else(|| from(*warm, COLD_EVALUATIONS))
}

#[inline(never)]
fn from_cold(problem: &Problem) -> Option<End> {
    iterate(problem, &guess::cold(problem), None, f64::INFINITY, COLD_EVALUATIONS)
}

/// Newton's steps from `guess`, each halved until the residuals fall.
///
/// It gives up at once if the norm of the guess's residuals exceeds `reach`. `flows` are those of
/// the guess, if they are known.
#[inline(always)]
pub fn iterate(
    problem: &Problem,
    guess: &Unknowns,
    flows: Option<&Flows>,
    reach: f64,
    evaluations: usize,
) -> Option<End> {
    vectorized(
        #[inline(always)]
        move || descend(problem, *guess, flows, reach, evaluations),
    )
}

#[inline(always)]
fn descend(
    problem: &Problem,
    guess: Unknowns,
    mut flows: Option<&Flows>,
    reach: f64,
    evaluations: usize,
) -> Option<End> {
    let (mut best, mut least_error) = (guess, reach * reach);
    let mut direction: Option<Direction> = None;
    let (mut unknowns, mut length) = (guess, 1.0);
    for _ in 0..evaluations {
        let at = match flows.take() {
            Some(flows) => problem.evaluate_at(&unknowns, flows),
            None => problem.evaluate(&unknowns),
        };
        let error = at.error();
        // R_6 of the guess does not count against `reach`: P̄ is a poor guess of P where the
        // austenite hardly flows, but one step mends that.
        let excused =
            if direction.is_none() { at.residuals[PROBABILITY].value.powi(2) } else { 0.0 };
        if error - excused < least_error {
            let inverse = InverseJacobian::new(&at.residuals)?;
            let step = inverse.newton_step(&at.residuals);
            let newton = Direction::new(&at, step);
            // A short step proves convergence only far from a singular point, as a warm start is.
            if error < TOLERANCE * TOLERANCE || (reach.is_finite() && is_last(&newton)) {
                return End::new(problem, &unknowns, &at, &newton, inverse);
            }
            let corrected = corrected_for_curvature(problem, &at, step, &inverse);
            direction = Some(corrected.map_or(newton, |step| Direction::new(&at, step)));
            (best, least_error, length) = (unknowns, error, 1.0);
        } else if length > LEAST_LENGTH {
            length *= 0.5;
        } else {
            return None;
        }
        unknowns = direction.as_ref()?.applied(&best, length);
    }
    None
}

/// Whether this step is so short that no further evaluation is needed.
#[inline(always)]
fn is_last(Direction { step, log_ratios }: &Direction) -> bool {
    log_ratios.with(FERRITE, step[FLOW]).is_below(LAST_STEP)
        && step[LOAD].abs() < LAST_STEP
        && step[PROBABILITY].abs() < TOLERANCE
}
