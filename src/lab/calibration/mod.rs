//! Calibration: the constants that bring a material closest to tests.
//!
//! A [`Record`] of measurements is prepared into a [`Test`], whose path the material can
//! follow. A [`Space`] maps the free keys to a box of coordinates, in which [`search`] minimizes the
//! misfit from several starts. [`fit_warnings`] then says what is wrong with the result.

mod compat;
mod conditions;
mod feature;
mod necking;
mod objective;
mod outcome;
#[doc(hidden)]
pub mod prepare;
mod record;
mod remark;
mod schedule;
mod search;
mod signal;
mod solver;
mod space;
mod starts;
mod temperature_scale;
mod test;
mod trial;
mod uncertainty;
mod warning;

#[allow(deprecated)]
pub use compat::{Flaw, flaws};
pub use conditions::{Conditions, Mode};
pub use necking::{Extrapolation, Necking, necking};
pub use outcome::{Doubt, Estimate, Fit, FitError, Watcher};
pub use record::{Control, Measure, Observed, Record};
pub use remark::{Need, Needs, Remark, digits};
pub use search::{Effort, Progress, Rival, Search, fit, search};
pub use space::{Constant, Free, Space};
pub use temperature_scale::TemperatureScale;
pub use test::{Channel, Comparison, Signal, Stall, Test};
pub use warning::{FitWarning, fit_warnings};
