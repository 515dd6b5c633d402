//! One family's particles in their coating, as a pair with dashpots.
//!
//! Vectors are in the pattern's own coordinates, except in a [`Zone`].

use super::constraint::Constraint;
use super::equations::{Pair, Phases, relaxation};
use crate::models::mrp::algebra::{Algebra, Isotropic, Symmetry, Vector, deviator, dot};
use crate::models::mrp::linear::Family;
use crate::models::mrp::zone::Zone;
use crate::numerics::FlowLaw;

/// The constants of a pattern. Its inner phase is the particles.
pub struct Pattern<'p, A: Symmetry> {
    /// f_a and v_a, of the whole composite.
    pub volumes: Phases<f64>,
    /// c and 1 - c.
    pub shares: Phases<f64>,
    /// w_a: its share of the mixture of all patterns.
    pub weight: f64,
    /// β_a: its coating's share in the dashpot between the mixture and the remaining matrix.
    pub dashpot_share: f64,
    /// L_a and L.
    pub stiffnesses: Phases<Isotropic>,
    pub compliances: Phases<Isotropic>,
    pub constraint: Constraint<A::Own>,
    /// The law of particles that can yield.
    pub hardening: Option<FlowLaw<'p>>,
    pub family: Family<'p>,
    /// The map between its axes and its own coordinates, for flat particles. It is its own inverse.
    pub mirror: Option<A::Own>,
}

/// The rates of flow per multiplier, at some stresses: D σ of each phase, and M* τ.
#[derive(Clone, Copy, Debug)]
pub struct Flows {
    phases: Phases<Vector>,
    constraint: Vector,
}

impl<A: Symmetry> Pattern<'_, A> {
    #[inline]
    fn mirror(&self) -> Option<A::Own> {
        self.mirror.filter(|_| A::DIMENSION > Isotropic::DIMENSION)
    }

    #[inline]
    fn mirrored(&self, vector: Vector) -> Vector {
        if let Some(mirror) = self.mirror() { mirror.apply(&vector) } else { vector }
    }

    #[inline]
    fn mirrored_tensor(&self, tensor: A::Own) -> A::Own {
        if let Some(mirror) = self.mirror() { mirror * tensor * mirror } else { tensor }
    }

    /// One of the composite's vectors in our coordinates.
    #[inline]
    pub fn inward(&self, vector: &Vector) -> Vector {
        self.mirrored(A::inward(vector, &self.family.turn))
    }

    #[inline]
    pub fn outward(&self, vector: &Vector) -> Vector {
        A::outward(&self.mirrored(*vector), &self.family.turn)
    }

    /// One of our tensors in the composite's coordinates.
    #[inline]
    pub fn oriented(&self, tensor: A::Own) -> A {
        A::from_own(&self.mirrored_tensor(tensor), &self.family.turn)
    }

    #[inline]
    pub fn stresses(&self, zone: &Zone) -> Phases<Vector> {
        Phases { inner: self.inward(&zone.particle_stress), outer: self.inward(&zone.stress) }
    }

    /// The pair while no dashpot moves.
    #[inline]
    pub fn elastic_pair(&self) -> Pair<A::Own> {
        let Phases { inner, outer } = self.stiffnesses;
        let [inner, outer] = [inner, outer].map(|it| self.mirrored_tensor(it.into()));
        Pair::new(self.shares, Phases { inner, outer }, self.constraint.spring)
    }

    /// The pair at these multipliers, and its stresses at the end of an increment without strain.
    #[inline]
    pub fn relaxed(&self, multipliers: Phases<f64>, old: &Zone) -> (Pair<A::Own>, Phases<Vector>) {
        let inner = relaxation(self.stiffnesses.inner, multipliers.inner);
        let outer = relaxation(self.stiffnesses.outer, multipliers.outer);
        let stiffnesses = Phases {
            inner: self.mirrored_tensor((self.stiffnesses.inner * inner).into()),
            outer: self.mirrored_tensor((self.stiffnesses.outer * outer).into()),
        };
        let pair =
            Pair::new(self.shares, stiffnesses, self.constraint.compliance(multipliers.outer));
        let offsets = Phases {
            inner: self.inward(&inner.apply(&old.particle_stress)),
            outer: self.inward(&outer.apply(&old.stress)),
        };
        let jump_offset =
            self.constraint.spring.apply(&self.inward(&(old.particle_stress - old.stress)));
        (pair, pair.held(offsets, &jump_offset))
    }

    #[inline(always)]
    pub fn flows(&self, stresses: &Phases<Vector>) -> Flows {
        let deviator = |stress| self.mirrored(deviator(self.mirrored(stress)));
        Flows {
            phases: Phases { inner: deviator(stresses.inner), outer: deviator(stresses.outer) },
            constraint: self.constraint.dashpot.apply(&stresses.difference()),
        }
    }

    /// The work of some stresses on the flows of each zone. For the stresses that give those flows
    /// it is f_a q_p, and v_a q_a as far as it arises within the pattern.
    #[inline(always)]
    pub fn work(&self, flows: &Flows, stresses: &Phases<Vector>) -> Phases<f64> {
        let constraint = self.shares.inner * dot(&flows.constraint, &stresses.difference());
        Phases {
            inner: self.volumes.inner * dot(&flows.phases.inner, &stresses.inner),
            outer: self.volumes.outer * (dot(&flows.phases.outer, &stresses.outer) + constraint),
        }
    }

    /// Twice the energy of its springs, per volume of the composite.
    #[inline(always)]
    pub fn stored(&self, zone: &Zone) -> f64 {
        let difference = self.inward(&(zone.stress - zone.particle_stress));
        let constraint = self.shares.inner * self.constraint.spring.square(&difference);
        self.volumes.inner * self.compliances.inner.square(&zone.particle_stress)
            + self.volumes.outer * (self.compliances.outer.square(&zone.stress) + constraint)
    }
}

impl Flows {
    /// ∂σ/∂λ_a of both phases, at a fixed strain of the pattern.
    #[inline]
    pub fn coating_slopes<A: Algebra>(&self, pair: &Pair<A>) -> Phases<Vector> {
        let outer = (pair.stiffnesses.outer * -1.0).apply(&self.phases.outer);
        pair.held(Phases { inner: Vector::zeros(), outer }, &self.constraint)
    }

    /// ∂σ/∂λ_p, likewise.
    #[inline]
    pub fn particle_slopes<A: Algebra>(&self, pair: &Pair<A>) -> Phases<Vector> {
        let inner = (pair.stiffnesses.inner * -1.0).apply(&self.phases.inner);
        pair.held(Phases { inner, outer: Vector::zeros() }, &Vector::zeros())
    }
}
