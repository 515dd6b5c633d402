//! Plots as SVG.

mod figure;
mod limits;
mod sketch;

pub use figure::{Figure, GREY, Series, Style};
pub use limits::forming_limits;
pub use sketch::Sketch;
