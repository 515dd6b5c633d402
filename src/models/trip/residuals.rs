//! The six residuals of an increment, put together from the [equations](super::equations).
//!
//! An inclusion's residual R_r holds only its own x_r, y_f and τ. Newton's step for x_r is
//! therefore written at once in terms of the other two, which leaves a system of three equations.

use super::constants::{AUSTENITE, FERRITE, FlowRules, Steel};
use super::dual::{Dual, FLOW, LOAD, PROBABILITY, PhaseDuals, Weights};
use super::equations::{
    Invariants, Kinetics, PhaseStresses, constraint_stresses, ferrite_means, ferrite_rms,
    flow_rule, inclusion_loads, inverse_flow_rule, phase_averages, radial_return,
    transformation_strains,
};
use super::plane_stress;
use super::state::State;
use crate::numerics::Moduli;
use crate::numerics::fast::processor::vectorized;
use crate::numerics::fast::quad::Quad;
use crate::numerics::plane_stress::PlaneStress;
use crate::numerics::radial::Trial;

/// The six unknowns.
#[derive(Clone, Copy, Debug)]
pub struct Unknowns {
    /// x_r = ln(Δe_r/Δe_f), which is 0 for the ferrite.
    pub log_ratios: Quad,
    /// y_f = ln Δe_f.
    pub log_strain: f64,
    /// τ.
    pub tau: f64,
    /// P.
    pub probability: f64,
}

/// All that is given in a plastic increment.
#[derive(Debug)]
pub struct Problem<'a> {
    pub moduli: Moduli,
    pub phases: &'a FlowRules<'a>,
    pub start: &'a State,
    pub trial: &'a Trial,
    /// Given in plane stress, where `trial` has σ33 = 0.
    pub plane_stress: Option<PlaneStress>,
    /// ln Δt.
    pub log_dt: f64,
    /// ln(ε̇0_r Δt).
    log_references: Quad,
    /// `None` for a steel that does not transform.
    pub kinetics: Option<Kinetics<'a>>,
}

/// The part of an evaluation that depends on x_r and y_f alone. It holds most of the exponentials.
#[derive(Clone, Copy, Debug)]
pub struct Flows {
    /// x_r.
    log_ratios: Quad,
    /// Δe_r.
    strains: Quad,
    /// σ_r.
    pub stresses: PhaseStresses,
    /// k Δe_r.
    constraints: Quad,
}

/// The equations of the three inclusions. The ferrite's lanes are 0.
#[derive(Clone, Copy, Debug)]
pub struct Inclusions {
    /// R_r = ln((σ_r + k Δe_r)/τ).
    pub residuals: Quad,
    /// x_r, with the slopes of the step that makes R_r vanish.
    pub log_ratios: PhaseDuals,
}

/// Everything that follows from one value of the unknowns.
#[derive(Clone, Copy, Debug)]
pub struct Evaluation {
    pub inclusions: Inclusions,
    /// R_4, R_5 and R_6, at the places [`FLOW`], [`LOAD`] and [`PROBABILITY`].
    pub residuals: [Dual; 3],
    /// Δe_r.
    pub strains: Quad,
    /// q.
    pub mises: Dual,
    /// Δe.
    pub strain: Dual,
    /// A Δf.
    pub trip_strain: Dual,
    /// Δv Δf.
    pub dilatation: Dual,
    /// Δf.
    pub martensite: Dual,
    /// P̄.
    pub remembered: Dual,
    /// dΦ/dΣ.
    pub probability_slope: f64,
}

impl<'a> Problem<'a> {
    /// For a solid.
    #[inline(always)]
    pub fn new(
        steel: &'a Steel,
        start: &'a State,
        trial: &'a Trial,
        log_dt: f64,
        temperature: f64,
    ) -> Self {
        Self {
            moduli: steel.moduli,
            phases: &steel.phases,
            start,
            trial,
            plane_stress: None,
            log_dt,
            log_references: steel.phases.log_reference_rates + log_dt,
            kinetics: steel
                .transformation
                .as_ref()
                .map(|law| Kinetics::new(law, start, temperature)),
        }
    }

    /// Y_r(e_r,n): the flow stresses at the start.
    pub fn strengths(&self) -> Quad {
        self.phases.hardening_at(self.start.strains)[0]
    }

    /// ln Δe_r at these ratios σ_r/Y_r.
    pub fn log_strains(&self, stress_ratios: Quad) -> Quad {
        inverse_flow_rule(self.phases, self.log_references, stress_ratios)
    }

    /// dc_r/df.
    #[inline(always)]
    pub fn fraction_rates(&self) -> Quad {
        self.kinetics.as_ref().map_or(Quad::ZERO, |kinetics| kinetics.fraction_rates)
    }

    /// The phases at y_f = `log_strain` and x_r = `log_ratios`.
    #[inline(always)]
    pub fn flows(&self, log_strain: f64, log_ratios: &Quad) -> Flows {
        vectorized(
            #[inline(always)]
            move || {
                // Δe_r may underflow, so the flow rule is given its logarithm too.
                let log_strains = *log_ratios + log_strain;
                let strains = log_strains.exp();
                let stresses =
                    flow_rule(self.phases, self.start, self.log_references, strains, log_strains);
                let constraints = constraint_stresses(stresses.values[FERRITE], log_ratios.exp());
                Flows { log_ratios: *log_ratios, strains, stresses, constraints }
            },
        )
    }

    /// The residuals and their slopes.
    #[inline(always)]
    pub fn evaluate(&self, unknowns: &Unknowns) -> Evaluation {
        self.evaluate_at(unknowns, &self.flows(unknowns.log_strain, &unknowns.log_ratios))
    }

    /// The same, where the [`Flows`] of these unknowns are known.
    #[inline(always)]
    pub fn evaluate_at(&self, unknowns: &Unknowns, flows: &Flows) -> Evaluation {
        vectorized(
            #[inline(always)]
            || self.evaluation(unknowns, flows),
        )
    }

    #[inline(always)]
    fn evaluation(&self, unknowns: &Unknowns, flows: &Flows) -> Evaluation {
        let tau = Dual::along(LOAD, unknowns.tau, unknowns.tau);
        let probability = Dual::along(PROBABILITY, unknowns.probability, 1.0);
        let inclusions = flows.inclusions(unknowns.tau);
        let (stresses, strains) = flows.duals(&inclusions);

        let (martensite, remembered) = match &self.kinetics {
            Some(kinetics) => kinetics.martensite_growth(strains.of(AUSTENITE), probability),
            None => (Dual::fixed(0.0), Dual::fixed(self.start.probability)),
        };
        let fractions = Weights::new(self.start.fractions, self.fraction_rates(), martensite);

        let (ferrite_stress, ferrite_strain) = ferrite_means(tau, flows.ferrite_compliance());
        let stresses = stresses.with(FERRITE, ferrite_stress);
        let strains = strains.with(FERRITE, ferrite_strain);
        let (mises, strain) = phase_averages(&fractions, stresses, strains);
        let rms_residual = flows.rms_residual(ferrite_rms(&fractions, stresses, mises));

        let (trip_strain, dilatation) = match &self.kinetics {
            Some(kinetics) => transformation_strains(kinetics.law, mises, martensite),
            None => (Dual::fixed(0.0), Dual::fixed(0.0)),
        };
        let end = Invariants { mises, strain: strain + trip_strain, dilatation };
        let (return_residual, triaxiality) = match &self.plane_stress {
            None => solid_return(self.moduli, self.trial, &end),
            Some(curve) => plane_stress::radial_return(self.moduli, curve, &end),
        };

        let (phi, probability_slope) =
            self.kinetics.as_ref().map_or((0.0, 0.0), |it| it.probability(triaxiality.value));
        let probability_residual = probability - triaxiality.chain(phi, probability_slope);

        Evaluation {
            inclusions,
            residuals: [rms_residual, return_residual, probability_residual],
            strains: flows.strains,
            mises,
            strain,
            trip_strain,
            dilatation,
            martensite,
            remembered,
            probability_slope,
        }
    }
}

/// R_5 = ln((q + 3G (Δe + A Δf))/q_trial), and the triaxiality.
#[inline(always)]
pub fn solid_return(moduli: Moduli, trial: &Trial, end: &Invariants) -> (Dual, Dual) {
    let (trial_mises, triaxiality) = radial_return(moduli, trial.mean, end);
    (trial_mises.ln_over(trial.mises), triaxiality)
}

impl Flows {
    /// σ_r + k Δe_r.
    #[inline(always)]
    pub fn loads(&self) -> Quad {
        inclusion_loads(self.stresses.values, self.constraints)
    }

    /// R_r, and Newton's step for x_r. With the load L = σ_r + k Δe_r, that step solves
    /// (∂L/∂x_r) dx_r + (∂L/∂y_f) dy_f - L d ln τ = -L R_r.
    #[inline(always)]
    pub fn inclusions(&self, tau: f64) -> Inclusions {
        let (Self { stresses, constraints, .. }, loads) = (*self, self.loads());
        let residuals = loads.with(FERRITE, tau).ln_over(tau);

        let stress_slopes = stresses.values * stresses.log_slopes; // dσ_r/d ln Δe_r
        let loads_by_flow = stress_slopes + constraints * stresses.log_slopes[FERRITE];
        let ratios_per_load = (1.0 / (stress_slopes + constraints)).with(FERRITE, 0.0);
        let by_load = loads * ratios_per_load;
        let log_ratios = PhaseDuals {
            values: self.log_ratios,
            by_flow: -loads_by_flow * ratios_per_load,
            by_load,
            constants: -by_load * residuals,
        };
        Inclusions { residuals, log_ratios }
    }

    /// σ_r and Δe_r with their slopes, which are those of ln Δe_r = x_r + y_f.
    #[inline(always)]
    fn duals(&self, Inclusions { log_ratios, .. }: &Inclusions) -> (PhaseDuals, PhaseDuals) {
        let log_strains = PhaseDuals { by_flow: log_ratios.by_flow + 1.0, ..*log_ratios };
        let PhaseStresses { values, log_slopes } = self.stresses;
        (
            log_strains.chain(values, values * log_slopes),
            log_strains.chain(self.strains, self.strains),
        )
    }

    /// Δe_f/σ_f.
    #[inline(always)]
    fn ferrite_compliance(&self) -> Dual {
        let compliance = self.strains[FERRITE] / self.stresses.values[FERRITE];
        Dual::along(FLOW, compliance, compliance * (1.0 - self.stresses.log_slopes[FERRITE]))
    }

    /// R_4 = ln σ_f - ½ ln `mean_square`, with σ_f from the flow rule.
    #[inline(always)]
    fn rms_residual(&self, mean_square: Dual) -> Dual {
        let (stress, log_slope) =
            (self.stresses.values[FERRITE], self.stresses.log_slopes[FERRITE]);
        // The logarithm is taken over the value of σ_f², so the first term is only its slope.
        Dual::along(FLOW, 0.0, log_slope) - 0.5 * mean_square.ln_over(stress * stress)
    }
}

impl Evaluation {
    /// The sum of the squares of the six residuals.
    #[inline(always)]
    pub fn error(&self) -> f64 {
        let square = |i: usize| self.residuals[i].value.powi(2);
        self.inclusions.residuals.dot(self.inclusions.residuals)
            + (square(0) + square(1) + square(2))
    }
}
