//! The state variables of NPHASE.

use std::iter::once;

use crate::declare::{Range, StateError, Variable, validate};

const PEEQ: Variable = Variable::scalar("PEEQ", "p: plastic and creep strain of the composite");
const PHASE_PEEQ: Variable =
    Variable::scalar("PEEQ_{k}", "q: mean plastic or creep strain of the phase");
const RATIO: Variable =
    Variable::scalar("STRAIN_RATIO_{k}", "α: Δq/Δp of the last increment that flowed; 0 if rigid");

pub fn variables(phases: usize) -> impl Iterator<Item = Variable> {
    let each = move |variable: Variable| (1..=phases).map(move |number| variable.of(number));
    once(PEEQ).chain(each(PHASE_PEEQ)).chain(each(RATIO))
}

/// The values that a variable can take.
pub fn range(variable: &Variable) -> Range {
    match variable.pattern {
        "PEEQ" | "PEEQ_{k}" | "STRAIN_RATIO_{k}" => Range::NON_NEGATIVE,
        _ => Range::ANY,
    }
}

#[inline]
pub fn validate_state(stored: &mut [f64]) -> Result<(), StateError> {
    let phases = stored.len() / 2;
    (0..=phases).try_for_each(|index| validate::not_negative(stored, index))?;
    let greatest = stored[1..=phases].iter().copied().fold(0.0, f64::max);
    let problem = "this only sums the strains of the phases, so it hardens none; for a prestrain, \
                   set each phase's too: PEEQ_1, PEEQ_2 and so on";
    match validate::backed_by(stored, 0, greatest, problem) {
        // A single phase has the composite's strain. How several share it depends on the path.
        Err(_) if phases == 1 => stored[1] = stored[0],
        outcome => outcome?,
    }
    Ok(())
}

/// STATEV by name. The lists include the absent phases.
#[derive(Debug)]
pub struct State<'s> {
    pub peeq: &'s mut f64,
    pub strains: &'s mut [f64],
    pub ratios: &'s mut [f64],
}

impl<'s> State<'s> {
    #[inline]
    pub fn new(stored: &'s mut [f64]) -> Self {
        let (peeq, lists) = stored.split_first_mut().expect("a state of the declared length");
        let (strains, ratios) = lists.split_at_mut(lists.len() / 2);
        Self { peeq, strains, ratios }
    }
}
