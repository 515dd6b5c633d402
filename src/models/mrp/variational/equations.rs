//! Two linear phases and the constraint between them: one Mori-Tanaka step of the network.
//!
//! Over an increment each phase has σ = A Δε + b, and their strains differ by the jump
//! j = Δε_inner - Δε_outer = C* τ + j₀, with τ = σ_outer - σ_inner and the offset j₀ = -S* τ_old.
//! With λ = 0 this is the paper's [8, 10] and A.1 for a pattern, and its A.2 for the mixture.
//!
//! Phases are given by their stiffness and the constraint by its compliance, so that a void and a
//! rigid constraint are zeros.

use crate::models::mrp::algebra::{Algebra, Isotropic, Vector};

/// A value of each phase.
#[derive(Clone, Copy, Debug, Default)]
pub struct Phases<T> {
    pub inner: T,
    pub outer: T,
}

impl Phases<Vector> {
    /// τ, if these are stresses.
    #[inline]
    pub fn difference(&self) -> Vector {
        self.outer - self.inner
    }

    /// The mean by volume.
    #[inline]
    pub fn mean(&self, shares: Phases<f64>) -> Vector {
        shares.inner * self.inner + shares.outer * self.outer
    }
}

/// R = (I + λ L D)⁻¹. A phase of stiffness L with the dashpot D has A = L R and b = R σ_old.
#[inline]
pub fn relaxation(stiffness: Isotropic, multiplier: f64) -> Isotropic {
    Isotropic::new(1.0, 1.0 / (1.0 + multiplier * stiffness.0[1]))
}

/// A pair at given multipliers.
#[derive(Clone, Copy, Debug)]
pub struct Pair<A> {
    /// c and 1 - c.
    shares: Phases<f64>,
    pub stiffnesses: Phases<A>,
    /// C* = S* + λ M*.
    constraint: A,
    /// Ā = (1 - c) A_inner + c A_outer, with which the phases resist a jump: δτ = -Ā δj.
    pub resistance: A,
    /// (I + C* Ā)⁻¹: the jump per unit of j₀.
    jump_factor: A,
    /// The strain of each phase, per strain of the pair.
    pub concentrations: Phases<A>,
}

impl<A: Algebra> Pair<A> {
    /// The concentrations [8, 10], as (I + C* Ā)⁻¹ (I + C* A) with the A of the other phase.
    #[inline]
    pub fn new(shares: Phases<f64>, stiffnesses: Phases<A>, constraint: A) -> Self {
        let Phases { inner, outer } = stiffnesses;
        let identity = A::from(Isotropic::IDENTITY);
        let (by_inner, by_outer) = (identity + constraint * inner, identity + constraint * outer);
        let jump_factor = (by_inner * shares.outer + by_outer * shares.inner).inverse();
        Self {
            shares,
            stiffnesses,
            constraint,
            resistance: inner * shares.outer + outer * shares.inner,
            jump_factor,
            concentrations: Phases { inner: jump_factor * by_outer, outer: jump_factor * by_inner },
        }
    }

    /// The stress of each phase, per strain of the pair.
    #[inline]
    pub fn responses(&self) -> Phases<A> {
        Phases {
            inner: self.stiffnesses.inner * self.concentrations.inner,
            outer: self.stiffnesses.outer * self.concentrations.outer,
        }
    }

    /// The mean stress per strain of the pair: C_a of A.1.
    #[inline]
    pub fn stiffness(&self) -> A {
        let Phases { inner, outer } = self.responses();
        inner * self.shares.inner + outer * self.shares.outer
    }

    /// j = (I + C* Ā)⁻¹ (C* (b_outer - b_inner) + j₀), at no strain of the pair.
    #[inline]
    pub fn jump(&self, mismatch: &Vector, jump_offset: &Vector) -> Vector {
        self.jump_factor.apply(&(self.constraint.apply(mismatch) + jump_offset))
    }

    /// σ = A Δε + b of both phases at no strain of the pair, where their strains are (1 - c) j and -c j.
    #[inline]
    pub fn held(&self, offsets: Phases<Vector>, jump_offset: &Vector) -> Phases<Vector> {
        let jump = self.jump(&offsets.difference(), jump_offset);
        Phases {
            inner: offsets.inner + (self.stiffnesses.inner * self.shares.outer).apply(&jump),
            outer: offsets.outer - (self.stiffnesses.outer * self.shares.inner).apply(&jump),
        }
    }
}
