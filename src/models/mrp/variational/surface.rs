//! The yield surface of one zone, and its return to it while all other multipliers are held.
//!
//! The stress s = √(1.5 q) of a zone falls with its own λ very nearly as that of a von Mises
//! material does: 1/s is linear. So the return is a radial one, which meets any hardening law exactly.

use crate::models::mrp::zone::LEAST_VOLUME;
use crate::numerics::hardening::Curve;
use crate::numerics::{Failure, FlowLaw};

/// An s² below this is no stress, and would underflow on the way.
const LEAST_SQUARE: f64 = 1e-200;

/// A zone of the matrix, or a family that can yield.
#[derive(Clone, Copy, Debug)]
pub struct Surface<'a> {
    curve: Curve<'a>,
    /// s² per v q. It is zero for a zone that is too small to count, which then never yields.
    scale: f64,
    /// 2G of its material.
    pub modulus: f64,
}

/// Where a return ends.
#[derive(Clone, Copy, Debug)]
pub struct Return {
    /// Δp.
    pub plastic_strain: f64,
    /// λ = 1.5 Δp/Y.
    pub multiplier: f64,
    /// The relative change of s on the way.
    pub error: f64,
    /// H_zz with the hardening; infinite for a zone that does not flow.
    pub stiffness: f64,
}

impl<'a> Surface<'a> {
    #[inline(always)]
    pub fn new(hardening: &'a FlowLaw, peeq: f64, volume: f64, modulus: f64) -> Self {
        let scale = if volume < LEAST_VOLUME { 0.0 } else { 1.5 / volume };
        Self { curve: hardening.at(peeq), scale, modulus }
    }

    /// Whether v q exceeds yield by at most a relative margin in s.
    #[inline(always)]
    pub fn bears(&self, square: f64, margin: f64) -> bool {
        self.scale * square <= ((1.0 + margin) * self.curve.stress).powi(2)
    }

    #[inline(always)]
    pub fn counts(&self) -> bool {
        self.scale > 0.0
    }

    /// From v q and H_zz at the present multiplier.
    #[inline(always)]
    pub fn radial_return(
        &self,
        multiplier: f64,
        square: f64,
        coupling: f64,
    ) -> Result<Return, Failure> {
        let elastic = |error| Return {
            plastic_strain: 0.0,
            multiplier: 0.0,
            error,
            stiffness: f64::INFINITY,
        };
        if self.scale * square <= LEAST_SQUARE {
            return Ok(elastic(0.0));
        }
        let stress = (self.scale * square).sqrt();
        // -∂ln s/∂λ is H/(v q), or 2G/(1 + 2Gλ) for a von Mises material. Both bounds are for rounding.
        let coupling = coupling.max(1e-30 * self.modulus * square);
        let per_unrelaxed = 1.0 / (square - coupling * multiplier).max(1e-13 * square);
        let overstress = square * per_unrelaxed * stress - self.curve.stress;
        if overstress <= 0.0 {
            return Ok(elastic(coupling / square * multiplier));
        }
        let (plastic_strain, flow) =
            self.curve.radial_return(1.5 * coupling * per_unrelaxed, overstress)?;
        if plastic_strain == 0.0 {
            return Ok(elastic(coupling / square * multiplier));
        }
        let per_flow_stress = 1.0 / flow.stress;
        // -d(1/Y)/dλ along the hardening law.
        let hardening = flow.slope / (1.5 * (flow.stress - flow.slope * plastic_strain));
        Ok(Return {
            plastic_strain,
            multiplier: 1.5 * plastic_strain * per_flow_stress,
            error: (stress * per_flow_stress - 1.0).abs(),
            stiffness: coupling + square * stress * hardening,
        })
    }
}
