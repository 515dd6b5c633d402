//! The exact derivative of a plastic increment: ∂Σ/∂ΔE - ∂Σ/∂x (∂R/∂x)⁻¹ ∂R/∂ΔE.

use super::equations::Flow;
use super::onset::Onset;
use crate::models::mrp::algebra::{Algebra, Isotropic, Matrix, Vector};
use crate::models::mrp::linear::Elasticity;
use crate::models::mrp::zone::PerZone;

/// A zone's consistent tangent times its volume: `secant - softening normal⊗normal`.
#[derive(Clone, Copy, Debug)]
struct ZoneTangent {
    secant: Isotropic,
    softening: f64,
    /// The trial deviator n + d.
    normal: Vector,
}

impl ZoneTangent {
    #[inline]
    fn apply(&self, strain: &Vector) -> Vector {
        self.secant.apply(strain) - self.softening * self.normal.dot(strain) * self.normal
    }
}

#[inline]
fn add_outer(sum: &mut Matrix, left: &Vector, right: &Vector) {
    for (column, &factor) in sum.data.0.iter_mut().zip(right) {
        *column = (Vector::from(*column) + factor * left).into();
    }
}

/// The derivative of the stress by a strain that zone z receives through `concentration(z)`, and
/// to which all particles together answer with `particles`.
#[inline]
fn stiffness<A: Algebra>(
    zones: &[ZoneTangent],
    particles: A,
    concentration: impl Fn(usize) -> A,
) -> Matrix {
    let secants = zones.iter().enumerate().map(|(z, it)| concentration(z).scaled_by(it.secant));
    let mut sum = secants.fold(particles, |sum, secant| sum + secant).matrix();
    for (z, zone) in zones.iter().enumerate() {
        let pulled_back = concentration(z).transposed().apply(&zone.normal);
        add_outer(&mut sum, &(-zone.softening * zone.normal), &pulled_back);
    }
    sum
}

impl<A: Algebra> Flow<'_, A> {
    /// The tangent of the whole increment, once the plastic part is integrated.
    #[inline]
    pub fn tangent(&self, onset: &Onset) -> Matrix {
        let (composite, shares) = (self.composite, &self.localization.zones);
        let Elasticity { regions, matrix_stiffness, particle_stiffness, .. } =
            &composite.elasticity;
        let (mut zones, mut modulus_gradients) = (PerZone::new(), PerZone::new());
        let mut particles = A::from(Isotropic::ZERO);
        for (z, (region, flow)) in regions.iter().zip(&self.returns).enumerate() {
            let step = self.surfaces[z].step(shares[z].concentration.apply(&self.strain));
            let remaining = Isotropic::new(1.0, 1.0 - flow.relaxation);
            zones.push(ZoneTangent {
                secant: *matrix_stiffness * remaining * region.volume,
                softening: 4.0 * composite.matrix.shear * flow.relaxation_slope * region.volume,
                normal: self.surfaces[z].position + step,
            });
            modulus_gradients.push(self.shown_modulus_gradient(z, &step, onset));
            particles = particles + shares[z].particle_stress * region.fraction;
        }

        let patterns = self.localization.patterns;
        let mut tangent = stiffness(&zones, particles * patterns, |z| shares[z].concentration);
        onset.chain_stress(&mut tangent, || {
            stiffness(&zones, *particle_stiffness, |z| regions[z].concentration)
        });

        self.jacobian.solve(&mut modulus_gradients);
        let by_contrast = stiffness(&zones, particles * -composite.microstructure.rest, |z| {
            shares[z].by_contrast
        });
        for (z, (share, region)) in shares.iter().zip(regions).enumerate() {
            // What the coating gains in strain, its particles lose.
            let exchanged = share.own_slope.apply(&self.strain);
            let by_modulus = zones[z].apply(&exchanged)
                - (region.particle_stiffness * region.volume).apply(&exchanged)
                + by_contrast * share.contrast_slope.apply(&self.strain);
            add_outer(&mut tangent, &by_modulus, &modulus_gradients[z]);
        }
        tangent
    }

    /// -∂R_z/∂ΔE. The plastic part of the strain makes the step d, and the elastic part moves n.
    #[inline]
    fn shown_modulus_gradient(&self, z: usize, d: &Vector, onset: &Onset) -> Vector {
        let (surface, by) = (&self.surfaces[z], self.returns[z].gradient);
        let n = &surface.position;
        let concentration = self.localization.zones[z].concentration;
        let mut plastic = concentration.transposed().apply(&(2.0 * by.a * d + by.b * n));
        plastic[0] += by.dilation;
        let elastic = || {
            let concentration = self.composite.elasticity.regions[z].concentration;
            concentration.transposed().apply(&(by.b * d - 2.0 * by.c * n))
        };
        surface.gain * onset.chain(plastic, elastic)
    }
}
