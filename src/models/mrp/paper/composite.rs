//! The composite's constants, and its elastic energy.

use crate::declare::Change;
use crate::models::mrp::algebra::{Algebra, Isotropic, Vector};
use crate::models::mrp::linear::{Elasticity, Localization, Microstructure};
use crate::models::mrp::scheme::{BuildInPlace, Constants};
use crate::models::mrp::zone::{MAX_ZONES, Zone};
use crate::numerics::{FlowLaw, Moduli};

/// A prepared composite.
pub struct Composite<'p, A> {
    pub microstructure: Microstructure<'p>,
    pub matrix: Moduli,
    pub hardening: FlowLaw<'p>,
    pub elasticity: Elasticity<A>,
}

#[inline(never)]
fn fill_elasticity<A: Algebra>(
    elasticity: &mut Elasticity<A>,
    microstructure: &Microstructure,
    matrix: Moduli,
) {
    let mut elastic = Localization::<A>::empty();
    elastic.solve(microstructure, matrix, &[0.0; MAX_ZONES]);
    elasticity.fill(microstructure, matrix, |z| {
        (elastic.zones[z].concentration, elastic.zones[z].particle_stress * elastic.patterns)
    });
}

impl<'p, A: Algebra> BuildInPlace<'p> for Composite<'p, A> {
    #[inline(always)]
    fn empty() -> Self {
        Self {
            microstructure: Microstructure::default(),
            matrix: Moduli { bulk: 0.0, shear: 0.0 },
            hardening: FlowLaw::NONE,
            elasticity: Elasticity::empty(),
        }
    }

    #[inline(never)]
    fn build(&mut self, &Constants { microstructure, matrix, hardening, .. }: &Constants<'_, 'p>) {
        self.microstructure.families.extend(microstructure.families.iter().copied());
        (self.microstructure.rest, self.matrix, self.hardening) =
            (microstructure.rest, matrix, hardening);
        fill_elasticity(&mut self.elasticity, microstructure, matrix);
    }
}

impl<A: Algebra> Composite<'_, A> {
    /// The composite keeps its elastic strain. The residual stresses follow the matrix's moduli,
    /// which keeps them in balance: these schemes have no springs of their own between the zones.
    pub fn change_moduli(&self, zones: &mut [Zone], change: &Change) {
        let Microstructure { families, rest, .. } = &self.microstructure;
        let mut microstructure =
            Microstructure { rest: *rest, passing: true, ..Default::default() };
        for (index, family) in (1..).zip(families) {
            microstructure.families.push(family.with_moduli(change.moduli(index)));
        }
        let (mut before, now) = (Elasticity::<A>::empty(), &self.elasticity);
        fill_elasticity(&mut before, &microstructure, change.moduli(0));
        let strain = before.compliance.apply(&before.mean_stress(zones));
        let stiffening = now.matrix_stiffness * before.matrix_compliance;
        for (zone, (old, new)) in zones.iter_mut().zip(before.regions.iter().zip(&now.regions)) {
            let (old, new) = (before.stresses(old, &strain), now.stresses(new, &strain));
            zone.stress = new.0 + stiffening.apply(&(zone.stress - old.0));
            zone.particle_stress = new.1 + stiffening.apply(&(zone.particle_stress - old.1));
        }
    }

    /// The energy that elastic unloading from `stress` would release, and that of the residual
    /// stresses which it would leave. Summing the zones' own would miss their fluctuations.
    #[inline]
    pub fn elastic_energy(&self, zones: &[Zone], stress: &Vector) -> f64 {
        let elasticity = &self.elasticity;
        let strain = elasticity.compliance.apply(stress);
        let work = |compliance: Isotropic, it: Vector| compliance.pair(&Isotropic::outer(&it, &it));
        let locked = zones.iter().zip(&elasticity.regions).map(|(zone, region)| {
            let (matrix, particle) = elasticity.stresses(region, &strain);
            region.volume * work(elasticity.matrix_compliance, zone.stress - matrix)
                + region.fraction
                    * work(region.particle_compliance, zone.particle_stress - particle)
        });
        0.5 * (stress.dot(&strain) + locked.sum::<f64>())
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::models::mrp::linear::Family;
    use crate::models::mrp::linear::shapes::Shape;
    use crate::numerics::Hardening;

    /// No packing gives these volumes, but they isolate step A.2, whose fractions are misprinted.
    #[test]
    fn bare_particles_give_the_mori_tanaka_moduli_with_the_phases_exchanged() {
        let (metal, ceramic) = (Moduli::from_young(75e3, 0.3), Moduli::from_young(400e3, 0.2));
        let families = [Family::new(0.3, 0.0, ceramic, Shape::Sphere, None)].into_iter().collect();
        let hardening = Hardening::Linear { initial: 75.0, slope: 0.0 }.into();
        let microstructure = &Microstructure { families, rest: 0.7, passing: false };
        let mut composite = Composite::<Isotropic>::empty();
        composite.build(&Constants { microstructure, matrix: metal, hardening, laws: &[] });
        let exact = ceramic.hashin_shtrikman([(0.3, ceramic), (0.7, metal)].into_iter());
        let [volumetric, deviatoric] = composite.elasticity.stiffness.0;
        assert_relative_eq!(volumetric, 3.0 * exact.bulk, max_relative = 1e-14);
        assert_relative_eq!(deviatoric, 2.0 * exact.shear, max_relative = 1e-14);
        assert_relative_eq!(volumetric, 3.0 * 96906.01, max_relative = 1e-6);
        assert_relative_eq!(deviatoric, 2.0 * 56531.28, max_relative = 1e-6);
    }
}
