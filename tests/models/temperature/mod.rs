//! Constants against temperature, the time shift, heat and expansion, against closed forms and
//! against isothermal materials.

mod cases;
mod decks;
mod expansion;
mod heat;
mod moduli;
mod refusals;
mod shift;
mod support;
