//! Plane stress within a model's own iteration: the thickness strain as one more unknown.
//!
//! Flow by γ under the von Mises stress q shrinks the trial's deviator by 1 + x, with x = 3Gγ/q.
//! If the stress 33 is to stay zero, and the flow swells the volume by d, that leaves
//!
//! ```text
//! p = (P - 4/3 G κ d)/(1 + κx)        q² = B²/(1 + x)² + 9/4 p²        κ = K/(K + 4/3 G)
//! ```
//!
//! P is the mean stress of the elastic sheet, and B its von Mises stress without that mean.

pub(crate) use super::mixed::TOLERANCE;
use super::radial::Trial;
use super::{Moduli, Sym};

/// The strain 33 alone.
pub const NORMAL: Sym = Sym([0.0, 0.0, 1.0, 0.0, 0.0, 0.0]);

/// The stress 33 per strain 33.
#[inline(always)]
pub fn normal_stiffness(Moduli { bulk, shear }: Moduli) -> f64 {
    bulk + 4.0 / 3.0 * shear
}

/// The strain of the elastic trial. If there is a `thickness`, that and the component 33 are set so
/// as to leave no stress 33.
#[inline(always)]
pub fn elastic_strain(
    moduli: Moduli,
    stress: Sym,
    mut strain: Sym,
    thickness: Option<&mut f64>,
) -> Sym {
    if let Some(thickness) = thickness {
        let lateral = (moduli.bulk - 2.0 / 3.0 * moduli.shear) * (strain[0] + strain[1]);
        *thickness = -(stress[2] + lateral) * (1.0 / normal_stiffness(moduli));
        strain[2] = *thickness;
    }
    strain
}

/// A sheet that returns radially from its elastic trial.
#[derive(Clone, Copy, Debug)]
pub struct Sheet {
    moduli: Moduli,
    /// P.
    pub mean: f64,
    /// B².
    pub shear_square: f64,
    /// κ.
    pub bulk_share: f64,
    /// G', as the flow sets in.
    pub shear: f64,
    mises: f64,
}

/// The solid whose return, q + 3G'γ = trial, touches that of a sheet at some x.
#[derive(Clone, Copy, Debug)]
pub struct Touching {
    /// The q at which it touches.
    pub mises: f64,
    /// Its trial stress.
    pub trial: f64,
    /// G'.
    pub shear: f64,
}

impl Sheet {
    /// From the trial of the [elastic strain](elastic_strain), which has some deviator.
    #[inline(always)]
    pub fn new(moduli: Moduli, &Trial { mises, mean, .. }: &Trial) -> Self {
        let (bulk_share, mean_square) =
            (moduli.bulk / normal_stiffness(moduli), 2.25 * mean * mean);
        let shear = moduli.shear * (1.0 - (1.0 - bulk_share) * mean_square / (mises * mises));
        let shear_square = (mises * mises - mean_square).max(0.0);
        Self { moduli, mean, shear_square, bulk_share, shear, mises }
    }

    /// The x of flow by γ under q.
    #[inline(always)]
    pub fn relief(&self, mises: f64, strain: f64) -> f64 {
        3.0 * self.moduli.shear * strain / mises
    }

    /// Roughly the x at which the stress has fallen to `mises`; 0 if that tells nothing.
    #[inline(always)]
    pub fn relief_to(&self, mises: f64) -> f64 {
        let relief = (self.mises - mises) * self.moduli.shear / (mises * self.shear);
        if relief > 0.0 && relief.is_finite() { relief } else { 0.0 }
    }

    /// For flow that keeps the volume.
    #[inline(always)]
    pub fn touching(&self, relief: f64) -> Touching {
        let (kept, mean_kept) = (1.0 / (1.0 + relief), 1.0 / (1.0 + self.bulk_share * relief));
        let (in_plane, normal) =
            (self.shear_square * kept * kept, 2.25 * (self.mean * mean_kept).powi(2));
        let share = (in_plane * kept + self.bulk_share * normal * mean_kept)
            / (in_plane * kept + normal * mean_kept);
        let mises = (in_plane + normal).sqrt();
        Touching { mises, trial: mises * (1.0 + share * relief), shear: share * self.moduli.shear }
    }

    /// The thickness strain that flow adds to the elastic one.
    #[inline(always)]
    pub fn thickening(&self, relief: f64, dilatation: f64) -> f64 {
        let bulk = self.moduli.bulk;
        (bulk * dilatation * (1.0 + relief) - relief * self.mean)
            / (normal_stiffness(self.moduli) + bulk * relief)
    }
}
