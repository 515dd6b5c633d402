//! The flow rule of one phase over an increment [62, 4].
//!
//! ```text
//! S(d, u) = ((1 - β) Y(q) + β Y(q + d)) (u/(rate Δt))^m
//! ```
//!
//! d is the phase's mean strain increment, u its root mean square, and q its plastic strain at the
//! start. Without creep, m = 0.

use crate::numerics::FlowLaw;
use crate::numerics::fast::series::power_near_one;
use crate::numerics::hardening::Curve;

/// Power-law creep [4].
#[derive(Clone, Copy, Debug)]
pub struct Creep {
    /// m: one over the exponent.
    pub sensitivity: f64,
    /// The strain rate at the stress Y.
    pub rate: f64,
}

/// The constants of a phase.
#[derive(Clone, Copy, Debug)]
pub struct Phase<'p> {
    /// Its index in the state, whose lists include the absent phases.
    pub slot: usize,
    pub fraction: f64,
    pub hardening: FlowLaw<'p>,
    pub creep: Option<Creep>,
}

impl Phase<'_> {
    /// A stress below which it never flows.
    pub fn least_strength(&self) -> f64 {
        if self.creep.is_some() { 0.0 } else { self.hardening.least_stress() }
    }
}

/// The strength of a phase as a function of the strain that it takes in this increment.
#[derive(Clone, Copy, Debug)]
pub struct Law<'a> {
    /// Y, from q on.
    curve: Curve<'a>,
    /// β.
    implicitness: f64,
    /// m, which is 0 without creep.
    pub sensitivity: f64,
    /// 1/(rate Δt).
    per_creep_strain: f64,
    /// S0: the strength at no strain. With creep it is 0, or infinite if no time passes.
    pub onset: f64,
}

/// A law at one strain.
#[derive(Clone, Copy, Debug, Default)]
pub struct Strength {
    /// d: the mean strain.
    pub strain: f64,
    /// u: the root-mean-square strain.
    pub rms_strain: f64,
    /// S.
    pub stress: f64,
    /// S - S0, free of cancellation.
    pub rise: f64,
    /// The factor (u/(rate Δt))^m in S.
    viscous: f64,
    /// d dS/dd, with u in proportion to d.
    pub growth: f64,
}

impl<'a> Law<'a> {
    /// For a phase that has the plastic strain `strain` at the start.
    #[inline]
    pub fn new(phase: &'a Phase, strain: f64, implicitness: f64, dt: f64) -> Self {
        let curve = phase.hardening.at(strain);
        let (sensitivity, per_creep_strain, onset) = match phase.creep {
            None => (0.0, 0.0, curve.stress),
            Some(Creep { sensitivity, rate }) => {
                let per_strain = 1.0 / (rate * dt).abs();
                (sensitivity, per_strain, if per_strain.is_finite() { 0.0 } else { f64::INFINITY })
            }
        };
        Self { curve, implicitness, sensitivity, per_creep_strain, onset }
    }

    /// Whether the phase creeps in this increment.
    #[inline]
    pub fn is_viscous(&self) -> bool {
        self.sensitivity > 0.0 && self.onset == 0.0
    }

    /// The law at no strain.
    #[inline]
    pub fn at_onset(&self) -> Strength {
        Strength { stress: self.onset, ..Strength::default() }
    }

    /// dS/dd at the onset of rate-independent flow, where that is finite and not negative.
    #[inline]
    pub fn onset_slope(&self) -> f64 {
        let slope = self.curve.slope();
        if slope > 0.0 && slope < f64::INFINITY { self.implicitness * slope } else { 0.0 }
    }

    /// S(d, u) [62, 4], for strains above 0. If the point `near` is within 1% of u, its factor u^m is
    /// updated, which saves a call of `pow`.
    #[inline(always)]
    pub fn strength(&self, strain: f64, rms_strain: f64, near: &Strength) -> Strength {
        let flow = self.curve.after(strain);
        let mut rise = self.implicitness * flow.rise;
        let mut stress = self.curve.stress + rise;
        let mut growth = self.implicitness * strain * flow.slope;
        let mut viscous = 1.0;
        if self.sensitivity > 0.0 {
            let change = (rms_strain - near.rms_strain) / near.rms_strain;
            viscous = match power_near_one(change, self.sensitivity) {
                Some(factor) => near.viscous * factor,
                None => (rms_strain * self.per_creep_strain).powf(self.sensitivity),
            };
            growth = viscous * (growth + self.sensitivity * stress);
            stress *= viscous;
            rise = stress;
        }
        Strength { strain, rms_strain, stress, rise, viscous, growth }
    }
}
