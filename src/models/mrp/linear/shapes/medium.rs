//! The linear medium that stands for a zone of the flowing matrix.

use num_dual::{Dual64, DualNum};

use crate::models::mrp::algebra::Isotropic;
use crate::numerics::Moduli;

/// The least g/G. It keeps the equations of perfect plasticity regular.
pub const LEAST_MODULUS: f64 = 1e-6;
/// The logarithm of [`LEAST_MODULUS`].
pub const LOWEST_LOG_MODULUS: f64 = -6.0 * std::f64::consts::LN_10;

/// The matrix of a zone, linearized: its bulk modulus is the elastic one [16, 20].
#[derive(Clone, Copy, Debug)]
pub struct Medium {
    pub bulk: f64,
    /// g, which carries its derivative by `log_modulus`.
    pub shear: Dual64,
    /// x = ln(g/G).
    pub log_modulus: f64,
}

impl Medium {
    #[inline]
    pub fn new(matrix: Moduli, log_modulus: f64) -> Self {
        let shear = matrix.shear * log_modulus.exp();
        Self { bulk: matrix.bulk, shear: Dual64::new(shear, shear), log_modulus }
    }

    /// L(K, g) and its derivative by x.
    #[inline]
    pub fn stiffness(&self) -> (Isotropic, Isotropic) {
        let deviatoric = 2.0 * self.shear.re;
        (Isotropic::new(3.0 * self.bulk, deviatoric), Isotropic::new(0.0, deviatoric))
    }

    /// 1/(3K + 4g).
    #[inline]
    pub fn longitudinal_compliance(&self) -> Dual64 {
        (self.shear * 4.0 + 3.0 * self.bulk).recip()
    }

    /// The inverses of χP and χD: the remote strain per strain of a sphere [24].
    #[inline]
    pub fn sphere(&self, particle: Moduli) -> [Dual64; 2] {
        let (bulk, g) = (self.bulk, self.shear);
        let shear = (g * 12.0 + 6.0 * bulk) * particle.shear / g + g * 8.0 + 9.0 * bulk;
        [g * 4.0 + 3.0 * particle.bulk, shear * 0.2].map(|it| it * self.longitudinal_compliance())
    }
}
