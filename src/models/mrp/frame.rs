//! Orthonormal coordinates of symmetric tensors, along axes that are fixed in the material.

use std::array::from_fn;
use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use nalgebra::Matrix3;

use super::algebra::{self, Algebra, Matrix, Vector};
use crate::numerics::{Sym, Tangent};

pub const FRAC_1_SQRT_3: f64 = 0.577_350_269_189_625_8;
const FRAC_1_SQRT_6: f64 = FRAC_1_SQRT_2 * FRAC_1_SQRT_3;

/// Axes in which a tensor has the coordinates: trace, extension along axis 1 (d of [27]),
/// 22 - 33, 23, 13 and 12, each normalized.
#[derive(Clone, Copy, Debug)]
pub struct Frame<'t> {
    /// The map from our coordinates to those along the host's axes, unless the axes are the same.
    pub turn: Option<&'t Matrix>,
}

/// The map from coordinates along the columns of `axes` to those along the outer axes.
pub fn turn(axes: &Matrix3<f64>) -> Matrix {
    let dyad = |i: usize, j: usize| {
        coordinates(Sym::from_matrix(&(axes.column(i) * axes.column(j).transpose())))
    };
    let [first, second, third] = from_fn(|i| dyad(i, i));
    // Set exactly, so that rounding never turns a large pressure into shear.
    let deviators = [
        FRAC_1_SQRT_6 * (2.0 * first - second - third),
        FRAC_1_SQRT_2 * (second - third),
        SQRT_2 * dyad(1, 2),
        SQRT_2 * dyad(0, 2),
        SQRT_2 * dyad(0, 1),
    ];
    let mut turn = Matrix::identity();
    for (j, deviator) in (1..).zip(deviators) {
        turn.set_column(j, &algebra::deviator(deviator));
    }
    turn
}

/// The same, or `None` if the axes are the outer ones.
pub fn turn_unless_same(axes: &Matrix3<f64>) -> Option<Matrix> {
    (*axes != Matrix3::identity()).then(|| turn(axes))
}

#[inline]
fn coordinates(Sym([xx, yy, zz, xy, xz, yz]): Sym) -> Vector {
    Vector::new(
        FRAC_1_SQRT_3 * (xx + yy + zz),
        FRAC_1_SQRT_6 * ((xx - yy) + (xx - zz)),
        FRAC_1_SQRT_2 * (yy - zz),
        SQRT_2 * yz,
        SQRT_2 * xz,
        SQRT_2 * xy,
    )
}

#[inline]
fn components(v: &Vector) -> Sym {
    let (mean, axial, lateral) = (FRAC_1_SQRT_3 * v[0], FRAC_1_SQRT_6 * v[1], FRAC_1_SQRT_2 * v[2]);
    let [xy, xz, yz] = [v[5], v[4], v[3]].map(|shear| FRAC_1_SQRT_2 * shear);
    Sym([mean + 2.0 * axial, mean - axial + lateral, mean - axial - lateral, xy, xz, yz])
}

impl Frame<'_> {
    /// The coordinates of one of the host's tensors.
    #[inline(always)]
    pub fn vector(self, tensor: Sym) -> Vector {
        let outer = coordinates(tensor);
        match self.turn {
            Some(turn) => {
                let along = |j: usize| algebra::dot(&turn.data.0[j].into(), &outer);
                Vector::new(along(0), along(1), along(2), along(3), along(4), along(5))
            }
            None => outer,
        }
    }

    /// The tensor that the host sees.
    #[inline(always)]
    pub fn tensor(self, vector: &Vector) -> Sym {
        match self.turn {
            Some(turn) => components(&(turn * vector)),
            None => components(vector),
        }
    }

    /// The same as [`Self::tangent`], at less cost for an isotropic stiffness.
    #[inline(always)]
    pub fn stiffness<A: Algebra>(self, stiffness: &A) -> Tangent {
        match *stiffness.as_ref() {
            [volumetric, deviatoric] => {
                Tangent::isotropic(volumetric * (1.0 / 3.0), 0.5 * deviatoric)
            }
            _ => self.tangent(&stiffness.matrix()),
        }
    }

    /// The stiffness that the host sees.
    pub fn tangent(self, stiffness: &Matrix) -> Tangent {
        // Plain loops: `from_fn` with so large a closure is not inlined across codegen units.
        let (mut stresses, mut rows) = ([Sym::ZERO; 6], [Sym::ZERO; 6]);
        for (j, stress) in stresses.iter_mut().enumerate() {
            *stress = self.tensor(&stiffness.column(j).into());
        }
        for (i, row) in rows.iter_mut().enumerate() {
            *row = self.tensor(&from_fn(|j| stresses[j][i]).into());
        }
        Tangent(from_fn(|j| from_fn(|i| rows[i][j])))
    }
}
