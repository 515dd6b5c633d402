//! The viscoplastic law of one phase, in logarithms, so that no power m is ever formed.

use crate::numerics::FlowLaw;
use crate::numerics::hardening::Curve;

/// One value for each phase: martensite, austenite, bainite, ferrite.
pub type PerPhase<T> = [T; 4];

/// The number of phases that the ferrite holds. They come first.
pub const INCLUSIONS: usize = 3;
pub const AUSTENITE: usize = 1;
pub const BAINITE: usize = 2;
pub const FERRITE: usize = 3;

/// The least increment at which hardening is read. It keeps e^n off its infinite slope.
const LEAST_STRAIN: f64 = 1e-250;

/// ė = ε̇0 (σ/Y(e))^m [10, 47].
#[derive(Debug)]
pub struct Phase<'p> {
    hardening: FlowLaw<'p>,
    /// 1/m.
    rate_sensitivity: f64,
    log_reference_rate: f64,
    log_yield: f64,
}

impl<'p> Phase<'p> {
    pub fn new(hardening: FlowLaw<'p>, rate_exponent: f64, reference_rate: f64) -> Self {
        Self {
            hardening,
            rate_sensitivity: 1.0 / rate_exponent,
            log_reference_rate: reference_rate.ln(),
            log_yield: hardening.at(0.0).stress.ln(),
        }
    }

    /// Whether, after the plastic strain `strain`, a stress drives less than a rate.
    #[inline]
    pub fn is_slower(&self, log_rate: f64, log_stress: f64, strain: f64) -> bool {
        let log_needed = log_stress - self.rate_sensitivity * (log_rate - self.log_reference_rate);
        // No law softens, so the initial yield stress often settles it.
        self.log_yield > log_needed || self.hardening.at(strain).stress.ln() > log_needed
    }

    /// The law over an increment that starts at the plastic strain `strain`.
    #[inline]
    pub fn over(&self, strain: f64, log_dt: f64) -> FlowRule<'_> {
        FlowRule {
            curve: self.hardening.at(strain),
            rate_sensitivity: self.rate_sensitivity,
            log_reference: self.log_reference_rate + log_dt,
        }
    }
}

/// A phase's law over one increment, with the hardening taken at its end.
#[derive(Clone, Copy, Debug)]
pub struct FlowRule<'a> {
    curve: Curve<'a>,
    /// 1/m.
    pub rate_sensitivity: f64,
    /// l = ln(ε̇0 Δt).
    log_reference: f64,
}

/// What a phase needs in order to flow by some Δe.
#[derive(Clone, Copy, Debug)]
pub struct Resistance {
    /// σ.
    pub stress: f64,
    /// d ln σ/d ln Δe.
    pub log_slope: f64,
}

impl FlowRule<'_> {
    /// The flow stress Y at the start.
    #[inline]
    pub fn strength(&self) -> f64 {
        self.curve.stress
    }

    /// The resistance to an increment `strain`, which may have underflowed while its logarithm
    /// has not.
    #[inline(always)]
    pub fn resistance(&self, strain: f64, log_strain: f64) -> Resistance {
        let viscous = (self.rate_sensitivity * (log_strain - self.log_reference)).exp();
        let hardened = self.curve.after(if strain < LEAST_STRAIN { LEAST_STRAIN } else { strain });
        Resistance {
            stress: hardened.stress * viscous,
            log_slope: self.rate_sensitivity + strain * hardened.slope / hardened.stress,
        }
    }

    /// ln Δe under a stress of `overload` times the flow stress.
    #[inline]
    pub fn log_strain(&self, overload: f64) -> f64 {
        self.log_reference + overload.ln() / self.rate_sensitivity
    }
}
