//! Tensors with a fourfold axis, for bodies of revolution and cubic shapes that share their axes.

use std::ops::Mul;

use super::tensor::{Algebra, Axial, Isotropic, Matrix, Tensor, Vector};

impl From<Isotropic> for Axial {
    #[inline]
    fn from(Tensor([volumetric, deviatoric]): Isotropic) -> Self {
        Self([volumetric, 0.0, 0.0, deviatoric, deviatoric, deviatoric, deviatoric])
    }
}

impl Mul for Axial {
    type Output = Self;

    #[inline]
    fn mul(self, Self(b): Self) -> Self {
        let a = self.0;
        Self([
            a[0] * b[0] + a[1] * b[2],
            a[0] * b[1] + a[1] * b[3],
            a[2] * b[0] + a[3] * b[2],
            a[2] * b[1] + a[3] * b[3],
            a[4] * b[4],
            a[5] * b[5],
            a[6] * b[6],
        ])
    }
}

impl Algebra for Axial {
    const DIMENSION: usize = 7;
    const MEAN_DEVIATORIC: Self = Self([0.0, 0.0, 0.0, 0.2, 0.2, 0.2, 0.4]);

    #[inline]
    fn oriented(own: &Axial, _turn: &Matrix) -> Self {
        *own
    }

    #[inline]
    fn outer(left: &Vector, right: &Vector) -> Self {
        let at = |i: usize, j: usize| left[i] * right[j];
        Self([at(0, 0), at(0, 1), at(1, 0), at(1, 1), at(2, 2), at(3, 3), at(4, 4) + at(5, 5)])
    }

    #[inline]
    fn isotropic(&self) -> Isotropic {
        let a = self.0;
        Isotropic::new(a[0], 0.2 * (a[3] + a[4] + a[5] + 2.0 * a[6]))
    }

    #[inline]
    fn scaled_by(&self, Tensor([volumetric, deviatoric]): Isotropic) -> Self {
        Self(std::array::from_fn(|i| self.0[i] * if i < 2 { volumetric } else { deviatoric }))
    }

    #[inline]
    fn transposed(&self) -> Self {
        let a = self.0;
        Self([a[0], a[2], a[1], a[3], a[4], a[5], a[6]])
    }

    #[inline]
    fn inverse(&self) -> Self {
        let a = self.0;
        let [block, first, second, third] =
            [a[0] * a[3] - a[1] * a[2], a[4], a[5], a[6]].map(f64::recip);
        Self([block * a[3], -block * a[1], -block * a[2], block * a[0], first, second, third])
    }

    #[inline]
    fn apply(&self, v: &Vector) -> Vector {
        let a = self.0;
        Vector::new(
            a[0] * v[0] + a[1] * v[1],
            a[2] * v[0] + a[3] * v[1],
            a[4] * v[2],
            a[5] * v[3],
            a[6] * v[4],
            a[6] * v[5],
        )
    }

    #[inline]
    fn matrix(&self) -> Matrix {
        let a = self.0;
        let mut matrix = Matrix::from_diagonal(&Vector::new(a[0], a[3], a[4], a[5], a[6], a[6]));
        (matrix.m12, matrix.m21) = (a[1], a[2]);
        matrix
    }
}
