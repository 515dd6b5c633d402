//! The state variables of TRIP.

use super::constants::FERRITE;
use crate::declare::{Range, Shape, StateError, Variable, validate};
use crate::numerics::fast::quad::Quad;

pub const VARIABLES: [Variable; 16] = [
    Variable::scalar("F_MARTENSITE", "f: volume fraction of martensite"),
    Variable::scalar("F_AUSTENITE", "volume fraction of austenite"),
    Variable::scalar("F_BAINITE", "volume fraction of bainite"),
    Variable::scalar("F_FERRITE", "volume fraction of ferrite; all four are 0 at a virgin point"),
    Variable::scalar("PEEQ", "equivalent plastic strain, without the transformation's part"),
    Variable::scalar("TRIP_STRAIN", "equivalent strain of the transformation, ∫A df"),
    Variable::scalar("PEEQ_MARTENSITE", "e_m: plastic strain of the martensite"),
    Variable::scalar("PEEQ_AUSTENITE", "e_a: plastic strain of the austenite"),
    Variable::scalar("PEEQ_BAINITE", "e_b: plastic strain of the bainite"),
    Variable::scalar("PEEQ_FERRITE", "e_f: plastic strain of the ferrite"),
    Variable::scalar("PROBABILITY", "P̄: remembered probability of nucleation"),
    Variable::new(
        Shape::Guess,
        "WARM_MARTENSITE",
        "first guess: ln of the martensite's last strain rate; 0 after an elastic increment",
    ),
    Variable::new(Shape::Guess, "WARM_AUSTENITE", "first guess: the same for the austenite"),
    Variable::new(Shape::Guess, "WARM_BAINITE", "first guess: the same for the bainite"),
    Variable::new(Shape::Guess, "WARM_FERRITE", "first guess: the same for the ferrite"),
    Variable::scalar(
        "WARM_TAU",
        "−D: minus the depth of the dip that P̄ is in; above 0 counts as 0",
    ),
];

const FRACTIONS: usize = 0;
const PEEQ: usize = 4;
const TRIP_STRAIN: usize = 5;
const STRAINS: usize = 6;
const PROBABILITY: usize = 10;
const LOG_RATES: usize = 11;
/// Holds -D. Older restart files may hold a guess of τ here, hence its name. That is above 0, and so
/// reads as D = 0.
const DIP: usize = 15;

/// The values that a variable can take.
pub fn range(variable: &Variable) -> Range {
    match variable.pattern {
        name if name.starts_with("F_") || name == "PROBABILITY" => Range::NON_NEGATIVE.at_most(1.0),
        name if name.starts_with("PEEQ") || name == "TRIP_STRAIN" => Range::NON_NEGATIVE,
        "WARM_TAU" => Range::at_least(-1.0).at_most(0.0),
        _ => Range::ANY,
    }
}

#[inline(always)]
pub fn validate_state(stored: &mut [f64]) -> Result<(), StateError> {
    let stored = &mut stored[..VARIABLES.len()];
    (0..LOG_RATES).try_for_each(|index| validate::not_negative(stored, index))?;
    validate::at_most_one(stored, PROBABILITY)?;
    stored[DIP] = stored[DIP].min(0.0);
    let problem = "the fractions F_MARTENSITE, F_AUSTENITE, F_BAINITE and F_FERRITE must sum to 1, \
                   or all be 0 for those of the material";
    validate::fractions(stored, PEEQ, problem)?;
    if stored[FERRITE] == 0.0 && stored[..FERRITE] != [0.0; 3] {
        return Err(StateError {
            index: FERRITE,
            problem: "the ferrite is the matrix, so it needs some volume",
        });
    }
    let greatest = stored[STRAINS..PROBABILITY].iter().copied().fold(0.0, f64::max);
    let problem = "this only sums the strains of the phases, so it hardens none; for a prestrain, \
                   set PEEQ_MARTENSITE, PEEQ_AUSTENITE, PEEQ_BAINITE and PEEQ_FERRITE too";
    validate::backed_by(stored, PEEQ, greatest, problem)
}

/// STATEV by name.
#[derive(Clone, Copy, Debug)]
pub struct State {
    /// c_r.
    pub fractions: Quad,
    /// e.
    pub peeq: f64,
    /// ∫A df.
    pub trip_strain: f64,
    /// e_r.
    pub strains: Quad,
    /// P̄.
    pub probability: f64,
    /// D: how far P̄ has fallen.
    pub dip: f64,
    /// The logarithms of the last increment's rates; all 0 if it was elastic. They serve as a first
    /// guess only, so they may be anything.
    pub log_rates: Quad,
}

impl State {
    #[inline(always)]
    pub fn read(stored: &[f64], initial_fractions: Quad) -> Self {
        let stored = &stored[..VARIABLES.len()];
        let per_phase = |first: usize| Quad::from_fn(|r| stored[first + r]);
        let virgin = stored[FRACTIONS + FERRITE] == 0.0;
        Self {
            fractions: if virgin { initial_fractions } else { per_phase(FRACTIONS) },
            peeq: stored[PEEQ],
            trip_strain: stored[TRIP_STRAIN],
            strains: per_phase(STRAINS),
            probability: stored[PROBABILITY],
            dip: (-stored[DIP]).max(0.0),
            log_rates: per_phase(LOG_RATES),
        }
    }

    /// The state after an increment without flow.
    #[inline(always)]
    pub fn at_rest(&self) -> Self {
        Self { log_rates: Quad::ZERO, ..*self }
    }

    #[inline(always)]
    pub fn write(&self, stored: &mut [f64]) {
        let stored = &mut stored[..VARIABLES.len()];
        stored[FRACTIONS..PEEQ].copy_from_slice(&self.fractions.0);
        stored[PEEQ] = self.peeq;
        stored[TRIP_STRAIN] = self.trip_strain;
        stored[STRAINS..PROBABILITY].copy_from_slice(&self.strains.0);
        stored[PROBABILITY] = self.probability;
        stored[LOG_RATES..DIP].copy_from_slice(&self.log_rates.0);
        stored[DIP] = 0.0 - self.dip;
    }
}
