//! The return in plane stress [95-102], with the thickness strain eliminated.

use super::dual::Dual;
use super::equations::Invariants;
use crate::numerics::Moduli;
use crate::numerics::plane_stress::PlaneStress;

/// R_5 in plane stress, and the triaxiality Σ = p/q.
///
/// With the symbols of [`crate::numerics::plane_stress`], x = 3G (Δe + A Δf)/q and
///
/// ```text
/// p = (P - 4/3 G κ Δv Δf)/(1 + κx)        R_5 = -½ ln(B²/(q (1 + x))² + 9/4 Σ²)
/// ```
#[inline(always)]
pub fn radial_return(moduli: Moduli, curve: &PlaneStress, end: &Invariants) -> (Dual, Dual) {
    let per_mises = end.mises.recip();
    let x = 3.0 * moduli.shear * end.strain * per_mises;
    let mean = curve.mean + -4.0 / 3.0 * moduli.shear * curve.bulk_share * end.dilatation;
    let triaxiality = mean * per_mises * (1.0 + curve.bulk_share * x).recip();
    let in_plane = (per_mises * (1.0 + x).recip()).squared();
    let square = curve.shear_square * in_plane + 2.25 * triaxiality.squared();
    (-0.5 * square.ln_over(1.0), triaxiality)
}
