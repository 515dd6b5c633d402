//! Fourth-order tensors that map a strain to a stress.

use std::ops::{Index, IndexMut};

use super::{Sym, peak};

/// A fourth-order tensor with both minor symmetries, as six columns of its components `C_ijkl`.
///
/// Index it by `(stress component, strain component)`, each in the order of [`Sym`]. The entry
/// `(3, 3)` of an elastic stiffness is the shear modulus.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(transparent)]
pub struct Tangent(pub [[f64; 6]; 6]);

impl Tangent {
    /// The zero tensor.
    pub const ZERO: Self = Self([[0.0; 6]; 6]);

    /// `bulk I⊗I + 2 shear I_dev`.
    #[inline]
    pub fn isotropic(bulk: f64, shear: f64) -> Self {
        let direct = bulk + 4.0 / 3.0 * shear;
        let lateral = bulk - 2.0 / 3.0 * shear;
        Self([
            [direct, lateral, lateral, 0.0, 0.0, 0.0],
            [lateral, direct, lateral, 0.0, 0.0, 0.0],
            [lateral, lateral, direct, 0.0, 0.0, 0.0],
            [0.0, 0.0, 0.0, shear, 0.0, 0.0],
            [0.0, 0.0, 0.0, 0.0, shear, 0.0],
            [0.0, 0.0, 0.0, 0.0, 0.0, shear],
        ])
    }

    /// Adds `left ⊗ right`, which maps a strain `e` to `left (right : e)`.
    #[inline(always)]
    pub fn add_outer(&mut self, left: Sym, right: Sym) {
        for (column, factor) in self.0.iter_mut().zip(right.0) {
            *column = (Sym(*column) + factor * left).0;
        }
    }

    /// The stress `self : strain`.
    #[inline]
    pub fn apply(&self, strain: Sym) -> Sym {
        (0..6).fold(Sym::ZERO, |sum, j| sum + Sym::MULTIPLICITY[j] * strain[j] * Sym(self.0[j]))
    }

    /// The largest magnitude of an entry.
    pub fn largest(&self) -> f64 {
        peak(self.0.as_flattened())
    }

    /// Whether no entry is NaN, infinite, or so large that their sum is.
    #[inline(always)]
    pub fn is_finite(&self) -> bool {
        let [a, b, c, d, e, f] = self.0;
        ((Sym(a) + Sym(b) + Sym(c)) + (Sym(d) + Sym(e) + Sym(f))).is_finite()
    }
}

impl Index<(usize, usize)> for Tangent {
    type Output = f64;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.0[column][row]
    }
}

impl IndexMut<(usize, usize)> for Tangent {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.0[column][row]
    }
}
