//! From a record as it was logged to a test of the material, in the stages of ISO 6892-1 and
//! ASTM E8: the rows, the gauge, the sign, the zero of strain, the elastic slope, the end and
//! the temperature.
//!
//! Each stage says what it did, and has a [`Choices`] field that overrides it.

mod beginning;
mod compat;
mod draft;
mod ending;
mod gauge;
mod input;
mod slope;
mod specimen;
mod straight;
mod temperature;

#[allow(deprecated)]
pub use compat::Logged;
pub use gauge::count_as_compression;
pub use input::{Choices, Gauge, RawRecord, Sign, Subject};
pub(crate) use input::{MeasuredTemperature, Readings};
pub use specimen::Specimen;
pub use straight::Straight;
