//! Nested searches in one unknown each, for increments on which Newton's method stalls.
//!
//! From the outside in they find P, y_f, τ and each x_r. The pairing of equations and unknowns
//! matters: with little ferrite, its own equation can have several roots in τ at a fixed y_f.

use super::constants::{FERRITE, INCLUSIONS};
use super::dual::{Dual, FLOW, LOAD, PROBABILITY};
use super::end::End;
use super::residuals::{Evaluation, Flows, Problem, Unknowns};
use super::{guess, solve};
use crate::numerics::fast::quad::Quad;
use crate::numerics::roots::{Sample, Search};
use crate::numerics::{Failure, all_finite};

/// Newton's method must confirm the result, since a search may also end at a jump or a limit.
const FINAL_EVALUATIONS: usize = 8;
/// The residual of an inclusion that counts as none.
const RATIO_TOLERANCE: f64 = 1e-14;
/// The steps of Newton's that the inclusions take side by side, before each gets a search.
const JOINT_STEPS: usize = 8;

/// The end of the increment.
#[cold]
pub fn nested_searches(problem: &Problem) -> Result<End, Failure> {
    let mut searches =
        Searches { problem, strengths: problem.strengths(), unknowns: guess::cold(problem) };
    searches.find_probability()?;
    solve::iterate(problem, &searches.unknowns, None, f64::INFINITY, FINAL_EVALUATIONS)
        .ok_or(Failure::NoConvergence)
}

/// Each search starts where its last one ended, and leaves its root in `unknowns`.
struct Searches<'a> {
    problem: &'a Problem<'a>,
    strengths: Quad,
    unknowns: Unknowns,
}

impl Searches<'_> {
    /// P from R_6.
    fn find_probability(&mut self) -> Result<(), Failure> {
        let search = Search { low: 0.0, high: 1.0, max_step: 1.0, tolerance: 1e-11 };
        search.rising_root(self.unknowns.probability, |probability| {
            self.unknowns.probability = probability;
            let [flow, load, residual] = self.find_flow()?.residuals;
            let residual = holding(holding(residual, load, LOAD), holding(flow, load, LOAD), FLOW);
            Ok(Sample { value: residual.value, slope: residual.slopes[PROBABILITY], detail: () })
        })?;
        Ok(())
    }

    /// y_f from R_4.
    fn find_flow(&mut self) -> Result<Evaluation, Failure> {
        let Problem { trial, start, moduli, phases, .. } = self.problem;
        // σ_f ≤ 2q/c_f, and Δe_f ≤ 2Δe/c_f² with 3G Δe ≤ q_trial.
        let ferrite = start.fractions[FERRITE];
        let stressed =
            self.problem.log_strains(2.0 * trial.mises / ferrite / self.strengths)[FERRITE];
        let relaxed = (2.0 * trial.mises / (3.0 * moduli.shear * ferrite * ferrite)).ln();
        let search = below(stressed.min(relaxed), 4.0 / phases.rate_sensitivities[FERRITE], 1e-11)?;
        let root = search.rising_root(self.unknowns.log_strain, |log_strain| {
            self.unknowns.log_strain = log_strain;
            let at = self.find_load()?;
            let residual = holding(at.residuals[FLOW], at.residuals[LOAD], LOAD);
            Ok(Sample { value: residual.value, slope: residual.slopes[FLOW], detail: at })
        })?;
        Ok(root.sample.detail)
    }

    /// τ from R_5.
    fn find_load(&mut self) -> Result<Evaluation, Failure> {
        let problem = self.problem;
        let ferrite_stress = self.flows().stresses.values[FERRITE];
        // q ≥ 0.4 c_f τ, and the transformation lowers c_f by a ninth at most.
        let greatest = problem.trial.mises / (0.3 * problem.start.fractions[FERRITE]);
        let search = below(0.0, 8.0, 1e-12)?;
        let root = search.rising_root((self.unknowns.tau / greatest).ln(), |log_share| {
            self.unknowns.tau = greatest * log_share.exp();
            let flows = self.find_ratios(ferrite_stress)?;
            let at = problem.evaluate_at(&self.unknowns, &flows);
            let residual = at.residuals[LOAD];
            Ok(Sample { value: residual.value, slope: residual.slopes[LOAD], detail: at })
        })?;
        Ok(root.sample.detail)
    }

    /// Each x_r from its R_r.
    fn find_ratios(&mut self, ferrite_stress: f64) -> Result<Flows, Failure> {
        let Unknowns { log_strain, tau, .. } = self.unknowns;
        let highs = guess::greatest_log_ratios(
            self.problem,
            self.strengths,
            log_strain,
            ferrite_stress,
            tau,
        );
        let mut next = self.unknowns.log_ratios;
        for _ in 0..JOINT_STEPS {
            self.unknowns.log_ratios = next.min(highs);
            let flows = self.flows();
            let inclusions = flows.inclusions(tau);
            if inclusions.residuals.is_below(RATIO_TOLERANCE) {
                return Ok(flows);
            }
            next = self.unknowns.log_ratios + inclusions.log_ratios.constants;
        }
        for r in 0..INCLUSIONS {
            let max_step = 4.0 / self.problem.phases.rate_sensitivities[r];
            below(highs[r], max_step, RATIO_TOLERANCE)?.rising_root(highs[r], |log_ratio| {
                self.unknowns.log_ratios[r] = log_ratio;
                let inclusions = self.flows().inclusions(tau);
                let slope = inclusions.log_ratios.by_load[r].recip();
                Ok(Sample { value: inclusions.residuals[r], slope, detail: () })
            })?;
        }
        Ok(self.flows())
    }

    fn flows(&self) -> Flows {
        self.problem.flows(self.unknowns.log_strain, &self.unknowns.log_ratios)
    }
}

/// The search for a logarithm that is at most `high`.
fn below(high: f64, max_step: f64, tolerance: f64) -> Result<Search, Failure> {
    if !all_finite(&[high, max_step]) {
        return Err(Failure::NotFinite);
    }
    Ok(Search { low: f64::NEG_INFINITY, high, max_step, tolerance })
}

/// `residual` with its total derivatives, while the unknown `by` moves so that `held` stays constant.
fn holding(residual: Dual, held: Dual, by: usize) -> Dual {
    residual - held.chain(0.0, residual.slopes[by] / held.slopes[by])
}
