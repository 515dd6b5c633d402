//! Logarithms, exponentials and powers that take a short series where it is exact to rounding.
//!
//! Near a root, and in the tiny increments of explicit dynamics, that is nearly always. A series
//! saves the call, and keeps the caller's values in their registers.

/// The magnitude below which [`twice_artanh`] holds.
pub const ARTANH_REACH: f64 = 0.01;

/// `ln(a/b)`.
#[inline(always)]
pub fn ln_ratio(a: f64, b: f64) -> f64 {
    let x = (a - b) / (a + b);
    if x.abs() < ARTANH_REACH { twice_artanh(x) } else { (a / b).ln() }
}

/// `ln(1 + a/b)`.
#[inline(always)]
pub fn ln_growth(a: f64, b: f64) -> f64 {
    let x = a / (a + 2.0 * b);
    if x.abs() < ARTANH_REACH { twice_artanh(x) } else { (a / b).ln_1p() }
}

/// `ln((1 + x)/(1 - x))`, for a small x.
#[inline(always)]
pub fn twice_artanh(x: f64) -> f64 {
    let x2 = x * x;
    x * (2.0 + 2.0 / 3.0 * x2 + (0.4 + 2.0 / 7.0 * x2) * (x2 * x2))
}

/// `exp(x) - 1`.
#[inline(always)]
pub fn exp_m1(x: f64) -> f64 {
    short_exp_m1(x).unwrap_or_else(|| x.exp_m1())
}

/// `exp(x)`, for an x that is usually small.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    short_exp_m1(x).map_or_else(|| x.exp(), |growth| 1.0 + growth)
}

/// `(1 + x)^m` for an m from 0 to 1, if x is small enough for the binomial series.
#[inline(always)]
pub fn power_near_one(x: f64, m: f64) -> Option<f64> {
    const RECIPROCALS: [f64; 7] =
        [1.0, 1.0 / 2.0, 1.0 / 3.0, 1.0 / 4.0, 1.0 / 5.0, 1.0 / 6.0, 1.0 / 7.0];
    (x.abs() < 0.01).then(|| {
        let (mut term, mut sum) = (1.0, 0.0);
        for (k, reciprocal) in RECIPROCALS.into_iter().enumerate() {
            term *= (m - k as f64) * reciprocal * x;
            sum += term;
        }
        1.0 + sum
    })
}

/// `exp(x)` along an iteration, from its last value where x has moved little.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exponential(Option<(f64, f64)>);

impl Exponential {
    #[inline(always)]
    pub fn at(&mut self, x: f64) -> f64 {
        let near = self.0.and_then(|(from, value)| Some(value + value * short_exp_m1(x - from)?));
        near.unwrap_or_else(|| self.0.insert((x, x.exp())).1)
    }
}

/// `exp(x) - 1` if |x| < 0.04, by Estrin's scheme, whose products do not wait for one another.
#[inline(always)]
fn short_exp_m1(x: f64) -> Option<f64> {
    let x2 = x * x;
    (x2 < 0.04 * 0.04).then(|| {
        let low = 0.5 + x * (1.0 / 6.0) + (1.0 / 24.0 + x * (1.0 / 120.0)) * x2;
        let high = 1.0 / 720.0 + x * (1.0 / 5040.0) + x2 * (1.0 / 40320.0);
        x + x2 * (low + high * (x2 * x2))
    })
}

#[cfg(test)]
mod tests {
    use approx::assert_ulps_eq;

    use super::*;

    /// The expected values are those of the standard library.
    #[test]
    fn each_series_is_exact_to_rounding() {
        for x in (0..400).flat_map(|k| [1.0, -1.0].map(|sign| sign * 0.5 * 0.93_f64.powi(k))) {
            assert_ulps_eq!(exp_m1(x), x.exp_m1(), epsilon = 0.0, max_ulps = 2);
            assert_ulps_eq!(exp(x), x.exp(), epsilon = 0.0, max_ulps = 1);
            assert_ulps_eq!(ln_growth(x, 1.0), x.ln_1p(), epsilon = 0.0, max_ulps = 4);
            assert_ulps_eq!(ln_ratio(1.0 + x, 1.0), (1.0 + x).ln(), epsilon = 0.0, max_ulps = 4);
            for m in [0.002, 0.4, 1.0] {
                let power = power_near_one(0.0199 * x, m).unwrap();
                assert_ulps_eq!(power, (1.0 + 0.0199 * x).powf(m), epsilon = 0.0, max_ulps = 2);
            }
        }
    }
}
