//! Reads a uniaxial test as test machines and spreadsheets save it.
//!
//! The bytes become a grid of cells, the grid's layout gives labelled columns, and the columns
//! that matter become a [`Record`] in the material's units. Whatever is assumed on the way is told
//! in the notes; what cannot safely be assumed is an error that names the flag that settles it.

mod columns;
mod convert;
mod delimited;
mod grid;
mod label;
mod layout;
mod numeral;
mod rows;
mod units;
mod workbook;

use std::path::Path;

use anyhow::{Context, Result, bail};

pub use delimited::Delimiter;
pub use numeral::{Decimal, quantity};
pub use units::{Dimension, Unit};

use super::text;
use crate::lab::calibration::{Measure, Record};
use grid::Grid;

/// The longest file. A real one has a few hundred kilobytes.
pub const MAX_BYTES: u64 = 64 << 20;

/// What the user says about a file. A column is given by its name, or its number from 1.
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

/// A test, and how it was read.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The measurements, in at least two rows.
    pub record: Record,
    /// The line in the file of each row.
    pub lines: Vec<usize>,
    /// What was found and assumed, a line each.
    pub notes: Vec<String>,
    /// The unit that the stress now has, if the file gave one.
    pub stress_unit: Option<Unit>,
    /// Whether the strain had no unit, and was taken as a fraction.
    pub strain_unit_assumed: bool,
}

/// Reads a file. `states` are the names of the model's state variables.
pub fn read(path: &Path, options: &Options, states: &[String]) -> Result<Reading> {
    let bytes = text::read_bytes(path, MAX_BYTES)?;
    parse(&bytes, options, states).with_context(|| path.display().to_string())
}

/// Reads a file's bytes. Its kind is told by them, not by its name.
pub fn parse(bytes: &[u8], options: &Options, states: &[String]) -> Result<Reading> {
    let grid = if bytes.starts_with(b"PK\x03\x04") {
        let holds_test = |grid: &Grid| {
            layout::find(grid, options, states)
                .is_ok_and(|layout| columns::could_be_test(&layout, options, states))
        };
        workbook::read(bytes, options.sheet.as_deref(), holds_test)?
    } else if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        bail!("an XLS or password-protected workbook; save it as plain XLSX or as CSV");
    } else {
        delimited::read(&text::decode(bytes)?, options.delimiter)?
    };
    let layout = layout::find(&grid, options, states)?;
    let columns = columns::choose(&grid, &layout, options, states)?;
    let rows = rows::read(&grid, &layout, &columns, options)?;
    convert::reading(&grid, &layout, &columns, rows, options)
}

/// A user's text in a message.
fn quoted(text: &str) -> String {
    let short: String = text.chars().take(60).collect();
    let more = if short.len() < text.len() { "..." } else { "" };
    format!("\"{}{more}\"", text::printable(&short))
}
