//! The derivative of the zones' residuals by their unknowns: a diagonal less a matrix of low rank.

use std::ops::{Mul, SubAssign};

use arrayvec::ArrayVec;

use crate::models::mrp::algebra::Algebra;
use crate::models::mrp::zone::{MAX_ZONES, PerZone};

/// What one zone adds. Zones meet only in the contrast Δ between patterns and remaining matrix.
#[derive(Clone, Copy, Debug)]
pub struct Row<A> {
    /// ∂R/∂x at fixed Δ.
    pub diagonal: f64,
    /// -∂R/∂Δ.
    pub by_contrast: A,
    /// ∂Δ/∂x.
    pub moves: A,
}

#[derive(Debug)]
pub struct Jacobian<A> {
    pub rows: PerZone<Row<A>>,
}

/// An entry of a right-hand side: a number, or a vector to solve for several sides at once.
pub trait Side: Copy + Default + SubAssign + Mul<f64, Output = Self> {}

impl<T: Copy + Default + SubAssign + Mul<f64, Output = T>> Side for T {}

impl<A: Algebra> Jacobian<A> {
    #[inline]
    pub fn empty() -> Self {
        Self { rows: PerZone::new() }
    }

    /// ∂R_i/∂x_j.
    #[inline]
    pub fn entry(&self, i: usize, j: usize) -> f64 {
        let own = if i == j { self.rows[i].diagonal } else { 0.0 };
        own - self.rows[i].by_contrast.pair(&self.rows[j].moves)
    }

    /// Multiplies `sides` by the inverse. The result is not finite if there is none.
    ///
    /// It solves for the zones or for the components of Δ, whichever are fewer, so that the cost
    /// of many zones grows only as their number.
    #[inline]
    pub fn solve<T: Side>(&self, sides: &mut [T]) {
        if self.rows.len() < A::DIMENSION {
            return eliminate(|i, j| self.entry(i, j), sides);
        }
        // Woodbury's identity.
        let (mut weights, mut contrast) = (PerZone::new(), PerZone::new());
        contrast.extend((0..A::DIMENSION).map(|_| T::default()));
        for (row, side) in self.rows.iter().zip(sides.iter()) {
            let weight = 1.0 / row.diagonal;
            weights.push(weight);
            for (sum, moves) in contrast.iter_mut().zip(row.moves.as_ref()) {
                *sum -= *side * (weight * moves);
            }
        }
        let feedback = |i: usize, j: usize| {
            let terms = self.rows.iter().zip(&weights);
            terms
                .map(|(row, it)| it * row.moves.as_ref()[i] * row.by_contrast.as_ref()[j])
                .sum::<f64>()
        };
        eliminate(|i, j| f64::from(i == j) - feedback(i, j), &mut contrast[..A::DIMENSION]);
        for ((row, side), weight) in self.rows.iter().zip(sides).zip(&weights) {
            for (change, by_contrast) in contrast.iter().zip(row.by_contrast.as_ref()) {
                *side -= *change * *by_contrast;
            }
            *side = *side * *weight;
        }
    }
}

/// Gaussian elimination with partial pivoting. nalgebra's needs the heap for a size like this,
/// which is known only at run time.
#[inline(always)]
pub fn eliminate<T: Side>(entry: impl Fn(usize, usize) -> f64, sides: &mut [T]) {
    let size = sides.len();
    let mut matrix = ArrayVec::<f64, { (MAX_ZONES + 1).pow(2) }>::new();
    for i in 0..size {
        (0..size).for_each(|j| matrix.push(entry(i, j)));
    }
    let matrix = &mut matrix[..size * size];
    let at = |i: usize, j: usize| i * size + j;
    for k in 0..size {
        let is_larger = |i: usize, than: usize| matrix[at(i, k)].abs() > matrix[at(than, k)].abs();
        let pivot = (k + 1..size).fold(k, |best, i| if is_larger(i, best) { i } else { best });
        if pivot != k {
            sides.swap(k, pivot);
            (k..size).for_each(|j| matrix.swap(at(k, j), at(pivot, j)));
        }
        let inverse = 1.0 / matrix[at(k, k)];
        sides[k] = sides[k] * inverse;
        (k + 1..size).for_each(|j| matrix[at(k, j)] *= inverse);
        for i in k + 1..size {
            let (factor, side) = (matrix[at(i, k)], sides[k]);
            sides[i] -= side * factor;
            (k + 1..size).for_each(|j| matrix[at(i, j)] -= factor * matrix[at(k, j)]);
        }
    }
    for k in (0..size).rev() {
        let side = sides[k];
        (0..k).for_each(|i| sides[i] -= side * matrix[at(i, k)]);
    }
}
