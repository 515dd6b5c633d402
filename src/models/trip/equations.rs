//! The equations of a plastic increment, by backward Euler.
//!
//! The Hashin-Shtrikman estimate [7, 11] is used in an equivalent form that holds for unequal
//! exponents and divides by no fraction but the ferrite's. With k = 1.5 σ_f/Δe_f, one stress τ
//! loads every inclusion: σ_r + k Δe_r = τ. The ferrite's mean stress is 0.4 τ and its mean strain
//! 0.6 τ/k, and σ_f² is its mean square stress.

use super::constants::{AUSTENITE, FERRITE, FlowRules, Resistances};
use super::dual::{Dual, FLOW, LOAD, PROBABILITY, PhaseDuals};
use super::kinetics::{Growth, Kinetics};
use super::plane_stress::Invariants;
use super::state::State;
use super::steel::Steel;
use crate::numerics::Moduli;
use crate::numerics::fast::processor::vectorized;
use crate::numerics::fast::quad::Quad;
use crate::numerics::plane_stress::PlaneStress;
use crate::numerics::radial::Trial;

/// k Δe_f/σ_f: how stiffly an incompressible matrix holds a sphere.
pub const CONSTRAINT: f64 = 1.5;
/// The ferrite's mean stress over τ.
pub const MATRIX_SHARE: f64 = 1.0 / (1.0 + CONSTRAINT);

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

/// What is given in an increment.
#[derive(Debug)]
pub struct Equations<'a> {
    pub moduli: Moduli,
    pub start: &'a State,
    pub trial: &'a Trial,
    /// In plane stress, where the trial is that of the elastic sheet.
    pub sheet: Option<PlaneStress>,
    pub log_dt: f64,
    pub rules: FlowRules<'a>,
    pub kinetics: Option<Kinetics<'a>>,
}

/// All that depends on the rates alone.
#[derive(Clone, Copy, Debug)]
pub struct Flows {
    log_ratios: Quad,
    /// Δe_r.
    strains: Quad,
    pub own: Resistances,
    /// k Δe_r.
    held: Quad,
}

/// The inclusions at some x_r and τ. The ferrite's lanes are 0.
#[derive(Clone, Copy, Debug)]
pub struct Inclusions {
    /// R_r = ln((σ_r + k Δe_r)/τ).
    pub residuals: Quad,
    /// x_r, as it moves so that R_r vanishes.
    pub log_ratios: PhaseDuals,
}

impl Flows {
    /// σ_r + k Δe_r, which is to be τ in each inclusion.
    #[inline(always)]
    pub fn loads(&self) -> Quad {
        self.own.stresses + self.held
    }

    #[inline(always)]
    pub fn inclusions(&self, tau: f64) -> Inclusions {
        let (Self { own, held, .. }, loads) = (*self, self.loads());
        let residuals = loads.with(FERRITE, tau).ln_over(tau);

        // load dR_r = stiffness dx_r + drag dy_f - load d ln τ, which must cancel load R_r.
        let hardening = own.stresses * own.log_slopes;
        let drag = hardening + held * own.log_slopes[FERRITE];
        let compliance = (1.0 / (hardening + held)).with(FERRITE, 0.0);
        let by_load = loads * compliance;
        let log_ratios = PhaseDuals {
            values: self.log_ratios,
            by_flow: -drag * compliance,
            by_load,
            constants: -by_load * residuals,
        };
        Inclusions { residuals, log_ratios }
    }
}

/// Everything that follows from a guess of the unknowns.
#[derive(Clone, Copy, Debug)]
pub struct Evaluation {
    pub inclusions: Inclusions,
    /// The equations of the ferrite's mean square stress, of the return and of the probability.
    /// Each has the place in a step of the unknown that it chiefly fixes.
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
    pub growth: Growth,
    /// ∂Φ/∂Σ, by the triaxiality.
    pub probability_slope: f64,
}

impl<'a> Equations<'a> {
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
            start,
            trial,
            sheet: None,
            log_dt,
            rules: steel.phases.over(start.strains, log_dt),
            kinetics: steel.transformation.as_ref().map(|law| law.over(start, temperature)),
        }
    }

    /// The x_r at which either term of σ_r + k Δe_r alone reaches τ, with no hardening beyond
    /// `strengths`. The ferrite flows at y_f under the stress `matrix`.
    pub fn greatest_log_ratios(
        &self,
        strengths: Quad,
        log_strain: f64,
        matrix: f64,
        tau: f64,
    ) -> Quad {
        let unheld = self.rules.log_strains(tau / strengths) - log_strain;
        unheld.min(Quad::splat((tau / (CONSTRAINT * matrix)).ln())).with(FERRITE, 0.0)
    }

    #[inline(always)]
    pub fn flows(&self, log_strain: f64, log_ratios: &Quad) -> Flows {
        vectorized(
            #[inline(always)]
            move || {
                let log_strains = *log_ratios + log_strain;
                let strains = log_strains.exp();
                let own = self.rules.resistances(strains, log_strains);
                let held = CONSTRAINT * own.stresses[FERRITE] * log_ratios.exp();
                Flows { log_ratios: *log_ratios, strains, own, held }
            },
        )
    }

    #[inline(always)]
    pub fn evaluate(&self, unknowns: &Unknowns) -> Evaluation {
        self.evaluate_at(unknowns, &self.flows(unknowns.log_strain, &unknowns.log_ratios))
    }

    /// The same, given the unknowns' flows.
    #[inline(always)]
    pub fn evaluate_at(&self, unknowns: &Unknowns, flows: &Flows) -> Evaluation {
        vectorized(
            #[inline(always)]
            || self.evaluation(unknowns, flows),
        )
    }

    #[inline(always)]
    fn evaluation(&self, unknowns: &Unknowns, flows: &Flows) -> Evaluation {
        let Resistances { stresses, log_slopes } = flows.own;
        let inclusions = flows.inclusions(unknowns.tau);
        let log_ratios = inclusions.log_ratios;
        let log_strains = PhaseDuals { by_flow: log_ratios.by_flow + 1.0, ..log_ratios };
        let strains = log_strains.chain(flows.strains, flows.strains);

        let probability = Dual::along(PROBABILITY, unknowns.probability, 1.0);
        let (growth, exchange) = match &self.kinetics {
            Some(kinetics) => {
                (kinetics.growth(strains.of(AUSTENITE), probability), kinetics.exchange)
            }
            None => {
                let remembered = Dual::fixed(self.start.probability);
                (Growth { martensite: Dual::fixed(0.0), remembered }, Quad::ZERO)
            }
        };
        let fractions = self.start.fractions + exchange * growth.martensite.value;
        let mean = |it: PhaseDuals| {
            it.weighted(fractions) + growth.martensite.chain(0.0, exchange.dot(it.values))
        };

        let (rms, log_slope) = (stresses[FERRITE], log_slopes[FERRITE]);
        let mean_stress = MATRIX_SHARE * unknowns.tau;
        let mean_stress = Dual::along(LOAD, mean_stress, mean_stress);
        let fluidity = flows.strains[FERRITE] / rms;
        let mean_strain = mean_stress * Dual::along(FLOW, fluidity, fluidity * (1.0 - log_slope));
        let stresses =
            log_strains.chain(stresses, stresses * log_slopes).with(FERRITE, mean_stress);
        let mises = mean(stresses);
        let strain = mean(strains.with(FERRITE, mean_strain));

        // c_f σ_f² = c_f (0.4 τ)² + variance/1.5 [7]. The variance is stationary in its centre q.
        let deviations = stresses.values - mises.value;
        let variance = mean(stresses.chain(deviations * deviations, 2.0 * deviations));
        let per_ferrite = 1.0 / (CONSTRAINT * fractions[FERRITE]);
        let thinning = -CONSTRAINT * per_ferrite * per_ferrite * exchange[FERRITE];
        let mean_square =
            mean_stress.squared() + variance * growth.martensite.chain(per_ferrite, thinning);
        let overstress = Dual::along(FLOW, 0.0, log_slope) - 0.5 * mean_square.ln_over(rms * rms);

        let (mut trip_strain, mut dilatation) = (Dual::fixed(0.0), Dual::fixed(0.0));
        if let Some(kinetics) = &self.kinetics {
            trip_strain = kinetics.shape_strain(mises) * growth.martensite;
            dilatation = kinetics.volume_change() * growth.martensite;
        }
        let end = Invariants { mises, strain: strain + trip_strain, dilatation };
        let (unrelaxed, triaxiality) = match &self.sheet {
            None => end.in_solid(self.moduli, self.trial),
            Some(sheet) => end.in_sheet(self.moduli, sheet),
        };
        let (chance, probability_slope) =
            self.kinetics.as_ref().map_or((0.0, 0.0), |it| it.probability(triaxiality.value));
        let excess_probability = probability - triaxiality.chain(chance, probability_slope);

        Evaluation {
            inclusions,
            residuals: [overstress, unrelaxed, excess_probability],
            strains: flows.strains,
            mises,
            strain,
            trip_strain,
            dilatation,
            growth,
            probability_slope,
        }
    }
}

impl Evaluation {
    /// The sum of the squares of the six residuals.
    #[inline(always)]
    pub fn error(&self) -> f64 {
        let own = |i: usize| self.residuals[i].value.powi(2);
        self.inclusions.residuals.dot(self.inclusions.residuals) + (own(0) + own(1) + own(2))
    }
}
