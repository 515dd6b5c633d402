//! The forms of release 0.1 that [`Reader`] has superseded.

#![allow(deprecated)]

use std::path::Path;

use anyhow::Result;
use encoding_rs::Encoding;

use super::delimited::Delimiter;
use super::numeral::Decimal;
use super::reader::{MaterialUnits, Reader};
use super::units::Unit;
use crate::lab::calibration::prepare::Logged;
use crate::lab::calibration::{Measure, Mode};

/// How a file is laid out, and what its columns hold. A column is given by its name, or its number from 1.
#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "use `Reader`")]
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
#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "use `Reader`")]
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

impl From<Request> for Reader {
    fn from(
        Request { options, encoding, mode, diameter, bore, states, needs_time }: Request,
    ) -> Self {
        Self {
            sheet: options.sheet,
            delimiter: options.delimiter,
            decimal: options.decimal,
            time: options.time,
            strain: options.strain,
            travel: options.travel,
            stress: options.stress,
            force: options.force,
            states: options.states,
            time_unit: options.time_unit,
            strain_unit: options.strain_unit,
            stress_unit: options.stress_unit,
            measure: options.measure,
            area: options.area,
            gauge_length: options.gauge_length,
            material_units: MaterialUnits {
                stress: options.material_unit,
                ..MaterialUnits::default()
            },
            encoding,
            mode,
            diameter,
            bore,
            state_names: states,
            needs_time,
            ..Self::default()
        }
    }
}

impl From<Reader> for Request {
    fn from(reader: Reader) -> Self {
        let Reader { encoding, mode, diameter, bore, needs_time, .. } = reader;
        let options = Options {
            sheet: reader.sheet,
            delimiter: reader.delimiter,
            decimal: reader.decimal,
            time: reader.time,
            strain: reader.strain,
            travel: reader.travel,
            stress: reader.stress,
            force: reader.force,
            states: reader.states,
            time_unit: reader.time_unit,
            strain_unit: reader.strain_unit,
            stress_unit: reader.stress_unit,
            measure: reader.measure,
            area: reader.area,
            gauge_length: reader.gauge_length,
            material_unit: reader.material_units.stress,
        };
        Self { options, encoding, mode, diameter, bore, states: reader.state_names, needs_time }
    }
}

/// Reads a file.
#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "use `Reader::read`")]
pub fn read(path: &Path, request: &Request) -> Result<Logged> {
    Reader::from(request.clone()).read(path).map(Logged::from)
}

/// Reads a file's bytes.
#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "use `Reader::parse`")]
pub fn parse(bytes: &[u8], request: &Request) -> Result<Logged> {
    Reader::from(request.clone()).parse(bytes).map(Logged::from)
}
