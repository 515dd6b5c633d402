//! How the composite shares an elastic strain, and what stress its zones add up to.

use super::family::Family;
use super::microstructure::Microstructure;
use crate::models::mrp::algebra::{Algebra, Isotropic, Vector};
use crate::models::mrp::frame::{self, Frame};
use crate::models::mrp::zone::{PerZone, Zone};
use crate::numerics::{Moduli, Tangent};

/// A zone of the matrix with the particles that it coats, while all is elastic.
#[derive(Clone, Copy, Debug)]
pub struct Region<A> {
    /// v_z, of the whole composite.
    pub volume: f64,
    /// f_a. The remaining matrix has no particles.
    pub fraction: f64,
    /// L_a: the particles' stiffness.
    pub particle_stiffness: Isotropic,
    pub particle_compliance: Isotropic,
    /// The strain of the zone, per strain of the composite.
    pub concentration: A,
    /// The stress of the particles, per strain of the composite.
    particle_stress: A,
}

/// The elastic composite.
pub struct Elasticity<A> {
    /// The coating of each family, and then any remaining matrix.
    pub regions: PerZone<Region<A>>,
    /// L(K, G).
    pub matrix_stiffness: Isotropic,
    pub matrix_compliance: Isotropic,
    /// The part of `stiffness` that the particles bear.
    pub particle_stiffness: A,
    /// The effective elastic stiffness [A.5].
    pub stiffness: A,
    pub compliance: A,
    /// `stiffness` in the host's axes, before the material turns.
    pub unturned_tangent: Tangent,
}

impl<A: Algebra> Elasticity<A> {
    /// One without zones, for [`Self::fill`].
    #[inline(always)]
    pub fn empty() -> Self {
        let zero = A::from(Isotropic::ZERO);
        Self {
            regions: PerZone::new(),
            matrix_stiffness: Isotropic::ZERO,
            matrix_compliance: Isotropic::ZERO,
            particle_stiffness: zero,
            stiffness: zero,
            compliance: zero,
            unturned_tangent: Tangent::ZERO,
        }
    }

    /// `shares(z)` gives the strain of zone z and the stress of its particles, per strain of the
    /// composite.
    #[inline(always)]
    pub fn fill(
        &mut self,
        microstructure: &Microstructure,
        matrix: Moduli,
        shares: impl Fn(usize) -> (A, A),
    ) {
        let Microstructure { families, rest, passing } = microstructure;
        for z in 0..families.len() + usize::from(*rest > 0.0) {
            let (family, (concentration, particle_stress)) = (families.get(z), shares(z));
            let fraction = family.map_or(0.0, |it: &Family| it.fraction);
            self.particle_stiffness = self.particle_stiffness + particle_stress * fraction;
            self.regions.push(Region {
                volume: family.map_or(*rest, |it| it.coating),
                fraction,
                particle_stiffness: family.map_or(Isotropic::ZERO, |it| it.stiffness),
                particle_compliance: family.map_or(Isotropic::ZERO, |it| it.compliance),
                concentration,
                particle_stress,
            });
        }
        let matrix_stiffness = Isotropic::stiffness(matrix);
        let stiffness = self.regions.iter().fold(self.particle_stiffness, |sum, region| {
            sum + region.concentration.scaled_by(matrix_stiffness * region.volume)
        });
        (self.matrix_stiffness, self.matrix_compliance) =
            (matrix_stiffness, matrix_stiffness.inverse());
        (self.stiffness, self.compliance) = (stiffness, stiffness.inverse());
        let turn = microstructure.common_axes().as_ref().and_then(frame::turn_unless_same);
        let frame = Frame { turn: turn.as_ref() };
        self.unturned_tangent =
            if *passing { frame.stiffness(&stiffness) } else { frame.tangent(&stiffness.matrix()) };
    }

    /// The stresses of a zone and of its particles under an elastic strain of the composite.
    #[inline(always)]
    pub fn stresses(&self, region: &Region<A>, strain: &Vector) -> (Vector, Vector) {
        let zone = region.concentration.scaled_by(self.matrix_stiffness);
        (zone.apply(strain), region.particle_stress.apply(strain))
    }

    /// Strains the composite elastically.
    #[inline(always)]
    pub fn strain(&self, zones: &mut [Zone], strain: &Vector) {
        let regions = &self.regions[..zones.len()];
        for (zone, region) in zones.iter_mut().zip(regions) {
            let (matrix, particle) = self.stresses(region, strain);
            zone.stress += matrix;
            zone.particle_stress += particle;
        }
    }

    /// The stress of the composite [A.5].
    #[inline(always)]
    pub fn mean_stress(&self, zones: &[Zone]) -> Vector {
        zones.iter().zip(&self.regions[..zones.len()]).fold(
            Vector::zeros(),
            |sum, (zone, region)| {
                sum + region.volume * zone.stress + region.fraction * zone.particle_stress
            },
        )
    }
}
