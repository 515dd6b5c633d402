//! Full 6 x 6 matrices, for aligned families whose axes differ.

use std::array::from_fn;
use std::ops::Mul;

use super::tensor::{Algebra, Axial, General, Isotropic, Matrix, Vector};

impl From<Matrix> for General {
    #[inline]
    fn from(matrix: Matrix) -> Self {
        Self(from_fn(|i| matrix.as_slice()[i]))
    }
}

impl From<Isotropic> for General {
    #[inline]
    fn from(isotropic: Isotropic) -> Self {
        isotropic.matrix().into()
    }
}

impl Mul for General {
    type Output = Self;

    fn mul(self, mut other: Self) -> Self {
        for column in other.0.as_chunks_mut::<6>().0 {
            *column = self.apply(&Vector::from(*column)).into();
        }
        other
    }
}

impl Algebra for General {
    const DIMENSION: usize = 36;
    const MEAN_DEVIATORIC: Self = {
        let mut m = [0.0; 36];
        (m[7], m[14], m[21], m[28], m[35]) = (0.2, 0.2, 0.2, 0.2, 0.2);
        Self(m)
    };

    fn oriented(own: &Axial, turn: &Matrix) -> Self {
        let mut in_own_axes = Self::from(turn.transpose());
        for column in in_own_axes.0.as_chunks_mut::<6>().0 {
            *column = own.apply(&Vector::from(*column)).into();
        }
        Self::from(*turn) * in_own_axes
    }

    #[inline]
    fn outer(left: &Vector, right: &Vector) -> Self {
        (left * right.transpose()).into()
    }

    #[inline]
    fn isotropic(&self) -> Isotropic {
        Isotropic::new(self.0[0], 0.2 * (1..6).map(|i| self.0[7 * i]).sum::<f64>())
    }

    #[inline]
    fn scaled_by(&self, factor: Isotropic) -> Self {
        let mut scaled = *self;
        for column in scaled.0.as_chunks_mut::<6>().0 {
            *column = factor.apply(&Vector::from(*column)).into();
        }
        scaled
    }

    #[inline]
    fn transposed(&self) -> Self {
        self.matrix().transpose().into()
    }

    fn inverse(&self) -> Self {
        self.matrix().try_inverse().map_or(Self([f64::NAN; 36]), Self::from)
    }

    #[inline]
    fn apply(&self, vector: &Vector) -> Vector {
        let term = |i: usize, j: usize| self.0[6 * j + i] * vector[j];
        Vector::from(from_fn::<_, 6, _>(|i| (0..6).map(|j| term(i, j)).sum::<f64>()))
    }

    #[inline]
    fn matrix(&self) -> Matrix {
        Matrix::from(from_fn::<_, 6, _>(|j| from_fn::<_, 6, _>(|i| self.0[6 * j + i])))
    }
}
