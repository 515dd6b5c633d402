//! One increment of a material of layout 2: its ramp of temperature, its heat, and its memory.

mod attempt;
mod ramp;

pub use attempt::attempt;
