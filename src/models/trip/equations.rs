//! The equations of a plastic increment, by backward Euler.
//!
//! The Hashin-Shtrikman estimate [7, 11] is used in an equivalent form that holds for unequal
//! exponents and divides by no fraction but the ferrite's. With k = 1.5 σ_f/Δe_f, one stress τ
//! loads every inclusion: σ_r + k Δe_r = τ. The ferrite's mean stress is 0.4 τ and its mean strain
//! 0.6 τ/k, and σ_f² is its mean square stress.

use std::array::from_fn;

use super::kinetics::{Growth, Kinetics};
use super::linear::{CONSTANT, FLOW, LOAD, Linear, PROBABILITY, Step};
use super::phase::{AUSTENITE, FERRITE, FlowRule, INCLUSIONS, PerPhase, Resistance};
use super::relief::Invariants;
use super::state::State;
use super::steel::Steel;
use crate::numerics::Moduli;
use crate::numerics::radial::Trial;
use crate::numerics::series::ln_ratio;
use crate::numerics::sheet::Sheet;

/// k Δe_f/σ_f: how stiffly an incompressible matrix holds a sphere.
pub const CONSTRAINT: f64 = 1.5;
/// The ferrite's mean stress over τ.
pub const MATRIX_SHARE: f64 = 1.0 / (1.0 + CONSTRAINT);

/// The six unknowns.
#[derive(Clone, Copy, Debug)]
pub struct Unknowns {
    /// x_r = ln(Δe_r/Δe_f).
    pub log_ratios: [f64; INCLUSIONS],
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
    pub sheet: Option<Sheet>,
    pub log_dt: f64,
    pub rules: PerPhase<FlowRule<'a>>,
    pub kinetics: Option<Kinetics<'a>>,
}

/// The ferrite at some y_f.
#[derive(Clone, Copy, Debug)]
pub struct Matrix {
    log_strain: f64,
    strain: f64,
    pub resistance: Resistance,
}

/// What an inclusion needs in order to flow at some x_r.
#[derive(Clone, Copy, Debug)]
pub struct Need {
    log_ratio: f64,
    strain: f64,
    own: Resistance,
    /// k Δe_r.
    held: f64,
}

impl Need {
    /// σ_r + k Δe_r, which is to be τ.
    #[inline]
    pub fn load(&self) -> f64 {
        self.own.stress + self.held
    }
}

/// All that depends on the rates alone.
#[derive(Clone, Copy, Debug)]
pub struct Flows {
    matrix: Matrix,
    pub needs: [Need; INCLUSIONS],
}

/// An inclusion at some x_r and τ.
#[derive(Clone, Copy, Debug, Default)]
pub struct Inclusion {
    /// R_r = ln((σ_r + k Δe_r)/τ).
    pub residual: f64,
    /// ∂R_r/∂x_r.
    pub slope: f64,
    /// x_r, as it moves so that R_r vanishes.
    pub log_ratio: Linear,
    pub stress: Linear,
    pub strain: Linear,
}

/// Everything that follows from a guess of the unknowns.
#[derive(Clone, Copy, Debug)]
pub struct Evaluation {
    pub inclusions: [Inclusion; INCLUSIONS],
    /// The equations of the ferrite's mean square stress, of the return and of the probability.
    /// Each has the place in a [`Step`] of the unknown that it chiefly fixes.
    pub residuals: [Linear; 3],
    /// Δe_f.
    pub matrix_strain: f64,
    /// q.
    pub mises: Linear,
    /// Δe.
    pub strain: Linear,
    /// A Δf.
    pub trip_strain: Linear,
    /// Δv Δf.
    pub dilatation: Linear,
    pub growth: Growth,
    /// ∂Φ/∂Σ, by the triaxiality.
    pub probability_slope: f64,
}

impl<'a> Equations<'a> {
    #[inline]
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
            rules: from_fn(|r| steel.phases[r].over(start.strains[r], log_dt)),
            kinetics: steel.transformation.as_ref().map(|law| law.over(start, temperature)),
        }
    }

    #[inline(always)]
    pub fn matrix(&self, log_strain: f64) -> Matrix {
        let strain = log_strain.exp();
        let resistance = self.rules[FERRITE].resistance(strain, log_strain);
        Matrix { log_strain, strain, resistance }
    }

    /// The x_r at which either term of σ_r + k Δe_r alone reaches τ, without further hardening.
    #[inline]
    pub fn greatest_log_ratio(&self, r: usize, matrix: &Matrix, tau: f64) -> f64 {
        let rule = &self.rules[r];
        let unheld = rule.log_strain(tau / rule.strength()) - matrix.log_strain;
        unheld.min((tau / (CONSTRAINT * matrix.resistance.stress)).ln())
    }

    #[inline(always)]
    pub fn need(&self, r: usize, log_ratio: f64, matrix: &Matrix) -> Need {
        let ratio = log_ratio.exp();
        let strain = ratio * matrix.strain;
        let own = self.rules[r].resistance(strain, log_ratio + matrix.log_strain);
        Need { log_ratio, strain, own, held: CONSTRAINT * matrix.resistance.stress * ratio }
    }

    #[inline(never)]
    pub fn flows(&self, log_strain: f64, log_ratios: [f64; INCLUSIONS]) -> Flows {
        let matrix = self.matrix(log_strain);
        let [m, a, b] = log_ratios;
        let needs = [self.need(0, m, &matrix), self.need(1, a, &matrix), self.need(2, b, &matrix)];
        Flows { matrix, needs }
    }

    #[inline(always)]
    pub fn inclusion(need: &Need, matrix: &Matrix, tau: f64) -> Inclusion {
        let (Need { log_ratio, strain, own, held }, load) = (*need, need.load());
        let residual = ln_ratio(load, tau);

        // load dR_r = stiffness dx_r + drag dy_f - load d ln τ, which must cancel load R_r.
        let hardening = own.stress * own.log_slope;
        let stiffness = hardening + held;
        let drag = hardening + held * matrix.resistance.log_slope;
        let compliance = 1.0 / stiffness;
        let mut slopes = Step::default();
        slopes[FLOW] = -drag * compliance;
        slopes[LOAD] = load * compliance;
        slopes[CONSTANT] = -load * compliance * residual;
        let log_ratio = Linear { value: log_ratio, slopes };
        let log_strain = log_ratio + Linear::along(FLOW, matrix.log_strain, 1.0);
        Inclusion {
            residual,
            slope: stiffness / load,
            log_ratio,
            stress: log_strain.chain(own.stress, hardening),
            strain: log_strain.chain(strain, strain),
        }
    }

    pub fn evaluate(&self, unknowns: &Unknowns) -> Evaluation {
        self.evaluate_at(unknowns, &self.flows(unknowns.log_strain, unknowns.log_ratios))
    }

    /// The same, given the unknowns' flows.
    #[inline(never)]
    pub fn evaluate_at(&self, unknowns: &Unknowns, Flows { matrix, needs }: &Flows) -> Evaluation {
        let inclusion = |r: usize| Self::inclusion(&needs[r], matrix, unknowns.tau);
        let inclusions = [inclusion(0), inclusion(1), inclusion(2)];
        let probability = Linear::along(PROBABILITY, unknowns.probability, 1.0);
        let (growth, exchange) = match &self.kinetics {
            Some(kinetics) => {
                (kinetics.growth(inclusions[AUSTENITE].strain, probability), kinetics.exchange)
            }
            None => {
                let remembered = Linear::fixed(self.start.probability);
                (Growth { martensite: Linear::fixed(0.0), remembered }, [0.0; 4])
            }
        };
        let fractions: PerPhase<Linear> =
            from_fn(|r| self.start.fractions[r] + exchange[r] * growth.martensite);
        let mean = |values: PerPhase<Linear>| {
            let term = |r: usize| fractions[r] * values[r];
            (term(0) + term(1)) + (term(2) + term(3))
        };

        let Resistance { stress: rms, log_slope } = matrix.resistance;
        let mean_stress = MATRIX_SHARE * unknowns.tau;
        let mean_stress = Linear::along(LOAD, mean_stress, mean_stress);
        let fluidity = matrix.strain / rms;
        let mean_strain = mean_stress * Linear::along(FLOW, fluidity, fluidity * (1.0 - log_slope));
        let [m, a, b] = &inclusions;
        let stresses = [m.stress, a.stress, b.stress, mean_stress];
        let mises = mean(stresses);
        let strain = mean([m.strain, a.strain, b.strain, mean_strain]);

        // c_f σ_f² = c_f (0.4 τ)² + variance/1.5 [7]
        let variance = mean(from_fn(|r| (stresses[r] - mises).squared()));
        let per_ferrite = 1.0 / (CONSTRAINT * fractions[FERRITE].value);
        let per_ferrite =
            fractions[FERRITE].chain(per_ferrite, -CONSTRAINT * per_ferrite * per_ferrite);
        let mean_square = mean_stress.squared() + variance * per_ferrite;
        let overstress = Linear::along(FLOW, 0.0, log_slope) - 0.5 * mean_square.ln_over(rms * rms);

        let (mut trip_strain, mut dilatation) = (Linear::fixed(0.0), Linear::fixed(0.0));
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
            matrix_strain: matrix.strain,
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
    #[inline]
    pub fn error(&self) -> f64 {
        let square =
            |i: usize| self.inclusions[i].residual.powi(2) + self.residuals[i].value.powi(2);
        square(0) + square(1) + square(2)
    }
}
