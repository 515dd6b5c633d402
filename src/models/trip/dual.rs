//! Dual numbers: quantities that carry their derivatives by the unknowns.
//!
//! The derivatives are by y_f, ln τ and P, while each x_r follows them so that R_r stays as it is.
//! A fourth entry holds the change that comes from moving each x_r until R_r = 0.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_SQRT_PI};
use std::ops::{Add, Mul, Sub};

use crate::numerics::fast::lanes::Lanes;
use crate::numerics::fast::quad::Quad;
use crate::numerics::fast::series::{exp_m1, ln_ratio};

/// The changes of y_f, ln τ and P in a step, and the weight of the fourth entry: 1 or 0.
pub type Step = Quad;

/// The place of y_f = ln Δe_f in a [`Step`], and that of the residual R_4.
pub const FLOW: usize = 0;
/// The place of ln τ, and of R_5.
pub const LOAD: usize = 1;
/// The place of P, and of R_6.
pub const PROBABILITY: usize = 2;
/// The place of the change that makes each R_r vanish, which is the same in any of Newton's steps.
pub const CONSTANT: usize = 3;

/// A value, and its slope by each entry of a [`Step`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Dual {
    pub slopes: Quad,
    pub value: f64,
}

impl Dual {
    /// A quantity that no step changes.
    #[inline(always)]
    pub fn fixed(value: f64) -> Self {
        Self { value, slopes: Quad::ZERO }
    }

    /// A quantity that depends on one entry of a step.
    #[inline(always)]
    pub fn along(entry: usize, value: f64, slope: f64) -> Self {
        Self { value, slopes: Quad::ZERO.with(entry, slope) }
    }

    /// A function of this quantity, given its value and its derivative.
    #[inline(always)]
    pub fn chain(self, value: f64, derivative: f64) -> Self {
        Self { value, slopes: derivative * self.slopes }
    }

    #[inline(always)]
    pub fn squared(self) -> Self {
        self.chain(self.value * self.value, 2.0 * self.value)
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        let value = 1.0 / self.value;
        self.chain(value, -value * value)
    }

    /// The logarithm of this quantity over `scale`.
    #[inline(always)]
    pub fn ln_over(self, scale: f64) -> Self {
        self.chain(ln_ratio(self.value, scale), 1.0 / self.value)
    }

    /// `slope (1 - exp(-rate x))/rate` of this quantity x.
    #[inline(always)]
    pub fn saturating(self, slope: f64, rate: f64) -> Self {
        let share = -exp_m1(-rate * self.value);
        self.chain(slope / rate * share, slope * (1.0 - share))
    }

    /// The change in a step.
    #[inline(always)]
    pub fn change(&self, step: &Step) -> f64 {
        self.slopes.dot(*step)
    }

    /// The value after a step.
    #[inline(always)]
    pub fn after(&self, step: &Step) -> f64 {
        self.value + self.change(step)
    }
}

impl Add for Dual {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, slopes: self.slopes + other.slopes }
    }
}

impl Sub for Dual {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { value: self.value - other.value, slopes: self.slopes - other.slopes }
    }
}

impl Mul for Dual {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let slopes = self.slopes * other.value + self.value * other.slopes;
        Self { value: self.value * other.value, slopes }
    }
}

impl Add<Dual> for f64 {
    type Output = Dual;

    #[inline(always)]
    fn add(self, other: Dual) -> Dual {
        Dual { value: self + other.value, ..other }
    }
}

impl Mul<Dual> for f64 {
    type Output = Dual;

    #[inline(always)]
    fn mul(self, other: Dual) -> Dual {
        other.chain(self * other.value, self)
    }
}

/// A [`Dual`] of each phase, by lanes. None depends on P.
#[derive(Clone, Copy, Debug)]
pub struct PhaseDuals {
    pub values: Quad,
    pub by_flow: Quad,
    pub by_load: Quad,
    pub constants: Quad,
}

impl PhaseDuals {
    /// The quantity of one phase.
    #[inline(always)]
    pub fn of(&self, phase: usize) -> Dual {
        let slopes = Lanes([self.by_flow[phase], self.by_load[phase], 0.0, self.constants[phase]]);
        Dual { value: self.values[phase], slopes }
    }

    /// The same quantities, with that of one phase replaced.
    #[inline(always)]
    pub fn with(self, phase: usize, own: Dual) -> Self {
        Self {
            values: self.values.with(phase, own.value),
            by_flow: self.by_flow.with(phase, own.slopes[FLOW]),
            by_load: self.by_load.with(phase, own.slopes[LOAD]),
            constants: self.constants.with(phase, own.slopes[CONSTANT]),
        }
    }

    /// A function of each quantity, given its values and its derivatives.
    #[inline(always)]
    pub fn chain(self, values: Quad, derivatives: Quad) -> Self {
        Self {
            values,
            by_flow: derivatives * self.by_flow,
            by_load: derivatives * self.by_load,
            constants: derivatives * self.constants,
        }
    }

    /// The square of each quantity's distance from a fixed `centre`.
    #[inline(always)]
    pub fn squared_distances(self, centre: f64) -> Self {
        let distances = self.values - centre;
        self.chain(distances * distances, 2.0 * distances)
    }

    /// The sum with fixed weights.
    #[inline(always)]
    fn weighted(self, weights: Quad) -> Dual {
        let Self { values, by_flow, by_load, constants } =
            self.chain(weights * self.values, weights);
        let slopes = Lanes([by_flow.sum(), by_load.sum(), 0.0, constants.sum()]);
        Dual { value: values.sum(), slopes }
    }

    /// The changes in a step.
    #[inline(always)]
    pub fn changes(&self, step: &Step) -> Quad {
        self.by_flow * step[FLOW] + (self.by_load * step[LOAD] + self.constants * step[CONSTANT])
    }
}

/// A weight for each phase. All are linear in one quantity, as the fractions are in Δf.
#[derive(Clone, Copy, Debug)]
pub struct Weights {
    values: Quad,
    rates: Quad,
    progress: Dual,
}

impl Weights {
    /// `start + rates progress`.
    #[inline(always)]
    pub fn new(start: Quad, rates: Quad, progress: Dual) -> Self {
        Self { values: start + rates * progress.value, rates, progress }
    }

    /// The sum of each phase's weight times its quantity.
    #[inline(always)]
    pub fn average(&self, quantities: PhaseDuals) -> Dual {
        quantities.weighted(self.values)
            + self.progress.chain(0.0, self.rates.dot(quantities.values))
    }

    /// One over `factor` times the weight of a phase.
    #[inline(always)]
    pub fn reciprocal(&self, factor: f64, phase: usize) -> Dual {
        let value = 1.0 / (factor * self.values[phase]);
        self.progress.chain(value, -factor * value * value * self.rates[phase])
    }
}

/// The standard normal distribution Φ of a score, and its derivative if the score has this `slope`.
#[inline(always)]
pub fn normal_distribution(score: f64, slope: f64) -> (f64, f64) {
    /// The score beyond which Φ is 0 or 1 to rounding, and its density nothing.
    const CERTAIN: f64 = 37.0;
    if score.abs() > CERTAIN {
        return (f64::from(score > 0.0), 0.0);
    }
    let x = FRAC_1_SQRT_2 * score;
    let density = 0.5 * FRAC_1_SQRT_2 * FRAC_2_SQRT_PI * (-x * x).exp();
    (0.5 * libm::erfc(-x), slope * density)
}
