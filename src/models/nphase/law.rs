//! One phase: its strength during an increment, and the strain that it takes from its neighbours.

use nalgebra::Vector3;

use super::estimate::Concentration;
use crate::numerics::balance::{Balance, Resistance};
use crate::numerics::fast::series::power_near_one;
use crate::numerics::hardening::Curve;
use crate::numerics::{Failure, FlowLaw};

/// A phase that would take less strain is rigid.
const LEAST_STRAIN: f64 = 1e-200;

/// Power-law creep [4].
#[derive(Clone, Copy, Debug)]
pub struct Creep {
    /// m: one over the exponent.
    pub sensitivity: f64,
    pub rate: f64,
}

/// The constants of a phase.
#[derive(Clone, Copy, Debug)]
pub struct Phase<'p> {
    /// Its place among all the phases, with the absent ones.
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
    curve: Curve<'a>,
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

/// What the rest of the composite asks of a phase: `k d + S(d, κ d) = T`.
#[derive(Clone, Copy, Debug)]
pub struct Surroundings {
    /// T.
    pub threshold: f64,
    /// k.
    pub stiffness: f64,
    /// κ.
    pub fluctuation: f64,
}

/// How a phase divides T. Gradients are by (ln T, ln k, ln κ).
#[derive(Clone, Copy, Debug, Default)]
pub struct Split {
    /// k d.
    pub gap: f64,
    pub gap_gradient: Vector3<f64>,
    /// τ = T - k d, found without that subtraction, which cancels in a soft phase.
    pub stress: f64,
    /// ∂τ/∂ln T.
    stress_rise: f64,
}

impl Split {
    /// A phase whose gap is a fixed share of T: 0 if it is rigid, 0.6 in the reference set.
    #[inline]
    pub fn fixed(share: f64, threshold: f64) -> Self {
        let (gap, stress) = (share * threshold, (1.0 - share) * threshold);
        Self { gap, gap_gradient: Vector3::new(gap, 0.0, 0.0), stress, stress_rise: stress }
    }

    #[inline]
    pub fn stress_gradient(&self) -> Vector3<f64> {
        Vector3::new(self.stress_rise, -self.gap_gradient.y, -self.gap_gradient.z)
    }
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

    /// dS/dd at the onset of rate-independent flow, where that is finite and not negative.
    #[inline]
    pub fn onset_slope(&self) -> f64 {
        let slope = self.curve.slope();
        if slope > 0.0 && slope < f64::INFINITY { self.implicitness * slope } else { 0.0 }
    }

    /// S(d, u) [62, 4], for strains above 0. A point `near` them saves a power.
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

/// A phase during the search for the end of an increment.
#[derive(Clone, Copy, Debug)]
pub struct Member<'a> {
    pub fraction: f64,
    pub law: Law<'a>,
    /// The point of the law that was evaluated last, from which the next search starts.
    pub last: Strength,
    pub split: Split,
    /// α and ρ as far as they are known.
    pub concentration: Concentration,
    /// Its dissipation per volume, up to a factor that all phases share.
    pub work: f64,
}

impl<'a> Member<'a> {
    #[inline]
    pub fn new(fraction: f64, law: Law<'a>) -> Self {
        let last = Strength { stress: law.onset, ..Strength::default() };
        let (split, concentration) = Default::default();
        Self { fraction, law, last, split, concentration, work: 0.0 }
    }

    /// Gives the phase the mean strain of the reference set, and `excess` times it as its rms.
    #[inline]
    pub fn join_reference(&mut self, threshold: f64, excess_squared: f64) {
        self.split = Split::fixed(0.6, threshold);
        self.work = self.split.gap * self.split.stress * excess_squared;
    }

    /// Solves the interaction law, in which a phase that is as strong as T stays rigid.
    #[inline]
    pub fn interact(&mut self, around: Surroundings) -> Result<(), Failure> {
        if self.law.onset < around.threshold {
            self.flow(around, LEAST_STRAIN)?;
            if self.last.strain > LEAST_STRAIN {
                return Ok(());
            }
        }
        (self.split, self.work) = (Split::fixed(0.0, around.threshold), 0.0);
        Ok(())
    }

    /// Solves the interaction law for a strain of at least `floor`: a scalar von Mises return.
    pub fn flow(&mut self, around: Surroundings, floor: f64) -> Result<(), Failure> {
        let Surroundings { threshold, stiffness, fluctuation } = around;
        let law = &self.law;
        // Only a phase that softens below T on its way to `floor` can start above it.
        let head_start = if law.onset < threshold { 0.0 } else { law.onset };
        let load = threshold - (law.onset - head_start);
        let tolerance = 1e-13 * load + 1e-15 * threshold;
        let balance = Balance { load, tolerance, floor, ceiling: threshold / stiffness };
        let resistance = |at: &Strength| Resistance {
            value: stiffness * at.strain + (at.rise + head_start),
            growth: stiffness * at.strain + at.growth,
        };

        let mut at = self.last;
        let guess = if at.strain > 0.0 {
            if law.sensitivity > 0.0 {
                let drift = fluctuation * at.strain / at.rms_strain - 1.0;
                at.rise *= 1.0 + law.sensitivity * drift;
            }
            balance.improve(at.strain, resistance(&at))
        } else {
            load / (stiffness + law.onset_slope())
        };
        balance.solve(guess, |strain| {
            at = law.strength(strain, fluctuation * strain, &at);
            resistance(&at)
        })?;

        let gap = stiffness * at.strain;
        let per_growth = 1.0 / (gap + at.growth);
        let pull = Vector3::new(threshold, at.growth, -law.sensitivity * at.stress);
        self.split = Split {
            gap,
            gap_gradient: gap * per_growth * pull,
            stress: at.stress,
            stress_rise: threshold * at.growth * per_growth,
        };
        (self.last, self.work) = (at, gap * at.stress);
        Ok(())
    }
}
