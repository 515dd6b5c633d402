//! The constants of the network, and what follows from its stresses alone.

use super::constraint::{Constraint, media, pattern_stiffness};
use super::equations::{Pair, Phases};
use super::modes::{Mode, modes};
use super::pattern::Pattern;
use crate::models::mrp::algebra::{Algebra, Isotropic, Symmetry, Vector};
use crate::models::mrp::linear::{Elasticity, Microstructure};
use crate::models::mrp::scheme::{BuildInPlace, Constants};
use crate::models::mrp::zone::{PerFamily, Zone};
use crate::numerics::{FlowLaw, Moduli};

/// A prepared composite: a pair of the remaining matrix, inside, and the mixture of all patterns.
pub struct Composite<'p, A: Symmetry, const SIMPLE: bool = false> {
    patterns: PerFamily<Pattern<'p, A>>,
    /// v_r and 1 - v_r.
    pub shares: Phases<f64>,
    pub constraint: Constraint<Isotropic>,
    pub hardening: FlowLaw<'p>,
    pub elasticity: Elasticity<A>,
    /// The same network in its modes, if it is simple and serves many increments.
    pub modes: Option<[Mode; 3]>,
}

impl<'p, A: Symmetry, const SIMPLE: bool> BuildInPlace<'p> for Composite<'p, A, SIMPLE> {
    // Inlined, it would be built elsewhere and copied.
    #[inline(never)]
    fn empty() -> Self {
        Self {
            shares: Phases::default(),
            constraint: Constraint { spring: Isotropic::ZERO, dashpot: Isotropic::ZERO },
            hardening: FlowLaw::NONE,
            elasticity: Elasticity::empty(),
            modes: None,
            patterns: PerFamily::new(),
        }
    }

    #[inline(never)]
    fn build(
        &mut self,
        &Constants { microstructure, matrix, hardening, laws }: &Constants<'_, 'p>,
    ) {
        let Microstructure { families, rest, .. } = microstructure;
        let volume: f64 = families.iter().map(|it| it.fraction + it.coating).sum();
        let (media, matrix_stiffness) = (media(matrix), Isotropic::stiffness(matrix));
        let mut mixtures = [Isotropic::ZERO; 2];
        let patterns = &mut self.patterns;
        for (family, &law) in families.iter().zip(laws) {
            let weight = (family.fraction + family.coating) / volume;
            let [stiff, soft] = media.map(|it| pattern_stiffness(family, &it) * weight);
            mixtures = [mixtures[0] + stiff, mixtures[1] + soft];
            let (constraint, mirror) = Constraint::of_family(family, matrix);
            patterns.push(Pattern {
                volumes: Phases { inner: family.fraction, outer: family.coating },
                shares: Phases { inner: family.shares.0, outer: family.shares.1 },
                weight,
                dashpot_share: soft.0[1],
                stiffnesses: Phases { inner: family.stiffness, outer: matrix_stiffness },
                compliances: Phases { inner: family.compliance, outer: matrix_stiffness.inverse() },
                constraint,
                hardening: law,
                family: *family,
                mirror,
            });
        }
        patterns.iter_mut().for_each(|pattern| pattern.dashpot_share /= mixtures[1].0[1]);
        let shares = Phases { inner: *rest, outer: volume };
        let constraint = Constraint::of_mixture(mixtures, matrix);
        fill_elasticity(
            &mut self.elasticity,
            microstructure,
            matrix,
            patterns,
            shares,
            constraint.spring,
        );
        if SIMPLE && !microstructure.passing {
            self.modes = Some(modes(&patterns[0], shares, &constraint));
        }
        (self.shares, self.constraint, self.hardening) = (shares, constraint, hardening);
    }
}

impl<'p, A: Symmetry, const SIMPLE: bool> Composite<'p, A, SIMPLE> {
    /// v_r (1 - v_r): the volume that the constraint on the remaining matrix counts for.
    #[inline(always)]
    pub fn contact(&self) -> f64 {
        self.shares.inner * self.shares.outer
    }

    #[inline(always)]
    pub fn patterns(&self) -> &[Pattern<'p, A>] {
        if SIMPLE { &self.patterns[..1] } else { &self.patterns }
    }

    /// The law of a pattern's particles, if they can yield.
    #[inline(always)]
    pub fn particle_law<'a>(pattern: &'a Pattern<A>) -> Option<&'a FlowLaw<'a>> {
        pattern.hardening.as_ref().filter(|_| !SIMPLE)
    }

    /// σ_r and Σ_c. Where no matrix remains, σ_r is zero and counts for nothing.
    #[inline(always)]
    pub fn outer_stresses(&self, zones: &[Zone]) -> Phases<Vector> {
        let mixture = self.patterns().iter().zip(zones).fold(Vector::zeros(), |sum, (it, zone)| {
            sum + it.weight
                * Phases { inner: zone.particle_stress, outer: zone.stress }.mean(it.shares)
        });
        let rest = zones.get(self.patterns().len()).map_or(Vector::zeros(), |zone| zone.stress);
        Phases { inner: rest, outer: mixture }
    }

    /// The energy of all springs, from the zones and their [`Self::outer_stresses`].
    #[inline(always)]
    pub fn elastic_energy(&self, zones: &[Zone], outer: &Phases<Vector>) -> f64 {
        let mut within = 0.0;
        for (pattern, zone) in self.patterns().iter().zip(zones) {
            within += pattern.stored(zone);
        }
        0.5 * (within
            + self.shares.inner * self.elasticity.matrix_compliance.square(&outer.inner)
            + self.contact() * self.constraint.spring.square(&outer.difference()))
    }
}

/// The network while no dashpot moves. It is the linear scheme, except where a fitted shape has
/// taken the constraint of a sphere.
#[inline(never)]
fn fill_elasticity<A: Symmetry>(
    elasticity: &mut Elasticity<A>,
    microstructure: &Microstructure,
    matrix: Moduli,
    patterns: &[Pattern<A>],
    shares: Phases<f64>,
    constraint: Isotropic,
) {
    let pair = Pattern::<A>::elastic_pair;
    let mixture = patterns.iter().fold(A::from(Isotropic::ZERO), |sum, it| {
        sum + it.oriented(pair(it).stiffness()) * it.weight
    });
    let stiffnesses = Phases { inner: Isotropic::stiffness(matrix).into(), outer: mixture };
    let whole = Pair::new(shares, stiffnesses, constraint.into()).concentrations;
    elasticity.fill(microstructure, matrix, |z| match patterns.get(z) {
        Some(it) => (
            it.oriented(pair(it).concentrations.outer) * whole.outer,
            it.oriented(pair(it).responses().inner) * whole.outer,
        ),
        None => (whole.inner, Isotropic::ZERO.into()),
    });
}
