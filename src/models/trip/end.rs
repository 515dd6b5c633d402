//! The new state and stress, once Newton's method has converged.

use super::dual::{Dual, FLOW};
use super::residuals::{Evaluation, Problem, Unknowns};
use super::state::State;
use super::step::{Direction, InverseJacobian};
use super::tangent;
use crate::numerics::radial::Sensitivity;

/// The end of a plastic increment.
#[derive(Clone, Copy, Debug)]
pub struct End {
    pub state: State,
    /// q.
    pub mises: f64,
    /// p.
    pub mean: f64,
    /// The derivatives of q and p by those of the trial.
    pub sensitivity: Sensitivity,
    /// What the flow adds to the thickness strain in plane stress.
    pub thickening: f64,
    /// The work of plastic flow and of the transformation's strain: q (Δe + A Δf) + p Δv Δf.
    pub work: f64,
}

impl End {
    /// Takes the `last` step along the slopes of `at`, with no further evaluation. That leaves the
    /// results smooth in the strain, and all but independent of the first guess.
    #[inline(always)]
    pub fn new(
        problem: &Problem,
        unknowns: &Unknowns,
        at: &Evaluation,
        last: &Direction,
        inverse: InverseJacobian,
    ) -> Option<Self> {
        let (Problem { start, trial, moduli, .. }, Direction { step, log_ratios }) =
            (problem, last);
        let mises = at.mises.after(step);
        let gain = |increment: &Dual| increment.after(step).max(0.0);
        let (strain, trip_strain) = (gain(&at.strain), gain(&at.trip_strain));
        let (dilatation, martensite) = (gain(&at.dilatation), gain(&at.martensite));
        let strains = at.strains + at.strains * (*log_ratios + step[FLOW]);
        let log_rate = unknowns.log_strain + step[FLOW] - problem.log_dt;
        let probability = at.remembered.after(step).clamp(0.0, 1.0);
        let state = State {
            fractions: (start.fractions + problem.fraction_rates() * martensite).max(0.0),
            peeq: start.peeq + strain,
            trip_strain: start.trip_strain + trip_strain,
            strains: start.strains + strains.max(0.0),
            probability,
            dip: problem.kinetics.as_ref().map_or(0.0, |it| it.memory.dip(probability)),
            log_rates: log_rate + (*log_ratios + unknowns.log_ratios),
        };

        // In plane stress, the stress and the tangent are those of a solid with the thickness strain.
        let (trial, inverse, thickening) = match &problem.plane_stress {
            None => (**trial, inverse, 0.0),
            Some(curve) => {
                let overstress_ratio = curve.overstress_ratio(mises, strain + trip_strain);
                let thickening = curve.thickening(overstress_ratio, dilatation);
                let trial = trial.thickened(*moduli, thickening);
                (trial, tangent::inverse_in_solid(*moduli, &trial, at)?, thickening)
            }
        };
        let mean = trial.mean - moduli.bulk * dilatation; // [77]
        let sensitivity = tangent::sensitivity(*moduli, &trial, mises, at, &inverse);
        // Martensite that swells against a great pressure does work on its surroundings. The chemical
        // energy, which the model does not count, pays for that: it is no negative dissipation.
        let work = (mises * (strain + trip_strain) + mean * dilatation).max(0.0);
        Some(Self { state, mises, mean, sensitivity, thickening, work })
    }
}
