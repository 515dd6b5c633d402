//! One family's particles in their coating, as a pair with dashpots. Vectors are in its own axes.

use super::constraint::Constraint;
use super::pair::{Pair, Phases, Relaxation};
use crate::models::mrp::algebra::{Algebra, Isotropic, Matrix, Vector, deviator};
use crate::numerics::Hardening;

/// The constants of a pattern. Its inner phase is the particles.
#[derive(Clone, Debug)]
pub struct Pattern<'p, A> {
    /// f_a and v_a, of the whole composite.
    pub volumes: Phases<f64>,
    /// c and 1 - c.
    pub shares: Phases<f64>,
    /// w_a: its share of the mixture of all patterns.
    pub weight: f64,
    /// β_a: its coating's share in the dashpot between the mixture and the remaining matrix.
    pub grip: f64,
    /// L_a and L.
    pub stiffnesses: Phases<Isotropic>,
    pub compliances: Phases<Isotropic>,
    pub constraint: Constraint<A>,
    /// The law of particles that can yield.
    pub hardening: Option<Hardening<'p>>,
    /// The map from its axes to the composite's.
    pub turn: Matrix,
}

/// The rates of flow per multiplier, at some stresses: D σ of each phase, and M* τ.
#[derive(Clone, Copy, Debug)]
pub struct Flows {
    phases: Phases<Vector>,
    constraint: Vector,
}

impl<A: Algebra> Pattern<'_, A> {
    /// The pair at these multipliers, and its stresses at no strain.
    #[inline(always)]
    pub fn relaxed(
        &self,
        multipliers: Phases<f64>,
        old: &Phases<Vector>,
    ) -> (Pair<A>, Phases<Vector>) {
        let inner = Relaxation::new(self.stiffnesses.inner, multipliers.inner);
        let outer = Relaxation::new(self.stiffnesses.outer, multipliers.outer);
        let stiffnesses = Phases {
            inner: inner.stiffness(self.stiffnesses.inner).into(),
            outer: outer.stiffness(self.stiffnesses.outer).into(),
        };
        let pair =
            Pair::new(self.shares, stiffnesses, self.constraint.compliance(multipliers.outer));
        let offsets = Phases { inner: inner.stress(&old.inner), outer: outer.stress(&old.outer) };
        let held = pair.held(offsets, &-self.constraint.spring.apply(&old.difference()));
        (pair, held)
    }

    #[inline(always)]
    pub fn flows(&self, stresses: &Phases<Vector>) -> Flows {
        Flows {
            phases: Phases { inner: deviator(stresses.inner), outer: deviator(stresses.outer) },
            constraint: self.constraint.dashpot.apply(&stresses.difference()),
        }
    }

    /// The work of some stresses on the flows of each zone. For the stresses that give those flows
    /// it is f_a q_p, and v_a q_a as far as it arises within the pattern.
    #[inline(always)]
    pub fn work(&self, flows: &Flows, stresses: &Phases<Vector>) -> Phases<f64> {
        let constraint = self.shares.inner * flows.constraint.dot(&stresses.difference());
        Phases {
            inner: self.volumes.inner * flows.phases.inner.dot(&stresses.inner),
            outer: self.volumes.outer * (flows.phases.outer.dot(&stresses.outer) + constraint),
        }
    }

    /// ∂σ/∂λ_a of both phases, at a fixed strain of the pattern.
    #[inline(always)]
    pub fn coating_slopes(pair: &Pair<A>, flows: &Flows) -> Phases<Vector> {
        let outer = -pair.stiffnesses.outer.apply(&flows.phases.outer);
        pair.held(Phases { inner: Vector::zeros(), outer }, &flows.constraint)
    }

    /// ∂σ/∂λ_p, likewise.
    #[inline(always)]
    pub fn particle_slopes(pair: &Pair<A>, flows: &Flows) -> Phases<Vector> {
        let inner = -pair.stiffnesses.inner.apply(&flows.phases.inner);
        pair.held(Phases { inner, outer: Vector::zeros() }, &Vector::zeros())
    }

    /// Twice the energy of its springs, per volume of the composite.
    #[inline(always)]
    pub fn stored(&self, stresses: &Phases<Vector>) -> f64 {
        let constraint = self.shares.inner * self.constraint.spring.square(&stresses.difference());
        self.volumes.inner * self.compliances.inner.square(&stresses.inner)
            + self.volumes.outer * (self.compliances.outer.square(&stresses.outer) + constraint)
    }
}
