//! The first guess of a zone's multiplier is that of the last increment.
//!
//! The state keeps it as x = ln(g/G), where g = G/(1 + 2Gλ) is the zone's secant shear modulus.

/// A stored x below this can only come from a damaged state.
const LOWEST_GUESS: f64 = -20.0;

/// λ = (exp(-x) - 1)/(2G).
#[inline(always)]
pub fn multiplier(log_modulus: f64, two_shear: f64) -> f64 {
    ((-log_modulus.clamp(LOWEST_GUESS, 0.0)).exp() - 1.0) / two_shear
}

/// x = -ln(1 + 2Gλ), and +0 for a zone that does not flow.
#[inline(always)]
pub fn log_modulus(multiplier: f64, two_shear: f64) -> f64 {
    0.0 - (1.0 + two_shear * multiplier).ln()
}
