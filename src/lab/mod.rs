//! Experiments on one material point, through the entry that hosts call.

pub mod calibration;
mod driver;
pub mod forming;
pub mod path;
mod point;
#[doc(hidden)]
pub mod shapes;
pub mod tangent_check;

pub use driver::{Driver, Goal};
pub use point::{Loading, Outcome, Point};
