//! The viscous step: one equation in t = ln C, and its tangent.
//!
//! C = Δεe/Σ is the increment's secant compliance, which stays defined when Σ = 0. Given C, the
//! shear, the dewetting and the growth of the voids follow in turn, and the binder's flow law is
//! the residual. Fractions, back stress and flow are implicit; κ and μ are those of the start.

use super::composite::{Composite, EINSTEIN, Fractions, LEAST_POROSITY};
use super::creep::{CreepStep, Residual};
use super::dewetting::{Dewetted, Felt, Supply};
use super::material::PropellantMaterial;
use super::release::Release;
use super::shear::{Shear, ShearTrial};
use super::state::State;
use super::voids::{self, Growth};
use crate::declare::Increment;
use crate::numerics::radial::Trial;
use crate::numerics::roots::{Sample, Search, Stop};
use crate::numerics::{Failure, Moduli, Sym, Tangent, series, sheet};

/// The residual to aim for, per unit of the exponent P, which multiplies its rounding.
const TOLERANCE: f64 = 1e-12;
/// The residual that will do where F is so steep, as in cavitation, that t cannot resolve more.
const STEEP_TOLERANCE: f64 = 1e-7;
/// Beyond this range of ln(3μC), the response is elastic or fully relaxed to rounding.
const LOG_RANGE: f64 = 100.0;
/// A trial stress below this, relative to μ, drives no flow.
const LEAST_STRESS: f64 = 1e-30;
/// The largest Δεv for which the rational form of exp(-Δεv) is trusted.
const MOST_GROWTH: f64 = 1.0;
/// The most evaluations for a sheet. It is a shortcut for short increments, and may give up.
const SHEET_ITERATIONS: usize = 6;
const RUNAWAY: Failure = Failure::Inadmissible(
    "the voids grow without bound, as the hydrostatic tension is more than the binder can relax",
);

/// What is fixed during the increment.
#[derive(Debug)]
pub struct Step<'a> {
    material: &'a PropellantMaterial,
    start: &'a State,
    composite: &'a Composite,
    moduli: Moduli,
    trial: Trial,
    shear: ShearTrial<'a>,
    supply: Supply,
    felt: Option<Felt>,
    creep: CreepStep<'a>,
}

/// The end of the increment for one value of C.
#[derive(Clone, Copy, Debug)]
struct Flow {
    compliance: f64,
    shear: Shear,
    dewetted: Dewetted,
    growth: Growth,
    composite: Composite,
    /// σm.
    binder_stress: f64,
    /// z = Δεm.
    binder_strain: f64,
    residual: Residual,
}

/// Small changes of all that the scalars of a [`Flow`] depend on.
#[derive(Clone, Copy, Debug)]
struct Cause {
    /// dt.
    log_compliance: f64,
    /// dp* = κ tr dε.
    trial_mean: f64,
    /// dτ = N:ds*.
    resolved: f64,
    /// dω.
    felt: f64,
}

const NO_CAUSE: Cause = Cause { log_compliance: 0.0, trial_mean: 0.0, resolved: 0.0, felt: 0.0 };
const BY_COMPLIANCE: Cause = Cause { log_compliance: 1.0, ..NO_CAUSE };
const BY_MEAN: Cause = Cause { trial_mean: 1.0, ..NO_CAUSE };
const BY_RESOLVED: Cause = Cause { resolved: 1.0, ..NO_CAUSE };

/// The changes of y, p, F, f, ln a, ln b and ln c that follow from a [`Cause`].
#[derive(Clone, Copy, Debug)]
struct Effect {
    strain: f64,
    mean: f64,
    residual: f64,
    voids: f64,
    log_bulk: f64,
    log_shear: f64,
    log_binder: f64,
}

/// The root.
struct Solution {
    flow: Flow,
    by_compliance: Effect,
    /// One over dF/dt.
    per_slope: f64,
}

/// The end of an increment.
#[derive(Clone, Copy, Debug)]
pub struct End {
    pub stress: Sym,
    pub state: State,
    pub moduli: Moduli,
    /// The work that the binder's flow dissipates, and the energy that falling moduli release.
    pub dissipation: f64,
    /// The work that the back stress dissipates, relative to the energy that it stores.
    pub back_stress_loss: f64,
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

    /// With `thickness`, the trial is that of an elastic sheet, to whose strain 33 the flow adds.
    #[inline(always)]
    pub fn solve(
        mut self,
        tangent: Option<&mut Tangent>,
        thickness: Option<&mut f64>,
    ) -> Result<End, Failure> {
        let Solution { flow, by_compliance, per_slope } = &match thickness {
            None => self.root()?,
            Some(thickness) => self.root_of_sheet(thickness)?,
        };
        let direction = self.shear.direction(&flow.shear);
        let mut end = self.end(flow, direction);
        let release = Release::new(end.stress, self.moduli, end.moduli);
        if let Some(tangent) = tangent {
            let root = Linearized {
                step: &self,
                flow,
                normal: direction,
                by_compliance,
                per_slope: *per_slope,
            };
            *tangent = root.tangent();
            if let Some(release) = &release {
                release.adapt(tangent, root.softening());
            }
        }
        if let Some(Release { factor, .. }) = release {
            end.dissipation += (1.0 - factor * factor) * end.moduli.energy(end.stress);
            end.stress = factor * end.stress;
        }
        Ok(end)
    }

    #[inline(always)]
    fn tolerance(&self) -> f64 {
        TOLERANCE * self.material.creep.stress_exponent
    }

    /// An estimate of ln(bC).
    #[inline(always)]
    fn guess(&self) -> f64 {
        let trial_stress = self.composite.binder_stress(self.trial.mean, self.shear.overstress);
        self.creep.estimate(trial_stress, self.shear.stiffness / self.composite.shear_factor)
    }

    /// Solves F(t) = 0. F runs from -∞ to +∞ with t.
    #[inline(always)]
    fn root(&self) -> Result<Solution, Failure> {
        // The search runs in ln(bC) = ln(z/σm), whose natural scale 1/(3μm) is a constant.
        let (shear_factor, middle) = (self.composite.shear_factor, self.material.log_compliance);
        let search = Search {
            low: middle - LOG_RANGE,
            high: middle + LOG_RANGE,
            max_step: 10.0,
            tolerance: self.tolerance(),
        };
        let root = search.rising_root(self.guess(), |unknown| {
            let flow = self.flow(unknown.exp() / shear_factor)?;
            let effect = self.vary(&flow, BY_COMPLIANCE);
            let runaway = flow.growth.volume > MOST_GROWTH;
            let value = if runaway { f64::INFINITY } else { flow.residual.value };
            Ok(Sample { value, slope: effect.residual, detail: (flow, effect) })
        })?;
        let Sample { value, slope, detail: (flow, by_compliance) } = root.sample;
        let per_slope = match root.stop {
            Stop::AtLimit if value.is_finite() => 0.0,
            Stop::Converged => 1.0 / slope,
            Stop::Collapsed if value.abs() < STEEP_TOLERANCE => 1.0 / slope,
            _ if flow.growth.volume > 0.5 * MOST_GROWTH => return Err(RUNAWAY),
            _ => return Err(Failure::NoConvergence),
        };
        Ok(Solution { flow, by_compliance, per_slope })
    }

    /// Solves F = σ33 = 0 for t and the strain 33 by Newton's method, where that is easy.
    #[inline(never)]
    fn root_of_sheet(&mut self, thickness: &mut f64) -> Result<Solution, Failure> {
        let Moduli { bulk, shear } = self.moduli;
        let mut thicken = |step: &mut Self, strain: f64| {
            step.trial = step.trial.thickened(step.moduli, strain);
            step.shear = step.shear.with_deviator(step.trial.deviator, step.trial.mean.abs());
            *thickness += strain;
        };
        thicken(self, self.first_thickening());
        let mut compliance = self.guess().exp() / self.composite.shear_factor;
        for _ in 0..SHEET_ITERATIONS {
            if !compliance.is_normal()
                || self
                    .material
                    .dewetting
                    .felt(self.start.viscous_strain, self.shear.reach())
                    .is_some()
            {
                break;
            }
            self.felt = None;
            let flow = self.flow(compliance)?;
            let by_compliance = self.vary(&flow, BY_COMPLIANCE);
            let normal = self.shear.direction(&flow.shear);
            let stress = self.stress(&flow, normal).0;
            if flow.residual.value.abs() <= self.tolerance()
                && stress[2].powi(2) <= sheet::TOLERANCE.powi(2) * stress.dot(stress)
                && flow.growth.volume <= MOST_GROWTH
            {
                return Ok(Solution {
                    flow,
                    by_compliance,
                    per_slope: 1.0 / by_compliance.residual,
                });
            }
            let resolved = 2.0 * shear * normal[2];
            let by_thickness = self.vary(&flow, Cause { trial_mean: bulk, resolved, ..NO_CAUSE });
            let (returned, by_strain) = self.deviator_slopes(&flow, normal);
            let pull = |effect: &Effect| by_strain[2] * effect.strain + effect.mean;
            let direct =
                4.0 / 3.0 * shear * (1.0 - returned) + 2.0 / 3.0 * returned * normal[2] * resolved;
            let (by_t, by_u) = (pull(&by_compliance), direct + pull(&by_thickness));
            let per_determinant =
                1.0 / (by_compliance.residual * by_u - by_thickness.residual * by_t);
            let change =
                (by_thickness.residual * stress[2] - by_u * flow.residual.value) * per_determinant;
            compliance *= if change.abs() < 1.0 { series::exp(change) } else { f64::NAN };
            thicken(
                self,
                (by_t * flow.residual.value - by_compliance.residual * stress[2]) * per_determinant,
            );
        }
        Err(Failure::NoConvergence)
    }

    /// The strain 33 that keeps σ33 at zero, if the composite flows as it does at the start.
    #[inline(always)]
    fn first_thickening(&self) -> f64 {
        let Moduli { bulk, shear } = self.moduli;
        let compliance = self.creep.first_compliance() / self.composite.shear_factor;
        let returned = 3.0 * shear * compliance / (1.0 + compliance * self.shear.stiffness);
        let kept = 1.0 / (1.0 + bulk * voids::fluidity(self.start.fractions.voids, compliance));
        let relieved = returned * (self.trial.deviator[2] - self.shear.back_stress[2])
            + (1.0 - kept) * self.trial.mean;
        relieved / (4.0 / 3.0 * shear * (1.0 - returned) + bulk * kept)
    }

    /// 3μ y/|T|, and the change of the deviatoric stress with y.
    #[inline(always)]
    fn deviator_slopes(&self, flow: &Flow, normal: Sym) -> (f64, Sym) {
        let (shear, back_stress) = (self.moduli.shear, self.shear.back_stress);
        let returned = 3.0 * shear * flow.shear.strain_per_drive();
        let across = back_stress - 2.0 / 3.0 * normal.dot(back_stress) * normal;
        (returned, -2.0 * shear * normal - returned * flow.shear.evolution.faded_slope * across)
    }

    /// σ and α.
    #[inline(always)]
    fn stress(&self, Flow { shear, growth, .. }: &Flow, normal: Sym) -> (Sym, Sym) {
        let back_stress = (1.0 - shear.evolution.faded) * self.shear.back_stress
            + shear.evolution.gained * normal;
        ((back_stress + 2.0 / 3.0 * shear.overstress * normal).plus_mean(growth.mean), back_stress)
    }

    #[inline(always)]
    fn flow(&self, compliance: f64) -> Result<Flow, Failure> {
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
    fn vary(&self, flow: &Flow, cause: Cause) -> Effect {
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

    #[inline]
    fn end(&self, flow: &Flow, normal: Sym) -> End {
        let Flow { shear, growth, .. } = flow;
        let (stress, back_stress) = self.stress(flow, normal);
        let voids = growth.fractions.voids.max(LEAST_POROSITY);
        let fractions = Fractions { voids, ..growth.fractions };
        End {
            stress,
            state: State {
                fractions,
                binder_strain: self.start.binder_strain + flow.binder_strain,
                viscous_strain: self.start.viscous_strain + shear.strain,
                viscous_volume: self.start.viscous_volume + growth.volume,
                back_stress,
            },
            moduli: fractions.homogenized().moduli(self.material.binder),
            dissipation: growth.fractions.binder * flow.binder_stress * flow.binder_strain,
            back_stress_loss: shear.evolution.loss,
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

/// The root, for small changes of the strain.
struct Linearized<'a> {
    step: &'a Step<'a>,
    flow: &'a Flow,
    /// N.
    normal: Sym,
    by_compliance: &'a Effect,
    /// One over dF/dt.
    per_slope: f64,
}

impl Linearized<'_> {
    /// The change of one quantity, with t moving to keep F = 0.
    #[inline(always)]
    fn total(&self, direct: &Effect, quantity: impl Fn(&Effect) -> f64) -> f64 {
        quantity(direct) - quantity(self.by_compliance) * direct.residual * self.per_slope
    }

    /// The direct effect of a unit of reach, which acts through ω alone.
    #[inline]
    fn by_reach(&self) -> Option<Effect> {
        self.step.felt.map(|felt| self.step.vary(self.flow, Cause { felt: felt.slope, ..NO_CAUSE }))
    }

    /// dσ = ds* - 2μ N dy - (3μ y/|T|) (dT - ⅔ N (N:dT)) + dp I, with dT = ds* - θ' αn dy.
    #[inline]
    fn tangent(&self) -> Tangent {
        let Self { step, flow, normal, .. } = *self;
        let changes = |it: Effect| (self.total(&it, |it| it.strain), self.total(&it, |it| it.mean));
        let [(y_p, p_p), (y_tau, p_tau)] =
            [BY_MEAN, BY_RESOLVED].map(|cause| changes(step.vary(flow, cause)));
        let Moduli { bulk, shear } = step.moduli;
        let (returned, by_strain) = step.deviator_slopes(flow, normal);
        let by_resolved = (2.0 / 3.0 * returned * normal + y_tau * by_strain).plus_mean(p_tau);

        let mut tangent = Tangent::isotropic(bulk * p_p, shear * (1.0 - returned));
        tangent.add_outer(by_resolved, 2.0 * shear * normal);
        tangent.add_outer(bulk * y_p * by_strain, Sym::IDENTITY);
        if let Some((y_r, p_r)) = self.by_reach().map(changes) {
            tangent.add_outer((y_r * by_strain).plus_mean(p_r), step.shear.reach_gradient());
        }
        tangent
    }

    /// The gradients of ln κ and ln μ at the end, by the strain.
    #[cold]
    fn softening(&self) -> [Sym; 2] {
        let Self { step, flow, normal, .. } = *self;
        let Moduli { bulk, shear } = step.moduli;
        let causes = [
            Some((step.vary(flow, BY_MEAN), bulk * Sym::IDENTITY)),
            Some((step.vary(flow, BY_RESOLVED), 2.0 * shear * normal)),
            self.by_reach().map(|effect| (effect, step.shear.reach_gradient())),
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
