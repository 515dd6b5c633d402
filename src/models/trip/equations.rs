//! The paper's equations, integrated over one increment by backward Euler.
//!
//! | Equation | What it gives | Function |
//! | --- | --- | --- |
//! | [10, 47] | each phase's stress σ_r | [`flow_rule`] |
//! | [7, 11] | how the phases share the load | [`constraint_stresses`], [`inclusion_loads`], [`ferrite_means`], [`phase_averages`], [`ferrite_rms`] |
//! | [13, 21] | the strain of the transformation | [`transformation_strains`] |
//! | [22] | the new martensite Δf | [`Kinetics::martensite_growth`] |
//! | [23] | A_f: nucleation by straining | [`Kinetics::nucleation_by_strain`] |
//! | [24] | B_f: nucleation by rising triaxiality | [`Kinetics::nucleation_by_triaxiality`] |
//! | [25] | the shear bands f_sb | [`shear_bands`], [`intersections`] |
//! | [26, 27] | the probability P | [`Kinetics::probability`] |
//! | [28] | the temperature Θ | [`normalized_temperature`] |
//! | [29-31] | the fractions c_r | [`fraction_rates`] |
//! | [32-35, 76, 77] | the stress | [`radial_return`] |
//!
//! The phases r are martensite m, austenite a, bainite b and ferrite f. Each has the fraction c_r,
//! the von Mises stress σ_r and the plastic strain e_r. The steel has the von Mises stress q, the
//! mean stress p and the plastic strain e. A subscript n marks the start of the increment.
//!
//! A [`Quad`] holds a number for each phase. A [`Dual`] is a number that carries its derivatives,
//! and [`PhaseDuals`] holds one for each phase.

use super::constants::{AUSTENITE, BAINITE, FERRITE, FlowRules, Transformation};
use super::dual::{Dual, PhaseDuals, Weights, normal_distribution};
use super::memory::Memory;
use super::state::State;
use crate::numerics::fast::lanes::Lanes;
use crate::numerics::fast::quad::Quad;
use crate::numerics::hardening::Curve;
use crate::numerics::{Hardening, Moduli};

// The flow of each phase.

/// The stress that each phase needs in order to flow by Δe_r.
#[derive(Clone, Copy, Debug)]
pub struct PhaseStresses {
    /// σ_r.
    pub values: Quad,
    /// d ln σ_r/d ln Δe_r.
    pub log_slopes: Quad,
}

/// [10, 47]: ė_r = ε̇0_r (σ_r/Y_r)^m_r, solved for the stress:
/// σ_r = Y_r(e_r,n + Δe_r) (Δe_r/(ε̇0_r Δt))^(1/m_r).
///
/// The martensite hardens like the other phases, which is the limit of [48] for small increments.
/// `log_strains` is ln Δe_r, and `log_references` is ln(ε̇0_r Δt).
#[inline(always)]
pub fn flow_rule(
    phases: &FlowRules,
    start: &State,
    log_references: Quad,
    strains: Quad,
    log_strains: Quad,
) -> PhaseStresses {
    let rate_factors = (phases.rate_sensitivities * (log_strains - log_references)).exp();
    let [flow_stresses, slopes] = phases.hardening_at(start.strains + strains);
    PhaseStresses {
        values: flow_stresses * rate_factors,
        log_slopes: phases.rate_sensitivities + strains * slopes / flow_stresses,
    }
}

/// [10, 47], solved for the strain: ln Δe_r = ln(ε̇0_r Δt) + m_r ln(σ_r/Y_r).
pub fn inverse_flow_rule(phases: &FlowRules, log_references: Quad, stress_ratios: Quad) -> Quad {
    log_references + stress_ratios.ln() / phases.rate_sensitivities
}

// The homogenization. The Hashin-Shtrikman estimate [11] with the modified secant rule [7] is
// equivalent to the five functions below, which replace the paper's appendix A. They hold for
// unequal exponents, and divide by no fraction but the ferrite's.

/// k Δe_f/σ_f: the stiffness with which an incompressible matrix holds a sphere.
pub const CONSTRAINT: f64 = 1.5;
/// The ferrite's mean stress over τ: 0.4.
const MATRIX_SHARE: f64 = 1.0 / (1.0 + CONSTRAINT);

/// [11]: the stress k Δe_r with which the ferrite resists an inclusion's flow, where
/// k = 1.5 σ_f/Δe_f. `strain_ratios` is Δe_r/Δe_f.
#[inline(always)]
pub fn constraint_stresses(ferrite_stress: f64, strain_ratios: Quad) -> Quad {
    CONSTRAINT * ferrite_stress * strain_ratios
}

/// [7, 11]: the load σ_r + k Δe_r. It has the same value τ in martensite, austenite and bainite.
#[inline(always)]
pub fn inclusion_loads(stresses: Quad, constraint_stresses: Quad) -> Quad {
    stresses + constraint_stresses
}

/// [11]: the ferrite's mean stress 0.4 τ, and its mean strain 0.6 τ/k = 0.4 τ Δe_f/σ_f.
///
/// Its σ_f and Δe_f are root mean squares, which exceed these. `compliance` is Δe_f/σ_f.
#[inline(always)]
pub fn ferrite_means(tau: Dual, compliance: Dual) -> (Dual, Dual) {
    let stress = MATRIX_SHARE * tau;
    (stress, stress * compliance)
}

/// [11]: q = Σ c_r σ_r and Δe = Σ c_r Δe_r. The ferrite counts with its [means](ferrite_means).
#[inline(always)]
pub fn phase_averages(
    fractions: &Weights,
    mean_stresses: PhaseDuals,
    mean_strains: PhaseDuals,
) -> (Dual, Dual) {
    (fractions.average(mean_stresses), fractions.average(mean_strains))
}

/// [7] for the ferrite: the square of its root-mean-square stress,
/// σ_f² = (0.4 τ)² + V/(1.5 c_f), with the variance V = Σ c_r (σ_r - q)².
#[inline(always)]
pub fn ferrite_rms(fractions: &Weights, mean_stresses: PhaseDuals, mises: Dual) -> Dual {
    // V is stationary in q, so the derivatives of q drop out.
    let variance = fractions.average(mean_stresses.squared_distances(mises.value));
    mean_stresses.of(FERRITE).squared() + variance * fractions.reciprocal(CONSTRAINT, FERRITE)
}

// The transformation.

/// [13, 21]: the equivalent strain A Δf, with A = A0 + A1 q/s_a, and the volume strain Δv Δf.
#[inline(always)]
pub fn transformation_strains(law: &Transformation, mises: Dual, martensite: Dual) -> (Dual, Dual) {
    let shape_strain = law.shape_strain + law.shape_per_stress * mises;
    (shape_strain * martensite, law.volume_change * martensite)
}

/// The transformation over one increment, with all that its start and its temperature fix.
#[derive(Debug)]
pub struct Kinetics<'a> {
    pub law: &'a Transformation,
    /// f_sb, from its value at the start.
    bands: Curve<'a>,
    /// S = β0 f_sb^r, from its value at the start.
    intersections: Curve<'a>,
    /// c_a,n.
    austenite: f64,
    /// P̄, which stands for P in [23, 24].
    pub memory: Memory,
    /// (g0 - g1 Θ - ḡ)/s_g: the standard score of the driving force at Σ = 0.
    score_in_shear: f64,
    /// dc_r/df.
    pub fraction_rates: Quad,
}

impl<'a> Kinetics<'a> {
    /// For an increment that ends at the host's `temperature`.
    #[inline(always)]
    pub fn new(law: &'a Transformation, start: &State, temperature: f64) -> Self {
        let temperature = law.temperature.unwrap_or(temperature);
        let theta = normalized_temperature(law, temperature);
        let bands = law.shear_bands.at(start.strains[AUSTENITE]);
        Self {
            law,
            bands,
            intersections: law.intersections.at(bands.stress),
            austenite: start.fractions[AUSTENITE],
            memory: Memory::new(start),
            // Above Md nothing nucleates: P = 0.
            score_in_shear: if temperature > law.md {
                f64::NEG_INFINITY
            } else {
                law.score - law.score_per_temperature * theta
            },
            fraction_rates: fraction_rates(law, start.fractions),
        }
    }

    /// [22]: ḟ = c_a (A_f ė_a + B_f dΣ/dt). Returns Δf, and P̄ at the end.
    ///
    /// With W the integral of the bracket, and ċ_a = -κ ḟ from [31], the closed form is
    /// Δf = c_a,n (1 - exp(-κ W))/κ. So the austenite runs out smoothly, and never goes negative.
    #[inline(always)]
    pub fn martensite_growth(&self, austenite_strain: Dual, probability: Dual) -> (Dual, Dual) {
        let (remembered, rise) = self.memory.after(self.law, austenite_strain, probability);
        let nuclei = self.nucleation_by_strain(austenite_strain, remembered)
            + self.nucleation_by_triaxiality(rise);
        let consumption = -self.fraction_rates[AUSTENITE]; // κ
        (nuclei.saturating(self.austenite, consumption), remembered)
    }

    /// [23]: A_f = α β0 r (1 - f_sb) f_sb^(r-1) P, which is P dS/de_a. Over an increment, it gives
    /// P̄ (S - S_n).
    #[inline(always)]
    fn nucleation_by_strain(&self, austenite_strain: Dual, remembered: Dual) -> Dual {
        let bands = self.bands.after(austenite_strain.value);
        let intersections = self.intersections.after(bands.rise);
        remembered * austenite_strain.chain(intersections.rise, intersections.slope * bands.slope)
    }

    /// [24]: B_f = β0 f_sb^r (dP/dΣ) H(dΣ/dt), so B_f dΣ = S max(dP, 0). Over an increment, it
    /// gives S_n max(rise of P̄, 0).
    #[inline(always)]
    fn nucleation_by_triaxiality(&self, rise: Dual) -> Dual {
        let intersections = if rise.value > 0.0 { self.intersections.stress } else { 0.0 };
        intersections * rise
    }

    /// [26, 27]: the probability that an intersection nucleates martensite, P = Φ((g - ḡ)/s_g),
    /// under the driving force g = g0 - g1 Θ + g2 Σ. Returns P and dP/dΣ.
    #[inline(always)]
    pub fn probability(&self, triaxiality: f64) -> (f64, f64) {
        let slope = self.law.score_per_triaxiality;
        normal_distribution(self.score_in_shear + slope * triaxiality, slope)
    }
}

/// [25]: the fraction of shear bands in the austenite, f_sb = 1 - exp(-α e_a).
///
/// This has the form of Voce's hardening law, whose `stress` is then f_sb.
pub fn shear_bands(alpha: f64) -> Hardening<'static> {
    Hardening::Voce { initial: 0.0, gain: 1.0, rate: alpha }
}

/// The factor S = β0 f_sb^r of [23, 24], which counts the intersections of the shear bands.
///
/// This has the form of Ludwik's hardening law, whose `stress` is then S.
pub fn intersections(beta0: f64, r: f64) -> Hardening<'static> {
    Hardening::ludwik(0.0, beta0, r)
}

/// [28]: Θ = (T - Ms)/(Md - Ms). Below Ms it is 0.
#[inline(always)]
fn normalized_temperature(law: &Transformation, temperature: f64) -> f64 {
    ((temperature - law.ms) / (law.md - law.ms)).max(0.0)
}

/// [29-31]: dc_r/df. It is 1 for the martensite, -c_b Δv and -c_f Δv for bainite and ferrite, and
/// -κ for the austenite, with κ = 1 - (c_b + c_f) Δv.
#[inline(always)]
fn fraction_rates(law: &Transformation, fractions: Quad) -> Quad {
    let bainite = fractions[BAINITE] * law.volume_change;
    let ferrite = fractions[FERRITE] * law.volume_change;
    Lanes([1.0, -(1.0 - bainite - ferrite), -bainite, -ferrite])
}

// The stress.

/// The invariants at the end of an increment.
#[derive(Clone, Copy, Debug)]
pub struct Invariants {
    /// q.
    pub mises: Dual,
    /// Δe + A Δf: the equivalent inelastic strain, the paper's Δε_q [35, 70].
    pub strain: Dual,
    /// Δv Δf: the inelastic volume strain [35, 65].
    pub dilatation: Dual,
}

/// [32-35] as [76, 77]: q_trial = q + 3G (Δe + A Δf) and p = p_trial - K Δv Δf.
///
/// Returns the q_trial that leads to this end, and the triaxiality Σ = p/q.
#[inline(always)]
pub fn radial_return(moduli: Moduli, trial_mean: f64, end: &Invariants) -> (Dual, Dual) {
    let trial_mises = end.mises + 3.0 * moduli.shear * end.strain;
    let mean = trial_mean + -moduli.bulk * end.dilatation;
    (trial_mises, mean * end.mises.recip())
}
