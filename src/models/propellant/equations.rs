//! The viscous step: one equation in t = ln C.
//!
//! C = Δεe/Σ is the increment's secant compliance, which stays defined when Σ = 0. Given C, the
//! shear, the dewetting and the growth of the voids follow in turn, and the binder's flow law is
//! the residual. Fractions, back stress and flow are implicit; κ and μ are those of the start.

use super::composite::{Composite, EINSTEIN, Fractions};
use super::creep::{CreepStep, Residual};
use super::dewetting::{Dewetted, Felt, Supply};
use super::material::PropellantMaterial;
use super::shear::{Shear, ShearTrial};
use super::state::State;
use super::voids::Growth;
use crate::declare::Increment;
use crate::numerics::radial::Trial;
use crate::numerics::roots::{Sample, Search, Stop};
use crate::numerics::series::Exponential;
use crate::numerics::{Failure, Moduli, Sym};

/// The residual to aim for, per unit of the exponent P, which multiplies its rounding.
const TOLERANCE: f64 = 1e-12;
/// The residual that will do where F is so steep, as in cavitation, that t cannot resolve more.
const STEEP_TOLERANCE: f64 = 1e-7;
/// Beyond this range of ln(3μC), the response is elastic or fully relaxed to rounding.
const LOG_RANGE: f64 = 100.0;
/// A trial stress below this, relative to μ, drives no flow.
const LEAST_STRESS: f64 = 1e-30;
/// The largest Δεv for which the rational form of exp(-Δεv) is trusted.
pub const MOST_GROWTH: f64 = 1.0;
/// The fall of ln b up to which a first guess may take it as linear.
const SMALL_SOFTENING: f64 = 0.02;
const RUNAWAY: Failure = Failure::Inadmissible(
    "the voids grow without bound, as the hydrostatic tension is more than the binder can relax",
);

/// What is fixed during the increment.
#[derive(Debug)]
pub struct Step<'a> {
    pub material: &'a PropellantMaterial,
    pub start: &'a State,
    pub composite: &'a Composite,
    pub moduli: Moduli,
    pub trial: Trial,
    pub shear: ShearTrial<'a>,
    supply: Supply,
    pub felt: Option<Felt>,
    pub creep: CreepStep<'a>,
}

/// The end of the increment for one value of C.
#[derive(Clone, Copy, Debug)]
pub struct Flow {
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

/// Small changes of all that the scalars of a [`Flow`] depend on.
#[derive(Clone, Copy, Debug)]
pub struct Cause {
    /// dt.
    pub log_compliance: f64,
    /// dp* = κ tr dε.
    pub trial_mean: f64,
    /// dτ = N:ds*.
    pub resolved: f64,
    /// dω.
    pub felt: f64,
}

pub const NO_CAUSE: Cause =
    Cause { log_compliance: 0.0, trial_mean: 0.0, resolved: 0.0, felt: 0.0 };
pub const BY_COMPLIANCE: Cause = Cause { log_compliance: 1.0, ..NO_CAUSE };
pub const BY_MEAN: Cause = Cause { trial_mean: 1.0, ..NO_CAUSE };
pub const BY_RESOLVED: Cause = Cause { resolved: 1.0, ..NO_CAUSE };

/// The changes of y, p, F, f, ln a, ln b and ln c that follow from a [`Cause`].
#[derive(Clone, Copy, Debug)]
pub struct Effect {
    pub strain: f64,
    pub mean: f64,
    pub residual: f64,
    pub voids: f64,
    pub log_bulk: f64,
    pub log_shear: f64,
    pub log_binder: f64,
}

/// The root.
pub struct Solution {
    pub flow: Flow,
    pub by_compliance: Effect,
    /// One over dF/dt.
    pub per_slope: f64,
}

impl<'a> Step<'a> {
    /// `None` if the increment has no time or no stress for flow.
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
            felt: material.dewetting.felt(start.viscous_strain, shear.reach()),
            shear,
            supply: material.dewetting.supply(&start.fractions, start.viscous_strain),
            creep: material.creep.step(binder_stress, start.binder_strain, dt),
        })
    }

    #[inline(always)]
    pub fn tolerance(&self) -> f64 {
        TOLERANCE * self.material.creep.stress_exponent
    }

    /// An estimate of ln(bC).
    #[inline(always)]
    pub fn guess(&self) -> f64 {
        let trial_stress = self.composite.binder_stress(self.trial.mean, self.shear.overstress);
        let softening = self.first_softening();
        let stiffness = self.shear.stiffness / self.composite.shear_factor;
        self.creep.estimate(trial_stress * (1.0 + 0.5 * softening), stiffness) + softening
    }

    /// The fall of ln b by dewetting, if the composite flows as it does at the start and that fall
    /// is small. It raises σm by half as much.
    #[inline(always)]
    fn first_softening(&self) -> f64 {
        let rate = self.start.fractions.softening() * self.supply.first_rate();
        let fall = rate * self.shear.overstress / self.composite.shear_factor
            * self.creep.first_compliance();
        if fall < SMALL_SOFTENING { fall } else { 0.0 }
    }

    /// Solves F(t) = 0. F runs from -∞ to +∞ with t.
    #[inline(always)]
    pub fn root(&self) -> Result<Solution, Failure> {
        // The search runs in ln(bC) = ln(z/σm), whose natural scale 1/(3μm) is a constant.
        let (per_factor, middle) =
            (self.composite.shear_factor.recip(), self.material.log_compliance);
        let search = Search {
            low: middle - LOG_RANGE,
            high: middle + LOG_RANGE,
            max_step: 10.0,
            tolerance: self.tolerance(),
        };
        let (mut least_runaway, mut exponential) = (f64::INFINITY, Exponential::default());
        let root = search.rising_root(self.guess(), |unknown| {
            let flow = self.flow(exponential.at(unknown) * per_factor)?;
            let effect = self.vary(&flow, BY_COMPLIANCE);
            let mut value = flow.residual.value;
            if flow.growth.volume > MOST_GROWTH {
                (value, least_runaway) = (f64::INFINITY, unknown);
            } else if flow.growth.volume > 0.99 * MOST_GROWTH
                && value + 10.0 * effect.residual.abs() * (least_runaway - unknown) < 0.0
            {
                // Ten times as steep, F would still not reach 0 before the voids run away.
                return Err(RUNAWAY);
            }
            Ok(Sample { value, slope: effect.residual, detail: (flow, effect) })
        })?;
        let Sample { value, slope, detail: (flow, by_compliance) } = root.sample;
        // A great exponent multiplies the rounding of F, although t and the stress are as accurate.
        let is_rounding = value.abs() < STEEP_TOLERANCE * self.material.creep.stress_exponent
            && value.abs() < slope * self.tolerance();
        let per_slope = match root.stop {
            Stop::AtLimit if value.is_finite() => 0.0,
            Stop::Converged => 1.0 / slope,
            Stop::Collapsed if value.abs() < STEEP_TOLERANCE || is_rounding => 1.0 / slope,
            _ if flow.growth.volume > 0.5 * MOST_GROWTH => return Err(RUNAWAY),
            _ => return Err(Failure::NoConvergence),
        };
        Ok(Solution { flow, by_compliance, per_slope })
    }

    /// 3μ y/|T|, and the change of the deviatoric stress with y.
    #[inline(always)]
    pub fn deviator_slopes(&self, flow: &Flow, normal: Sym) -> (f64, Sym) {
        let (shear, back_stress) = (self.moduli.shear, self.shear.back_stress);
        let returned = 3.0 * shear * flow.shear.strain_per_drive();
        let across = back_stress - 2.0 / 3.0 * normal.dot(back_stress) * normal;
        (returned, -2.0 * shear * normal - returned * flow.shear.evolution.faded_slope * across)
    }

    /// σ and α.
    #[inline(always)]
    pub fn stress(&self, Flow { shear, growth, .. }: &Flow, normal: Sym) -> (Sym, Sym) {
        let back_stress = (1.0 - shear.evolution.faded) * self.shear.back_stress
            + shear.evolution.gained * normal;
        ((back_stress + 2.0 / 3.0 * shear.overstress * normal).plus_mean(growth.mean), back_stress)
    }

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
        if let Some(felt) = self.felt {
            shear_factor = felt_fractions(felt, &growth, &dewetted).homogenized().shear_factor;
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

    /// The derivative of [`Self::flow`], line by line.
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

        let (mean, overstress) = (flow.growth.mean, flow.shear.overstress);
        let half_square = 3.0 * mean / bulk_factor * (growth.mean - 0.5 * mean * log_bulk)
            + overstress / shear_factor * (shear.overstress - 0.5 * overstress * log_shear);
        let square = 3.0 * mean.powi(2) / bulk_factor + overstress.powi(2) / shear_factor;
        let mut log_stress = half_square / square - 0.5 * log_binder;
        let mut log_felt = log_shear;
        if let Some(felt) = self.felt {
            let all = flow.dewetted.fraction;
            let own = felt.share * dewetted + all * cause.felt;
            let unfelt =
                flow.growth.shrink * (dewetted - own + (1.0 - felt.share) * all * log_binder);
            let at = felt_fractions(felt, &flow.growth, &flow.dewetted);
            log_felt = -EINSTEIN * flow.growth.shrink / (at.binder + EINSTEIN * at.particles) * own
                - (at.solid().recip() + 2.0 / (3.0 + 2.0 * at.voids)) * (growth.voids - unfelt);
            log_stress += 0.5 * (log_shear - log_felt);
        }
        let log_strain = log_felt + cause.log_compliance + log_stress;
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
}

/// The fractions at the end, had only the felt share of the particles dewetted.
#[inline]
fn felt_fractions(felt: Felt, growth: &Growth, dewetted: &Dewetted) -> Fractions {
    let Fractions { voids, particles, binder } = growth.fractions;
    let unfelt = (1.0 - felt.share) * dewetted.fraction * growth.shrink;
    Fractions { voids: voids - unfelt, particles: particles + unfelt, binder }
}
