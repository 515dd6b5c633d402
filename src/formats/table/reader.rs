//! What the user says about a file.

use encoding_rs::Encoding;

use super::delimited::Delimiter;
use super::numeral::Decimal;
use super::units::{Dimension, Unit, temperature_scale};
use crate::formats::text::printable;
use crate::lab::calibration::{Measure, Mode, Need, TemperatureScale};

/// The settings with which a test file is read. A column is given by its name, or its number from 1.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reader {
    /// The sheet of a workbook, by name or number.
    pub sheet: Option<String>,
    /// The encoding of a text that has no byte-order mark.
    pub encoding: Option<&'static Encoding>,
    /// What separates the cells of a text file.
    pub delimiter: Option<Delimiter>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// The first and the last line that will be used. A fault outside them is no error.
    pub lines: [Option<usize>; 2],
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
    /// The column of temperature, or `none`.
    pub temperature: Option<String>,
    /// The state variables to match, each as `NAME` or `NAME=COLUMN`; or `none`.
    pub states: Vec<String>,
    /// The unit of time.
    pub time_unit: Option<Unit>,
    /// The unit of strain or travel.
    pub strain_unit: Option<Unit>,
    /// The unit of stress or force.
    pub stress_unit: Option<Unit>,
    /// The scale of the temperature.
    pub temperature_unit: Option<TemperatureScale>,
    /// The state of stress. That of torsion takes its bore from `bore`.
    pub mode: Option<Mode>,
    /// The measure of stress and strain.
    pub measure: Option<Measure>,
    /// The initial cross-section in mm².
    pub area: Option<f64>,
    /// The gauge length in mm.
    pub gauge_length: Option<f64>,
    /// The outer diameter of a twisted bar, in mm.
    pub diameter: Option<f64>,
    /// Its inner diameter, if it is a tube.
    pub bore: Option<f64>,
    /// The units to which the record is converted.
    pub material_units: MaterialUnits,
    /// The names of the model's state variables.
    pub state_names: Vec<String>,
    /// Whether the test is of no use without a time.
    pub needs_time: bool,
    /// What to ask for if the file gives no temperature, along with whatever else it lacks.
    pub needs_temperature: Option<Need>,
}

/// The units of a material's constants, as far as the user has stated them.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct MaterialUnits {
    /// The unit of stress; MPa if none.
    pub stress: Option<Unit>,
    /// The unit of time; the second if none.
    pub time: Option<Unit>,
    /// The scale of temperature; judged by the material's own temperatures if none.
    pub temperature: Option<TemperatureScale>,
}

impl MaterialUnits {
    /// Sets the unit of stress, time or temperature, whichever this spelling is.
    pub(crate) fn set(&mut self, text: &str) -> Result<(), String> {
        if let Some(scale) = temperature_scale(text) {
            self.temperature = Some(scale);
            return Ok(());
        }
        let unit = Unit::among(text, &[Dimension::Stress, Dimension::Time])
            .map_err(|known| format!("{known}, C, K, F"))?;
        let own = if unit.dimension == Dimension::Time { &mut self.time } else { &mut self.stress };
        *own = Some(unit);
        Ok(())
    }
}

impl Reader {
    /// The names by which columns are asked for.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let Self { time, strain, travel, stress, force, states, .. } = self;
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
