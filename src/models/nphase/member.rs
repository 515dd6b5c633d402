//! One phase among the others: the interaction law k d + S(d, κ d) = T, solved for its strain d.
//!
//! That is a scalar von Mises return, with T for the trial stress and k for 3G.

use nalgebra::Vector3;

use super::estimate::Concentration;
use super::law::{Law, Strength};
use crate::numerics::Failure;
use crate::numerics::balance::{Balance, Resistance};

/// A phase that would take less strain is rigid.
const LEAST_STRAIN: f64 = 1e-200;

/// The constants of the interaction law, which stand for the rest of the composite.
#[derive(Clone, Copy, Debug)]
pub struct Surroundings {
    /// T.
    pub threshold: f64,
    /// k.
    pub stiffness: f64,
    /// κ: the phase's rms strain over its mean.
    pub fluctuation: f64,
}

/// The two terms of the interaction law, T = k d + τ. Gradients are by (ln T, ln k, ln κ).
#[derive(Clone, Copy, Debug, Default)]
pub struct Split {
    /// The gap k d.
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

/// A phase, with its strain and stress at the present value of the unknowns.
#[derive(Clone, Copy, Debug)]
pub struct Member<'a> {
    pub fraction: f64,
    pub law: Law<'a>,
    /// The point of the law that was evaluated last, from which the next search starts.
    pub last: Strength,
    pub split: Split,
    /// α and ρ as far as they are known.
    pub concentration: Concentration,
    /// k d τ v²: its dissipation per volume, up to a factor that all phases share.
    pub work: f64,
}

impl<'a> Member<'a> {
    #[inline]
    pub fn new(fraction: f64, law: Law<'a>) -> Self {
        let last = law.at_onset();
        let (split, concentration) = Default::default();
        Self { fraction, law, last, split, concentration, work: 0.0 }
    }

    /// Puts the phase in the reference set: k d = 0.6 T, and its rms strain is v d.
    #[inline]
    pub fn join_reference(&mut self, threshold: f64, v_squared: f64) {
        self.split = Split::fixed(0.6, threshold);
        self.work = self.split.gap * self.split.stress * v_squared;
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
        // Both sides are taken less S0, so that a small rise keeps its digits. If S0 ≥ T, which only
        // a phase that softens on its way to `floor` can have, they are taken whole.
        let kept_onset = if law.onset < threshold { 0.0 } else { law.onset };
        let load = threshold - (law.onset - kept_onset);
        let tolerance = 1e-13 * load + 1e-15 * threshold;
        let balance = Balance { load, tolerance, floor, ceiling: threshold / stiffness };
        let resistance = |at: &Strength| Resistance {
            value: stiffness * at.strain + (at.rise + kept_onset),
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

        // The gradient of ln(k d) is (T, d dS/dd, -m S)/(k d + d dS/dd).
        let gap = stiffness * at.strain;
        let per_growth = 1.0 / (gap + at.growth);
        let numerators = Vector3::new(threshold, at.growth, -law.sensitivity * at.stress);
        self.split = Split {
            gap,
            gap_gradient: gap * per_growth * numerators,
            stress: at.stress,
            stress_rise: threshold * at.growth * per_growth,
        };
        (self.last, self.work) = (at, gap * at.stress);
        Ok(())
    }
}
