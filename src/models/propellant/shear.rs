//! Deviatoric flow in one increment, for a given compliance C = Δεe/Σ [24, 27].
//!
//! The flow follows T = s* - θ αn, and leaves the overstress Σ = |T| - 3μ y - 1.5 w.

use super::back_stress::{BackStress, Evolution};
use crate::numerics::roots::{Sample, Search};
use crate::numerics::{Failure, Sym};

const TOLERANCE: f64 = 1e-13;

/// What is fixed during the increment.
#[derive(Clone, Copy, Debug)]
pub struct ShearTrial<'a> {
    law: &'a BackStress,
    /// εe at the start.
    start: f64,
    /// μ.
    modulus: f64,
    /// s* - αn.
    relative: Sym,
    /// αn.
    pub back_stress: Sym,
    /// |s* - αn|.
    pub overstress: f64,
    /// 1.5 (s* - αn):αn and |αn|², which give |T| without a tensor.
    cross: f64,
    back_square: f64,
    /// L = -dΣ/dy at y = 0.
    pub stiffness: f64,
}

/// The deviatoric part of an increment.
#[derive(Clone, Copy, Debug)]
pub struct Shear {
    /// y = Δεe.
    pub strain: f64,
    /// Σ.
    pub overstress: f64,
    pub evolution: Evolution,
    /// |T|.
    drive: f64,
    /// L = -dΣ/dy.
    stiffness: f64,
    /// dy/d|T| at a fixed C, which is C/(1 + CL).
    give: f64,
}

/// A small change of a [`Shear`].
#[derive(Clone, Copy, Debug)]
pub struct ShearChange {
    pub strain: f64,
    pub overstress: f64,
}

impl<'a> ShearTrial<'a> {
    /// `pressure` is the size of the mean stresses whose rounding `deviator` has inherited.
    #[inline(always)]
    pub fn new(
        law: &'a BackStress,
        start: f64,
        modulus: f64,
        deviator: Sym,
        back_stress: Sym,
        pressure: f64,
    ) -> Self {
        let back_stress = back_stress.deviator();
        let back_square = 1.5 * back_stress.dot(back_stress);
        let mut relative = (deviator - back_stress).deviator();
        let mut square = 1.5 * relative.dot(relative);
        // Rounding must not pick a direction of flow: dewetting would carry it into the tangent.
        if square < (8.0 * f64::EPSILON).powi(2) * (pressure.powi(2) + back_square) {
            (relative, square) = (Sym::ZERO, 0.0);
        }
        let mut trial = Self {
            law,
            start,
            modulus,
            relative,
            back_stress,
            overstress: square.sqrt(),
            cross: 1.5 * relative.dot(back_stress),
            back_square,
            stiffness: 0.0,
        };
        trial.stiffness = trial.resistance(&law.evolve(start, 0.0), trial.overstress).max(modulus);
        trial
    }

    /// The same increment, with another s*.
    #[inline]
    pub fn with_deviator(&self, deviator: Sym, pressure: f64) -> Self {
        Self::new(self.law, self.start, self.modulus, deviator, self.back_stress, pressure)
    }

    /// L = 3μ + 1.5 w' + θ' N:αn.
    #[inline]
    fn resistance(&self, evolution: &Evolution, drive: f64) -> f64 {
        let projection = self.cross + evolution.faded * self.back_square;
        let aligned = if drive > 0.0 { projection / drive } else { 0.0 };
        3.0 * self.modulus + 1.5 * evolution.gained_slope - evolution.faded_slope * aligned
    }

    /// Solves y = C Σ.
    #[inline(always)]
    pub fn flow(&self, compliance: f64) -> Result<Shear, Failure> {
        let stiffness = self.stiffness;
        let remaining = 1.0 / (1.0 + compliance * stiffness);
        let give = compliance * remaining;
        let strain = give * self.overstress;
        if !self.law.is_linear() && strain > 0.0 {
            return self.flow_nonlinear(compliance, strain);
        }
        Ok(Shear {
            strain,
            overstress: remaining * self.overstress,
            evolution: self.law.evolve(self.start, strain),
            drive: self.overstress,
            stiffness,
            give,
        })
    }

    /// The unknown is y over its `estimate`, and the residual is relative to the trial overstress.
    #[inline(never)]
    fn flow_nonlinear(&self, compliance: f64, estimate: f64) -> Result<Shear, Failure> {
        let viscosity = 1.0 / compliance;
        let most = (self.overstress + self.back_square.sqrt()) / (viscosity + 3.0 * self.modulus);
        let high = most / estimate;
        if high.is_nan() {
            return Err(Failure::NotFinite);
        }
        let search = Search { low: 0.0, high, max_step: high, tolerance: TOLERANCE };
        let root = search.rising_root(1.0, |multiple| {
            let strain = multiple * estimate;
            let evolution = self.law.evolve(self.start, strain);
            let faded = evolution.faded;
            let shift = faded * (2.0 * self.cross + faded * self.back_square);
            let drive = (self.overstress.powi(2) + shift).max(0.0).sqrt();
            let stiffness = self.resistance(&evolution, drive);
            let overstress = viscosity * strain;
            let excess = overstress + 3.0 * self.modulus * strain + 1.5 * evolution.gained - drive;
            let give = 1.0 / (viscosity + stiffness);
            Ok(Sample {
                value: excess / self.overstress,
                slope: (viscosity + stiffness) * estimate / self.overstress,
                detail: Shear { strain, overstress, evolution, drive, stiffness, give },
            })
        })?;
        // The residual is continuous and changes sign within the range, so every ending is a root.
        Ok(root.sample.detail)
    }

    /// r = |s* - αn|/(3μ): the most that y can be.
    #[inline]
    pub fn strain_bound(&self) -> f64 {
        self.overstress / (3.0 * self.modulus)
    }

    /// ∂r/∂Δε.
    pub fn strain_bound_gradient(&self) -> Sym {
        (1.0 / self.overstress) * self.relative
    }

    /// N = 1.5 T/|T|, or 0 if there is no T.
    #[inline]
    pub fn direction(&self, shear: &Shear) -> Sym {
        let scale = if shear.drive > 0.0 { 1.5 / shear.drive } else { 0.0 };
        scale * (self.relative + shear.evolution.faded * self.back_stress)
    }
}

impl Shear {
    /// y/|T|, with its limit where there is no T.
    #[inline]
    pub fn strain_per_drive(&self) -> f64 {
        if self.drive > 0.0 { self.strain / self.drive } else { self.give }
    }

    /// The change for small changes of ln C and of τ = N:s*.
    #[inline]
    pub fn vary(&self, compliance: f64, log_compliance: f64, resolved: f64) -> ShearChange {
        let relaxed = self.stiffness * self.strain * log_compliance;
        ShearChange {
            strain: self.give * (self.overstress * log_compliance + resolved),
            overstress: self.give / compliance * (resolved - relaxed),
        }
    }
}
