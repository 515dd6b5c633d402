//! The strain of one particle alone in the matrix [7].

use num_dual::{Dual64, DualNum};

use super::medium::Medium;
use super::polynomial::Polynomial;
use super::spheroid::Spheroid;
use super::table::{CUBIC_TERMS, Spline};
use crate::models::mrp::algebra::{Axial, Isotropic, Tensor};
use crate::numerics::Moduli;

/// The shape of a family's particles.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::large_enum_variant, reason = "preparing a material must not allocate")]
pub enum Shape<'p> {
    Sphere,
    Spheroid(Spheroid),
    Polynomial(Polynomial<'p>),
    /// Drilled or crossed, from the results of the boundary elements.
    Tabulated(Spline<'p>),
}

/// The inverse W of the dilute strain concentration tensor, and its derivative by x.
///
/// Unlike the tensor itself it stays bounded for a void in a matrix that flows.
pub enum Resistance {
    Isotropic(Isotropic, Isotropic),
    Axial(Axial, Axial),
}

impl Shape<'_> {
    /// Whether the shape has the symmetry of a cube, so that its second axis matters.
    pub fn is_cubic(&self) -> bool {
        match self {
            Self::Sphere | Self::Spheroid(_) => false,
            Self::Polynomial(polynomial) => polynomial.terms() == CUBIC_TERMS,
            Self::Tabulated(spline) => spline.terms() == CUBIC_TERMS,
        }
    }

    #[inline]
    pub fn resistance(&self, particle: Moduli, medium: &Medium) -> Resistance {
        let axial = match self {
            Self::Sphere => {
                let (value, slope) = split(medium.sphere(particle));
                return Resistance::Isotropic(value, slope);
            }
            Self::Spheroid(spheroid) => spheroid.resistance(particle, medium),
            Self::Polynomial(polynomial) => {
                spectral(polynomial.terms(), medium.sphere(particle), |n, sphere| {
                    polynomial.concentration(n, sphere.recip()).recip()
                })
            }
            Self::Tabulated(spline) => {
                let ratios = spline.ratios(medium.log_modulus);
                spectral(spline.terms(), medium.sphere(particle), |n, sphere| sphere / ratios[n])
            }
        };
        let (value, slope) = split(axial);
        Resistance::Axial(value, slope)
    }
}

/// The [`Axial`] tensor whose eigenvalue n follows from that of a sphere.
#[inline]
fn spectral(
    terms: usize,
    [volumetric, deviatoric]: [Dual64; 2],
    eigenvalue: impl Fn(usize, Dual64) -> Dual64,
) -> [Dual64; 7] {
    let (volume, zero) = (eigenvalue(0, volumetric), Dual64::from(0.0));
    let (extension, across) = (eigenvalue(1, deviatoric), eigenvalue(2, deviatoric));
    if terms == CUBIC_TERMS {
        [volume, zero, zero, extension, extension, across, across]
    } else {
        [volume, zero, zero, extension, across, across, eigenvalue(3, deviatoric)]
    }
}

#[inline]
fn split<const N: usize>(components: [Dual64; N]) -> (Tensor<N>, Tensor<N>) {
    (Tensor(components.map(|it| it.re)), Tensor(components.map(|it| it.eps)))
}
