//! Stretches a sheet with one band until the band necks.
//!
//! A band that cannot carry the sheet's next force is not yet a neck: it may be crossing a yield
//! plateau. The sheet then waits, and a damping lets the band run on in small increments, until it
//! has either caught up or run so far that it never will.

use nalgebra::Vector2;

use super::band::{Balance, Demand, Jump, Layer, Miss};
use crate::declare::Prepared;
use crate::host::Layout;
use crate::lab::Loading;
use crate::numerics::{Failure, Sym};

/// A band that strains this many times as fast as the sheet is running away.
const RUNAWAY: f64 = 30.0;
/// It has necked once it keeps that up over this much strain.
const NECKED: f64 = 0.1;
/// The band's increment while it runs away, when the limit no longer depends on it.
const RUNAWAY_INCREMENT: f64 = 4e-3;
const FIRST_STEP: f64 = 1e-5;
/// The step of a sheet that waits.
const LEAST_STEP: f64 = 1e-7;
/// In a shorter step the force may change by less than its tolerance, so a band that seems to rest
/// need not have stopped running away.
const TELLING_STEP: f64 = 5e-6;
/// The most attempts during which it may wait.
const MOST_WAITS: usize = 20_000;
const STEP_GROWTH: f64 = 1.5;
/// Less damping than this is none.
const LEAST_DAMPING: f64 = 1e-3;
const DAMPING_GROWTH: f64 = 8.0;

/// How a sheet is tested.
#[derive(Clone, Copy, Debug)]
pub struct Conditions {
    /// The band's initial thickness over the sheet's, within `IMPERFECTIONS`.
    pub imperfection: f64,
    /// The rate of the major strain.
    pub rate: f64,
    /// The temperature.
    pub temperature: f64,
    /// The major strain at which to give up.
    pub max_strain: f64,
}

/// One sheet with one band.
#[derive(Clone, Copy)]
pub struct Specimen<'m> {
    pub material: &'m Prepared<'m>,
    pub conditions: Conditions,
    /// ρ = ε2/ε1.
    pub ratio: f64,
    /// ψ0, in degrees.
    pub angle: f64,
    /// The largest increment of the major strain.
    pub increment: f64,
}

/// How a specimen ends. Strains are the sheet's major ones.
#[derive(Clone, Copy, Debug)]
pub enum Ending {
    Neck(f64),
    Intact,
    Failed(f64, Failure),
}

/// The specimen between two increments.
struct Stage<'m> {
    sheet: Layer<'m>,
    band: Layer<'m>,
    /// ε1.
    strain: f64,
    /// The last increment's jump, per unit of ε1.
    jump_rate: Jump,
    /// The size of the band's last increment.
    band_step: f64,
}

/// How the next increment is taken.
#[derive(Clone, Copy, Debug)]
struct Pace {
    /// Δε1.
    step: f64,
    /// The increment to aim for in the band, measured like Δε1.
    target: f64,
    damping: f64,
}

impl Pace {
    fn after_miss(self) -> Self {
        if self.step > LEAST_STEP {
            return Self { step: LEAST_STEP.max(0.5 * self.step), ..self };
        }
        Self { damping: DAMPING_GROWTH * self.damping.max(LEAST_DAMPING), ..self }
    }

    /// `haste` is the band's last increment over the sheet's.
    fn after_success(self, haste: f64, target: f64) -> Self {
        if self.damping > 0.0 {
            let damping = self.damping * (haste * self.step / target).max(0.5);
            return Self {
                damping: if damping < LEAST_DAMPING { 0.0 } else { damping },
                target,
                ..self
            };
        }
        let step = (STEP_GROWTH * self.step).min(target / haste.max(1.0)).max(LEAST_STEP);
        Self { step, target, ..self }
    }
}

impl<'m> Specimen<'m> {
    /// Stretches the sheet to its neck, or until its strain passes `enough()`.
    pub fn stretch(&self, enough: impl Fn() -> f64) -> Ending {
        let mut stage = Stage {
            sheet: Layer::new(self.material, 1.0),
            band: Layer::new(self.material, self.conditions.imperfection),
            strain: 0.0,
            jump_rate: Jump::zeros(),
            band_step: 0.0,
        };
        let mut pace = Pace { step: FIRST_STEP, target: self.increment, damping: 0.0 };
        // The sheet's strain when the band began to run away, and the band's since then.
        let (mut onset, mut runaway) = (None, 0.0);
        let mut waits = 0;
        while onset.unwrap_or(stage.strain) <= enough() {
            let waiting = pace.step <= LEAST_STEP;
            waits += usize::from(waiting);
            if waits > MOST_WAITS {
                return Ending::Failed(stage.strain, Failure::NoConvergence);
            }
            stage = match self.advance(&stage, pace) {
                Ok(next) => next,
                Err(Miss::Material(failure)) if waiting => {
                    return onset.map_or(Ending::Failed(stage.strain, failure), Ending::Neck);
                }
                Err(_) => {
                    pace = pace.after_miss();
                    continue;
                }
            };
            let haste = stage.band_step / self.sheet_strain(pace.step).norm();
            if haste <= RUNAWAY {
                if pace.step >= TELLING_STEP {
                    (onset, runaway) = (None, 0.0);
                }
                pace = pace.after_success(haste, self.increment);
                continue;
            }
            let onset = *onset.get_or_insert(stage.strain);
            runaway += stage.band_step;
            if runaway > NECKED {
                return Ending::Neck(onset);
            }
            pace = pace.after_success(haste, RUNAWAY_INCREMENT);
        }
        Ending::Intact
    }

    fn advance(&self, stage: &Stage<'m>, pace: Pace) -> Result<Stage<'m>, Miss> {
        let Conditions { imperfection, rate, temperature, .. } = self.conditions;
        let Pace { step, target, damping } = pace;
        let solid = Loading::solid(self.sheet_strain(step), step / rate, temperature);
        let loading = Loading { layout: Layout::PLANE_STRESS, ..solid };
        let (sheet, _) = stage.sheet.after(&loading).map_err(Miss::Material)?;
        let strain = stage.strain + step;
        let demand = Demand {
            loading,
            sheet: &sheet,
            midway_normal: self.normal(strain - 0.5 * step),
            normal: self.normal(strain),
            // An error in the force acts as a further imperfection.
            tolerance: (1e-4 * (1.0 - imperfection)).clamp(1e-9, 1e-7),
            largest: 2.0 * self.sheet_strain(target).norm(),
            damping,
        };
        // From a band at rest, Newton's method also finds one that yields or unloads.
        let Balance { band, jump, size } = demand
            .balance(&stage.band, step * stage.jump_rate)
            .or_else(|_| demand.balance(&stage.band, demand.at_rest()))?;
        Ok(Stage { sheet, band, strain, jump_rate: jump / step, band_step: size })
    }

    fn sheet_strain(&self, major: f64) -> Sym {
        Sym([major, self.ratio * major, 0.0, 0.0, 0.0, 0.0])
    }

    /// tan ψ = tan ψ0 exp((1 - ρ) ε1).
    fn normal(&self, major: f64) -> Vector2<f64> {
        let (sin, cos) = self.angle.to_radians().sin_cos();
        Vector2::new(cos, sin * ((1.0 - self.ratio) * major).exp()).normalize()
    }
}
