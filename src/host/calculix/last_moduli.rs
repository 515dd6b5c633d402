//! Lets the stress follow moduli that CalculiX interpolates between the sets of a card.
//!
//! The library then sees only the constants of the new temperature. So the last elastic constants
//! are kept in the state variables beyond the material's own, if enough of those are free.

use crate::declare::{Change, Prepared};
use crate::host::point::step::{self, Scratch};
use crate::numerics::{Sym, all_finite};

/// Stands before the constants, to tell them from initial values that a deck has given.
const MARK: f64 = -999.0;

/// The number of state variables with which a material of so many constants can keep them.
#[inline]
pub fn state_needed(material: &Prepared, constants: usize) -> usize {
    material.state_len + 1 + constants
}

/// Whether `state` has room for so many constants, in variables that the deck has no use for.
#[inline]
pub fn has_room(material: &Prepared, constants: usize, state: &[f64]) -> bool {
    let spare = state.get(material.state_len..state_needed(material, constants));
    spare.is_some_and(|spare| spare[0] == MARK || spare.iter().all(|&value| value == 0.0))
}

/// Gives a solid point the stress of its elastic strain under new elastic `constants`, has `update`
/// advance it, and keeps the constants. After a failure `stress` and `state`, which
/// [has room](has_room), are as they came.
pub fn with_new_moduli<T, E>(
    material: &Prepared,
    constants: &[f64],
    stress: &mut [f64],
    state: &mut [f64],
    update: impl FnOnce(&mut [f64], &mut [f64]) -> Result<T, E>,
) -> Result<T, E> {
    let (own, spare) = state.split_at_mut(material.state_len);
    let (mark, last) = spare[..=constants.len()].split_first_mut().expect("room for the mark");
    let answer = if *mark == MARK && last != constants && all_finite(own) {
        let mut next = Scratch::new();
        step::copy(own, &mut next);
        let change = Change { springs: last, swelling: &[] };
        let mut moved =
            material.model.apply_temperature_change(&change, Sym::read(stress), &mut next);
        let answer = update(&mut moved.0, &mut next)?;
        moved.write(stress);
        own.copy_from_slice(&next);
        answer
    } else {
        update(stress, own)?
    };
    *mark = MARK;
    last.copy_from_slice(constants);
    Ok(answer)
}
