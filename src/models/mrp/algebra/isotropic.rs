//! Isotropic tensors, for spheres and random orientations.

use std::ops::Mul;

use super::tensor::{Algebra, Axial, Isotropic, Matrix, Vector};

impl Isotropic {
    #[inline]
    fn eigenvalues(self) -> Vector {
        let [volumetric, deviatoric] = self.0;
        Vector::new(volumetric, deviatoric, deviatoric, deviatoric, deviatoric, deviatoric)
    }
}

impl Mul for Isotropic {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.0[0] * other.0[0], self.0[1] * other.0[1])
    }
}

impl Algebra for Isotropic {
    const DIMENSION: usize = 2;
    const MEAN_DEVIATORIC: Self = Self::new(0.0, 1.0);

    #[inline]
    fn oriented(own: &Axial, _turn: &Matrix) -> Self {
        own.isotropic()
    }

    #[inline]
    fn outer(left: &Vector, right: &Vector) -> Self {
        Self::new(left[0] * right[0], (1..6).map(|i| left[i] * right[i]).sum())
    }

    #[inline]
    fn isotropic(&self) -> Self {
        *self
    }

    #[inline]
    fn scaled_by(&self, factor: Self) -> Self {
        factor * *self
    }

    #[inline]
    fn transposed(&self) -> Self {
        *self
    }

    #[inline]
    fn inverse(&self) -> Self {
        Self(self.0.map(f64::recip))
    }

    #[inline]
    fn apply(&self, vector: &Vector) -> Vector {
        self.eigenvalues().component_mul(vector)
    }

    #[inline]
    fn matrix(&self) -> Matrix {
        Matrix::from_diagonal(&self.eigenvalues())
    }
}
