//! Four lanes of `f64`, with the functions that a material update needs of them.

use super::branchless::{EXP_REACH, normal_exp, normal_ln};
use super::lanes::Lanes;
use super::series;

/// Four numbers, such as one for each phase.
pub type Quad = Lanes<f64, 4>;

impl Quad {
    pub const ZERO: Self = Self([0.0; 4]);

    #[inline(always)]
    pub fn from_fn(mut lane: impl FnMut(usize) -> f64) -> Self {
        Self([lane(0), lane(1), lane(2), lane(3)])
    }

    /// The same numbers, with one replaced.
    #[inline(always)]
    pub fn with(mut self, lane: usize, value: f64) -> Self {
        self[lane] = value;
        self
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        (self[0] + self[2]) + (self[1] + self[3])
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f64 {
        (self * other).sum()
    }

    /// The greater of each lane and `least`. A NaN becomes `least`.
    #[inline(always)]
    pub fn max(self, least: f64) -> Self {
        Self::from_fn(|lane| if self[lane] > least { self[lane] } else { least })
    }

    /// The lesser of each lane and that of `most`. A NaN becomes the latter.
    #[inline(always)]
    pub fn min(self, most: Self) -> Self {
        Self::from_fn(|lane| if self[lane] < most[lane] { self[lane] } else { most[lane] })
    }

    /// Whether every magnitude is below `limit`, which no NaN is.
    #[inline(always)]
    pub fn is_below(self, limit: f64) -> bool {
        let below = |lane: usize| self[lane].abs() < limit;
        below(0) & below(1) & below(2) & below(3)
    }

    /// `ln(self/scale)`.
    #[inline(always)]
    pub fn ln_over(self, scale: f64) -> Self {
        let x = (self - scale) / (self + scale);
        if x.is_below(series::ARTANH_REACH) {
            return x.map(series::twice_artanh);
        }
        self.one_by_one(|value| series::ln_ratio(value, scale))
    }

    #[inline(always)]
    pub fn ln(self) -> Self {
        let is_normal = |x: f64| (f64::MIN_POSITIVE..=f64::MAX).contains(&x);
        if is_normal(self[0]) & is_normal(self[1]) & is_normal(self[2]) & is_normal(self[3]) {
            return Self::from_fn(
                #[inline(always)]
                |lane| normal_ln(self[lane]),
            );
        }
        self.one_by_one(|x| if is_normal(x) { normal_ln(x) } else { x.ln() })
    }

    #[inline(always)]
    pub fn exp(self) -> Self {
        if self.is_below(EXP_REACH) {
            return Self::from_fn(
                #[inline(always)]
                |lane| normal_exp(self[lane]),
            );
        }
        self.one_by_one(|x| if x.abs() < EXP_REACH { normal_exp(x) } else { x.exp() })
    }

    /// The slow path. Inlined, its branches would keep the usual case from being vectorized.
    #[inline(never)]
    fn one_by_one(self, function: impl Fn(f64) -> f64) -> Self {
        Self(self.0.map(function))
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_ulps_eq;

    use super::*;

    /// The expected values are those of the standard library.
    #[test]
    fn the_exponential_is_exact_to_rounding_whatever_the_other_lanes_hold() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200_000 {
            let x = (2.0 * rng.f64() - 1.0) * 750.0 * 0.5_f64.powi(rng.i32(0..20));
            let alone = Lanes([x; 4]).exp()[0];
            assert_ulps_eq!(alone, x.exp(), epsilon = 0.0, max_ulps = 1);
            let mixed = Lanes([f64::NAN, x, f64::NEG_INFINITY, 1e300]).exp();
            assert!(mixed[0].is_nan());
            assert_eq!(mixed.0[1..], [alone, 0.0, f64::INFINITY]);
        }
    }

    #[test]
    fn the_logarithm_is_exact_to_rounding_whatever_the_other_lanes_hold() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..200_000 {
            let x = ((2.0 * rng.f64() - 1.0) * 740.0 * 0.5_f64.powi(rng.i32(0..40))).exp();
            let alone = Lanes([x; 4]).ln()[0];
            assert_ulps_eq!(alone, x.ln(), epsilon = 0.0, max_ulps = 2);
            let mixed = Lanes([-1.0, x, 0.0, f64::INFINITY]).ln();
            assert!(mixed[0].is_nan());
            assert_eq!(mixed.0[1..], [alone, f64::NEG_INFINITY, f64::INFINITY]);
        }
    }

    #[test]
    fn the_logarithm_of_a_ratio_is_that_of_each_lane() {
        for values in [[3.0, 3.001, 2.95, 3.05], [3.0, 3.001, 0.0, 80.0]] {
            assert_eq!(Lanes(values).ln_over(3.0).0, values.map(|it| series::ln_ratio(it, 3.0)));
        }
    }
}
