//! The state variables of PROPELLANT.

use super::composite::{Fractions, LEAST_POROSITY};
use crate::declare::{Range, Shape, StateError, Variable, validate};
use crate::numerics::Sym;

pub const VARIABLES: [Variable; 7] = [
    Variable::scalar("POROSITY", "f: volume fraction of voids"),
    Variable::scalar("PARTICLES", "ρ: volume fraction of bonded particles"),
    Variable::scalar("MATRIX", "c: volume fraction of binder; all three are 0 at a virgin point"),
    Variable::scalar("MATRIX_STRAIN", "εm: accumulated viscous strain of the binder"),
    Variable::scalar("VISCOUS_STRAIN", "εe: accumulated deviatoric viscous strain"),
    Variable::scalar("VISCOUS_VOLUME", "εv: viscous volume strain"),
    Variable::new(Shape::Tensor, "BACK_{ij}", "α: deviatoric back stress"),
];

/// Those that follow in a material with `contact_modulus`.
pub const CONTACT_VARIABLES: [Variable; 2] = [
    Variable::scalar("VOLUME_STRAIN", "ln J; the true voids have closed at ln(1 − f0)"),
    Variable::scalar("CONTACT_PRESSURE", "pc: pressure on the dewetted particles (output)"),
];

/// The values that a variable can take.
pub fn range(variable: &Variable) -> Range {
    match variable.pattern {
        "POROSITY" | "PARTICLES" | "MATRIX" => Range::NON_NEGATIVE.at_most(1.0),
        "MATRIX_STRAIN" | "VISCOUS_STRAIN" | "CONTACT_PRESSURE" => Range::NON_NEGATIVE,
        _ => Range::ANY,
    }
}

const BACK_STRESS: usize = 6;
pub const VOLUME_STRAIN: usize = 12;
pub const CONTACT_PRESSURE: usize = 13;

#[derive(Clone, Copy, Debug)]
pub struct State {
    pub fractions: Fractions,
    /// εm.
    pub binder_strain: f64,
    /// εe.
    pub viscous_strain: f64,
    /// εv.
    pub viscous_volume: f64,
    /// α.
    pub back_stress: Sym,
}

#[inline(always)]
pub fn validate_state(stored: &mut [f64]) -> Result<(), StateError> {
    validate_fractions(stored)?;
    validate::not_negative(stored, 3)?;
    validate::not_negative(stored, 4)
}

/// Takes back from the voids what an extrapolation has dewetted of the particles that never do.
/// `lasting` is their volume per unit of binder. A state that lacks more of them was given so.
pub fn restore_lasting_particles(stored: &mut [f64], lasting: f64) {
    const MOST: f64 = 0.02;
    let lacking = lasting * stored[2] - stored[1];
    if 0.0 < lacking && lacking < MOST.min(stored[0]) {
        (stored[0], stored[1]) = (stored[0] - lacking, stored[1] + lacking);
    }
}

/// Restoring the sum matters in single precision, which loses small changes of the large fractions.
#[inline(always)]
pub fn validate_fractions(stored: &mut [f64]) -> Result<(), StateError> {
    (0..3).try_for_each(|index| validate::not_negative(stored, index))?;
    let problem = "the fractions POROSITY, PARTICLES and MATRIX must sum to 1, or all be 0 for \
                   those of the material";
    validate::fractions(stored, 3, problem)?;
    if stored[2] == 0.0 && stored[..2] != [0.0; 2] || stored[0] >= 1.0 {
        return Err(StateError { index: 2, problem: "the fractions must leave some binder" });
    }
    Ok(())
}

/// The validated fractions, or `initial` at a virgin point.
#[inline]
pub fn fractions(stored: &[f64], initial: Fractions) -> Fractions {
    let (voids, particles, binder) = (stored[0], stored[1], stored[2]);
    if binder == 0.0 {
        return initial;
    }
    Fractions { voids: voids.max(LEAST_POROSITY), particles, binder }
}

/// The same from a state that has not been validated, or that an update has just rejected.
#[inline]
pub fn any_fractions(stored: &[f64], initial: Fractions) -> Fractions {
    let mut given = [stored[0], stored[1], stored[2]];
    validate_fractions(&mut given).map_or(initial, |()| fractions(&given, initial))
}

#[inline]
pub fn scale_back_stress(stored: &mut [f64], factor: f64) {
    stored[BACK_STRESS..][..6].iter_mut().for_each(|component| *component *= factor);
}

impl State {
    #[inline(always)]
    pub fn read(stored: &[f64], initial: Fractions) -> Self {
        Self {
            fractions: fractions(stored, initial),
            binder_strain: stored[3],
            viscous_strain: stored[4],
            viscous_volume: stored[5],
            back_stress: Sym::read(&stored[BACK_STRESS..]),
        }
    }

    #[inline]
    pub fn write(&self, stored: &mut [f64]) {
        stored[..BACK_STRESS].copy_from_slice(&[
            self.fractions.voids,
            self.fractions.particles,
            self.fractions.binder,
            self.binder_strain,
            self.viscous_strain,
            self.viscous_volume,
        ]);
        self.back_stress.write(&mut stored[BACK_STRESS..]);
    }
}
