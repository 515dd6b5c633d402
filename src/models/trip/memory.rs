//! The remembered probability P̄, which takes the place of P in the kinetics. It is not in the paper.
//!
//! In [22] as printed, any rise of the triaxiality makes martensite, even in an elastic cycle. So
//! P̄ follows P only while the austenite flows: dP̄/de_a = (P - P̄)/λ.
//!
//! A ringing stress would still count the same rise again in every swing. So the state keeps the
//! depth D by which P̄ has fallen, and a rise first makes up for a shallow fall.

use super::constants::Transformation;
use super::dual::Dual;
use super::state::State;
use crate::numerics::fast::series::exp_m1;

/// The excess of P over P̄ that does not yet count as a rise. At constant triaxiality the two
/// differ only by rounding, which would otherwise pick the side of the kink, and so the tangent.
const STEADY: f64 = 1e-9;
/// δ: the deepest fall of P̄ that is only a ripple. A fall of 2δ or more is a change of path.
const RIPPLE: f64 = 0.05;

/// P̄ and its fall at the start of an increment.
#[derive(Clone, Copy, Debug)]
pub struct Memory {
    /// P̄_n.
    probability: f64,
    /// D.
    dip: f64,
    /// D* = max(min(D, 2δ - D), 0): how far P̄ must rise before it nucleates again.
    dead_band: f64,
}

impl Memory {
    #[inline(always)]
    pub fn new(start: &State) -> Self {
        let dead_band = start.dip.min(2.0 * RIPPLE - start.dip).max(0.0);
        Self { probability: start.probability, dip: start.dip, dead_band }
    }

    /// P̄ = P̄_n + (P - P̄_n)(1 - exp(-Δe_a/λ)), and the rise that counts in [24], P̄ - P̄_n - D*.
    #[inline(always)]
    pub fn after(
        &self,
        law: &Transformation,
        austenite_strain: Dual,
        probability: Dual,
    ) -> (Dual, Dual) {
        let weight = -exp_m1(-law.per_lag * austenite_strain.value);
        let weight = austenite_strain.chain(weight, law.per_lag * (1.0 - weight));
        let change = (-self.probability + probability) * weight;
        (self.probability + change, -self.dead_band + (change - STEADY * weight))
    }

    /// D once P̄ has moved to `remembered`. A fall adds to D, and a rise takes from D*.
    #[inline(always)]
    pub fn dip(&self, remembered: f64) -> f64 {
        let change = remembered - self.probability;
        (if change > 0.0 { self.dead_band } else { self.dip } - change).max(0.0)
    }
}
