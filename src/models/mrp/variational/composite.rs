//! The constants of the network, and what follows from its stresses alone.

use super::constraint::{Constraint, media, pattern_stiffness};
use super::pair::{Pair, Phases};
use super::pattern::Pattern;
use crate::models::mrp::algebra::{Algebra, Isotropic, Symmetry, Vector};
use crate::models::mrp::linear::{Elasticity, Microstructure};
use crate::models::mrp::zone::{PerFamily, Zone};
use crate::numerics::{Hardening, Moduli};

/// A prepared composite: a pair of the remaining matrix, inside, and the mixture of all patterns.
pub struct Composite<'p, A: Symmetry> {
    pub patterns: PerFamily<Pattern<'p, A::Own>>,
    /// v_r and 1 - v_r.
    pub shares: Phases<f64>,
    pub constraint: Constraint<Isotropic>,
    pub hardening: Hardening<'p>,
    pub elasticity: Elasticity<A>,
}

impl<'p, A: Symmetry> Composite<'p, A> {
    /// `laws` holds the hardening of each family that can yield.
    #[inline(always)]
    pub fn new(
        microstructure: &Microstructure<'p>,
        matrix: Moduli,
        hardening: Hardening<'p>,
        laws: &[Option<Hardening<'p>>],
    ) -> Self {
        let Microstructure { families, rest } = microstructure;
        let volume: f64 = families.iter().map(|it| it.fraction + it.coating).sum();
        let (media, matrix_stiffness) = (media(matrix), Isotropic::stiffness(matrix));
        let mut mixtures = [Isotropic::ZERO; 2];
        let mut patterns = PerFamily::<Pattern<A::Own>>::new();
        for (family, &law) in families.iter().zip(laws) {
            let weight = (family.fraction + family.coating) / volume;
            let [stiff, soft] = media.map(|it| pattern_stiffness(family, &it) * weight);
            mixtures = [mixtures[0] + stiff, mixtures[1] + soft];
            patterns.push(Pattern {
                volumes: Phases { inner: family.fraction, outer: family.coating },
                shares: Phases { inner: family.shares.0, outer: family.shares.1 },
                weight,
                grip: soft.0[1],
                stiffnesses: Phases { inner: family.stiffness, outer: matrix_stiffness },
                compliances: Phases { inner: family.compliance, outer: matrix_stiffness.inverse() },
                constraint: Constraint::of_family(family, matrix),
                hardening: law,
                turn: family.turn,
            });
        }
        patterns.iter_mut().for_each(|pattern| pattern.grip /= mixtures[1].0[1]);
        let shares = Phases { inner: *rest, outer: volume };
        let constraint = Constraint::of_mixture(mixtures, matrix);
        let elasticity = elasticity(microstructure, matrix, &patterns, shares, constraint.spring);
        Self { patterns, shares, constraint, hardening, elasticity }
    }

    /// v_r (1 - v_r): the volume that the constraint on the remaining matrix counts for.
    #[inline(always)]
    pub fn contact(&self) -> f64 {
        self.shares.inner * self.shares.outer
    }

    /// The stresses of a family's pattern, in its own axes.
    #[inline(always)]
    pub fn own_stresses(pattern: &Pattern<A::Own>, zone: &Zone) -> Phases<Vector> {
        Phases {
            inner: A::inward(&zone.particle_stress, &pattern.turn),
            outer: A::inward(&zone.stress, &pattern.turn),
        }
    }

    /// σ_r and Σ_c. Where no matrix remains, σ_r is zero and counts for nothing.
    #[inline(always)]
    pub fn outer_stresses(&self, zones: &[Zone]) -> Phases<Vector> {
        let mixture = self.patterns.iter().zip(zones).fold(Vector::zeros(), |sum, (it, zone)| {
            sum + it.weight
                * Phases { inner: zone.particle_stress, outer: zone.stress }.mean(it.shares)
        });
        let rest = zones.get(self.patterns.len()).map_or(Vector::zeros(), |zone| zone.stress);
        Phases { inner: rest, outer: mixture }
    }

    /// The energy of all springs, from the zones and their [`Self::outer_stresses`].
    #[inline(always)]
    pub fn elastic_energy(&self, zones: &[Zone], outer: &Phases<Vector>) -> f64 {
        let patterns = self.patterns.iter().zip(zones);
        let within: f64 = patterns.map(|(it, zone)| it.stored(&Self::own_stresses(it, zone))).sum();
        0.5 * (within
            + self.shares.inner * self.elasticity.matrix_compliance.square(&outer.inner)
            + self.contact() * self.constraint.spring.square(&outer.difference()))
    }
}

/// The network while no dashpot moves. It is the linear scheme, except where a fitted shape has
/// taken the constraint of a sphere.
#[inline(never)]
fn elasticity<A: Symmetry>(
    microstructure: &Microstructure,
    matrix: Moduli,
    patterns: &[Pattern<A::Own>],
    shares: Phases<f64>,
    constraint: Isotropic,
) -> Elasticity<A> {
    let pair = |it: &Pattern<A::Own>| it.relaxed(Phases::default(), &Phases::default()).0;
    let mixture = patterns.iter().fold(A::from(Isotropic::ZERO), |sum, it| {
        sum + A::from_own(&pair(it).stiffness(), &it.turn) * it.weight
    });
    let stiffnesses = Phases { inner: Isotropic::stiffness(matrix).into(), outer: mixture };
    let whole = Pair::new(shares, stiffnesses, constraint.into()).concentrations;
    Elasticity::new(microstructure, matrix, |z| match patterns.get(z) {
        Some(it) => (
            A::from_own(&pair(it).concentrations.outer, &it.turn) * whole.outer,
            A::from_own(&pair(it).responses().inner, &it.turn) * whole.outer,
        ),
        None => (whole.inner, Isotropic::ZERO.into()),
    })
}
