//! The back stress α: its hardening and recovery [27-29], and the plastic spin [30-34].

use nalgebra::{Matrix3, Rotation3, Vector3};

use crate::numerics::Sym;

#[derive(Clone, Copy, Debug)]
pub struct BackStress {
    /// H0.
    pub modulus: f64,
    /// n.
    pub modulus_exponent: f64,
    /// R0.
    pub recovery: f64,
    /// m.
    pub recovery_exponent: f64,
    /// ε0.
    pub reference_strain: f64,
}

/// The back stress after a strain y in a fixed direction N: α = θ αn + w N.
#[derive(Clone, Copy, Debug)]
pub struct Evolution {
    /// 1 - θ.
    pub faded: f64,
    /// Its derivative by y.
    pub faded_slope: f64,
    /// w.
    pub gained: f64,
    /// Its derivative by y.
    pub gained_slope: f64,
    /// The work that recovery and the growth of H dissipate, relative to the stored energy.
    pub loss: f64,
}

impl BackStress {
    /// Whether α is proportional to the viscous strain.
    #[inline]
    pub fn is_linear(&self) -> bool {
        self.recovery == 0.0 && self.modulus_exponent == 0.0
    }

    #[inline]
    fn grown(&self, initial: f64, exponent: f64, strain: f64) -> f64 {
        if exponent == 0.0 {
            return initial;
        }
        initial * (1.0 + strain / self.reference_strain).powf(exponent) // [28, 29]
    }

    /// H/H_before at a viscous strain [28], for a change of temperature; 1 if H_before is 0.
    #[inline]
    pub fn stiffening(&self, before: &Self, strain: f64) -> f64 {
        let growth = |it: &Self| (it.modulus_exponent, it.reference_strain);
        let modulus = |it: &Self| it.grown(it.modulus, it.modulus_exponent, strain.max(0.0));
        match before.modulus > 0.0 {
            false => 1.0,
            true if growth(self) == growth(before) => self.modulus / before.modulus,
            true => modulus(self) / modulus(before),
        }
    }

    /// The exact integral of [27] over `step` from the strain `start`, with H and R at midway.
    #[inline]
    pub fn evolve(&self, start: f64, step: f64) -> Evolution {
        if self.is_linear() {
            let (gained, gained_slope) = (self.modulus * step, self.modulus);
            return Evolution { faded: 0.0, faded_slope: 0.0, gained, gained_slope, loss: 0.0 };
        }
        let midway = start + 0.5 * step;
        let modulus = self.grown(self.modulus, self.modulus_exponent, midway);
        let recovery = self.grown(self.recovery, self.recovery_exponent, midway);
        // d ln(1 + εe/ε0)/d ln y, and from it d ln H/d ln y and d ln R/d ln y.
        let log_slope = 0.5 * step / (self.reference_strain + midway);
        let (modulus_gain, recovery_gain) =
            (self.modulus_exponent * log_slope, self.recovery_exponent * log_slope);
        let decay = recovery * step;
        let faded = if decay > 0.0 { -(-decay).exp_m1() } else { 0.0 };
        let kept = 1.0 - faded;
        let mean_kept = if decay > 0.0 { faded / decay } else { 1.0 };
        Evolution {
            faded,
            faded_slope: kept * recovery * (1.0 + recovery_gain),
            gained: modulus * step * mean_kept,
            gained_slope: modulus
                * (kept + mean_kept * modulus_gain + (kept - mean_kept) * recovery_gain),
            loss: 2.0 * (decay + modulus_gain),
        }
    }

    /// The energy α:α/(2H) that the back stress stores at a viscous strain.
    #[inline]
    pub fn energy(&self, back_stress: Sym, strain: f64) -> f64 {
        let modulus = self.grown(self.modulus, self.modulus_exponent, strain);
        if modulus > 0.0 { back_stress.dot(back_stress) / (2.0 * modulus) } else { 0.0 }
    }
}

/// The axial vector of αs - sα, which is Wp/h [30].
pub fn spin(stress: Sym, back_stress: Sym) -> Vector3<f64> {
    let product = back_stress.to_matrix() * stress.deviator().to_matrix();
    let spin = product - product.transpose();
    Vector3::new(spin.m32, spin.m13, spin.m21)
}

/// exp(-Δt Wp), for `amount` = h Δt.
///
/// Turning σ and α together leaves Wp as it is, so this solves the spin terms exactly for any Δt.
pub fn plastic_rotation(amount: f64, stress: Sym, back_stress: Sym) -> Matrix3<f64> {
    Rotation3::new(-amount * spin(stress, back_stress)).into_inner()
}
