//! Yield and flow of the matrix over one increment, by backward Euler.
//!
//! ```text
//! yield   N = √(1.5 <ξ, ξ>) ≤ Y(p)                  [44, 83]
//! flow    Δq = λ ξ,   λ = 1.5 Δp/Y(p + Δp)          [37, 43]
//! ```
//!
//! The flow lowers the driving force from its elastic trial ξ* to ξ = ξ* - A Δq, so ξ = S ξ* with
//! S = (I + λA)⁻¹. S and A commute and are self-adjoint, so every norm of ξ follows from the products
//! ξ*_i : ξ*_j, and an evaluation handles no tensor.

use super::composite::Composite;
use super::fields::{Field, Operator};
use super::plane_stress::Thickness;
use crate::numerics::hardening::{Curve, Flow};
use crate::numerics::plane_stress;

/// The elastic trial.
#[derive(Clone, Copy, Debug)]
pub struct Trial<'a> {
    /// ξ*.
    force: &'a Field,
    /// The products ξ*_i : ξ*_j.
    pub gram: Operator,
    /// <ξ*, ξ*>.
    pub square: f64,
    /// N* = √(1.5 <ξ*, ξ*>).
    pub norm: f64,
}

/// What is fixed during a plastic increment.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    pub composite: &'a Composite,
    /// Y, from the p at the start.
    curve: &'a Curve<'a>,
    pub trial: &'a Trial<'a>,
    /// The products (A ξ*)_i : ξ*_j.
    pub interaction_gram: Operator,
    pub is_plane_stress: bool,
}

/// The end of the increment for one value of Δp.
#[derive(Clone, Copy, Debug)]
pub struct Iterate {
    /// Δp.
    pub dp: f64,
    /// Y and H = dY/dp, at p + Δp.
    pub flow: Flow,
    /// λ.
    pub lambda: f64,
    /// dλ/dΔp = (1.5 - λH)/Y.
    pub lambda_slope: f64,
    /// S.
    pub resolvent: Operator,
    pub thickness: Thickness,
    /// N.
    norm: f64,
    /// J = <Sξ, Aξ> = -½ ∂<ξ, ξ>/∂λ, at a fixed strain.
    pub decay: f64,
}

impl<'a> Trial<'a> {
    /// The norm of the yield condition [44, 83], for the driving force ξ*.
    #[inline(always)]
    pub fn new(Composite { weights, .. }: &Composite, force: &'a Field) -> Self {
        let gram = force.gram();
        let square =
            weights.deviatoric.dot(&gram.deviatoric.diagonal()) + weights.radial * gram.radial;
        Self { force, gram, square, norm: (1.5 * square).sqrt() }
    }
}

impl<'a> Step<'a> {
    #[inline(always)]
    pub fn new(
        composite: &'a Composite,
        curve: &'a Curve,
        trial: &'a Trial,
        is_plane_stress: bool,
    ) -> Self {
        let interaction_gram = composite.interaction.after(&trial.gram);
        Self { composite, curve, trial, interaction_gram, is_plane_stress }
    }

    /// The strain 33 that flow adds at λ, so that [74] has no stress 33. A solid has none.
    #[inline(always)]
    pub fn thickness(&self, lambda: f64, resolvent: &Operator) -> Thickness {
        let Trial { force, gram, .. } = self.trial;
        if self.is_plane_stress {
            Thickness::new(self.composite, force, gram, lambda, resolvent)
        } else {
            Thickness { strain: 0.0, gram: *gram, decay_loss: 0.0 }
        }
    }

    /// λ of the flow rule [37, 43], and the norm N of the driving force that it leaves [44].
    #[inline(always)]
    pub fn evaluate(&self, dp: f64) -> Iterate {
        let Composite { weights, interaction, .. } = self.composite;
        let flow = self.curve.after(dp);
        let lambda = 1.5 * dp / flow.stress;
        let lambda_slope = (1.5 - lambda * flow.slope) / flow.stress;
        let resolvent = self.composite.resolvent(lambda);
        let thickness = self.thickness(lambda, &resolvent);
        let squared = resolvent.after(&resolvent);
        let norm = (1.5 * weights.inner(&squared, &thickness.gram)).sqrt();
        let interaction_gram = if self.is_plane_stress {
            interaction.after(&thickness.gram)
        } else {
            self.interaction_gram
        };
        let decay = weights.inner(&squared.after(&resolvent), &interaction_gram);
        Iterate { dp, flow, lambda, lambda_slope, resolvent, thickness, norm, decay }
    }

    /// ξ = S ξ*, which solves the flow rule [37, 43].
    #[inline(always)]
    pub fn driving_force(&self, Iterate { resolvent, thickness, .. }: &Iterate) -> Field {
        if self.is_plane_stress {
            let strain = (thickness.strain * plane_stress::NORMAL).into();
            resolvent.apply(&self.composite.driven(self.trial.force, strain))
        } else {
            resolvent.apply(self.trial.force)
        }
    }
}

impl Iterate {
    /// r = Y/N - 1, which is 0 on the yield surface [44, 83].
    #[inline(always)]
    pub fn residual(&self) -> f64 {
        self.flow.stress / self.norm - 1.0
    }

    /// dr/dΔp = (H + 1.5 λ' J Y/N²)/N, the derivative of [44] along [37].
    #[inline(always)]
    pub fn residual_slope(&self) -> f64 {
        let Self { flow, lambda_slope, norm, .. } = *self;
        let decay = self.decay - self.thickness.decay_loss;
        (flow.slope + 1.5 * lambda_slope * decay * flow.stress / (norm * norm)) / norm
    }
}
