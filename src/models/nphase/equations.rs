//! The two equations f = h = 0 of an increment, whatever the number of phases.
//!
//! The unknowns are logarithms: (x, z) = (ln T/σ_tr, ln k/G), or (ln k/G, ln κ) for the
//! self-consistent scheme. Every sum is over the gaps k d, not the strains d, so that the
//! derivatives keep their digits however slight the flow.

use nalgebra::{Vector2, Vector3};

use super::estimate::Scheme;
use super::law::{Member, Surroundings};
use crate::numerics::Failure;
use crate::numerics::fast::series::ln_ratio;

/// The relative overstress that still counts as elastic. It exceeds the error of a return, so that
/// a point which has just flowed takes an increment of zero elastically.
const YIELD_MARGIN: f64 = 1e-10;

/// The gradients of ln T and of ln d0 = ln(0.6 T/k), by (ln T, ln k).
const THRESHOLD: Vector2<f64> = Vector2::new(1.0, 0.0);
const REFERENCE_STRAIN: Vector2<f64> = Vector2::new(1.0, -1.0);

/// What an increment imposes on the composite.
#[derive(Clone, Copy, Debug)]
pub struct Loading {
    pub scheme: Scheme,
    /// σ_tr: the von Mises stress of the elastic trial.
    pub trial: f64,
    /// The von Mises stress at the start, which serves only as a guess. 0 if nothing creeps.
    pub start: f64,
    /// G.
    pub shear: f64,
}

/// A value with its derivatives.
#[derive(Clone, Copy, Debug)]
pub struct WithGradient {
    pub value: f64,
    /// By x and z.
    pub gradient: Vector2<f64>,
    /// By ln σ_tr: at fixed T and k, or for the self-consistent scheme at fixed k and κ.
    pub by_trial: f64,
}

/// The composite at one value of the unknowns.
#[derive(Clone, Copy, Debug)]
pub struct Residual {
    /// Rises with x.
    pub f: WithGradient,
    /// Where f = 0, goes from positive to negative as z rises.
    pub h: WithGradient,
    /// The von Mises stress.
    pub mises: WithGradient,
    /// The k that turns the gaps of the phases into strains.
    pub stiffness: f64,
}

impl Residual {
    /// The change of the unknowns that cancels these changes of f and h.
    #[inline]
    pub fn cancel(&self, f: f64, h: f64) -> Vector2<f64> {
        let (df, dh) = (self.f.gradient, self.h.gradient);
        Vector2::new(df.y * h - dh.y * f, dh.x * f - df.x * h) / df.perp(&dh)
    }

    /// The derivative of the von Mises stress by ln σ_tr along f = h = 0.
    #[inline]
    pub fn mises_by_trial(&self) -> f64 {
        let unknowns = self.cancel(self.f.by_trial, self.h.by_trial);
        self.mises.by_trial + self.mises.gradient.dot(&unknowns)
    }
}

/// A sum over the phases, with its gradient by (ln T, ln k).
#[derive(Clone, Copy, Debug, Default)]
struct Sum {
    value: f64,
    gradient: Vector2<f64>,
}

impl Sum {
    #[inline]
    fn add(&mut self, weight: f64, value: f64, gradient: Vector2<f64>) {
        self.value += weight * value;
        self.gradient += weight * gradient;
    }
}

impl Loading {
    /// Whether the trial lies beyond this flow stress.
    #[inline]
    pub fn exceeds(&self, flow_stress: f64) -> bool {
        self.trial > flow_stress * (1.0 + YIELD_MARGIN)
    }

    /// Evaluates the equations at (eˣ, eᶻ), and leaves each phase's part in `members`.
    pub fn residual(&self, members: &mut [Member], at: Vector2<f64>) -> Result<Residual, Failure> {
        let (threshold, stiffness) = (self.trial * at.x, self.shear * at.y);
        let around = Surroundings { threshold, stiffness, fluctuation: 1.0 };
        match self.scheme {
            Scheme::Matrix => self.matrix(members, around),
            Scheme::Upper => self.upper(members, around),
            Scheme::SelfConsistent => self.self_consistent(members, self.shear * at.x, at.y),
        }
    }

    /// h compares the matrix's strength at its rms strain v d0 with its rms stress 0.4 T v.
    fn matrix(&self, members: &mut [Member], around: Surroundings) -> Result<Residual, Failure> {
        let Surroundings { threshold, stiffness, .. } = around;
        members[0].join_reference(threshold, 1.0);
        for inclusion in &mut members[1..] {
            inclusion.interact(around)?;
        }
        self.with_reference(members, around, |members, variance| {
            let matrix = &mut members[0];
            let excess_squared = 1.0 + variance.value / matrix.fraction;
            let excess = excess_squared.sqrt();
            let excess_gradient = 0.5 / (matrix.fraction + variance.value) * variance.gradient;
            let strain = 0.6 * threshold / stiffness;
            let at = matrix.law.strength(strain, excess * strain, &matrix.last);
            matrix.last = at;
            matrix.work *= excess_squared;
            Sum {
                value: ln_ratio(at.stress, 0.4 * threshold * excess),
                gradient: at.growth / at.stress * REFERENCE_STRAIN - THRESHOLD
                    + (matrix.law.sensitivity - 1.0) * excess_gradient,
            }
        })
    }

    /// h compares the fluctuation that the reference set can bear with the one that it must.
    fn upper(&self, members: &mut [Member], around: Surroundings) -> Result<Residual, Failure> {
        let Surroundings { threshold, stiffness, .. } = around;
        let strain = 0.6 * threshold / stiffness;
        // Σ c and Σ c v² over the reference set; while that is empty, the nearest phase stands in.
        let (mut fraction, mut square) = (0.0, Sum::default());
        let mut greatest = -1.0;
        for member in members.iter_mut() {
            let at = member.law.strength(strain, strain, &member.last);
            let (ratio, power) = (at.stress / (0.4 * threshold), 1.0 - member.law.sensitivity);
            let excess_squared = if power == 1.0 { ratio * ratio } else { ratio.powf(2.0 / power) };
            if ratio >= 1.0 {
                member.join_reference(threshold, excess_squared);
                member.last = at;
            } else {
                member.flow(around, strain)?;
            }
            if greatest < excess_squared && greatest < 1.0 {
                (greatest, fraction, square) = (excess_squared, 0.0, Sum::default());
            } else if ratio < 1.0 {
                continue;
            }
            let gradient = at.growth / at.stress * REFERENCE_STRAIN - THRESHOLD;
            fraction += member.fraction;
            square.add(member.fraction * excess_squared, 1.0, 2.0 / power * gradient);
        }
        self.with_reference(members, around, |_, variance| {
            let needed = fraction + variance.value;
            Sum {
                value: 0.5 * ln_ratio(square.value, needed),
                gradient: 0.5 * (square.gradient / square.value - variance.gradient / needed),
            }
        })
    }

    /// f is the radial return [70]; `h` is given V, the variance of the strains of the phases.
    #[inline]
    fn with_reference(
        &self,
        members: &mut [Member],
        Surroundings { threshold, stiffness, .. }: Surroundings,
        h: impl FnOnce(&mut [Member], Sum) -> Sum,
    ) -> Result<Residual, Failure> {
        let (mut gap, mut stress, mut spread) = (Sum::default(), Sum::default(), Sum::default());
        for Member { fraction, split, .. } in members.iter() {
            gap.add(*fraction, split.gap, split.gap_gradient.xy());
            stress.add(*fraction, split.stress, split.stress_gradient().xy());
        }
        let per_reference = 1.0 / (0.6 * threshold);
        for Member { fraction, split, .. } in members.iter() {
            let offset = (split.gap - gap.value) * per_reference;
            let gradient = (split.gap_gradient.xy() - gap.gradient) * per_reference;
            spread.add(1.5 * fraction * offset, offset, 2.0 * gradient);
        }
        spread.gradient -= 2.0 * spread.value * THRESHOLD;
        let h = h(members, spread);

        let relief = 3.0 * self.shear / stiffness;
        let total = stress.value + relief * gap.value;
        let gradient = stress.gradient + relief * (gap.gradient - Vector2::new(0.0, gap.value));
        let ratio = total / self.trial;
        Ok(Residual {
            f: WithGradient {
                value: ln_ratio(total, self.trial),
                gradient: gradient / total,
                by_trial: -1.0,
            },
            h: WithGradient { value: h.value, gradient: h.gradient, by_trial: 0.0 },
            mises: WithGradient {
                value: stress.value / ratio,
                gradient: stress.gradient,
                by_trial: 0.0,
            },
            stiffness,
        })
    }

    /// f makes the strains of the phases sum to Δp, and h their work to σ̃ Δp.
    fn self_consistent(
        &self,
        members: &mut [Member],
        viscosity: f64,
        fluctuation: f64,
    ) -> Result<Residual, Failure> {
        let per_total = 1.0 / (viscosity + 4.5 * self.shear);
        let mises = self.trial * viscosity * per_total;
        let (threshold, stiffness) = (2.5 * fluctuation * mises, fluctuation * viscosity);
        let (mut gap, mut gap_gradient) = (0.0, Vector3::zeros());
        let (mut work, mut work_gradient) = (0.0, Vector3::zeros());
        for member in members {
            member.interact(Surroundings { threshold, stiffness, fluctuation })?;
            let Member { fraction, split, .. } = *member;
            gap += fraction * split.gap;
            gap_gradient += fraction * split.gap_gradient;
            work += fraction * member.work;
            work_gradient += fraction * split.stress * split.gap_gradient
                + fraction * split.gap * split.stress_gradient();
        }
        // From gradients by (ln T, ln κk, ln κ) to those by (x, z) and ln σ_tr.
        let relaxed = 4.5 * self.shear * per_total;
        let graded = |value: f64, by: Vector3<f64>| WithGradient {
            value,
            gradient: Vector2::new(relaxed * by.x + by.y, by.sum()),
            by_trial: by.x,
        };
        gap_gradient /= gap;
        Ok(Residual {
            f: graded(ln_ratio(gap, 0.6 * threshold), gap_gradient - Vector3::x()),
            h: graded(
                ln_ratio(mises * gap, fluctuation * work),
                gap_gradient - work_gradient / work + Vector3::new(1.0, 0.0, -2.0),
            ),
            mises: graded(mises, Vector3::new(mises, 0.0, -mises)),
            stiffness,
        })
    }
}
