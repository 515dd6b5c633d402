//! Plots as SVG.

mod figure;
mod limits;
mod sketch;

pub use figure::{Figure, Series, Style};
pub use limits::forming_limits;
pub use sketch::Sketch;
