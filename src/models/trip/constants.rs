//! The viscoplastic laws of the phases, in logarithms, so that no power m is ever formed.

use crate::numerics::FlowLaw;
use crate::numerics::fast::four_laws::FourLaws;
use crate::numerics::fast::quad::Quad;

/// One value for each phase: martensite, austenite, bainite, ferrite. A [`Quad`] has this order too.
pub type PerPhase<T> = [T; 4];

/// The number of phases that the ferrite holds. They come first.
pub const INCLUSIONS: usize = 3;
pub const AUSTENITE: usize = 1;
pub const BAINITE: usize = 2;
pub const FERRITE: usize = 3;

/// The least plastic strain at which hardening is read. It keeps e^n off its infinite slope.
const LEAST_STRAIN: f64 = 1e-250;

/// ė = ε̇0 (σ/Y(e))^m [10, 47].
#[derive(Debug)]
pub struct Phases<'p> {
    hardening: FourLaws<'p>,
    /// 1/m.
    rate_sensitivities: Quad,
    log_reference_rates: Quad,
    log_yields: Quad,
}

impl<'p> Phases<'p> {
    #[inline]
    pub fn new(laws: PerPhase<FlowLaw<'p>>, rate_exponents: Quad, reference_rates: Quad) -> Self {
        Self {
            rate_sensitivities: 1.0 / rate_exponents,
            log_reference_rates: reference_rates.ln(),
            log_yields: Quad::from_fn(|r| laws[r].at(0.0).stress).ln(),
            hardening: FourLaws::new(laws),
        }
    }

    /// Whether, after the plastic `strains`, a stress drives less than a rate in every phase.
    #[inline(always)]
    pub fn are_slower(&self, log_rate: f64, log_stress: f64, strains: Quad) -> bool {
        let needed = log_stress - self.rate_sensitivities * (log_rate - self.log_reference_rates);
        // The ferrite comes last, and is the likeliest to flow. No law softens, so the initial
        // yield stress often settles it.
        (0..=FERRITE).rev().all(|r| {
            self.log_yields[r] > needed[r]
                || self.hardening.laws[r].at(strains[r]).stress.ln() > needed[r]
        })
    }

    /// The laws over an increment that starts at the plastic `strains`.
    #[inline(always)]
    pub fn over(&self, strains: Quad, log_dt: f64) -> FlowRules<'_> {
        FlowRules {
            hardening: &self.hardening,
            start: strains,
            rate_sensitivities: self.rate_sensitivities,
            log_references: self.log_reference_rates + log_dt,
        }
    }
}

/// The phases' laws over one increment, with the hardening taken at its end.
#[derive(Clone, Copy, Debug)]
pub struct FlowRules<'a> {
    hardening: &'a FourLaws<'a>,
    /// e.
    start: Quad,
    /// 1/m.
    pub rate_sensitivities: Quad,
    /// l = ln(ε̇0 Δt).
    log_references: Quad,
}

/// What each phase needs in order to flow by some Δe.
#[derive(Clone, Copy, Debug)]
pub struct Resistances {
    /// σ.
    pub stresses: Quad,
    /// d ln σ/d ln Δe.
    pub log_slopes: Quad,
}

impl FlowRules<'_> {
    /// The flow stresses Y at the start.
    pub fn strengths(&self) -> Quad {
        self.hardening.at(self.start.max(LEAST_STRAIN))[0]
    }

    /// The resistances to the increments `strains`, which may have underflowed while their
    /// logarithms have not.
    #[inline(always)]
    pub fn resistances(&self, strains: Quad, log_strains: Quad) -> Resistances {
        let viscous = (self.rate_sensitivities * (log_strains - self.log_references)).exp();
        let [hardened, slopes] = self.hardening.at((self.start + strains).max(LEAST_STRAIN));
        Resistances {
            stresses: hardened * viscous,
            log_slopes: self.rate_sensitivities + strains * slopes / hardened,
        }
    }

    /// ln Δe under stresses of `overloads` times the flow stresses.
    pub fn log_strains(&self, overloads: Quad) -> Quad {
        self.log_references + overloads.ln() / self.rate_sensitivities
    }
}
