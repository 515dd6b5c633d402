//! The binder's flow law, dεm/dt = ε̇0 r εm^(-q) with r = g(σm)^P [17], over one increment.
//!
//! At constant stress the law has an exact integral in εm^(1+q), which starts from εm = 0 with no
//! seed. At constant rate the paper's backward Euler [68] is exact. The weight u = 2 rn/(r + rn)
//! gives the first when the stress stays and the second when it rises from zero.
//! Everything is in logarithms, so no power overflows.

use crate::numerics::fast::series::{exp, exp_m1, ln_growth, ln_ratio};

#[derive(Clone, Copy, Debug)]
pub struct Creep {
    /// ln ε̇0.
    pub log_rate: f64,
    /// 1/σ0.
    pub per_stress: f64,
    /// A.
    pub linear: f64,
    /// B.
    pub quadratic: f64,
    /// P.
    pub stress_exponent: f64,
    /// q.
    pub strain_exponent: f64,
}

/// The factor r = g^P by which the stress sets the rate.
#[derive(Clone, Copy, Debug)]
pub struct Drive {
    /// g = A σm/σ0 + B (σm/σ0)².
    base: f64,
    /// d ln r/d ln σm.
    pub exponent: f64,
}

/// What is fixed during the increment.
#[derive(Clone, Copy, Debug)]
pub struct CreepStep<'a> {
    pub law: &'a Creep,
    /// ln(ε̇0 Δt).
    pub log_time: f64,
    /// σm at the start.
    pub stress: f64,
    /// rn and ln rn, of that stress. Without stress the latter is -∞.
    pub drive: Drive,
    log_drive: f64,
    /// εm and ln εm at the start.
    pub strain: f64,
    pub log_strain: f64,
    /// z₀ = ε̇0 rn εm^(-q) Δt, the step of forward Euler, and ln z₀.
    pub explicit: f64,
    pub log_explicit: f64,
}

/// F = ln(z εm^q/(ε̇0 r Δt U)), with U = 1 + (ψ - 1) u. It is 0 for the z = Δεm that the law gives.
#[derive(Clone, Copy, Debug)]
pub struct Residual {
    pub value: f64,
    /// ∂F/∂ln z.
    pub by_strain: f64,
    /// ∂F/∂ln σm.
    pub by_stress: f64,
}

impl Creep {
    #[inline]
    pub fn drive(&self, stress: f64) -> Drive {
        let relative = stress * self.per_stress;
        let curved = self.quadratic * relative;
        Drive {
            base: relative * (self.linear + curved),
            exponent: self.stress_exponent * (1.0 + curved / (self.linear + curved)),
        }
    }

    /// ln r.
    #[inline]
    pub fn log_drive(&self, drive: Drive) -> f64 {
        self.stress_exponent * drive.base.ln()
    }

    /// An increment from the binder's stress and strain.
    #[inline]
    pub fn step(&self, stress: f64, strain: f64, dt: f64) -> CreepStep<'_> {
        let (drive, log_time, log_strain) =
            (self.drive(stress), self.log_rate + dt.ln(), strain.ln());
        let log_drive = self.log_drive(drive);
        let log_explicit = log_time + log_drive - self.strain_exponent * log_strain;
        let explicit = log_explicit.exp();
        CreepStep {
            law: self,
            log_time,
            stress,
            drive,
            log_drive,
            strain,
            log_strain,
            explicit,
            log_explicit,
        }
    }
}

impl CreepStep<'_> {
    /// The residual for a strain z in the increment and a stress σm at its end.
    #[inline(always)]
    pub fn residual(&self, step: f64, stress: f64) -> Residual {
        let q = self.law.strain_exponent;
        let drive = self.law.drive(stress);
        // ξ = z/εm, and ψ = (1+q) ξ/(1 - (1-ξ)^(1+q)) turns backward Euler into the integral.
        let xi = step / (self.strain + step);
        let (log_strain, psi) = if self.strain > f64::EPSILON * step {
            let growth = ln_growth(step, self.strain);
            (self.log_strain + growth, -(1.0 + q) * xi / exp_m1(-(1.0 + q) * growth))
        } else {
            (step.ln(), 1.0 + q)
        };
        let rise = self.law.stress_exponent * ln_ratio(drive.base, self.drive.base);
        let log_drive =
            if rise.abs() < 1.0 { self.log_drive + rise } else { self.law.log_drive(drive) };
        let weight = 2.0 / (1.0 + exp(rise));
        let per_blend = 1.0 / (1.0 + (psi - 1.0) * weight);
        let euler = 1.0 + q * xi;
        Residual {
            value: (step * per_blend).ln() - self.log_time + q * log_strain - log_drive,
            by_strain: euler - weight * psi * (euler - psi) * per_blend,
            by_stress: ((psi - 1.0) * weight * (1.0 - 0.5 * weight) * per_blend - 1.0)
                * drive.exponent,
        }
    }
}
