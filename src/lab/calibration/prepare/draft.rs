//! A record on its way through the stages, which loses no row without a word.

use super::input::RawRecord;
use super::straight::Straight;
use crate::lab::calibration::record::Record;
use crate::lab::calibration::remark::{Remark, percent};
use crate::numerics::peak;

/// The most degrees by which a neck is expected to heat the thermocouple.
const SELF_HEATING: f64 = 50.0;

pub(super) struct Draft {
    /// All its rows, with their signs and strains as the stages have left them.
    pub raw: RawRecord,
    /// The rows that are still in use.
    pub record: Record,
    /// The index of the first of them among all.
    pub first: usize,
    /// The straight part of the first loading.
    pub straight: Option<Straight>,
    /// The material's elastic slope in this kind of test.
    pub modulus: f64,
    /// Whether the material depends on the rate, and takes that from the record's time.
    pub timed: bool,
    /// The temperature of each of all the rows.
    pub temperature: Vec<f64>,
}

impl Draft {
    pub fn note(&mut self, text: String) {
        self.raw.remarks.push(Remark::Note(text));
    }

    pub fn warn(&mut self, text: String) {
        self.raw.remarks.push(Remark::Warning(text));
    }

    /// The number by which the user knows a row that is in use.
    pub fn line(&self, row: usize) -> usize {
        self.raw.lines[self.first + row]
    }

    /// The temperature of each row that is in use.
    pub fn temperatures(&self) -> &[f64] {
        &self.temperature[self.first..][..self.record.strain.len()]
    }

    /// The temperature at which the specimen first bears a quarter of its peak.
    pub fn loading_temperature(&self) -> f64 {
        let stress = self.record.stress.as_deref().unwrap_or_default();
        let least = 0.25 * peak(stress);
        self.temperatures()[stress.iter().position(|it| it.abs() > least).unwrap_or(0)]
    }

    /// The same as [`Self::end_at`], unless a change of temperature may be what lowers the force.
    pub fn end_unless_heated(&mut self, last: Option<usize>, reason: &str) {
        let is_steady = |&last: &usize| {
            let later = &self.temperatures()[last..];
            later.iter().all(|it| (it - later[0]).abs() < SELF_HEATING)
        };
        self.end_at(last.filter(is_steady), reason);
    }

    /// A stress with its unit.
    pub fn with_unit(&self, number: String) -> String {
        self.raw.stress_unit.map_or(number.clone(), |unit| format!("{number} {unit}"))
    }

    /// Changes all rows alike, so that those that are left out can be drawn beside the others.
    pub fn change(&mut self, change: impl Fn(&mut Record)) {
        change(&mut self.record);
        change(&mut self.raw.record);
    }

    pub fn find_straight(&mut self) {
        let stress = self.record.stress.as_deref().filter(|_| !self.record.simulated);
        self.straight = stress.and_then(|it| Straight::find(&self.record.strain, it, self.modulus));
    }

    /// Leaves out the rows before this one.
    pub fn begin_at(&mut self, row: usize, reason: &str) {
        if row > 0 {
            self.note(format!("left out {row} row(s) before line {}: {reason}", self.line(row)));
            self.record.skip(row);
            self.first += row;
            if let Some(Straight { rows, .. }) = &mut self.straight {
                *rows = rows.start.saturating_sub(row)..rows.end.saturating_sub(row);
            }
        }
    }

    /// Leaves out the rows after this one.
    pub fn end_at(&mut self, last: Option<usize>, reason: &str) {
        let rows = self.record.strain.len();
        if let Some(last) = last.filter(|last| last + 1 < rows) {
            let (count, line) = (rows - last - 1, self.line(last));
            let strain = percent(self.record.strain[last]);
            self.note(format!(
                "left out {count} row(s) after line {line}, at a strain of {strain}: {reason}"
            ));
            self.record.truncate(last + 1);
        }
    }

    /// Starts the clock so long before the first row in use.
    pub fn restart_clock(&mut self, lead: f64) {
        if let Some(origin) = self.record.time.as_ref().map(|time| time[0] - lead) {
            self.change(|record| record.time.iter_mut().flatten().for_each(|it| *it -= origin));
        }
    }
}
