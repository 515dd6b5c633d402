//! The homogenization: what rigid particles and voids make of the binder.

use crate::numerics::Moduli;

/// Closed voids keep this fraction, which keeps the bulk modulus finite.
pub const LEAST_POROSITY: f64 = 1e-12;
/// Einstein's coefficient for rigid spheres [6].
pub const EINSTEIN: f64 = 2.5;

/// Volume fractions. All three are kept, since 1 minus two of them loses a small third.
#[derive(Clone, Copy, Debug)]
pub struct Fractions {
    /// f: the voids, with the particles that have dewetted.
    pub voids: f64,
    /// ρ: the bonded particles.
    pub particles: f64,
    /// c.
    pub binder: f64,
}

/// The fractions, with the composite's moduli in units of the binder's shear modulus.
#[derive(Clone, Copy, Debug)]
pub struct Composite {
    pub fractions: Fractions,
    /// a = 4M (1 - f)/(3f) [9].
    pub bulk_factor: f64,
    /// b = 3M (1 - f)/(3 + 2f) [9].
    pub shear_factor: f64,
}

/// The elasticity of the binder.
#[derive(Clone, Copy, Debug)]
pub struct Binder {
    /// μm.
    pub shear: f64,
    /// 1/Km, which is 0 in the paper.
    pub compressibility: f64,
}

impl Fractions {
    /// 1 - f.
    #[inline]
    pub fn solid(&self) -> f64 {
        self.particles + self.binder
    }

    /// c M (1 - f), with M = 1 + 2.5 ρ/c [6]. In this form no division waits for another.
    #[inline]
    fn skeleton(&self) -> f64 {
        (self.binder + EINSTEIN * self.particles) * self.solid()
    }

    /// -∂ln b/∂d: the fall of ln b per volume fraction d that dewets [6, 9].
    #[inline]
    pub fn softening(&self) -> f64 {
        EINSTEIN / (self.binder + EINSTEIN * self.particles)
            + self.solid().recip()
            + 2.0 / (3.0 + 2.0 * self.voids)
    }

    #[inline]
    pub fn homogenized(self) -> Composite {
        Composite {
            fractions: self,
            bulk_factor: 4.0 * self.skeleton() / (3.0 * self.voids * self.binder), // [9]
            shear_factor: 3.0 * self.skeleton() / ((3.0 + 2.0 * self.voids) * self.binder),
        }
    }
}

impl Composite {
    /// κ and μ [8].
    #[inline]
    pub fn moduli(&self, binder: Binder) -> Moduli {
        let porous = self.bulk_factor * binder.shear;
        let dense = binder.compressibility * self.fractions.binder / self.fractions.solid().powi(2);
        Moduli { bulk: porous / (1.0 + porous * dense), shear: self.shear_factor * binder.shear }
    }

    /// The change of ln κ for small changes of ln a, of ln c and of f.
    pub fn vary_bulk(&self, binder: Binder, log_factor: f64, log_binder: f64, voids: f64) -> f64 {
        let porous_share = self.moduli(binder).bulk / (self.bulk_factor * binder.shear);
        let log_dense = log_binder + 2.0 * voids / self.fractions.solid();
        porous_share * log_factor - (1.0 - porous_share) * log_dense
    }

    /// σm: the binder's effective stress under a mean stress p and an overstress Σ.
    ///
    /// c σm² = 3p²/a + Σ²/b [26].
    #[inline]
    pub fn binder_stress(&self, mean: f64, overstress: f64) -> f64 {
        let voids = self.fractions.voids;
        let square = 2.25 * voids * mean.powi(2) + (1.0 + 2.0 / 3.0 * voids) * overstress.powi(2);
        (square * self.fractions.skeleton().recip()).sqrt()
    }
}
