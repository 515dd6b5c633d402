//! NPHASE against the paper's formulas, independent numerical solutions, and itself.

mod checks;
mod optimum;
mod random;
mod refusals;
mod special;
mod support;
