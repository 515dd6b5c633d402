//! How the inelastic strain relieves the trial stress, in a solid and in a sheet [32-35].

use super::dual::Dual;
use crate::numerics::Moduli;
use crate::numerics::plane_stress::PlaneStress;
use crate::numerics::radial::Trial;

/// The end of an increment, as far as elasticity cares.
#[derive(Clone, Copy, Debug)]
pub struct Invariants {
    /// q.
    pub mises: Dual,
    /// Δe + A Δf.
    pub strain: Dual,
    /// Δv Δf.
    pub dilatation: Dual,
}

impl Invariants {
    /// The logarithm of q over what elasticity leaves of the trial's, and the triaxiality.
    #[inline(always)]
    pub fn in_solid(&self, moduli: Moduli, trial: &Trial) -> (Dual, Dual) {
        let unrelaxed = self.mises + 3.0 * moduli.shear * self.strain;
        let mean = trial.mean + -moduli.bulk * self.dilatation;
        (unrelaxed.ln_over(trial.mises), mean * self.mises.recip())
    }

    /// The same by the equations of [`PlaneStress`].
    #[inline(always)]
    pub fn in_sheet(&self, moduli: Moduli, sheet: &PlaneStress) -> (Dual, Dual) {
        let per_mises = self.mises.recip();
        let relief = 3.0 * moduli.shear * self.strain * per_mises;
        let mean = sheet.mean + -4.0 / 3.0 * moduli.shear * sheet.bulk_share * self.dilatation;
        let triaxiality = mean * per_mises * (1.0 + sheet.bulk_share * relief).recip();
        let in_plane = (per_mises * (1.0 + relief).recip()).squared();
        let square = sheet.shear_square * in_plane + 2.25 * triaxiality.squared();
        (-0.5 * square.ln_over(1.0), triaxiality)
    }
}
