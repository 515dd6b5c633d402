//! How the linearized composite shares a strain among its zones: steps A.2 to A.4 of the scheme.

use super::family::Pattern;
use super::microstructure::Microstructure;
use super::shapes::Medium;
use crate::models::mrp::algebra::{Algebra, Isotropic, Tensor};
use crate::models::mrp::zone::PerZone;
use crate::numerics::Moduli;

/// The strain of one zone of the matrix, and its derivatives by the unknowns x.
///
/// The zones are coupled through one tensor only, the contrast Δ = H⁻¹ (C - L_rest) between
/// the patterns and the remaining matrix. So dA = `own_slope` dx + `by_contrast` dΔ.
#[derive(Clone, Copy, Debug)]
pub struct Share<A> {
    /// A: the zone's strain per strain of the composite.
    pub concentration: A,
    /// ∂A/∂x of this zone, at fixed Δ.
    pub own_slope: A,
    /// ∂A/∂Δ, at fixed x.
    pub by_contrast: A,
    /// ∂Δ/∂x of this zone.
    pub contrast_slope: A,
    /// L_a N: the stress of the particles within the zone, per strain of the patterns.
    pub particle_stress: A,
}

/// The composite at given moduli of its zones.
#[derive(Debug)]
pub struct Localization<A> {
    /// The coating of each family, and then any remaining matrix.
    pub zones: PerZone<Share<A>>,
    /// Q: the strain that all patterns have [A.2], per strain of the composite.
    pub patterns: A,
}

/// Hill's constraint tensor L* of an isotropic medium, and the map from dL to dL*.
#[inline]
fn constraint(Tensor([k, m]): Isotropic) -> (Isotropic, impl Fn(Isotropic) -> Isotropic) {
    let scale = 1.0 / (2.0 * k + 6.0 * m);
    let (bulk, shear) = (k * scale, m * scale);
    let by_bulk = 10.0 * shear * shear;
    let by_shear = 6.0 * bulk * bulk + 16.0 * bulk * shear + 24.0 * shear * shear;
    let change =
        move |Tensor([dk, dm]): Isotropic| Isotropic::new(2.0 * dm, by_bulk * dk + by_shear * dm);
    (Isotropic::new(2.0 * m, m * (3.0 * bulk + 4.0 * shear)), change)
}

impl<A: Algebra> Localization<A> {
    #[inline]
    pub fn empty() -> Self {
        Self { zones: PerZone::new(), patterns: Isotropic::IDENTITY.into() }
    }

    /// Solves the composite in which zone z has the shear modulus G exp(x_z).
    #[inline]
    pub fn solve(&mut self, microstructure: &Microstructure, matrix: Moduli, log_moduli: &[f64]) {
        let Microstructure { families, rest, .. } = microstructure;
        let zero = A::from(Isotropic::ZERO);
        let (mut stiffness, mut volume) = (zero, 0.0);
        self.zones.clear();
        // At first each share is that within its pattern, and `contrast_slope` is (1 - v_r) dC/dx.
        for (family, &x) in families.iter().zip(log_moduli) {
            let medium = Medium::new(matrix, x);
            let (own, own_slope) = medium.stiffness();
            let Pattern::<A> { coating, particle, coating_slope } = family.pattern(&medium);
            let particle_stress = particle.scaled_by(family.stiffness);
            stiffness = stiffness
                + particle_stress * family.fraction
                + coating.scaled_by(own * family.coating);
            volume += family.fraction + family.coating;
            let softening =
                coating_slope.scaled_by(own - family.stiffness) + coating.scaled_by(own_slope);
            self.zones.push(Share {
                concentration: coating,
                own_slope: coating_slope,
                by_contrast: coating * -rest,
                contrast_slope: softening * family.coating,
                particle_stress,
            });
        }
        if *rest > 0.0 {
            let medium = Medium::new(matrix, log_moduli[families.len()]);
            self.embed(stiffness * (1.0 / volume), volume, &medium, *rest);
        }
    }

    /// Embeds the remaining matrix as spheres in the mixture C of the patterns [A.2].
    #[inline]
    fn embed(&mut self, mixture: A, volume: f64, medium: &Medium, rest: f64) {
        let (own, own_slope) = medium.stiffness();
        // Only L* is made isotropic, which keeps the stiffness symmetric and positive.
        let (constraint, constraint_change) = constraint(mixture.isotropic());
        // H = L* + (1 - v_r) L_rest + v_r C.
        let compliance = (A::from(constraint + own * volume) + mixture * rest).inverse();
        let patterns = compliance * A::from(constraint + own);
        let remaining = compliance * (mixture + constraint.into());
        let contrast = remaining - patterns;
        let per_volume = compliance * (1.0 / volume);
        for zone in &mut self.zones {
            let constraint_slope = constraint_change(zone.contrast_slope.isotropic());
            zone.contrast_slope = per_volume
                * (zone.contrast_slope * patterns - contrast.scaled_by(constraint_slope));
            zone.concentration = zone.concentration * patterns;
            zone.own_slope = zone.own_slope * patterns;
        }
        self.zones.push(Share {
            concentration: remaining,
            own_slope: Isotropic::ZERO.into(),
            by_contrast: (Isotropic::IDENTITY * volume).into(),
            contrast_slope: compliance * remaining.scaled_by(own_slope * -1.0),
            particle_stress: Isotropic::ZERO.into(),
        });
        self.patterns = patterns;
    }
}
