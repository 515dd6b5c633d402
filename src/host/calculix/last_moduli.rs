//! Lets the stress follow moduli that CalculiX interpolates between the sets of a card.
//!
//! The library then sees only the constants of the new temperature. So the last springs are kept
//! in the state variables beyond the material's own, if there are enough that hold nothing else.

use super::euler::{self, Scratch};
use crate::declare::{Change, Prepared};
use crate::numerics::{Sym, all_finite};

/// Stands before the springs, to tell them from initial values that a deck has given.
const MARK: f64 = -999.0;

/// The number of state variables with which a material of so many springs can keep them.
#[inline]
pub fn state_needed(material: &Prepared, springs: usize) -> usize {
    material.state_len + 1 + springs
}

/// Whether `state` has room for so many springs, in variables that the deck has no use for.
#[inline]
pub fn has_room(material: &Prepared, springs: usize, state: &[f64]) -> bool {
    let spare = state.get(material.state_len..state_needed(material, springs));
    spare.is_some_and(|spare| spare[0] == MARK || spare.iter().all(|&value| value == 0.0))
}

/// Moves a solid point to `springs`, has `update` advance it, and keeps those. After a failure
/// `stress` and `state`, which [has room](has_room), are as they came.
pub fn follow<T, E>(
    material: &Prepared,
    springs: &[f64],
    stress: &mut [f64],
    state: &mut [f64],
    update: impl FnOnce(&mut [f64], &mut [f64]) -> Result<T, E>,
) -> Result<T, E> {
    let (own, spare) = state.split_at_mut(material.state_len);
    let (mark, last) = spare[..=springs.len()].split_first_mut().expect("room for the mark");
    let answer = if *mark == MARK && last != springs && all_finite(own) {
        let mut next = Scratch::new();
        euler::copy(own, &mut next);
        let change = Change { springs: last, swelling: &[] };
        let mut followed =
            material.model.apply_temperature_change(&change, Sym::read(stress), &mut next);
        let answer = update(&mut followed.0, &mut next)?;
        followed.write(stress);
        own.copy_from_slice(&next);
        answer
    } else {
        update(stress, own)?
    };
    *mark = MARK;
    last.copy_from_slice(springs);
    Ok(answer)
}
