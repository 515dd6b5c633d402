//! What the user says about a file.

use encoding_rs::Encoding;

use super::delimited::Delimiter;
use super::numeral::Decimal;
use super::units::Unit;
use crate::formats::text::printable;
use crate::lab::calibration::{Measure, Mode};

/// How a file is laid out, and what its columns hold. A column is given by its name, or its number from 1.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The sheet of a workbook, by name or number.
    pub sheet: Option<String>,
    /// What separates the cells of a text file.
    pub delimiter: Option<Delimiter>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// The column of time, or `none`.
    pub time: Option<String>,
    /// The column of strain.
    pub strain: Option<String>,
    /// The column of travel, in place of strain.
    pub travel: Option<String>,
    /// The column of stress, or `none`.
    pub stress: Option<String>,
    /// The column of force, in place of stress.
    pub force: Option<String>,
    /// The state variables to match, each as `NAME` or `NAME=COLUMN`; or `none`.
    pub states: Vec<String>,
    /// The unit of time.
    pub time_unit: Option<Unit>,
    /// The unit of strain or travel.
    pub strain_unit: Option<Unit>,
    /// The unit of stress or force.
    pub stress_unit: Option<Unit>,
    /// The measure of stress and strain.
    pub measure: Option<Measure>,
    /// The initial cross-section in mm².
    pub area: Option<f64>,
    /// The gauge length in mm.
    pub gauge_length: Option<f64>,
    /// The material's unit of stress; MPa if none.
    pub material_unit: Option<Unit>,
}

/// All that is known before a file is read.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Its layout, columns and units.
    pub options: Options,
    /// The encoding of a text that has no byte-order mark.
    pub encoding: Option<&'static Encoding>,
    /// The state of stress. That of torsion takes its bore from `bore`.
    pub mode: Option<Mode>,
    /// The outer diameter of a twisted bar, in mm.
    pub diameter: Option<f64>,
    /// Its inner diameter, if it is a tube.
    pub bore: Option<f64>,
    /// The names of the model's state variables.
    pub states: Vec<String>,
    /// Whether the test is of no use without a time.
    pub needs_time: bool,
}

impl Request {
    /// The names by which columns are asked for.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let Options { time, strain, travel, stress, force, states, .. } = &self.options;
        let named = [time, strain, travel, stress, force].into_iter().flatten();
        named.map(String::as_str).chain(states.iter().filter_map(|it| it.rsplit('=').next()))
    }
}

/// A user's text in a message.
pub(super) fn quoted(text: &str) -> String {
    let short: String = text.chars().take(60).collect();
    let more = if short.len() < text.len() { "..." } else { "" };
    format!("\"{}{more}\"", printable(&short))
}
