//! One family of particles with its coating of matrix: a pattern, and step A.1 of the scheme.

use nalgebra::Matrix3;

use super::shapes::{Medium, Resistance, Shape};
use crate::models::mrp::algebra::{Algebra, Isotropic, Matrix};
use crate::models::mrp::frame;
use crate::numerics::Moduli;

/// Particles of one material, shape, orientation and packing.
#[derive(Clone, Copy, Debug)]
pub struct Family<'p> {
    /// f_a: the particles' share of the whole composite.
    pub fraction: f64,
    /// v_a, of the whole composite: the paper's two coatings, whose strains are always equal.
    pub coating: f64,
    /// L_a: the particles' stiffness.
    pub stiffness: Isotropic,
    /// The inverse of L_a; zero for a void, which has no stress.
    pub compliance: Isotropic,
    pub shape: Shape<'p>,
    /// The particles' own axes as columns, if they are aligned.
    pub axes: Option<Matrix3<f64>>,
    /// The same, as a map of tensors.
    pub turn: Matrix,
    pub moduli: Moduli,
    /// c and 1 - c: the shares of particle and coating in the pattern.
    pub shares: (f64, f64),
}

/// The strains within a pattern, per mean strain of the pattern.
#[derive(Clone, Copy, Debug)]
pub struct Pattern<A> {
    /// M = (c B + (1 - c) I)⁻¹: the strain of the coating [8, 10].
    pub coating: A,
    /// N = B M: the strain of the particles.
    pub particle: A,
    /// dM/dx. The mean strain is given, so f_a dN = -v_a dM.
    pub coating_slope: A,
}

impl<A: Algebra> Pattern<A> {
    /// Mori and Tanaka's estimate [8, 10], from W and dW/dx.
    #[inline]
    fn new((inner, outer): (f64, f64), resistance: A, slope: A) -> Self {
        let particle = (A::from(Isotropic::IDENTITY) * inner + resistance * outer).inverse();
        Self {
            coating: resistance * particle,
            particle,
            coating_slope: particle * slope * particle * inner,
        }
    }

    #[inline]
    fn map<B>(&self, convert: impl Fn(&A) -> B) -> Pattern<B> {
        Pattern {
            coating: convert(&self.coating),
            particle: convert(&self.particle),
            coating_slope: convert(&self.coating_slope),
        }
    }
}

/// The stiffness and the compliance of particles.
#[inline]
fn elasticity(moduli: Moduli) -> (Isotropic, Isotropic) {
    let stiffness = Isotropic::stiffness(moduli);
    (stiffness, if moduli.shear > 0.0 { stiffness.inverse() } else { Isotropic::ZERO })
}

impl<'p> Family<'p> {
    #[inline(always)]
    pub fn new(
        fraction: f64,
        coating: f64,
        moduli: Moduli,
        shape: Shape<'p>,
        axes: Option<Matrix3<f64>>,
    ) -> Self {
        let (stiffness, compliance) = elasticity(moduli);
        Self {
            fraction,
            coating,
            stiffness,
            compliance,
            shape,
            axes,
            turn: axes.as_ref().map_or_else(Matrix::identity, frame::turn),
            moduli,
            shares: (fraction / (fraction + coating), coating / (fraction + coating)),
        }
    }

    /// The same particles, of another material.
    #[inline(always)]
    pub fn with_moduli(&self, moduli: Moduli) -> Self {
        let (stiffness, compliance) = elasticity(moduli);
        Self { moduli, stiffness, compliance, ..*self }
    }

    /// The pattern when its coating is this medium.
    #[inline]
    pub fn pattern<A: Algebra>(&self, medium: &Medium) -> Pattern<A> {
        match self.shape.resistance(self.moduli, medium) {
            Resistance::Isotropic(value, slope) => {
                Pattern::new(self.shares, value, slope).map(|&it| it.into())
            }
            Resistance::Axial(value, slope) => {
                let (inner, outer) = self.shares;
                // As the product W N, its coupling of volume and shear would be lost in rounding
                // around a few voids in a nearly incompressible matrix.
                let coating =
                    (value.inverse() * inner + (Isotropic::IDENTITY * outer).into()).inverse();
                let own = Pattern { coating, ..Pattern::new(self.shares, value, slope) };
                match self.axes {
                    Some(_) => own.map(|it| A::oriented(it, &self.turn)),
                    None => own.map(|it| it.isotropic().into()),
                }
            }
        }
    }
}
