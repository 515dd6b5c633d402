//! A quantity together with its change under one step of Newton's method.
//!
//! Each inclusion's equation is eliminated where it is formed, so what follows from it changes by
//! a constant as well as with the three unknowns that remain.

use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

use crate::numerics::series::ln_ratio;

/// The changes of y_f, ln τ and P in a step, and the weight of the constant.
pub type Step = [f64; 4];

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
pub struct Linear {
    pub slopes: [f64; 4],
    pub value: f64,
}

impl Linear {
    /// A quantity that no step changes.
    #[inline]
    pub fn fixed(value: f64) -> Self {
        Self { value, slopes: [0.0; 4] }
    }

    /// A quantity that depends on one entry of a step.
    #[inline]
    pub fn along(entry: usize, value: f64, slope: f64) -> Self {
        Self { value, slopes: from_fn(|i| if i == entry { slope } else { 0.0 }) }
    }

    /// A function of this quantity, given its value and its derivative.
    #[inline]
    pub fn chain(self, value: f64, derivative: f64) -> Self {
        Self { value, slopes: from_fn(|i| derivative * self.slopes[i]) }
    }

    #[inline]
    pub fn squared(self) -> Self {
        self.chain(self.value * self.value, 2.0 * self.value)
    }

    #[inline]
    pub fn recip(self) -> Self {
        let value = 1.0 / self.value;
        self.chain(value, -value * value)
    }

    /// The logarithm of this quantity over `scale`.
    #[inline]
    pub fn ln_over(self, scale: f64) -> Self {
        self.chain(ln_ratio(self.value, scale), 1.0 / self.value)
    }

    /// The change in a step.
    #[inline]
    pub fn change(&self, step: &Step) -> f64 {
        let term = |i: usize| self.slopes[i] * step[i];
        (term(0) + term(2)) + (term(1) + term(3))
    }

    /// The value after a step.
    #[inline]
    pub fn after(&self, step: &Step) -> f64 {
        self.value + self.change(step)
    }
}

impl Add for Linear {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let slopes = from_fn(|i| self.slopes[i] + other.slopes[i]);
        Self { value: self.value + other.value, slopes }
    }
}

impl Sub for Linear {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        let slopes = from_fn(|i| self.slopes[i] - other.slopes[i]);
        Self { value: self.value - other.value, slopes }
    }
}

impl Mul for Linear {
    type Output = Self;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule")]
    fn mul(self, other: Self) -> Self {
        let slopes = from_fn(|i| self.slopes[i] * other.value + self.value * other.slopes[i]);
        Self { value: self.value * other.value, slopes }
    }
}

impl Add<Linear> for f64 {
    type Output = Linear;

    #[inline]
    fn add(self, other: Linear) -> Linear {
        Linear { value: self + other.value, ..other }
    }
}

impl Mul<Linear> for f64 {
    type Output = Linear;

    #[inline]
    fn mul(self, other: Linear) -> Linear {
        other.chain(self * other.value, self)
    }
}
