//! Plots as SVG.

mod axis;
mod cell;
mod figure;
mod limits;
mod sketch;

pub use cell::cell_and_model;
pub use figure::{Figure, GREY, Series, Style};
pub use limits::forming_limits;
pub use sketch::Sketch;
