//! Dewetted particles that keep their volume. This is not in the paper.
//!
//! The paper counts a dewetted particle as void. In truth it still lies in its cavity, so the composite
//! can lose only the volume of its true voids, f0. Beyond that the binder presses on the particles:
//!
//! ```text
//! pc = Kc max(0, ln(1 - f0) - ln J)        σ = σ' - pc I
//! ```
//!
//! A pressure that acts in the cavities and outside alike does not deform incompressible solids. So
//! the paper's equations hold as they are for σ', as for the effective stress of a saturated soil.

use super::composite::{Binder, Fractions};
use super::state::{CONTACT_PRESSURE, State, VOLUME_STRAIN};
use crate::declare::{Increment, Response};
use crate::numerics::{Failure, Sym, Tangent};

/// The loss of volume, beyond that of the true voids, from which a material without contact warns.
const CRUSHING_MARGIN: f64 = 0.01;
pub const CRUSHED: &str = "a point has lost more volume than its true voids allow, since dewetted \
    particles count as voids and pressure closes those. Its strains are too large. Set \
    `particles.contact_modulus` to the bulk modulus of the solids, so that the particles keep their volume";

#[derive(Clone, Copy, Debug)]
pub struct Contact {
    /// Kc.
    pub modulus: f64,
    /// ln(1 - f0): the volume strain at which the true voids have closed.
    pub closure: f64,
}

impl Contact {
    /// Whether the binder presses on the particles at the volume strain ln J.
    #[inline]
    fn is_closed(&self, volume: f64) -> bool {
        volume < self.closure
    }

    /// pc.
    #[inline]
    pub fn pressure(&self, volume: f64) -> f64 {
        self.modulus * (self.closure - volume).max(0.0)
    }

    /// Adds the derivative of -pc I, which is Kc I⊗I in contact.
    #[inline]
    pub fn stiffen(&self, volume: f64, tangent: &mut Tangent) {
        if self.is_closed(volume) {
            tangent.add_outer(self.modulus * Sym::IDENTITY, Sym::IDENTITY);
        }
    }

    /// One increment: the paper's `step` on the effective stress, and then the new pc.
    #[inline(never)]
    pub fn integrate(
        &self,
        increment: &Increment,
        stored: &mut [f64],
        mut tangent: Option<&mut Tangent>,
        mut thickness: Option<&mut f64>,
        step: impl FnOnce(
            &Increment,
            &mut [f64],
            Option<&mut Tangent>,
            Option<&mut f64>,
        ) -> Result<Response, Failure>,
    ) -> Result<Response, Failure> {
        let start = stored[VOLUME_STRAIN];
        let stress = increment.stress.plus_mean(self.pressure(start));
        let effective = Increment { stress, ..*increment };
        let mut response =
            step(&effective, stored, tangent.as_deref_mut(), thickness.as_deref_mut())?;
        let mut strain = increment.strain;
        strain[2] = thickness.as_deref().map_or(strain[2], |it| *it);
        let volume = start + strain.trace();
        if thickness.is_some() && self.is_closed(volume) {
            // The step has cancelled σ'33 and not σ33, so the caller must iterate on the solid.
            return Err(Failure::NoConvergence);
        }
        let pressure = self.pressure(volume);
        (stored[VOLUME_STRAIN], stored[CONTACT_PRESSURE]) = (volume, pressure);
        response.stress = response.stress.plus_mean(-pressure);
        response.elastic_energy += 0.5 * pressure * pressure / self.modulus;
        if let Some(tangent) = tangent {
            self.stiffen(volume, tangent);
        }
        Ok(response)
    }
}

/// Whether more voids have closed under the mean stress p, by flow and by the elastic strain
/// p/(a μm), than the point truly had.
pub fn is_crushed(initial: Fractions, binder: Binder, mean: f64, stored: &[f64]) -> bool {
    let State { fractions, viscous_volume, .. } = State::read(stored, initial);
    if mean >= 0.0 && viscous_volume >= 0.0 {
        return false;
    }
    let elastic = mean.min(0.0) / (fractions.homogenized().bulk_factor * binder.shear);
    // The true voids are 1 - c (1 - f0)/c0, since the particles keep their ratio to the binder. They
    // are also about f0 + εv. Initial fractions from a deck can make either too small, so both count.
    let by_fractions = 1.0 - fractions.binder * initial.solid() / initial.binder;
    by_fractions.max(initial.voids + viscous_volume) + elastic < -CRUSHING_MARGIN
}
