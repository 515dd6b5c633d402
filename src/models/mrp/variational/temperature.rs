//! A change of temperature: the network at a fixed total strain, with all multipliers at zero.
//!
//! Each spring, the constraints too, keeps its elastic strain S_old σ_old, less its phase's thermal
//! strain. So it has the offset b = A (S_old σ_old - Δε_th), and the pairs are solved as in any increment.

use super::composite::Composite;
use super::constraint::{Constraint, pattern_stiffness, sphere_compliance};
use super::equations::{Pair, Phases};
use crate::declare::Change;
use crate::models::mrp::algebra::{Algebra, Isotropic, Symmetry, Vector};
use crate::models::mrp::frame::FRAC_1_SQRT_3;
use crate::models::mrp::linear::shapes::Medium;
use crate::models::mrp::zone::{PerFamily, Zone};

/// Moves `zones` from the moduli of `change` to those of `composite`.
#[inline(always)]
pub fn apply_temperature_change<A: Symmetry, const SIMPLE: bool>(
    composite: &Composite<A, SIMPLE>,
    zones: &mut [Zone],
    change: &Change,
) {
    let Composite { shares, constraint, elasticity, .. } = composite;
    // b of the matrix, which is phase 0, or of a family.
    let offset =
        |phase: usize, stiffness: Isotropic, old_compliance: Isotropic, stress: &Vector| {
            let mut strain = old_compliance.apply(stress);
            strain[0] -= change.swelling.get(phase).map_or(0.0, |it| it * (1.0 / FRAC_1_SQRT_3));
            stiffness.apply(&strain)
        };
    let medium = Medium::new(change.moduli(0), 0.0);
    let old_matrix = medium.stiffness().0.inverse();
    let matrix_offset =
        |stress: &Vector| offset(0, elasticity.matrix_stiffness, old_matrix, stress);

    let old = composite.outer_stresses(zones);
    let (mut old_mixture, mut mixture) = (Isotropic::ZERO, A::from(Isotropic::ZERO));
    let (mut mixture_offset, mut settled) = (Vector::zeros(), PerFamily::new());
    for (phase, (pattern, zone)) in (1..).zip(composite.patterns().iter().zip(&*zones)) {
        let family = pattern.family.with_moduli(change.moduli(phase));
        old_mixture = old_mixture + pattern_stiffness(&family, &medium) * pattern.weight;
        let spring =
            Constraint::<A::Own>::family_spring(&family, &medium, pattern.mirror.is_some());
        let jump_offset = spring.apply(&pattern.inward(&(zone.particle_stress - zone.stress)));
        let particles =
            offset(phase, pattern.stiffnesses.inner, family.compliance, &zone.particle_stress);
        let offsets = Phases {
            inner: pattern.inward(&particles),
            outer: pattern.inward(&matrix_offset(&zone.stress)),
        };
        let pair = pattern.elastic_pair();
        let held = pair.held(offsets, &jump_offset);
        mixture = mixture + pattern.oriented(pair.stiffness()) * pattern.weight;
        mixture_offset += pattern.weight * pattern.outward(&held.mean(pattern.shares));
        settled.push((pair.responses(), held));
    }

    let stiffnesses = Phases { inner: elasticity.matrix_stiffness.into(), outer: mixture };
    let whole = Pair::new(*shares, stiffnesses, constraint.spring.into());
    let rest_offset = matrix_offset(&old.inner);
    let jump_offset = -sphere_compliance(old_mixture).apply(&old.difference());
    let jump = whole.jump(&(mixture_offset - rest_offset), &jump_offset);
    let patterns = composite.patterns().iter().zip(&settled);
    for (zone, (pattern, (responses, held))) in zones.iter_mut().zip(patterns) {
        let strain = pattern.inward(&(-shares.inner * jump));
        zone.particle_stress = pattern.outward(&(held.inner + responses.inner.apply(&strain)));
        zone.stress = pattern.outward(&(held.outer + responses.outer.apply(&strain)));
    }
    if let Some(rest) = zones.get_mut(settled.len()) {
        rest.stress = rest_offset + elasticity.matrix_stiffness.apply(&(shares.outer * jump));
    }
}
