//! The values from which Newton's method starts. They change the cost of an update, not its result.

use super::constants::{AUSTENITE, FERRITE};
use super::dual::PROBABILITY;
use super::equations::CONSTRAINT;
use super::residuals::{Flows, Problem, Unknowns};
use crate::numerics::fast::quad::Quad;
use crate::numerics::roots::{Sample, Search};

/// y_f and x_r if each phase keeps the strain rate of the last increment.
#[inline(always)]
pub fn last_rates(problem: &Problem) -> (f64, Quad) {
    let log_rates = problem.start.log_rates;
    (log_rates[FERRITE] + problem.log_dt, log_rates - log_rates[FERRITE])
}

/// The warm start: the [last rates](last_rates), the τ that the austenite then needs, and P = P̄.
#[inline(always)]
pub fn warm(problem: &Problem, log_strain: f64, log_ratios: Quad, flows: &Flows) -> Unknowns {
    let probability = problem.kinetics.as_ref().map_or(0.0, |_| problem.start.probability);
    Unknowns { log_ratios, log_strain, tau: flows.loads()[AUSTENITE], probability }
}

/// The warm start with the P that solves R_6 = 0 at its rates, if that P is above P̄.
///
/// Term [24] sets in at P = P̄, so the residuals have a kink there. In a burst of transformation
/// the root lies above the kink, while the warm start has the slopes from below it.
pub fn in_burst(problem: &Problem, warm: &Unknowns, flows: &Flows) -> Option<Unknowns> {
    let search = Search { low: warm.probability, high: 1.0, max_step: 1.0, tolerance: 0.01 };
    let root = search.rising_root(warm.probability, |probability| {
        let at = problem.evaluate_at(&Unknowns { probability, ..*warm }, flows);
        let residual = at.residuals[PROBABILITY];
        Ok(Sample { value: residual.value, slope: residual.slopes[PROBABILITY], detail: () })
    });
    let root = root.ok()?;
    let probability = root.x - root.sample.value / root.sample.slope;
    (probability > warm.probability)
        .then_some(Unknowns { probability: probability.min(1.0), ..*warm })
}

/// An estimate that needs no history, from the rule of mixtures Ȳ = Σ c_r min(Y_r, 2.5 Y_f).
///
/// 2.5 Y_f is the stress in a rigid inclusion. The factors 0.02, 2.1 and 0.03 suit the paper's steel.
pub fn cold(problem: &Problem) -> Unknowns {
    let Problem { trial, start, .. } = problem;
    let strengths = problem.strengths();
    let rigid = Quad::splat((1.0 + CONSTRAINT) * strengths[FERRITE]);
    let strength = start.fractions.dot(strengths.min(rigid));

    // Δe_f is the lesser of the flow under the trial stress, and the strain (q_trial - Ȳ)/3G.
    let overstress = (trial.mises - strength).max(0.02 * trial.mises);
    let relaxing = (overstress / (3.0 * problem.moduli.shear)).ln();
    let log_strain =
        problem.log_strains(Quad::splat(trial.mises / strength))[FERRITE].min(relaxing);
    let ferrite_stress = problem.flows(log_strain, &Quad::ZERO).stresses.values[FERRITE];
    let tau = 2.1 * ferrite_stress;

    // k Δe_r = τ - σ_r, where each inclusion has the ferrite's σ/Y.
    let constraints = (tau - ferrite_stress / strengths[FERRITE] * strengths).max(0.03 * tau);
    let flowing = (constraints / (CONSTRAINT * ferrite_stress)).ln().with(FERRITE, 0.0);
    let greatest = greatest_log_ratios(problem, strengths, log_strain, ferrite_stress, tau);
    let triaxiality = trial.mean / trial.mises.min(strength);
    Unknowns {
        log_ratios: greatest.min(flowing),
        log_strain,
        tau,
        probability: problem.kinetics.as_ref().map_or(0.0, |it| it.probability(triaxiality).0),
    }
}

/// An upper bound on each x_r: the value at which either σ_r or k Δe_r alone reaches τ, if no phase
/// hardens beyond `strengths`. The ferrite flows by y_f = `log_strain` under `ferrite_stress`.
pub fn greatest_log_ratios(
    problem: &Problem,
    strengths: Quad,
    log_strain: f64,
    ferrite_stress: f64,
    tau: f64,
) -> Quad {
    let by_own_stress = problem.log_strains(tau / strengths) - log_strain;
    let by_constraint = (tau / (CONSTRAINT * ferrite_stress)).ln();
    by_own_stress.min(Quad::splat(by_constraint)).with(FERRITE, 0.0)
}
