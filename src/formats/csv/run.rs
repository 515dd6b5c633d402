//! The rows of a run: time, strain, stress, and the state variables by name.

use std::io::{self, Write};

use anyhow::{Context, Result};

use crate::declare::Short;
use crate::formats::case::Case;
use crate::lab::Driver;
use crate::material::Material;
use crate::numerics::Sym;

/// The column of the time.
pub const TIME: usize = 0;
/// The first column of the strain.
pub const STRAIN: usize = 1;
/// The first column of the stress.
pub const STRESS: usize = 7;
/// The first column of the state.
pub const STATE: usize = 13;

/// The name of the last column of a [thermal](Case::is_thermal) case.
pub const TEMPERATURE: &str = "temperature";

/// The names of the columns of a run whose steps do not ramp the temperature.
pub fn columns(material: &Material) -> Vec<String> {
    names(material, material.is_thermal())
}

/// The names of the columns of a case.
pub fn case_columns(case: &Case) -> Vec<String> {
    names(&case.material, case.is_thermal())
}

fn names(material: &Material, is_thermal: bool) -> Vec<String> {
    let tensors = ["e", "s"]
        .into_iter()
        .flat_map(|prefix| Sym::SUFFIXES.map(|suffix| format!("{prefix}{suffix}")));
    let state =
        material.prepare().state_names().into_iter().chain(is_thermal.then(|| TEMPERATURE.into()));
    ["time".into()].into_iter().chain(tensors).chain(state).collect()
}

/// The index of the column of this name, in any letter case.
pub fn column(columns: &[String], name: &str) -> Result<usize> {
    let index = columns.iter().position(|column| column.eq_ignore_ascii_case(name));
    index.with_context(|| {
        format!("there is no column {name:?}; this case has {}", columns.join(", "))
    })
}

/// Makes `row` the values of [`columns`] at this time, up to the last of the state.
pub fn fill_row(row: &mut Vec<f64>, time: f64, driver: &Driver) {
    let parts = [&[time][..], &driver.strain.0, &driver.point.stress.0, &driver.point.state];
    row.clear();
    row.extend(parts.into_iter().flatten());
}

/// Writes the line of names.
pub fn write_header(output: &mut impl Write, columns: &[String]) -> io::Result<()> {
    writeln!(output, "{}", columns.join(","))
}

/// Writes a line of numbers, each of which reads back exactly.
pub fn write_row(output: &mut impl Write, row: &[f64]) -> io::Result<()> {
    for (index, &value) in row.iter().enumerate() {
        // Adding zero turns -0 into 0.
        write!(output, "{}{}", if index == 0 { "" } else { "," }, Short(value + 0.0))?;
    }
    writeln!(output)
}
