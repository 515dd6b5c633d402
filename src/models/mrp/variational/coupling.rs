//! A symmetric matrix with a row for each zone that can yield, and its factors L D Lᵀ.
//!
//! nalgebra's factorizations need the heap for a size that is known only at run time.

use std::ops::{Mul, SubAssign};

use arrayvec::ArrayVec;

use crate::models::mrp::zone::{MAX_FAMILIES, MAX_ZONES};

/// The zones of the matrix, and the families that can yield.
const MAX_UNKNOWNS: usize = MAX_ZONES + MAX_FAMILIES;

pub type PerUnknown<T> = ArrayVec<T, MAX_UNKNOWNS>;

/// The factors. An infinite entry on the diagonal holds its unknown at zero.
pub struct Coupling {
    /// L below its diagonal, row after row.
    lower: ArrayVec<f64, { MAX_UNKNOWNS * (MAX_UNKNOWNS - 1) / 2 }>,
    /// D⁻¹.
    pub compliances: PerUnknown<f64>,
}

#[inline]
fn row_start(row: usize) -> usize {
    row * row.wrapping_sub(1) / 2
}

impl Coupling {
    #[inline(always)]
    pub fn empty() -> Self {
        Self { lower: ArrayVec::new(), compliances: PerUnknown::new() }
    }

    /// Factors the matrix of this size, with this diagonal and these entries (i, j) for j < i.
    #[inline(always)]
    pub fn factor(
        &mut self,
        size: usize,
        diagonal: impl Fn(usize) -> f64,
        mut entry: impl FnMut(usize, usize) -> f64,
    ) {
        self.lower.clear();
        self.compliances.clear();
        for i in 0..size {
            for j in 0..i {
                let (own, other) = (self.row(i, j), self.row(j, j));
                let known: f64 = own.iter().zip(other).map(|(a, b)| a * b).sum();
                self.lower.push(entry(i, j) - known);
            }
            let (mut pivot, row) = (diagonal(i), &mut self.lower[row_start(i)..][..i]);
            for (scaled, compliance) in row.iter_mut().zip(&self.compliances[..i]) {
                pivot -= *scaled * *scaled * compliance;
                *scaled *= compliance;
            }
            self.compliances.push(1.0 / pivot);
        }
    }

    /// The first entries of row i.
    #[inline]
    fn row(&self, i: usize, length: usize) -> &[f64] {
        &self.lower[row_start(i)..][..length]
    }

    /// Multiplies `sides` by L⁻¹.
    #[inline(always)]
    pub fn forward<T: Copy + SubAssign + Mul<f64, Output = T>>(&self, sides: &mut [T]) {
        for i in 1..sides.len() {
            let (earlier, own) = sides.split_at_mut(i);
            for (side, &factor) in earlier.iter().zip(self.row(i, i)) {
                own[0] -= *side * factor;
            }
        }
    }

    /// Multiplies `sides` by the inverse.
    #[inline(always)]
    pub fn solve(&self, sides: &mut [f64]) {
        self.forward(sides);
        sides.iter_mut().enumerate().for_each(|(i, side)| *side *= self.compliances[i]);
        for i in (1..sides.len()).rev() {
            let (earlier, own) = sides.split_at_mut(i);
            for (side, factor) in earlier.iter_mut().zip(self.row(i, i)) {
                *side -= own[0] * factor;
            }
        }
    }
}
