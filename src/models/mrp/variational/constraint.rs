//! The springs and dashpots between the phases, from the linear scheme in a stiff and a soft matrix.

use std::array::from_fn;
use std::f64::consts::SQRT_2;

use crate::models::mrp::algebra::{Algebra, Axial, Isotropic, Matrix, Tensor};
use crate::models::mrp::frame::FRAC_1_SQRT_3;
use crate::models::mrp::linear::Family;
use crate::models::mrp::linear::shapes::{Medium, Resistance, Shape};
use crate::numerics::Moduli;

/// G over the shear modulus of the soft matrix. Any ratio from 10 to 1000 gives nearly the same.
const SOFTENING: f64 = 100.0;
/// The |1 - B| up to which a spheroid has too little contrast to tell its constraint.
const ROUNDED_CONTRAST: f64 = 1e-6;
/// The same for a shape that is only fitted or computed, to about 0.5%.
const FITTED_CONTRAST: f64 = 0.02;
/// The S* of extension along the axis, times G, from which particles count as flat.
const FLAT: f64 = 100.0;
/// Exchanges volume and extension for the strains along and across the axis. The S* of flat
/// particles is vast along it and minute across it, and only so does rounding spare the latter.
const MIRROR: Axial = {
    let (cos, sin) = (FRAC_1_SQRT_3, SQRT_2 * FRAC_1_SQRT_3);
    Tensor([cos, sin, sin, -cos, 1.0, 1.0, 1.0])
};
const VOID: Moduli = Moduli { bulk: 0.0, shear: 0.0 };

/// Over an increment, Δε_inner - Δε_outer = S* Δτ + λ M* τ, with τ = σ_outer - σ_inner.
#[derive(Clone, Copy, Debug)]
pub struct Constraint<A> {
    /// S*, the inverse of Hill's constraint tensor.
    pub spring: A,
    /// M*.
    pub dashpot: A,
}

/// The matrix while it is elastic, and while it flows.
pub fn media(matrix: Moduli) -> [Medium; 2] {
    [0.0, -SOFTENING.ln()].map(|x| Medium::new(matrix, x))
}

impl<A: Algebra> Constraint<A> {
    /// The dashpot is the one that gives the soft S* at the λ which makes the matrix that soft.
    fn through([stiff, soft]: [Axial; 2], matrix: Moduli) -> Self {
        let Tensor(m) = (soft - stiff) * (2.0 * matrix.shear / (SOFTENING - 1.0));
        let mut dashpot = m.map(|it| it.max(0.0));
        let most = (dashpot[0] * dashpot[3]).sqrt();
        (dashpot[1], dashpot[2]) = (m[1].max(-most).min(most), m[2].max(-most).min(most));
        let oriented = |own: Axial| A::oriented(&own, &Matrix::identity());
        Self { spring: oriented(stiff), dashpot: oriented(Tensor(dashpot)) }
    }

    /// That of a family's coating on its particles, in the family's axes [A.1].
    /// Flat particles get it in the mirrored coordinates, and the mirror with it.
    pub fn of_family(family: &Family, matrix: Moduli) -> (Self, Option<A>) {
        let compliances = media(matrix).map(|medium| family_compliance(family, &medium));
        if family.axes.is_none() || compliances[0].0[3] * matrix.shear < FLAT {
            return (Self::through(compliances, matrix), None);
        }
        let mirrored = compliances.map(|it| MIRROR * it * MIRROR);
        (Self::through(mirrored, matrix), Some(A::oriented(&MIRROR, &Matrix::identity())))
    }

    /// The spring alone, in the mirrored coordinates if asked.
    pub fn family_spring(family: &Family, medium: &Medium, mirrored: bool) -> A {
        let spring = family_compliance(family, medium);
        A::oriented(&if mirrored { MIRROR * spring * MIRROR } else { spring }, &Matrix::identity())
    }

    /// That of the mixture of all patterns on the remaining matrix [A.2], from iso(C) in each medium.
    pub fn of_mixture(mixtures: [Isotropic; 2], matrix: Moduli) -> Self {
        Self::through(mixtures.map(|it| sphere_compliance(it).into()), matrix)
    }

    /// S* + λ M*.
    #[inline]
    pub fn compliance(&self, multiplier: f64) -> A {
        self.spring + self.dashpot * multiplier
    }
}

/// iso(C_a): the stiffness of a family's pattern, over all orientations [A.1].
pub fn pattern_stiffness(family: &Family, medium: &Medium) -> Isotropic {
    let (pattern, (inner, outer)) = (family.pattern::<Isotropic>(medium), family.shares);
    family.stiffness * pattern.particle * inner + medium.stiffness().0 * pattern.coating * outer
}

/// S* of a spherical hole in a medium.
pub fn sphere_compliance(medium: Isotropic) -> Isotropic {
    Isotropic::stiffness(medium.moduli().constraint()).inverse()
}

/// The S* that gives a family the strain concentration B which it has in the linear scheme.
fn family_compliance(family: &Family, medium: &Medium) -> Axial {
    let matrix = medium.stiffness().0;
    let sphere = Axial::from(sphere_compliance(matrix));
    match family.shape {
        Shape::Sphere => sphere,
        // Hill's tensor does not depend on the particle, so a void tells it: B = I + S* L.
        Shape::Spheroid(_) if family.axes.is_some() => {
            let dilute = resistance(family, VOID, medium).inverse();
            let compliance = (dilute - Isotropic::IDENTITY.into()) * Axial::from(matrix.inverse());
            (compliance + compliance.transposed()) * 0.5
        }
        Shape::Spheroid(_) => {
            let Moduli { bulk, shear } = family.moduli;
            let raised = Moduli { bulk: 1.001 * bulk, shear: 1.001 * shear };
            let [own, raised] = [family.moduli, raised].map(|it| eigenvalues(family, it, medium));
            Tensor(from_fn(|n| {
                let found = own[n].beyond(ROUNDED_CONTRAST).or(raised[n].beyond(0.0));
                found.unwrap_or(sphere.0[n])
            }))
        }
        Shape::Polynomial(_) | Shape::Tabulated(_) => {
            let own = eigenvalues(family, family.moduli, medium);
            // In a soft matrix, an error of 0.5% in a solid's volumetric B doubles its S*.
            let is_sensitive = |n| n == 0 && medium.log_modulus < 0.0 && family.moduli != VOID;
            Tensor(from_fn(|n| {
                own[n].beyond(FITTED_CONTRAST).filter(|_| !is_sensitive(n)).unwrap_or(sphere.0[n])
            }))
        }
    }
}

/// W, the inverse of B for one aligned particle.
fn resistance(family: &Family, particle: Moduli, medium: &Medium) -> Axial {
    match family.shape.resistance(particle, medium) {
        Resistance::Isotropic(value, _) => value.into(),
        Resistance::Axial(value, _) => value,
    }
}

/// One eigenvalue of B, and of the S* that gives it.
#[derive(Clone, Copy, Debug)]
struct Eigenvalue {
    concentration: f64,
    compliance: f64,
}

impl Eigenvalue {
    /// S*, unless it is close to 0/0 or is no compliance.
    fn beyond(self, contrast: f64) -> Option<f64> {
        let is_sound = self.compliance > 0.0 && self.compliance.is_finite();
        ((1.0 - self.concentration).abs() > contrast && is_sound).then_some(self.compliance)
    }
}

/// S* = (1 - B)/(L_a B - L) in each component of an [`Axial`] tensor, for a B that is diagonal.
/// The components that couple volume and shear have none, and take the sphere's 0.
fn eigenvalues(family: &Family, particle: Moduli, medium: &Medium) -> [Eigenvalue; 7] {
    let concentration = if family.axes.is_some() {
        resistance(family, particle, medium).inverse()
    } else {
        let filled = Family::new(family.fraction, family.coating, particle, family.shape, None);
        let pattern = filled.pattern::<Isotropic>(medium);
        (pattern.particle * pattern.coating.inverse()).into()
    };
    let [inner, outer] = [Isotropic::stiffness(particle), medium.stiffness().0].map(Axial::from);
    from_fn(|n| {
        let b = concentration.0[n];
        let excess = inner.0[n] * b - outer.0[n];
        let compliance = if excess == 0.0 { 0.0 } else { (1.0 - b) / excess };
        Eigenvalue { concentration: b, compliance }
    })
}
