//! Newton's method on all six unknowns, from the last increment's flow or from an estimate.

use std::array::from_fn;

use nalgebra::{Matrix3, Vector3};

use super::constants::{AUSTENITE, FERRITE};
use super::dual::{CONSTANT, Dual, FLOW, LOAD, PROBABILITY, Step};
use super::equations::{CONSTRAINT, Equations, Evaluation, Flows, Unknowns};
use super::plane_stress::Invariants;
use super::state::State;
use crate::numerics::fast::lanes::Lanes;
use crate::numerics::fast::processor::vectorized;
use crate::numerics::fast::quad::Quad;
use crate::numerics::fast::series::{self, ln_ratio};
use crate::numerics::radial::{Sensitivity, Trial};
use crate::numerics::roots::{Sample, Search};

/// The norm of the residuals at which to stop. The step from there is still taken.
const TOLERANCE: f64 = 1e-10;
/// A step that changes no logarithm by more is the last too, and leaves about its square. P must
/// still be within the tolerance, since the tangent feels it over the short lag.
const LAST_STEP: f64 = 1e-7;
/// The norm of the residuals beyond which the last increment's flow is no help.
const WARM_REACH: f64 = 0.3;
const WARM_EVALUATIONS: usize = 8;
const COLD_EVALUATIONS: usize = 25;
/// A step that fails even at this share of its length has stalled at a kink.
const LEAST_LENGTH: f64 = 1.0 / 64.0;
/// The relative change of the plastic strain below which its curvature is left to the next step.
const SMALL_CHANGE: f64 = 0.01;
const BEND_ITERATIONS: usize = 10;

/// The end of a plastic increment.
#[derive(Clone, Copy, Debug)]
pub struct End {
    pub state: State,
    /// q.
    pub mises: f64,
    /// p.
    pub mean: f64,
    pub sensitivity: Sensitivity,
    /// What the flow adds to the thickness strain of a sheet.
    pub thickening: f64,
    /// The work of plastic flow and of the transformation's strain.
    pub work: f64,
}

/// The end of the increment, unless every start fails.
#[inline(always)]
pub fn solve(equations: &Equations) -> Option<End> {
    let log_rates = equations.start.log_rates;
    if log_rates == Quad::ZERO {
        return from_cold(equations);
    }
    let log_ratios = log_rates - log_rates[FERRITE];
    let log_strain = log_rates[FERRITE] + equations.log_dt;
    let flows = equations.flows(log_strain, &log_ratios);
    let probability = equations.kinetics.as_ref().map_or(0.0, |_| equations.start.probability);
    let warm = Unknowns { log_ratios, log_strain, tau: flows.loads()[AUSTENITE], probability };
    iterate(equations, &warm, Some(&flows), WARM_REACH, WARM_EVALUATIONS)
        .or_else(|| try_again(equations, &warm, &flows))
}

/// The other starts, once the last increment's rates have not led straight to the end.
#[cold]
fn try_again(equations: &Equations, warm: &Unknowns, flows: &Flows) -> Option<End> {
    let from =
        |guess, evaluations| iterate(equations, &guess, Some(flows), f64::INFINITY, evaluations);
    in_burst(equations, warm, flows)
        .and_then(|guess| from(guess, WARM_EVALUATIONS))
        .or_else(|| from_cold(equations))
        .or_else(|| from(*warm, COLD_EVALUATIONS))
}

/// The warm start with the P that suits its rates, if that is above P̄. In a burst of transformation
/// P̄ itself is on the wrong side of the kink at which old sites wake.
fn in_burst(equations: &Equations, warm: &Unknowns, flows: &Flows) -> Option<Unknowns> {
    let search = Search { low: warm.probability, high: 1.0, max_step: 1.0, tolerance: 0.01 };
    let root = search.rising_root(warm.probability, |probability| {
        let at = equations.evaluate_at(&Unknowns { probability, ..*warm }, flows);
        let own = at.residuals[PROBABILITY];
        Ok(Sample { value: own.value, slope: own.slopes[PROBABILITY], detail: () })
    });
    let root = root.ok()?;
    let probability = root.x - root.sample.value / root.sample.slope;
    (probability > warm.probability)
        .then_some(Unknowns { probability: probability.min(1.0), ..*warm })
}

#[inline(never)]
fn from_cold(equations: &Equations) -> Option<End> {
    iterate(equations, &cold_start(equations), None, f64::INFINITY, COLD_EVALUATIONS)
}

/// An estimate from the rule of mixtures, in which no phase bears more than a rigid one would.
pub fn cold_start(equations: &Equations) -> Unknowns {
    let Equations { rules, trial, start, .. } = equations;
    let strengths = rules.strengths();
    let strength =
        start.fractions.dot(strengths.min(Quad::splat((1.0 + CONSTRAINT) * strengths[FERRITE])));
    // The factors 0.02, 2.1 and 0.03 suit the paper's steel. They change the cost, not the result.
    let overstress = (trial.mises - strength).max(0.02 * trial.mises);
    let relaxing = (overstress / (3.0 * equations.moduli.shear)).ln();
    let log_strain = rules.log_strains(Quad::splat(trial.mises / strength))[FERRITE].min(relaxing);
    let matrix = equations.flows(log_strain, &Quad::ZERO).own.stresses[FERRITE];
    let tau = 2.1 * matrix;
    // An inclusion that flows with the ferrite leaves the rest of τ to the constraint.
    let held = (tau - matrix / strengths[FERRITE] * strengths).max(0.03 * tau);
    let flowing = (held / (CONSTRAINT * matrix)).ln().with(FERRITE, 0.0);
    let triaxiality = trial.mean / trial.mises.min(strength);
    Unknowns {
        log_ratios: equations.greatest_log_ratios(strengths, log_strain, matrix, tau).min(flowing),
        log_strain,
        tau,
        probability: equations.kinetics.as_ref().map_or(0.0, |law| law.probability(triaxiality).0),
    }
}

/// Bent Newton steps, each halved until the residuals fall. `reach` bounds those of the guess,
/// whose `flows` may be known.
#[inline(always)]
pub fn iterate(
    equations: &Equations,
    guess: &Unknowns,
    flows: Option<&Flows>,
    reach: f64,
    evaluations: usize,
) -> Option<End> {
    vectorized(
        #[inline(always)]
        move || descend(equations, *guess, flows, reach, evaluations),
    )
}

#[inline(always)]
fn descend(
    equations: &Equations,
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
            Some(flows) => equations.evaluate_at(&unknowns, flows),
            None => equations.evaluate(&unknowns),
        };
        let error = at.error();
        // P̄ is a poor guess of P where the austenite hardly flows, but one step mends that.
        let excused =
            if direction.is_none() { at.residuals[PROBABILITY].value.powi(2) } else { 0.0 };
        if error - excused < least_error {
            let inverse = inverse(&at.residuals)?;
            let step = newton_step(&at, &inverse);
            let newton = Direction::new(&at, step);
            // Only a warm start is sure to be far from a singular point.
            if error < TOLERANCE * TOLERANCE || (reach.is_finite() && newton.is_last()) {
                return finish(equations, &unknowns, &at, &newton, inverse);
            }
            direction = Some(
                bend(equations, &at, step, &inverse).map_or(newton, |it| Direction::new(&at, it)),
            );
            (best, least_error, length) = (unknowns, error, 1.0);
        } else if length > LEAST_LENGTH {
            length *= 0.5;
        } else {
            return None;
        }
        unknowns = direction.as_ref()?.from(&best, length);
    }
    None
}

#[inline(always)]
fn inverse(residuals: &[Dual; 3]) -> Option<Matrix3<f64>> {
    Matrix3::from_fn(|i, j| residuals[i].slopes[j]).try_inverse()
}

#[inline(always)]
fn newton_step(at: &Evaluation, inverse: &Matrix3<f64>) -> Step {
    let left = Vector3::from_fn(|i, _| at.residuals[i].value + at.residuals[i].slopes[CONSTANT]);
    let change = inverse * -left;
    Lanes([change[FLOW], change[LOAD], change[PROBABILITY], 1.0])
}

/// The step that raises the residual of one equation by `push`, and leaves the others.
#[inline(always)]
fn response(inverse: &Matrix3<f64>, equation: usize, push: f64) -> Step {
    Quad::from_fn(|i| if i == CONSTANT { 0.0 } else { push * inverse[(i, equation)] })
}

/// Corrects a step for the curvature of the return's equation, q + 3G (Δe + A Δf) = q_trial.
///
/// The logarithm of each term is nearly linear in the unknowns, but that of their sum is not when
/// the flow sets in or dies away. Newton's method would take many evaluations to round that corner.
#[inline(always)]
fn bend(
    equations: &Equations,
    at: &Evaluation,
    step: Step,
    inverse: &Matrix3<f64>,
) -> Option<Step> {
    let shear = equations.sheet.map_or(equations.moduli.shear, |sheet| sheet.shear);
    let relaxation = 3.0 * shear * (at.strain + at.trip_strain);
    if relaxation.change(&step).abs() <= SMALL_CHANGE * relaxation.value {
        return None;
    }
    let trial = (at.mises.value + relaxation.value) * series::exp(-at.residuals[LOAD].value);
    let loading = response(inverse, LOAD, 1.0);
    let terms = [at.mises, relaxation];
    let gains = terms.map(|term| term.change(&step) / term.value);
    let rates = terms.map(|term| term.change(&loading) / term.value);
    let mut extra = 0.0;
    for _ in 0..BEND_ITERATIONS {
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
struct Direction {
    step: Step,
    log_ratios: Quad,
}

impl Direction {
    #[inline(always)]
    fn new(at: &Evaluation, step: Step) -> Self {
        Self { step, log_ratios: at.inclusions.log_ratios.changes(&step) }
    }

    #[inline(always)]
    fn is_last(&self) -> bool {
        self.log_ratios.with(FERRITE, self.step[FLOW]).is_below(LAST_STEP)
            && self.step[LOAD].abs() < LAST_STEP
            && self.step[PROBABILITY].abs() < TOLERANCE
    }

    #[inline(always)]
    fn from(&self, base: &Unknowns, length: f64) -> Unknowns {
        Unknowns {
            log_ratios: base.log_ratios + length * self.log_ratios,
            log_strain: base.log_strain + length * self.step[FLOW],
            tau: base.tau * series::exp(length * self.step[LOAD]),
            probability: (base.probability + length * self.step[PROBABILITY]).clamp(0.0, 1.0),
        }
    }
}

/// Takes the last step along the slopes, which leaves the results smooth in the strain and all but
/// free of the first guess.
#[inline(always)]
fn finish(
    equations: &Equations,
    unknowns: &Unknowns,
    at: &Evaluation,
    Direction { step, log_ratios }: &Direction,
    inverse: Matrix3<f64>,
) -> Option<End> {
    let Equations { start, trial, moduli, .. } = equations;
    let mises = at.mises.after(step);
    let gain = |increment: &Dual| increment.after(step).max(0.0);
    let (strain, trip_strain) = (gain(&at.strain), gain(&at.trip_strain));
    let (dilatation, martensite) = (gain(&at.dilatation), gain(&at.growth.martensite));
    let exchange = equations.kinetics.as_ref().map_or(Quad::ZERO, |kinetics| kinetics.exchange);
    let strains = at.strains + at.strains * (*log_ratios + step[FLOW]);
    let log_rate = unknowns.log_strain + step[FLOW] - equations.log_dt;
    let probability = at.growth.remembered.after(step).clamp(0.0, 1.0);
    let state = State {
        fractions: (start.fractions + exchange * martensite).max(0.0),
        peeq: start.peeq + strain,
        trip_strain: start.trip_strain + trip_strain,
        strains: start.strains + strains.max(0.0),
        probability,
        dip: equations.kinetics.as_ref().map_or(0.0, |kinetics| kinetics.dip(probability)),
        log_rates: log_rate + (*log_ratios + unknowns.log_ratios),
    };

    let (trial, inverse, thickening) = match &equations.sheet {
        None => (**trial, inverse, 0.0),
        Some(sheet) => {
            let thickening =
                sheet.thickening(sheet.overstress_ratio(mises, strain + trip_strain), dilatation);
            let trial = trial.thickened(*moduli, thickening);
            (trial, solid_inverse(equations, at, &trial)?, thickening)
        }
    };
    let mean = trial.mean - moduli.bulk * dilatation;

    // The trial's q enters the return's equation alone, and its p the probability's.
    let by_mises = response(&inverse, LOAD, 1.0 / trial.mises);
    let by_mean = response(&inverse, PROBABILITY, at.probability_slope / mises);
    let sensitivity = Sensitivity {
        q_q: at.mises.change(&by_mises),
        q_p: at.mises.change(&by_mean),
        p_q: -moduli.bulk * at.dilatation.change(&by_mises),
        p_p: 1.0 - moduli.bulk * at.dilatation.change(&by_mean),
    };
    // Martensite that swells against a great pressure does work on its surroundings. The chemical
    // energy, which the model does not count, pays for that: it is no negative dissipation.
    let work = (mises * (strain + trip_strain) + mean * dilatation).max(0.0);
    Some(End { state, mises, mean, sensitivity, thickening, work })
}

/// The inverse of the Jacobian that a solid has at the end of a sheet.
#[inline(always)]
fn solid_inverse(equations: &Equations, at: &Evaluation, trial: &Trial) -> Option<Matrix3<f64>> {
    let Evaluation { mises, strain, trip_strain, dilatation, .. } = *at;
    let end = Invariants { mises, strain: strain + trip_strain, dilatation };
    let (unrelaxed, triaxiality) = end.in_solid(equations.moduli, trial);
    let chance = triaxiality.chain(0.0, at.probability_slope);
    inverse(&[at.residuals[FLOW], unrelaxed, Dual::along(PROBABILITY, 0.0, 1.0) - chance])
}
