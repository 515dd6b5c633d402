//! The plastic part of an increment: each zone must show the modulus that localized its strain.
//!
//! The linear scheme A.1 to A.4 shares the strain among zones of the moduli g_z = G exp(x_z). Each
//! zone's radial return then has a chord modulus, which stands for the paper's [19] or [16, 17].

use super::composite::Composite;
use super::jacobian::{Jacobian, Row};
use super::surface::{Invariants, Return, Surface};
use crate::models::mrp::algebra::{Algebra, Vector};
use crate::models::mrp::linear::Localization;
use crate::models::mrp::zone::PerZone;
use crate::numerics::Failure;

/// The equations, and all that their last evaluation found.
pub struct Flow<'a, A> {
    pub composite: &'a Composite<'a, A>,
    /// Each zone where the plastic part begins.
    pub surfaces: &'a [Surface<'a>],
    /// The strain that is left after the elastic part.
    pub strain: Vector,
    /// ΔE⊗ΔE. With this and the next, the iteration needs no second-order tensor.
    dyad: A,
    /// n⊗ΔE of each zone, times its surface's gain.
    pub outward: PerZone<A>,
    /// x.
    pub log_moduli: PerZone<f64>,
    pub localization: Localization<A>,
    pub returns: PerZone<Return>,
    pub jacobian: Jacobian<A>,
}

impl<'a, A: Algebra> Flow<'a, A> {
    #[inline]
    pub fn new(composite: &'a Composite<A>, surfaces: &'a [Surface], strain: Vector) -> Self {
        Self {
            composite,
            surfaces,
            strain,
            dyad: A::outer(&strain, &strain),
            outward: PerZone::new(),
            log_moduli: PerZone::new(),
            localization: Localization::empty(),
            returns: PerZone::new(),
            jacobian: Jacobian::empty(),
        }
    }

    /// R_z = x_z - ln(g/G), for the chord modulus g of the zone's return [19].
    #[inline]
    pub fn residual(&self, z: usize) -> f64 {
        self.log_moduli[z] - self.returns[z].log_modulus
    }

    /// Localizes the strain at `log_moduli` [A.3, A.4], and makes each zone's return [19]. Gives the
    /// norm of the residuals.
    pub fn evaluate(&mut self) -> Result<f64, Failure> {
        let Composite { microstructure, matrix, .. } = self.composite;
        self.localization.solve(microstructure, *matrix, &self.log_moduli);
        self.returns.clear();
        self.jacobian.rows.clear();
        let mut square = 0.0;
        let shares = self.localization.zones.iter().zip(&self.log_moduli);
        for ((surface, &outward), (share, x)) in self.surfaces.iter().zip(&self.outward).zip(shares)
        {
            let deviatoric = share.concentration.deviatoric_rows();
            // Half the gradient of a = d:d by the concentration. That of b = n:d is `outward`.
            let lengthening = deviatoric * self.dyad * (surface.gain * surface.gain);
            let step = Invariants {
                a: lengthening.pair(&deviatoric),
                b: outward.pair(&deviatoric),
                c: surface.room,
                alpha: deviatoric.isotropic().0[1],
                dilation: surface.gain * self.strain[0],
            };
            let flow = step.respond(&surface.curve, matrix.shear)?;
            let by = flow.gradient;
            let gradient =
                lengthening * (2.0 * by.a) + outward * by.b + A::MEAN_DEVIATORIC * by.alpha;
            self.jacobian.rows.push(Row {
                diagonal: 1.0 - gradient.pair(&share.own_slope),
                by_contrast: share.by_contrast.transposed() * gradient,
                moves: share.contrast_slope,
            });
            self.returns.push(flow);
            square += (x - flow.log_modulus).powi(2);
        }
        if square.is_finite() { Ok(square.sqrt()) } else { Err(Failure::NotFinite) }
    }
}
