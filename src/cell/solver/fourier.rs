//! Fourier transforms of many columns at once, in place, for any length.
//!
//! The lanes and the columns are separate transforms, so no butterfly needs a shuffle. The
//! frequencies are left in the order that the passes give, since they are only multiplied.

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

use super::lanes::Single;
use crate::numerics::fast::processor::vectorized;

/// From this prime on, a butterfly is quicker as a convolution than as plain sums.
const LEAST_CHIRP: usize = 41;
/// The columns that are convolved at once.
const CHIRP_WIDTH: usize = 4;

/// Eight complex numbers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Complex {
    pub re: Single,
    pub im: Single,
}

impl Complex {
    /// With its parts exchanged, which before and after a transform reverses that.
    #[inline(always)]
    fn swapped_if(self, swap: bool) -> Self {
        if swap { Self { re: self.im, im: self.re } } else { self }
    }

    #[inline(always)]
    fn turned(self, [cos, sin]: [f32; 2]) -> Self {
        Self { re: self.re * cos - self.im * sin, im: self.re * sin + self.im * cos }
    }

    /// `self - i other` and `self + i other`.
    #[inline(always)]
    fn minus_plus_i(self, other: Self) -> [Self; 2] {
        [
            Self { re: self.re + other.im, im: self.im - other.re },
            Self { re: self.re - other.im, im: self.im + other.re },
        ]
    }
}

impl Add for Complex {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Complex {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul<f32> for Complex {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }
}

/// One of Cooley and Tukey's passes: butterflies of `radix` rows that are `span` rows apart.
struct Pass {
    radix: usize,
    span: usize,
    /// exp(-2πi k/(radix span)), for each k below radix × span.
    roots: Vec<[f32; 2]>,
    chirp: Option<Chirp>,
}

/// The transform of a large prime length p as a convolution (Bluestein, IEEE Trans. Audio
/// Electroacoust. 18, 1970): X_k = c_k Σ (x_j c_j) conj(c_(k-j)). Pictures come in any size.
struct Chirp {
    /// c_j = exp(-πi j²/p).
    factors: Vec<[f32; 2]>,
    /// Of a quick length of at least 2p - 1.
    transform: Transform,
    /// The transform of conj(c), over that length.
    kernel: Vec<[f32; 2]>,
}

impl Chirp {
    fn new(p: usize) -> Self {
        let factors: Vec<_> = (0..p).map(|j| root_of_unity(j * j % (2 * p), 2 * p)).collect();
        let quick = [1, 3, 9].map(|odd| odd * (2 * p - 1).div_ceil(odd).next_power_of_two());
        let length = quick[0].min(quick[1]).min(quick[2]);
        let (transform, mut kernel) = (Transform::new(length), vec![Complex::default(); length]);
        for (j, &[cos, sin]) in factors.iter().enumerate() {
            let [re, im] = [cos, -sin].map(|it| Single::splat(f64::from(it) / length as f64));
            (kernel[j], kernel[(length - j) % length]) = (Complex { re, im }, Complex { re, im });
        }
        transform.forward(&mut kernel, 1);
        Self { factors, transform, kernel: kernel.iter().map(|it| [it.re[0], it.im[0]]).collect() }
    }

    /// Convolves the columns of p rows of this width with conj(c). Further rows are scratch space.
    #[inline(always)]
    fn convolve(&self, rows: &mut [Complex], width: usize) {
        rows[self.factors.len() * width..].fill(Complex::default());
        self.transform.forward(rows, width);
        for (row, &kernel) in rows.chunks_exact_mut(width).zip(&self.kernel) {
            for value in row {
                *value = value.turned(kernel);
            }
        }
        self.transform.backward(rows, width);
    }
}

/// exp(-2πi k/n).
fn root_of_unity(k: usize, n: usize) -> [f32; 2] {
    let (sin, cos) = libm::sincos(-TAU * k as f64 / n as f64);
    [cos as f32, sin as f32]
}

/// The transform of one length.
pub struct Transform {
    passes: Vec<Pass>,
    /// The frequency that each row holds after [`Self::forward`].
    pub frequencies: Vec<usize>,
}

impl Transform {
    pub fn new(n: usize) -> Self {
        let (mut passes, mut rest) = (Vec::new(), n);
        while let Some(radix) = [4, 2].into_iter().chain(3..=rest).find(|it| rest % it == 0) {
            let roots = (0..rest).map(|k| root_of_unity(k, rest)).collect();
            let chirp = (radix >= LEAST_CHIRP).then(|| Chirp::new(radix));
            passes.push(Pass { radix, span: rest / radix, roots, chirp });
            rest /= radix;
        }
        let frequency = |row: usize| {
            passes.iter().rev().fold(0, |k, pass| k * pass.radix + row / pass.span % pass.radix)
        };
        Self { frequencies: (0..n).map(frequency).collect(), passes }
    }

    /// Transforms the columns of n rows of this width.
    #[inline(never)]
    pub fn forward(&self, rows: &mut [Complex], width: usize) {
        vectorized(
            #[inline(always)]
            || {
                for pass in &self.passes {
                    pass.apply::<false>(&mut rows[..self.frequencies.len() * width], width);
                }
            },
        );
    }

    /// Undoes [`Self::forward`], but for a factor n.
    #[inline(never)]
    pub fn backward(&self, rows: &mut [Complex], width: usize) {
        vectorized(
            #[inline(always)]
            || {
                for pass in self.passes.iter().rev() {
                    pass.apply::<true>(&mut rows[..self.frequencies.len() * width], width);
                }
            },
        );
    }
}

impl Pass {
    #[inline(always)]
    fn apply<const BACK: bool>(&self, rows: &mut [Complex], width: usize) {
        match self.radix {
            2 => self.butterflies::<2, BACK>(rows, width),
            3 => self.butterflies::<3, BACK>(rows, width),
            4 => self.butterflies::<4, BACK>(rows, width),
            5 => self.butterflies::<5, BACK>(rows, width),
            _ => match &self.chirp {
                None => self.odd_butterflies(rows, width, BACK),
                Some(chirp) => self.long_butterflies(chirp, rows, width, BACK),
            },
        }
    }

    #[inline(always)]
    fn butterflies<const RADIX: usize, const BACK: bool>(
        &self,
        rows: &mut [Complex],
        width: usize,
    ) {
        for group in rows.chunks_exact_mut(RADIX * self.span * width) {
            for j in 0..self.span {
                let mut rest = &mut *group;
                let mut legs: [&mut [Complex]; RADIX] = std::array::from_fn(|_| Default::default());
                let mut roots = [[1.0, 0.0]; RADIX];
                for r in 0..RADIX {
                    let leg;
                    (leg, rest) = rest.split_at_mut(self.span * width);
                    (legs[r], roots[r]) = (&mut leg[j * width..][..width], self.roots[r * j]);
                }
                if j == 0 {
                    butterfly_columns::<RADIX, BACK>(legs, None);
                } else {
                    butterfly_columns::<RADIX, BACK>(legs, Some(roots));
                }
            }
        }
    }

    /// A large prime radix, by its chirp.
    #[inline(always)]
    fn long_butterflies(&self, chirp: &Chirp, rows: &mut [Complex], width: usize, back: bool) {
        let stride = self.span * width;
        let mut scratch = vec![Complex::default(); chirp.kernel.len() * CHIRP_WIDTH.min(stride)];
        let root = |r: usize, column: usize, is_due| {
            self.roots[if is_due && self.span > 1 { r * (column / width) } else { 0 }]
        };
        for group in rows.chunks_exact_mut(self.radix * stride) {
            for first in (0..stride).step_by(CHIRP_WIDTH) {
                let count = CHIRP_WIDTH.min(stride - first);
                let scratch = &mut scratch[..chirp.kernel.len() * count];
                for (r, &factor) in chirp.factors.iter().enumerate() {
                    for i in 0..count {
                        let value = group[r * stride + first + i].swapped_if(back);
                        scratch[r * count + i] =
                            value.turned(root(r, first + i, back)).turned(factor);
                    }
                }
                chirp.convolve(scratch, count);
                for (r, &factor) in chirp.factors.iter().enumerate() {
                    for i in 0..count {
                        let value =
                            scratch[r * count + i].turned(factor).turned(root(r, first + i, !back));
                        group[r * stride + first + i] = value.swapped_if(back);
                    }
                }
            }
        }
    }

    /// Any odd radix, by the plain sums over pairs of opposite rows.
    #[inline(always)]
    fn odd_butterflies(&self, rows: &mut [Complex], width: usize, back: bool) {
        let (radix, stride) = (self.radix, self.span * width);
        let mut pairs = vec![[Complex::default(); 2]; radix / 2];
        for group in rows.chunks_exact_mut(radix * stride) {
            for column in 0..stride {
                let root =
                    |r: usize, is_due| self.roots[if is_due { r * (column / width) } else { 0 }];
                let first = group[column].swapped_if(back);
                for (r, pair) in (1..).zip(&mut pairs) {
                    let a = group[column + r * stride].swapped_if(back).turned(root(r, back));
                    let b = group[column + (radix - r) * stride].swapped_if(back);
                    let b = b.turned(root(radix - r, back));
                    *pair = [a + b, a - b];
                }
                for k in 0..=radix / 2 {
                    let (mut even, mut odd, mut angle) = (first, Complex::default(), 0);
                    for [sum, difference] in &pairs {
                        angle += k * self.span;
                        angle -= if angle < self.roots.len() { 0 } else { self.roots.len() };
                        let [cos, sin] = self.roots[angle];
                        (even, odd) = (even + *sum * cos, odd + *difference * sin);
                    }
                    let [minus, plus] = even.minus_plus_i(odd);
                    for (r, value) in [(k, plus), ((radix - k) % radix, minus)] {
                        group[column + r * stride] = value.turned(root(r, !back)).swapped_if(back);
                    }
                }
            }
        }
    }
}

/// Forward, the butterfly and then the turn by `roots`; backward, the reverse.
#[inline(always)]
fn butterfly_columns<const RADIX: usize, const BACK: bool>(
    legs: [&mut [Complex]; RADIX],
    roots: Option<[[f32; 2]; RADIX]>,
) {
    for column in 0..legs[0].len() {
        let mut values = [Complex::default(); RADIX];
        for r in 0..RADIX {
            values[r] = legs[r][column].swapped_if(BACK);
            if let Some(roots) = roots.filter(|_| BACK && r > 0) {
                values[r] = values[r].turned(roots[r]);
            }
        }
        butterfly(&mut values);
        for r in 0..RADIX {
            if let Some(roots) = roots.filter(|_| !BACK && r > 0) {
                values[r] = values[r].turned(roots[r]);
            }
            legs[r][column] = values[r].swapped_if(BACK);
        }
    }
}

/// The transform of 2 to 5 values.
#[inline(always)]
fn butterfly(values: &mut [Complex]) {
    match values {
        [a, b] => (*a, *b) = (*a + *b, *a - *b),
        [a, b, c] => {
            let (sum, difference) = (*b + *c, (*b - *c) * 0.75_f32.sqrt());
            [*b, *c] = (*a - sum * 0.5).minus_plus_i(difference);
            *a = *a + sum;
        }
        [a, b, c, d] => {
            let (even, odd) = (*a + *c, *b + *d);
            [*b, *d] = (*a - *c).minus_plus_i(*b - *d);
            (*a, *c) = (even + odd, even - odd);
        }
        [a, b, c, d, e] => {
            // The cosines and sines of 72 and 144 degrees.
            let ([cos1, sin1], [cos2, sin2]) =
                ([0.309_017, 0.951_056_54], [-0.809_017, 0.587_785_24]);
            let (sum1, sum2, difference1, difference2) = (*b + *e, *c + *d, *b - *e, *c - *d);
            [*b, *e] = (*a + sum1 * cos1 + sum2 * cos2)
                .minus_plus_i(difference1 * sin1 + difference2 * sin2);
            [*c, *d] = (*a + sum1 * cos2 + sum2 * cos1)
                .minus_plus_i(difference1 * sin2 - difference2 * sin1);
            *a = *a + sum1 + sum2;
        }
        _ => unreachable!("other radices have their own loop"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_gives_the_defining_sum_and_comes_back() {
        for n in (1..=36).chain([49, 64, 70, 82, 125, 127, 41 * 43]) {
            let transform = Transform::new(n);
            let signal = |j: usize| [(j * j % 7) as f64 - 3.0, (j % 5) as f64];
            let complex =
                |[re, im]: [f64; 2]| Complex { re: Single::splat(re), im: Single::splat(im) };
            let mut rows: Vec<_> = (0..2 * n).map(|index| complex(signal(index / 2))).collect();
            let is_near = |found: Complex, expected: Complex| {
                let error = found - expected;
                error.re[3].hypot(error.im[3]) < 1e-5 * n as f32
            };
            transform.forward(&mut rows, 2);
            for (row, &k) in transform.frequencies.iter().enumerate() {
                let sum = (0..n).fold([0.0; 2], |sum, j| {
                    let (sin, cos) = (-TAU * (j * k) as f64 / n as f64).sin_cos();
                    let [re, im] = signal(j);
                    [sum[0] + re * cos - im * sin, sum[1] + re * sin + im * cos]
                });
                assert!(is_near(rows[2 * row + 1], complex(sum)), "n = {n}, k = {k}");
            }
            transform.backward(&mut rows, 2);
            assert!((0..n).all(|j| is_near(rows[2 * j], complex(signal(j)) * n as f32)), "n = {n}");
        }
    }
}
