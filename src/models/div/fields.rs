//! Deviatoric fields in the matrix, within the span of the Hashin-Shtrikman solution.

use std::array::from_fn;
use std::ops::Add;

use nalgebra::{Matrix3, Vector3};

use crate::numerics::Sym;

/// The amplitudes of four fixed orthogonal fields: the uniform one, two fluctuations that a
/// deviatoric jump at the spheres causes, and one that a volumetric jump causes.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub deviators: [Sym; 3],
    pub radial: f64,
}

impl Field {
    /// `Σ factors_i deviators_i`.
    #[inline(always)]
    pub fn combine(&self, factors: Vector3<f64>) -> Sym {
        let [mean, first, second] = self.deviators;
        factors[0] * mean + factors[1] * first + factors[2] * second
    }

    #[inline(always)]
    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            deviators: self.deviators.map(|deviator| factor * deviator),
            radial: factor * self.radial,
        }
    }

    /// The products of the amplitudes with one another, which is all that norms need.
    #[inline(always)]
    pub fn gram(&self) -> Operator {
        let [a, b, c] = self.deviators;
        let (ab, ac, bc) = (a.dot(b), a.dot(c), b.dot(c));
        let deviatoric = Matrix3::new(a.dot(a), ab, ac, ab, b.dot(b), bc, ac, bc, c.dot(c));
        Operator { deviatoric, radial: self.radial * self.radial }
    }
}

impl Add for Field {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            deviators: from_fn(|i| self.deviators[i] + other.deviators[i]),
            radial: self.radial + other.radial,
        }
    }
}

/// An isotropic linear map of fields: a matrix on the three deviators and a factor on the scalar.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub deviatoric: Matrix3<f64>,
    pub radial: f64,
}

impl Operator {
    pub const IDENTITY: Self =
        Self { deviatoric: Matrix3::new(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0), radial: 1.0 };

    #[inline(always)]
    pub fn apply(&self, field: &Field) -> Field {
        Field {
            deviators: from_fn(|i| field.combine(self.deviatoric.row(i).transpose())),
            radial: self.radial * field.radial,
        }
    }

    /// The same for one component of each field.
    #[inline(always)]
    pub fn scale(&self, part: &PerField) -> PerField {
        PerField {
            deviatoric: self.deviatoric * part.deviatoric,
            radial: self.radial * part.radial,
        }
    }

    /// `self` after `first`.
    #[inline(always)]
    pub fn after(&self, first: &Self) -> Self {
        Self { deviatoric: self.deviatoric * first.deviatoric, radial: self.radial * first.radial }
    }
}

/// One number for each of the four fields.
#[derive(Clone, Copy, Debug)]
pub struct PerField {
    pub deviatoric: Vector3<f64>,
    pub radial: f64,
}

impl PerField {
    /// With these as weights, `<P x, Q x>` from the operators `P` and `Q gram(x)`.
    #[inline(always)]
    pub fn inner(&self, left: &Operator, right: &Operator) -> f64 {
        let rows = left.deviatoric.component_mul(&right.deviatoric).column_sum();
        self.deviatoric.dot(&rows) + self.radial * left.radial * right.radial
    }

    /// With these as weights, the part of `<x, x>` that is not due to the mean.
    #[inline(always)]
    pub fn variance(&self, field: &Field) -> f64 {
        let [_, first, second] = field.deviators;
        self.deviatoric[1] * first.dot(first)
            + self.deviatoric[2] * second.dot(second)
            + self.radial * field.radial.powi(2)
    }
}
