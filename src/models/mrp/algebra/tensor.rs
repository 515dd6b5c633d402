//! What every algebra of fourth-order tensors can do.

use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

use nalgebra::{Matrix6, Vector6};

use crate::numerics::Moduli;

/// A symmetric second-order tensor, in orthonormal coordinates.
pub type Vector = Vector6<f64>;
/// A linear map of [`Vector`]s.
pub type Matrix = Matrix6<f64>;

/// The trace-free part.
#[inline]
pub fn deviator(mut vector: Vector) -> Vector {
    vector[0] = 0.0;
    vector
}

/// The scalar product, summed in pairs so that it vectorizes.
#[inline(always)]
pub fn dot(a: &Vector, b: &Vector) -> f64 {
    let half = |i: usize| a[i] * b[i] + a[i + 2] * b[i + 2] + a[i + 4] * b[i + 4];
    half(0) + half(1)
}

/// A fourth-order tensor with `N` independent components.
#[derive(Clone, Copy, Debug)]
pub struct Tensor<const N: usize>(pub [f64; N]);

/// A 2 x 2 block that couples volume change with extension along axis 1, row by row, and then the
/// factors of three shears: 22 - 33, 23, and both of 12 and 13. This holds [11] and [12].
pub type Axial = Tensor<7>;

/// A matrix, column after column.
pub type General = Tensor<36>;

/// `volumetric J + deviatoric D`, with J and D the two isotropic projectors.
pub type Isotropic = Tensor<2>;

impl Isotropic {
    pub const ZERO: Self = Self::new(0.0, 0.0);
    pub const IDENTITY: Self = Self::new(1.0, 1.0);

    pub const fn new(volumetric: f64, deviatoric: f64) -> Self {
        Self([volumetric, deviatoric])
    }

    /// L(K, G) = 3K J + 2G D.
    #[inline]
    pub fn stiffness(Moduli { bulk, shear }: Moduli) -> Self {
        Self::new(3.0 * bulk, 2.0 * shear)
    }

    /// The K and G of a stiffness.
    #[inline]
    pub fn moduli(self) -> Moduli {
        Moduli { bulk: self.0[0] / 3.0, shear: self.0[1] / 2.0 }
    }
}

/// A set of fourth-order tensors that holds the isotropic ones, and its own products and inverses.
///
/// A value also serves as the gradient of a number by a tensor: see [`Self::pair`].
pub trait Algebra:
    Copy
    + Send
    + Sync
    + AsRef<[f64]>
    + From<Isotropic>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Mul<f64, Output = Self>
{
    /// The number of components.
    const DIMENSION: usize;
    /// The gradient of the deviatoric part of [`Self::isotropic`].
    const MEAN_DEVIATORIC: Self;

    /// The tensor of an aligned family, from that in its own axes, which `turn` maps to ours.
    fn oriented(own: &Axial, turn: &Matrix) -> Self;

    /// The gradient of `left · T right` by T.
    fn outer(left: &Vector, right: &Vector) -> Self;

    /// The mean over all orientations.
    fn isotropic(&self) -> Isotropic;

    /// The product `factor self`.
    fn scaled_by(&self, factor: Isotropic) -> Self;

    fn transposed(&self) -> Self;

    /// Not finite if there is none.
    fn inverse(&self) -> Self;

    fn apply(&self, vector: &Vector) -> Vector;

    fn matrix(&self) -> Matrix;

    /// `vector · self vector`.
    #[inline]
    fn square(&self, vector: &Vector) -> f64 {
        dot(vector, &self.apply(vector))
    }

    /// The product `D self`, which gives the deviator of what `self` gives.
    #[inline]
    fn deviatoric_rows(&self) -> Self {
        self.scaled_by(Isotropic::new(0.0, 1.0))
    }

    /// The change of a number whose gradient is `self`, when its tensor changes by `change`.
    #[inline]
    fn pair(&self, change: &Self) -> f64 {
        self.as_ref().iter().zip(change.as_ref()).map(|(a, b)| a * b).sum()
    }
}

impl<const N: usize> AsRef<[f64]> for Tensor<N> {
    #[inline]
    fn as_ref(&self) -> &[f64] {
        &self.0
    }
}

impl<const N: usize> Add for Tensor<N> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] + other.0[i]))
    }
}

impl<const N: usize> Sub for Tensor<N> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] - other.0[i]))
    }
}

impl<const N: usize> Mul<f64> for Tensor<N> {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self(from_fn(|i| self.0[i] * factor))
    }
}
