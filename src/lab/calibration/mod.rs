//! Calibration: the constants that bring a material closest to tests.
//!
//! A [`Record`] of measurements is [prepared](prepare) into a [`Test`], whose path the material can
//! follow. A [`Space`] maps the free keys to a box of coordinates, in which [`search`] minimizes the
//! misfit from several starts. [`flaws`] then tells a senseless result.

mod conditions;
mod objective;
mod outcome;
pub mod prepare;
mod record;
mod remark;
mod schedule;
mod search;
mod sense;
mod signal;
mod solver;
mod space;
mod starts;
mod test;
mod trial;
mod uncertainty;

pub use conditions::{Conditions, Mode};
pub use outcome::{Doubt, Estimate, Fit, FitError, Watcher};
pub use record::{Control, Measure, Observed, Record};
pub use remark::{Need, Needs, Remark, digits};
pub use search::{Effort, Progress, Rival, Search, fit, search};
pub use sense::{Flaw, flaws};
pub use space::{Constant, Free, Space};
pub use test::{Channel, Comparison, Signal, Stall, Test};
