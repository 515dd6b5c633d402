//! The consistent tangent of a viscous increment, which is not symmetric.

use super::equations::{BY_MEAN, BY_RESOLVED, Cause, Effect, Flow, NO_CAUSE, Step};
use crate::numerics::{Moduli, Sym, Tangent};

/// The equations, linearized at their root.
pub struct Linearized<'a> {
    pub step: &'a Step<'a>,
    pub flow: &'a Flow,
    /// N.
    pub normal: Sym,
    pub by_compliance: &'a Effect,
    /// One over dF/dt.
    pub per_slope: f64,
}

impl Linearized<'_> {
    /// The change of one quantity, with t moving to keep F = 0.
    #[inline(always)]
    fn total(&self, direct: &Effect, quantity: impl Fn(&Effect) -> f64) -> f64 {
        quantity(direct) - quantity(self.by_compliance) * direct.residual * self.per_slope
    }

    /// The direct effect of a unit of the bound r on y, which acts through ω alone.
    #[inline]
    fn by_strain_bound(&self) -> Option<Effect> {
        self.step.implicit_share.map(|implicit_share| {
            self.step.vary(self.flow, Cause { implicit_share: implicit_share.slope, ..NO_CAUSE })
        })
    }

    /// dσ = ds* - 2μ N dy - (3μ y/|T|) (dT - ⅔ N (N:dT)) + dp I, with dT = ds* - θ' αn dy.
    #[inline(always)]
    pub fn tangent(&self) -> Tangent {
        let Self { step, flow, normal, .. } = *self;
        let changes = |it: Effect| (self.total(&it, |it| it.strain), self.total(&it, |it| it.mean));
        let (y_p, p_p) = changes(step.vary(flow, BY_MEAN));
        let (y_tau, p_tau) = changes(step.vary(flow, BY_RESOLVED));
        let Moduli { bulk, shear } = step.moduli;
        let (returned, by_strain) = step.deviator_slopes(flow, normal);
        let by_resolved = (2.0 / 3.0 * returned * normal + y_tau * by_strain).plus_mean(p_tau);

        let mut tangent = Tangent::isotropic(bulk * p_p, shear * (1.0 - returned));
        tangent.add_outer(by_resolved, 2.0 * shear * normal);
        tangent.add_outer(bulk * y_p * by_strain, Sym::IDENTITY);
        if let Some((y_r, p_r)) = self.by_strain_bound().map(changes) {
            tangent.add_outer((y_r * by_strain).plus_mean(p_r), step.shear.strain_bound_gradient());
        }
        tangent
    }

    /// The gradients of ln κ and ln μ at the end, by the strain.
    #[cold]
    pub fn softening(&self) -> [Sym; 2] {
        let Self { step, flow, normal, .. } = *self;
        let Moduli { bulk, shear } = step.moduli;
        let causes = [
            Some((step.vary(flow, BY_MEAN), bulk * Sym::IDENTITY)),
            Some((step.vary(flow, BY_RESOLVED), 2.0 * shear * normal)),
            self.by_strain_bound().map(|effect| (effect, step.shear.strain_bound_gradient())),
        ];
        let gradient = |quantity: &dyn Fn(&Effect) -> f64| {
            let terms = causes.iter().flatten().map(|(it, by)| self.total(it, quantity) * *by);
            terms.fold(Sym::ZERO, |sum, term| sum + term)
        };
        let log_bulk = |it: &Effect| {
            flow.composite.vary_bulk(step.material.binder, it.log_bulk, it.log_binder, it.voids)
        };
        [gradient(&log_bulk), gradient(&|it| it.log_shear)]
    }
}
