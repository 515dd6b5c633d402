//! The flow stress σ̃ of perfectly plastic phases [39] and their strain ratios [40], in closed form.
//!
//! A threshold stress T sorts the phases into the reference set R, the set F of the others that
//! flow, and rigid phases. With b = 0.6 Σ_R c + Σ_F c, Q = Σ_R c σ², M1 = Σ_F c σ and M2 = Σ_F c σ²:
//!
//! ```text
//! g² = (b (1.5 Q - M2) + M1²)/(1 - b)        T = (g + M1)/b        σ̃ = T - g        (A)
//! ```
//!
//! The self-consistent scheme has no R, and
//!
//! ```text
//! T = M1/(Σ_F c - 0.6)        α = max(1 - σ/T, 0)/0.6        σ̃² = 0.4 T Σ c α σ      (B)
//! ```

use arrayvec::ArrayVec;

/// The most phases that a material may have.
pub const MAX_PHASES: usize = 32;

/// Which viscosity is the reference μ0 of the linear comparison composite [13].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    /// That of the first phase.
    Matrix,
    /// The greatest.
    Upper,
    /// The effective one.
    SelfConsistent,
}

/// The strain rate of a phase over that of the composite.
#[derive(Clone, Copy, Debug, Default)]
pub struct Concentration {
    /// α, for its mean [40].
    pub mean: f64,
    /// ρ, for its root mean square.
    pub rms: f64,
}

/// The optimum for one set of flow stresses.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    scheme: Scheme,
    /// σ̃.
    pub flow_stress: f64,
    /// T: a phase of this strength or more is rigid, unless it is the reference.
    pub threshold: f64,
    /// g = T - σ̃.
    pub gap: f64,
}

/// A phase, in a list that is sorted by strength.
#[derive(Clone, Copy, Debug)]
struct Ranked {
    fraction: f64,
    strength: f64,
}

/// Sums over the phases that flow.
#[derive(Clone, Copy, Debug, Default)]
struct Flowing {
    fraction: f64,
    /// M1.
    first: f64,
    /// M2.
    second: f64,
    /// `fraction M2 - M1²`, summed so that it does not cancel.
    spread: f64,
    /// Σ c (σ - σ_last) and Σ c (σ - σ_last)², from which the spread grows.
    behind: [f64; 2],
    /// σ_last: the strength of the phase that was added last.
    last: f64,
}

impl Flowing {
    /// Adds a phase that is at least as strong as those before.
    #[inline]
    fn add(&mut self, Ranked { fraction, strength }: Ranked) {
        let step = strength - self.last;
        let [distance, square] = self.behind;
        let moved = distance + self.fraction * step;
        self.behind = [moved, square + step * (distance + moved)];
        self.last = strength;
        self.spread += fraction * self.behind[1];
        self.fraction += fraction;
        self.first += fraction * strength;
        self.second += fraction * strength * strength;
    }
}

impl Estimate {
    /// For `(fraction, strength)` pairs. A strength may be 0 or infinite, and then σ̃ may be too.
    #[inline]
    pub fn new(scheme: Scheme, phases: impl Iterator<Item = (f64, f64)>) -> Self {
        let mut ranked = ArrayVec::<Ranked, MAX_PHASES>::new();
        phases.for_each(|(fraction, strength)| ranked.push(Ranked { fraction, strength }));
        let (matrix, others) = ranked.split_at_mut(usize::from(scheme == Scheme::Matrix));
        // Numbers that are not negative have the order of their bits.
        others.sort_unstable_by_key(|phase| phase.strength.to_bits());
        match scheme {
            Scheme::Matrix => Self::matrix(matrix[0], others),
            Scheme::Upper => Self::upper(others),
            Scheme::SelfConsistent => Self::self_consistent(others),
        }
    }

    /// R is the matrix. The others join F, the softest first, while σ < T.
    fn matrix(matrix: Ranked, others: &[Ranked]) -> Self {
        let square = matrix.fraction * matrix.strength.powi(2);
        let rigid = tails(others, |phase| phase.fraction);
        let mut flowing = Flowing::default();
        let solve = |flowing: &Flowing, count: usize| {
            let rigid = rigid[others.len() - count];
            Self::with_reference(Scheme::Matrix, matrix.fraction, square, flowing, rigid)
        };
        let mut estimate = solve(&flowing, 0);
        for (count, &phase) in (1..).zip(others) {
            if phase.strength >= estimate.threshold {
                break;
            }
            flowing.add(phase);
            estimate = solve(&flowing, count);
        }
        estimate
    }

    /// All phases start in R, and leave it for F, the softest first, while σ < 0.4 T.
    fn upper(phases: &[Ranked]) -> Self {
        let fractions = tails(phases, |phase| phase.fraction);
        let squares = tails(phases, |phase| phase.fraction * phase.strength.powi(2));
        let mut flowing = Flowing::default();
        let solve = |flowing: &Flowing, count: usize| {
            let left = phases.len() - count;
            Self::with_reference(Scheme::Upper, fractions[left], squares[left], flowing, 0.0)
        };
        let mut estimate = solve(&flowing, 0);
        for (count, &phase) in (1..phases.len()).zip(phases) {
            if phase.strength >= 0.4 * estimate.threshold {
                break;
            }
            flowing.add(phase);
            estimate = solve(&flowing, count);
        }
        estimate
    }

    /// (A), for a reference set of this fraction and `square` = Q. It is arranged so that nothing
    /// cancels when that set is small.
    #[inline]
    fn with_reference(
        scheme: Scheme,
        fraction: f64,
        square: f64,
        flowing: &Flowing,
        rigid: f64,
    ) -> Self {
        let (b, one_less_b) = (0.6 * fraction + flowing.fraction, 0.4 * fraction + rigid);
        let radicand = 1.5 * b * square - 0.6 * fraction * flowing.second - flowing.spread;
        let gap = (radicand.max(0.0) / one_less_b).sqrt();
        let flow_stress = (flowing.first + one_less_b * gap) / b;
        Self { scheme, flow_stress, threshold: flow_stress + gap, gap }
    }

    /// (B).
    fn self_consistent(phases: &[Ranked]) -> Self {
        let (mut fraction, mut first, mut threshold) = (0.0, 0.0, f64::INFINITY);
        for phase in phases {
            if phase.strength >= threshold {
                break;
            }
            fraction += phase.fraction;
            first += phase.fraction * phase.strength;
            if fraction > 0.6 + 1e-14 {
                threshold = first / (fraction - 0.6);
            }
        }
        let flow_stress = if threshold.is_finite() {
            let flowing = phases.iter().take_while(|phase| phase.strength < threshold);
            let work = flowing.map(|it| it.fraction * it.strength * (threshold - it.strength));
            (work.fold(0.0, |sum, work| sum + work) / 1.5).sqrt()
        } else {
            threshold
        };
        Self { scheme: Scheme::SelfConsistent, flow_stress, threshold, gap: 0.6 * threshold }
    }

    /// α and ρ of the phase at `index`, given its strength. Needs a finite σ̃ above 0.
    #[inline]
    pub fn concentration(&self, index: usize, strength: f64) -> Concentration {
        let in_reference = match self.scheme {
            Scheme::Matrix => index == 0,
            Scheme::Upper => strength >= 0.4 * self.threshold,
            Scheme::SelfConsistent => false,
        };
        let per_gap = 1.0 / self.gap;
        if in_reference {
            let mean = 0.6 * self.threshold * per_gap;
            return Concentration { mean, rms: 1.5 * strength * per_gap };
        }
        let mean = (self.threshold - strength).max(0.0) * per_gap;
        Concentration { mean, rms: self.fluctuation() * mean }
    }

    /// κ = ρ/α of the phases outside the reference set.
    #[inline]
    pub fn fluctuation(&self) -> f64 {
        match self.scheme {
            Scheme::SelfConsistent => 0.4 * self.threshold / self.flow_stress,
            _ => 1.0,
        }
    }
}

/// The sums of `term` over the last 0, 1, 2, ... phases.
#[inline]
fn tails(phases: &[Ranked], term: impl Fn(&Ranked) -> f64) -> ArrayVec<f64, { MAX_PHASES + 1 }> {
    let mut sums = ArrayVec::new();
    let mut sum = 0.0;
    sums.push(sum);
    for phase in phases.iter().rev() {
        sum += term(phase);
        sums.push(sum);
    }
    sums
}
