//! The warning that every model gives for voids, and for particles that are nearly as soft.

use crate::numerics::Moduli;

/// The 3K of a phase, over the 2G around it, below which it gives way to pressure as a void does.
const VOID_STIFFNESS: f64 = 0.01;

/// For a model that yields on the mean square of the matrix's stress.
pub const ROUGH_UNDER_PRESSURE: &str = "with voids or very soft particles, this model is rough at high \
    triaxiality, as at a notch or a crack: under pressure alone, clustered voids can yield a third too \
    early, and a few evenly spread ones at twice the true stress or more. The voids never grow";

/// For a model whose yield does not depend on the pressure.
pub const RIGID_UNDER_PRESSURE: &str = "with voids or very soft particles, this model is far too stiff \
    at high triaxiality, as at a notch or a crack, and never yields under pressure alone. The voids \
    never grow";

/// Whether a phase acts as a void in a medium. Rubber does not, since it resists pressure.
#[inline]
pub fn acts_as_void(phase: Moduli, medium: Moduli) -> bool {
    3.0 * phase.bulk < VOID_STIFFNESS * (2.0 * medium.shear)
}
