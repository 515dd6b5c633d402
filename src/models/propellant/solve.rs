//! The root of F(t), by Newton's method within a bracket.

use super::equations::{BY_COMPLIANCE, Effect, Flow, Step};
use crate::numerics::Failure;
use crate::numerics::fast::series::Exponential;
use crate::numerics::roots::{Sample, Search, Stop};

/// The residual to aim for, per unit of the exponent P, which multiplies its rounding.
const TOLERANCE: f64 = 1e-12;
/// The residual that will do where F is so steep, as in cavitation, that t cannot resolve more.
const STEEP_TOLERANCE: f64 = 1e-7;
/// Beyond this range of ln(3μC), the response is elastic or fully relaxed to rounding.
const LOG_RANGE: f64 = 100.0;
/// The largest Δεv for which the rational form of exp(-Δεv) is trusted.
pub const MOST_GROWTH: f64 = 1.0;
const RUNAWAY: Failure = Failure::Inadmissible(
    "the voids grow without bound, as the hydrostatic tension is more than the binder can relax",
);

/// The root.
pub struct Solution {
    pub flow: Flow,
    /// The derivatives by t.
    pub by_compliance: Effect,
    /// One over dF/dt.
    pub per_slope: f64,
}

impl Step<'_> {
    #[inline(always)]
    pub fn tolerance(&self) -> f64 {
        TOLERANCE * self.material.creep.stress_exponent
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
}
