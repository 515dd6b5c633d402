//! Stress and tangent of updates that return along the elastic trial's deviator.

use super::{Moduli, Sym, Tangent};

/// The stress that an increment would give if it were elastic.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    /// Its deviator.
    pub deviator: Sym,
    /// Its von Mises stress q.
    pub mises: f64,
    /// Its mean stress p, positive in tension.
    pub mean: f64,
}

/// Derivatives of the returned von Mises stress q and mean stress p by those of the trial.
#[derive(Clone, Copy, Debug)]
pub struct Sensitivity {
    /// ∂q/∂q_trial.
    pub q_q: f64,
    /// ∂q/∂p_trial.
    pub q_p: f64,
    /// ∂p/∂q_trial.
    pub p_q: f64,
    /// ∂p/∂p_trial.
    pub p_p: f64,
}

impl Sensitivity {
    /// For flow that neither feels nor changes the mean stress.
    #[inline]
    pub fn isochoric(q_q: f64) -> Self {
        Self { q_q, q_p: 0.0, p_q: 0.0, p_p: 1.0 }
    }
}

impl Trial {
    /// The trial for a strain increment from `stress`.
    #[inline]
    pub fn new(moduli: Moduli, stress: Sym, strain: Sym) -> Self {
        let deviator = stress.deviator() + 2.0 * moduli.shear * strain.deviator();
        let mises = (1.5 * deviator.dot(deviator)).sqrt();
        Self { deviator, mises, mean: stress.mean() + moduli.bulk * strain.trace() }
    }

    /// The trial after a further strain 33.
    #[inline(always)]
    pub(crate) fn thickened(&self, moduli: Moduli, strain: f64) -> Self {
        let (mut deviator, lateral) = (self.deviator, 2.0 / 3.0 * moduli.shear * strain);
        deviator[0] -= lateral;
        deviator[1] -= lateral;
        deviator[2] += 2.0 * lateral;
        let mises = (1.5 * deviator.dot(deviator)).sqrt();
        Self { deviator, mises, mean: self.mean + moduli.bulk * strain }
    }

    /// The trial stress itself.
    #[inline]
    pub fn stress(&self) -> Sym {
        self.deviator.plus_mean(self.mean)
    }

    /// The stress in the trial's direction with these invariants. Needs a trial deviator.
    #[inline]
    pub fn returned(&self, mises: f64, mean: f64) -> Sym {
        (mises * (1.0 / self.mises) * self.deviator).plus_mean(mean)
    }

    /// The consistent tangent of [`Self::returned`].
    #[inline(always)]
    pub fn tangent(&self, moduli: Moduli, mises: f64, by: Sensitivity) -> Tangent {
        let Moduli { bulk, shear } = moduli;
        let per_mises = 1.0 / self.mises;
        let shrink = mises * per_mises;
        let direction = per_mises * self.deviator;
        let mut tangent = Tangent::isotropic(bulk * by.p_p, shear * shrink);
        let along = (3.0 * shear * (by.q_q - shrink) * direction).plus_mean(3.0 * shear * by.p_q);
        tangent.add_outer(along, direction);
        if by.q_p != 0.0 {
            tangent.add_outer(bulk * by.q_p * direction, Sym::IDENTITY);
        }
        tangent
    }
}
