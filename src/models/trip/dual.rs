//! A quantity together with its change under one step of Newton's method.
//!
//! Each inclusion's equation is eliminated where it is formed, so what follows from it changes by
//! a constant as well as with the three unknowns that remain.

use std::ops::{Add, Mul, Sub};

use crate::numerics::fast::lanes::Lanes;
use crate::numerics::fast::quad::Quad;
use crate::numerics::fast::series::ln_ratio;

/// The changes of y_f, ln τ and P in a step, and the weight of the constant.
pub type Step = Quad;

/// The place of y_f = ln Δe_f in a [`Step`].
pub const FLOW: usize = 0;
/// The place of ln τ.
pub const LOAD: usize = 1;
/// The place of P.
pub const PROBABILITY: usize = 2;
/// The place of the constant: the change that meets the inclusions' equations.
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

    /// The sum with fixed weights.
    #[inline(always)]
    pub fn weighted(self, weights: Quad) -> Dual {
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
