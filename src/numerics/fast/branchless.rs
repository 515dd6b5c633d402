//! The exponential and the logarithm with no branch and no table, so that they vectorize.
//!
//! Their series follow Estrin's scheme, whose products do not wait for one another.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

/// Within this of 0, an exponential is a normal number.
pub const EXP_REACH: f64 = 700.0;

/// A sum with it has the nearest integer in its lowest bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;
/// ln 2 in two parts. The first is short enough for its product with any exponent to be exact.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
const MANTISSA_BITS: u32 = 52;

/// 1/2!, 1/3! and so on.
const EXP_SERIES: [f64; 12] = {
    let (mut terms, mut i) = ([0.5; 12], 1);
    while i < terms.len() {
        terms[i] = terms[i - 1] / (i + 2) as f64;
        i += 1;
    }
    terms
};

/// exp(k ln 2 + r) = 2^k exp(r), with |r| ≤ ½ ln 2. Needs an x within [`EXP_REACH`].
#[inline(always)]
pub fn normal_exp(x: f64) -> f64 {
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = (x - k * LN_2[0]) - k * LN_2[1];
    let (r2, pair) = (r * r, |i: usize| EXP_SERIES[i] + EXP_SERIES[i + 1] * r);
    let (r4, four) = (r2 * r2, |i: usize| pair(i) + pair(i + 2) * r2);
    let mantissa = 1.0 + (r + r2 * (four(0) + four(4) * r4 + four(8) * (r4 * r4)));
    f64::from_bits(mantissa.to_bits().wrapping_add(rounded.to_bits() << MANTISSA_BITS))
}

/// ln(2^k m) = k ln 2 + 2 artanh s, with √½ ≤ m < √2 and s = (m - 1)/(m + 1). Needs a positive
/// normal x.
#[inline(always)]
pub fn normal_ln(x: f64) -> f64 {
    const ONE: u64 = 1_f64.to_bits();
    let biased = x.to_bits().wrapping_add(ONE - FRAC_1_SQRT_2.to_bits()) >> MANTISSA_BITS;
    let k = f64::from_bits(ROUNDER.to_bits() | biased) - (ROUNDER + (ONE >> MANTISSA_BITS) as f64);
    let m = f64::from_bits(x.to_bits().wrapping_add(ONE).wrapping_sub(biased << MANTISSA_BITS));
    let s = (m - 1.0) / (m + 1.0);
    let s2 = s * s;
    let (s4, pair) = (s2 * s2, |n: f64| 2.0 / n + 2.0 / (n + 2.0) * s2);
    let (s8, four) = (s4 * s4, |n: f64| pair(n) + pair(n + 4.0) * s4);
    let tail = four(3.0) + four(11.0) * s8 + pair(19.0) * (s8 * s8);
    (k * LN_2[0] + 2.0 * s) + (k * LN_2[1] + s * s2 * tail)
}
