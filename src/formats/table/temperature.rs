//! Finds the temperature of a test, in a column or in the lines above the table.

use anyhow::{Context, Result};

use super::columns::Column;
use super::details::Details;
use super::reader::Reader;
use super::rows::Rows;
use crate::lab::calibration::prepare::{MeasuredTemperature, Readings};

/// The temperatures that the file gives: those of `columns` that hold numbers, or else a line's.
pub(super) fn read(
    columns: &[Column],
    rows: &Rows,
    details: &Details,
    reader: &Reader,
) -> Result<Vec<MeasuredTemperature>> {
    let of_column = |column: &Column| {
        let values = without_gaps(&rows.values(column)?.numbers);
        Ok(MeasuredTemperature {
            source: column.to_string(),
            scale: reader.temperature_unit.or(column.label.scale),
            readings: Readings::Rows(values.with_context(|| format!("{column} holds no numbers"))?),
        })
    };
    if reader.temperature.is_some() {
        return columns.iter().map(of_column).collect();
    }
    let mut found: Vec<_> = columns.iter().flat_map(of_column).collect();
    if found.is_empty() {
        found.extend(details.temperature().map(|(value, scale, line)| MeasuredTemperature {
            source: format!("line {line}"),
            scale: reader.temperature_unit.or(Some(scale)),
            readings: Readings::Stated(value),
        }));
    }
    if let (true, Some(column)) = (found.is_empty(), columns.first()) {
        let (source, readings) = (column.to_string(), Readings::Unreadable);
        found.push(MeasuredTemperature { source, scale: None, readings });
    }
    Ok(found)
}

/// Interpolates over the rows without a value, since a thermocouple is often read less often.
fn without_gaps(column: &[Option<f64>]) -> Option<Vec<f64>> {
    let known = column.iter().enumerate().filter_map(|(row, it)| Some((row, (*it)?)));
    let known: Vec<_> = known.collect();
    let mut values = vec![known.last()?.1; column.len()];
    values[..known[0].0].fill(known[0].1);
    for pair in known.windows(2) {
        let ((from, start), (to, end)) = (pair[0], pair[1]);
        for (step, value) in values[from..to].iter_mut().enumerate() {
            *value = start + (end - start) * step as f64 / (to - from) as f64;
        }
    }
    Some(values)
}
