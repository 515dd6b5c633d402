//! The equations of a viscous increment, and their derivative.
//!
//! C = Δεe/Σ is the increment's secant compliance, which stays defined when Σ = 0. Given C, the
//! shear, the dewetting and the growth of the voids follow in turn, and the binder's flow law is
//! the residual. Fractions, back stress and flow are implicit; κ and μ are those of the start.

use super::composite::{Composite, EINSTEIN, Fractions};
use super::creep::{CreepStep, Residual};
use super::dewetting::{Dewetted, ImplicitShare, Supply};
use super::material::PropellantMaterial;
use super::shear::{Shear, ShearTrial};
use super::state::State;
use super::voids::Growth;
use crate::declare::Increment;
use crate::numerics::radial::Trial;
use crate::numerics::{Failure, Moduli, Sym};

/// A trial stress below this, relative to μ, drives no flow.
const LEAST_STRESS: f64 = 1e-30;

/// What is fixed during the increment.
#[derive(Debug)]
pub struct Step<'a> {
    pub material: &'a PropellantMaterial,
    pub start: &'a State,
    pub composite: &'a Composite,
    pub moduli: Moduli,
    pub trial: Trial,
    pub shear: ShearTrial<'a>,
    pub supply: Supply,
    pub implicit_share: Option<ImplicitShare>,
    pub creep: CreepStep<'a>,
}

/// The end of the increment for one value of C.
#[derive(Clone, Copy, Debug)]
pub struct Flow {
    /// C.
    pub compliance: f64,
    pub shear: Shear,
    pub dewetted: Dewetted,
    pub growth: Growth,
    pub composite: Composite,
    /// σm.
    pub binder_stress: f64,
    /// z = Δεm.
    pub binder_strain: f64,
    pub residual: Residual,
}

/// Small changes of the four numbers on which the scalars of a [`Flow`] depend.
#[derive(Clone, Copy, Debug)]
pub struct Cause {
    /// dt = d ln C.
    pub log_compliance: f64,
    /// dp* = κ tr dε.
    pub trial_mean: f64,
    /// dτ = N:ds*.
    pub resolved: f64,
    /// dω.
    pub implicit_share: f64,
}

pub const NO_CAUSE: Cause =
    Cause { log_compliance: 0.0, trial_mean: 0.0, resolved: 0.0, implicit_share: 0.0 };
pub const BY_COMPLIANCE: Cause = Cause { log_compliance: 1.0, ..NO_CAUSE };
pub const BY_MEAN: Cause = Cause { trial_mean: 1.0, ..NO_CAUSE };
pub const BY_RESOLVED: Cause = Cause { resolved: 1.0, ..NO_CAUSE };

/// The changes that follow from a [`Cause`].
#[derive(Clone, Copy, Debug)]
pub struct Effect {
    /// dy, of the deviatoric viscous strain.
    pub strain: f64,
    /// dp, of the mean stress.
    pub mean: f64,
    /// dF.
    pub residual: f64,
    /// df.
    pub voids: f64,
    /// d ln a.
    pub log_bulk: f64,
    /// d ln b.
    pub log_shear: f64,
    /// d ln c.
    pub log_binder: f64,
}

impl<'a> Step<'a> {
    /// The elastic trial [3, 10]; `None` if the increment has no time or no stress for flow.
    #[inline]
    pub fn new(
        material: &'a PropellantMaterial,
        start: &'a State,
        composite: &'a Composite,
        moduli: Moduli,
        increment: &Increment,
    ) -> Option<Self> {
        let Increment { stress, strain, dt, .. } = *increment;
        let trial = Trial::new(moduli, stress, strain);
        let shear = ShearTrial::new(
            &material.back_stress,
            start.viscous_strain,
            moduli.shear,
            trial.deviator,
            start.back_stress,
            trial.mean.abs() + stress.mean().abs(),
        );
        if dt == 0.0 || shear.overstress + trial.mean.abs() < LEAST_STRESS * moduli.shear {
            return None;
        }
        let overstress = (stress - start.back_stress).mises();
        let binder_stress = composite.binder_stress(stress.mean(), overstress);
        Some(Self {
            material,
            start,
            composite,
            moduli,
            trial,
            implicit_share: material
                .dewetting
                .implicit_share(start.viscous_strain, shear.strain_bound()),
            shear,
            supply: material.dewetting.supply(&start.fractions, start.viscous_strain),
            creep: material.creep.step(binder_stress, start.binder_strain, dt),
        })
    }

    /// The shear [24, 27], the dewetting [23], the growth of the voids [22, 25] and the binder's
    /// stress [26] and strain [25] at one C, and the residual of the binder's law [17].
    #[inline(always)]
    pub fn flow(&self, compliance: f64) -> Result<Flow, Failure> {
        let shear = self.shear.flow(compliance)?;
        let dewetted = self.supply.after(shear.strain);
        let Fractions { voids, particles, binder } = self.start.fractions;
        let seeded = Fractions {
            voids: voids + dewetted.fraction,
            particles: particles - dewetted.fraction,
            binder,
        };
        let growth = Growth::solve(seeded, self.moduli.bulk, self.trial.mean, compliance);
        let composite = growth.fractions.homogenized();
        let mut binder_stress = composite.binder_stress(growth.mean, shear.overstress);
        let mut shear_factor = composite.shear_factor;
        if let Some(implicit_share) = self.implicit_share {
            shear_factor =
                implicit_fractions(implicit_share, &growth, &dewetted).homogenized().shear_factor;
            binder_stress *= (composite.shear_factor / shear_factor).sqrt();
        }
        let binder_strain = shear_factor * compliance * binder_stress; // [25]
        let residual = self.creep.residual(binder_strain, binder_stress);
        Ok(Flow {
            compliance,
            shear,
            dewetted,
            growth,
            composite,
            binder_stress,
            binder_strain,
            residual,
        })
    }

    /// The derivative of [`Self::flow`], in the same order: [24, 27], [23], [22], [9], [26] and [17].
    #[inline(always)]
    pub fn vary(&self, flow: &Flow, cause: Cause) -> Effect {
        let shear = flow.shear.vary(flow.compliance, cause.log_compliance, cause.resolved);
        let dewetted = flow.dewetted.rate * shear.strain;
        let growth = flow.growth.vary(cause.log_compliance, cause.trial_mean, dewetted);

        // Changes of the logarithms of M (1 - f), a, b and c.
        let Composite { fractions, bulk_factor, shear_factor } = flow.composite;
        let bonded = self.start.fractions.particles - flow.dewetted.fraction;
        let skeleton = -EINSTEIN / (self.start.fractions.binder + EINSTEIN * bonded) * dewetted
            - fractions.solid().recip() * growth.voids;
        let log_bulk = skeleton - fractions.voids.recip() * growth.voids;
        let log_shear = skeleton - 2.0 / (3.0 + 2.0 * fractions.voids) * growth.voids;
        let log_binder = -4.0 / (4.0 - flow.growth.volume.powi(2)) * growth.volume;

        // d ln σm, from c σm² = 3p²/a + Σ²/b [26].
        let (mean, overstress) = (flow.growth.mean, flow.shear.overstress);
        let half_square = 3.0 * mean / bulk_factor * (growth.mean - 0.5 * mean * log_bulk)
            + overstress / shear_factor * (shear.overstress - 0.5 * overstress * log_shear);
        let square = 3.0 * mean.powi(2) / bulk_factor + overstress.powi(2) / shear_factor;
        let mut log_stress = half_square / square - 0.5 * log_binder;
        // d ln b, for the b that the flow law sees.
        let mut log_implicit = log_shear;
        if let Some(implicit_share) = self.implicit_share {
            let all = flow.dewetted.fraction;
            let implicit = implicit_share.value * dewetted + all * cause.implicit_share;
            let deferred = flow.growth.shrink
                * (dewetted - implicit + (1.0 - implicit_share.value) * all * log_binder);
            let at = implicit_fractions(implicit_share, &flow.growth, &flow.dewetted);
            log_implicit = -EINSTEIN * flow.growth.shrink / (at.binder + EINSTEIN * at.particles)
                * implicit
                - (at.solid().recip() + 2.0 / (3.0 + 2.0 * at.voids)) * (growth.voids - deferred);
            log_stress += 0.5 * (log_shear - log_implicit);
        }
        // d ln z, from z = b C σm [25].
        let log_strain = log_implicit + cause.log_compliance + log_stress;
        Effect {
            strain: shear.strain,
            mean: growth.mean,
            residual: flow.residual.by_strain * log_strain + flow.residual.by_stress * log_stress,
            voids: growth.voids,
            log_bulk,
            log_shear,
            log_binder,
        }
    }

    /// σ = α + ⅔ Σ N + p I by the definition of N [24], and α = θ αn + w N [27].
    #[inline(always)]
    pub fn stress(&self, Flow { shear, growth, .. }: &Flow, normal: Sym) -> (Sym, Sym) {
        let back_stress = (1.0 - shear.evolution.faded) * self.shear.back_stress
            + shear.evolution.gained * normal;
        ((back_stress + 2.0 / 3.0 * shear.overstress * normal).plus_mean(growth.mean), back_stress)
    }

    /// The share 3μ y/|T| of T that the flow relaxes, and ∂s/∂y for s = s* - 2μ y N [3, 24].
    #[inline(always)]
    pub fn deviator_slopes(&self, flow: &Flow, normal: Sym) -> (f64, Sym) {
        let (shear, back_stress) = (self.moduli.shear, self.shear.back_stress);
        let returned = 3.0 * shear * flow.shear.strain_per_drive();
        let across = back_stress - 2.0 / 3.0 * normal.dot(back_stress) * normal;
        (returned, -2.0 * shear * normal - returned * flow.shear.evolution.faded_slope * across)
    }
}

/// The fractions at the end [22], had only the share ω of the increment's particles dewetted.
#[inline]
fn implicit_fractions(
    implicit_share: ImplicitShare,
    growth: &Growth,
    dewetted: &Dewetted,
) -> Fractions {
    let Fractions { voids, particles, binder } = growth.fractions;
    let deferred = (1.0 - implicit_share.value) * dewetted.fraction * growth.shrink;
    Fractions { voids: voids - deferred, particles: particles + deferred, binder }
}
