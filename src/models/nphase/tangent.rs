//! The linearization of f = h = 0, and the slope dσ̃/dσ_tr that it gives.
//!
//! That slope is all that the consistent tangent of a radial return needs.

use nalgebra::Vector2;

use super::equations::Residual;

impl Residual {
    /// The change of (x, z) that cancels these changes of f and h: -J⁻¹ (f, h).
    #[inline]
    pub fn cancel(&self, f: f64, h: f64) -> Vector2<f64> {
        let (df, dh) = (self.f.gradient, self.h.gradient);
        Vector2::new(df.y * h - dh.y * f, dh.x * f - df.x * h) / df.perp(&dh)
    }

    /// dσ̃/dσ_tr along f = h = 0.
    #[inline]
    pub fn mises_slope(&self, trial: f64) -> f64 {
        let unknowns = self.cancel(self.f.by_trial, self.h.by_trial);
        (self.mises.by_trial + self.mises.gradient.dot(&unknowns)) / trial
    }
}

/// The slope H/(H + 3G) for the shear modulus `to`, given the `slope` that the same hardening
/// modulus H has with the shear modulus `from`.
#[inline]
pub fn slope_with_other_modulus(slope: f64, from: f64, to: f64) -> f64 {
    from * slope / (from * slope + to * (1.0 - slope))
}
