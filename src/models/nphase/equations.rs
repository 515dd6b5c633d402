//! The equations of an increment [62-72], reduced to two, f = h = 0, whatever the number of phases.
//!
//! The optimum of [39] gives each phase the interaction law k Δq_r + τ_r = T, with τ_r its mean
//! stress, T the threshold stress and k a stiffness. The phases of the reference set R have the
//! strain d0 = 0.6 T/k and τ_r = 0.4 T. The term k Δq_r = T - τ_r is called the phase's gap.
//!
//! | Scheme | Unknowns x, z | f | h |
//! | --- | --- | --- | --- |
//! | [`matrix`](Loading::matrix) | ln(T/σ_tr), ln(k/G) | [the return](Loading::radial_return) [70] | the matrix's flow rule at its rms strain |
//! | [`upper`](Loading::upper) | the same | the same | the flow rules of R at their rms strains |
//! | [`self_consistent`](Loading::self_consistent) | ln(k/G), ln κ | Σ c Δq = Δp | Σ c ρ σ = σ̃ |
//!
//! Every sum is over the gaps, not the strains, so that the derivatives keep their digits however
//! slight the flow. The flow rule of a phase, σ_r = S_r(d, u) [62, 4], is in [`super::law`].

use nalgebra::{Vector2, Vector3};

use super::estimate::Scheme;
use super::member::{Member, Surroundings};
use crate::numerics::Failure;
use crate::numerics::fast::series::ln_ratio;

/// The relative overstress that still counts as elastic. It exceeds the error of a return, so that
/// a point which has just flowed takes an increment of zero elastically.
const YIELD_MARGIN: f64 = 1e-10;

/// The gradient of ln T by (ln T, ln k).
const THRESHOLD: Vector2<f64> = Vector2::new(1.0, 0.0);
/// The gradient of ln d0 = ln(0.6 T/k).
const REFERENCE_STRAIN: Vector2<f64> = Vector2::new(1.0, -1.0);

/// What an increment imposes on the composite.
#[derive(Clone, Copy, Debug)]
pub struct Loading {
    pub scheme: Scheme,
    /// σ_tr: the von Mises stress of the elastic trial.
    pub trial: f64,
    /// The von Mises stress at the start; 0 if nothing creeps. The equations do not hold it.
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
    /// The von Mises stress. Its derivatives hold along f = 0.
    pub mises: WithGradient,
    /// The gap of a phase over its strain: k, or κk for the self-consistent scheme.
    pub stiffness: f64,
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
    /// The yield condition: whether σ_tr exceeds this flow stress σ̃.
    #[inline]
    pub fn exceeds(&self, flow_stress: f64) -> bool {
        self.trial > flow_stress * (1.0 + YIELD_MARGIN)
    }

    /// [72]: Δp = (σ_tr - σ̃)/3G, where σ̃ does not change during the increment.
    #[inline]
    pub fn strain_without_hardening(&self, flow_stress: f64) -> f64 {
        (self.trial - flow_stress) / (3.0 * self.shear)
    }

    /// Evaluates f and h at (eˣ, eᶻ), and leaves each phase's gap and work in `members`.
    pub fn residual(&self, members: &mut [Member], at: Vector2<f64>) -> Result<Residual, Failure> {
        let (threshold, stiffness) = (self.trial * at.x, self.shear * at.y);
        let around = Surroundings { threshold, stiffness, fluctuation: 1.0 };
        match self.scheme {
            Scheme::Matrix => self.matrix(members, around),
            Scheme::Upper => self.upper(members, around),
            Scheme::SelfConsistent => self.self_consistent(members, self.shear * at.x, at.y),
        }
    }

    /// [39] with R the first phase: h = ln(S_1(d0, v d0)/(0.4 T v)).
    ///
    /// v = √(1 + V/c_1) is the matrix's rms strain over its mean, and likewise for its stress.
    fn matrix(&self, members: &mut [Member], around: Surroundings) -> Result<Residual, Failure> {
        let Surroundings { threshold, stiffness, .. } = around;
        members[0].join_reference(threshold, 1.0);
        for inclusion in &mut members[1..] {
            inclusion.interact(around)?;
        }
        self.radial_return(members, around, |members, variance| {
            let matrix = &mut members[0];
            let v_squared = 1.0 + variance.value / matrix.fraction;
            let v = v_squared.sqrt();
            let log_v_gradient = 0.5 / (matrix.fraction + variance.value) * variance.gradient;
            let strain = 0.6 * threshold / stiffness;
            let at = matrix.law.strength(strain, v * strain, &matrix.last);
            matrix.last = at;
            matrix.work *= v_squared;
            Sum {
                value: ln_ratio(at.stress, 0.4 * threshold * v),
                gradient: at.growth / at.stress * REFERENCE_STRAIN - THRESHOLD
                    + (matrix.law.sensitivity - 1.0) * log_v_gradient,
            }
        })
    }

    /// [39] with R the phases of the greatest viscosity: h = ½ ln(Σ_R c v²/(Σ_R c + V)).
    ///
    /// v_r = (S_r(d0, d0)/(0.4 T))^(1/(1 - m_r)) is the ratio of rms to mean that meets the phase's
    /// flow rule. R holds the phases with v_r ≥ 1. If there are none, h takes that of the greatest.
    fn upper(&self, members: &mut [Member], around: Surroundings) -> Result<Residual, Failure> {
        let Surroundings { threshold, stiffness, .. } = around;
        let strain = 0.6 * threshold / stiffness;
        let (mut fraction, mut square) = (0.0, Sum::default()); // Σ_R c and Σ_R c v²
        let mut greatest = -1.0;
        for member in members.iter_mut() {
            let at = member.law.strength(strain, strain, &member.last);
            let (ratio, power) = (at.stress / (0.4 * threshold), 1.0 - member.law.sensitivity);
            let v_squared = if power == 1.0 { ratio * ratio } else { ratio.powf(2.0 / power) };
            if ratio >= 1.0 {
                member.join_reference(threshold, v_squared);
                member.last = at;
            } else {
                member.flow(around, strain)?;
            }
            if greatest < v_squared && greatest < 1.0 {
                (greatest, fraction, square) = (v_squared, 0.0, Sum::default());
            } else if ratio < 1.0 {
                continue;
            }
            let gradient = at.growth / at.stress * REFERENCE_STRAIN - THRESHOLD;
            fraction += member.fraction;
            square.add(member.fraction * v_squared, 1.0, 2.0 / power * gradient);
        }
        self.radial_return(members, around, |_, variance| {
            let needed = fraction + variance.value;
            Sum {
                value: 0.5 * ln_ratio(square.value, needed),
                gradient: 0.5 * (square.gradient / square.value - variance.gradient / needed),
            }
        })
    }

    /// [70, 71]: f = ln((Σ c τ + 3G Δp)/σ_tr), with Δp = Σ c Δq.
    ///
    /// `h` is given the variance of the phases' strains, V = 1.5 Σ c (Δq - Δp)²/d0².
    #[inline]
    fn radial_return(
        &self,
        members: &mut [Member],
        Surroundings { threshold, stiffness, .. }: Surroundings,
        h: impl FnOnce(&mut [Member], Sum) -> Sum,
    ) -> Result<Residual, Failure> {
        let (mut gap, mut stress, mut variance) = (Sum::default(), Sum::default(), Sum::default());
        for Member { fraction, split, .. } in members.iter() {
            gap.add(*fraction, split.gap, split.gap_gradient.xy());
            stress.add(*fraction, split.stress, split.stress_gradient().xy());
        }
        let per_reference = 1.0 / (0.6 * threshold);
        for Member { fraction, split, .. } in members.iter() {
            let offset = (split.gap - gap.value) * per_reference;
            let gradient = (split.gap_gradient.xy() - gap.gradient) * per_reference;
            variance.add(1.5 * fraction * offset, offset, 2.0 * gradient);
        }
        variance.gradient -= 2.0 * variance.value * THRESHOLD;
        let h = h(members, variance);

        let stiffness_ratio = 3.0 * self.shear / stiffness; // 3G/k
        let total = stress.value + stiffness_ratio * gap.value;
        let gradient =
            stress.gradient + stiffness_ratio * (gap.gradient - Vector2::new(0.0, gap.value));
        let mises = stress.value / (total / self.trial);
        Ok(Residual {
            f: WithGradient {
                value: ln_ratio(total, self.trial),
                gradient: gradient / total,
                by_trial: -1.0,
            },
            h: WithGradient { value: h.value, gradient: h.gradient, by_trial: 0.0 },
            mises: WithGradient { value: mises, gradient: stress.gradient, by_trial: 0.0 },
            stiffness,
        })
    }

    /// [39] with the composite's own viscosity k = 1.5 σ̃/Δp as the reference, and κ = ρ/α.
    ///
    /// [70] then gives σ̃ = σ_tr k/(k + 4.5 G), and each phase obeys κk Δq + S = T = 2.5 κ σ̃.
    /// f = ln(Σ c Δq/Δp) is the balance of strain, and h = ln(σ̃ Σ c Δq/(κ Σ c Δq S)) that of work.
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
        let log_mises_by_x = 4.5 * self.shear * per_total;
        let with_gradient = |value: f64, by: Vector3<f64>| WithGradient {
            value,
            gradient: Vector2::new(log_mises_by_x * by.x + by.y, by.sum()),
            by_trial: by.x,
        };
        gap_gradient /= gap;
        Ok(Residual {
            f: with_gradient(ln_ratio(gap, 0.6 * threshold), gap_gradient - Vector3::x()),
            h: with_gradient(
                ln_ratio(mises * gap, fluctuation * work),
                gap_gradient - work_gradient / work + Vector3::new(1.0, 0.0, -2.0),
            ),
            mises: with_gradient(mises, Vector3::new(mises, 0.0, -mises)),
            stiffness,
        })
    }
}

/// The end of an increment that flows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flow {
    /// σ̃: the von Mises stress.
    pub mises: f64,
    /// dσ̃/dσ_tr.
    pub slope: f64,
    /// Δp.
    pub strain: f64,
    pub plastic_work: f64,
    pub creep_work: f64,
}

impl Flow {
    /// `creep_share` is the share of the work σ̃ Δp that is done in creeping phases.
    #[inline]
    pub fn new(mises: f64, slope: f64, strain: f64, creep_share: f64) -> Self {
        let (work, creep_work) = (mises * strain, creep_share * mises * strain);
        Self { mises, slope, strain, plastic_work: (work - creep_work).max(0.0), creep_work }
    }
}
