//! Fourier transforms of many columns at once, in place, for any length.
//!
//! The lanes and the columns are separate transforms, so no butterfly needs a shuffle. The
//! frequencies are left in the order that the passes give, since they are only multiplied.

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

use super::lanes::Single;
use crate::numerics::processor::vectorized;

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
            let root = |k: usize| {
                let (sin, cos) = libm::sincos(-TAU * k as f64 / rest as f64);
                [cos as f32, sin as f32]
            };
            passes.push(Pass { radix, span: rest / radix, roots: (0..rest).map(root).collect() });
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
            _ => self.odd_butterflies(rows, width, BACK),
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

/// The transform of 2, 3 or 4 values.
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
        _ => unreachable!("other radices have their own loop"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_gives_the_defining_sum_and_comes_back() {
        for n in (4..=36).chain([49, 64, 70, 127]) {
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
