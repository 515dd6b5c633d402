//! Reads a uniaxial test in one call, with the program's flags in its messages.
//!
//! [`crate::formats::table`] reads any test, and [`crate::lab::calibration::prepare`] prepares it.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use clap::builder::PossibleValue;

use crate::cli::spelling::with_flags;
use crate::formats::table::Request;
pub use crate::formats::table::{
    Decimal, Delimiter, Dimension, MAX_BYTES, Options, Unit, quantity,
};
use crate::formats::{table, text};
use crate::lab::calibration::prepare::{Logged, count_as_compression};
use crate::lab::calibration::{Mode, Record};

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
    let (options, states, mode) = (options.clone(), states.to_vec(), Some(Mode::Uniaxial));
    let logged = table::parse(bytes, &Request { options, states, mode, ..Request::default() });
    let Logged { mut record, lines, remarks, stress_unit, assumed_units, compression, .. } =
        logged.map_err(|error| anyhow!(with_flags(&format!("{error:#}"))))?;
    let mut notes: Vec<_> = remarks.iter().map(|it| with_flags(&it.to_string())).collect();
    if let Some(place) = compression {
        count_as_compression(&mut record);
        notes.push(format!("{place} says compression, so stress and strain count as negative"));
    }
    if let Some(offset) = record.strain_offset().filter(|_| !record.simulated) {
        record.strain.iter_mut().for_each(|strain| *strain -= offset);
        notes
            .push(format!("the strain starts at {offset:.4e} without load, and counts from there"));
    }
    if let Some(row) = record.impossible_strain() {
        bail!(
            "line {}: no test reaches this strain; check --strain-unit and --gauge-length",
            lines[row]
        );
    }
    let strain_unit_assumed = assumed_units.contains(&"strain-unit");
    Ok(Reading {
        record,
        lines,
        notes,
        stress_unit: stress_unit.and_then(Unit::parse),
        strain_unit_assumed,
    })
}

impl clap::ValueEnum for Decimal {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Point, Self::Comma]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        possible_value(Self::NAMES, self)
    }
}

impl clap::ValueEnum for Delimiter {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Tab, Self::Semicolon, Self::Bar, Self::Space, Self::Comma]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        possible_value(Self::NAMES, self)
    }
}

fn possible_value<T: PartialEq>(
    all: &[(&'static [&'static str], T)],
    own: &T,
) -> Option<PossibleValue> {
    let (names, _) = all.iter().find(|it| it.1 == *own)?;
    Some(PossibleValue::new(names[0]).aliases(&names[1..]))
}
