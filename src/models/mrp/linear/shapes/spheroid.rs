//! Eshelby's solution for a spheroid, through Hill's tensor P.

use std::f64::consts::FRAC_1_SQRT_2;

use num_dual::Dual64;

use super::medium::Medium;
use crate::numerics::Moduli;

/// The two means of Hill's integral over the spheroid's normals n.
#[derive(Clone, Copy, Debug)]
pub struct Spheroid {
    /// The mean of the axial component of n squared.
    m2: f64,
    /// The mean of its fourth power.
    m4: f64,
}

impl Spheroid {
    /// From the length of the axis over the diameter.
    pub fn new(aspect: f64) -> Self {
        let u = (aspect - 1.0) * (aspect + 1.0);
        if u.abs() < 1e-3 {
            // The closed forms cancel near a sphere.
            return Self {
                m2: 1.0 / 3.0 - u * (2.0 / 15.0 - u * (8.0 / 105.0 - u * 16.0 / 315.0)),
                m4: 0.2 - u * (4.0 / 35.0 - u * 8.0 / 105.0),
            };
        }
        let angle = if u > 0.0 { aspect.acosh() } else { aspect.acos() };
        let m2 = (aspect * angle / u.abs().sqrt() - 1.0) / u;
        Self { m2, m4: (1.0 - 3.0 * m2) / (2.0 * u) }
    }

    /// W = I + P (L_particle - L_medium), arranged so that nothing cancels as g/K goes to zero.
    #[inline]
    pub fn resistance(&self, particle: Moduli, medium: &Medium) -> [Dual64; 7] {
        let (Self { m2, m4 }, g) = (*self, medium.shear);
        let p00 = medium.longitudinal_compliance();
        let p01 = p00 * (FRAC_1_SQRT_2 * (3.0 * m2 - 1.0));
        let compressibility = p00 * g * 3.0;
        // Each of these three is 2g times a component of P.
        let extension = compressibility * (3.0 * m4 - 2.0 * m2 + 1.0 / 3.0) + 3.0 * (m2 - m4);
        let across = (compressibility * (1.0 - 2.0 * m2 + m4) + (1.0 - m4)) * 0.5;
        let along = compressibility * (2.0 * (m2 - m4)) + (0.5 - 1.5 * m2 + 2.0 * m4);

        let excess = -g + particle.shear;
        let [extension, across, along] = [extension, across, along].map(|p| p * (excess / g) + 1.0);
        [
            p00 * (g * 4.0 + 3.0 * particle.bulk),
            p01 * excess * 2.0,
            p01 * (3.0 * (particle.bulk - medium.bulk)),
            extension,
            across,
            across,
            along,
        ]
    }
}
