//! The normal distribution, integrated over a step.

use std::array::from_fn;
use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use libm::erfc;

/// The terms of the series for a short step, and the step up to which they are exact to rounding.
const TERMS: usize = 8;
const SHORT_STEP: f64 = 0.05;

/// The area under the standard normal density, to the right of a point.
///
/// Over a short step a difference of error functions would cancel, and its noise would swamp a
/// small porosity. The Taylor series keeps every digit there, and is also much cheaper.
#[derive(Clone, Copy, Debug)]
pub struct NormalArea {
    start: f64,
    /// The Taylor coefficients of the density.
    series: [f64; TERMS],
}

/// The standard normal density.
#[inline]
pub fn density(x: f64) -> f64 {
    (-0.5 * x * x).exp() * TAU.sqrt().recip()
}

/// By Estrin's scheme, whose products do not wait for one another.
#[inline(always)]
fn polynomial(terms: [f64; TERMS], x: f64) -> f64 {
    let (pair, x2) = (|k: usize| terms[k] + terms[k + 1] * x, x * x);
    (pair(0) + pair(2) * x2) + (pair(4) + pair(6) * x2) * (x2 * x2)
}

impl NormalArea {
    #[inline]
    pub fn starting_at(start: f64) -> Self {
        let mut series = [density(start); TERMS];
        series[1] *= -start;
        for k in 2..TERMS {
            series[k] = -(start * series[k - 1] + series[k - 2]) * (k as f64).recip();
        }
        Self { start, series }
    }

    /// The density at the start.
    #[inline]
    pub fn first_density(&self) -> f64 {
        self.series[0]
    }

    /// The area over `step`, and the density at its end.
    #[inline(always)]
    pub fn over(&self, step: f64) -> (f64, f64) {
        if step * (self.start.abs() + 2.0) > SHORT_STEP {
            return self.over_long(step);
        }
        let mean = from_fn(|k| self.series[k] * (k as f64 + 1.0).recip());
        (polynomial(mean, step) * step, polynomial(self.series, step))
    }

    #[inline(never)]
    fn over_long(&self, step: f64) -> (f64, f64) {
        let end = self.start + step;
        // Measured from the nearer tail, where erfc is small and keeps its digits.
        let (near, far) = if self.start > 0.0 { (self.start, end) } else { (-end, -self.start) };
        (0.5 * (erfc(near * FRAC_1_SQRT_2) - erfc(far * FRAC_1_SQRT_2)), density(end))
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn the_series_meets_the_error_function_at_its_longest_step() {
        for start in [-8.0, -1.5, -0.01, 0.0, 0.7, 3.0, 8.0_f64] {
            let normal = NormalArea::starting_at(start);
            let step = 0.999 * SHORT_STEP / (start.abs() + 2.0);
            let (series, exact) = (normal.over(step), normal.over_long(step));
            assert_relative_eq!(series.0, exact.0, epsilon = 0.0, max_relative = 1e-12);
            assert_relative_eq!(series.1, exact.1, epsilon = 0.0, max_relative = 1e-13);
        }
    }
}
