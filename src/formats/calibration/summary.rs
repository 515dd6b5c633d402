//! The account of a fit as TOML, for other programs.

use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, Table, value};

use crate::lab::calibration::prepare::Specimen;
use crate::lab::calibration::{Channel, Comparison, Estimate, Record, Search};

/// A fit, with what was said about it.
pub struct Summary<'a> {
    /// Its result.
    pub search: &'a Search,
    /// The name of each test's file.
    pub files: &'a [String],
    /// The tests.
    pub specimens: &'a [Specimen],
    /// How each was read, a line each.
    pub notes: &'a [Vec<String>],
    /// The warnings about the tests and the fit.
    pub warnings: &'a [String],
}

impl Summary<'_> {
    /// The text of the file.
    pub fn toml(&self) -> String {
        let Search { fit, misfit, starts, .. } = self.search;
        let mut document = DocumentMut::new();
        document["converged"] = value(fit.converged);
        document["iterations"] = value(fit.iterations as i64);
        document["starts"] = value(*starts as i64);
        document["misfit"] = value(*misfit);
        document["warnings"] = value(Array::from_iter(self.warnings));
        document["constant"] = tables(fit.estimates.iter().map(constant));
        document["test"] = tables((0..self.specimens.len()).map(|i| {
            let test = &self.specimens[i].test;
            let channels = test.channels().iter().zip(&fit.comparisons[i]);
            Table::from_iter([
                ("file", value(&self.files[i])),
                ("notes", value(Array::from_iter(&self.notes[i]))),
                (
                    "channel",
                    tables(channels.map(|(it, fitted)| channel(test.record(), it, fitted))),
                ),
            ])
        }));
        document.to_string()
    }
}

fn tables(tables: impl Iterator<Item = Table>) -> Item {
    Item::ArrayOfTables(ArrayOfTables::from_iter(tables))
}

fn constant(Estimate { constant, value: fitted, error }: &Estimate) -> Table {
    let known = [
        ("key", value(&constant.key)),
        ("start", value(constant.start)),
        ("value", value(*fitted)),
    ];
    known.into_iter().chain(error.map(|error| ("error", value(error)))).collect()
}

fn channel(record: &Record, channel: &Channel, comparison: &Comparison) -> Table {
    let numbers = |values: &[f64]| value(values.iter().copied().collect::<Array>());
    let at_rows =
        |column: &[f64]| value(channel.rows.iter().map(|&row| column[row]).collect::<Array>());
    let known = [
        ("name", value(channel.signal.name())),
        ("misfit", value(comparison.misfit)),
        ("peak", value(channel.peak)),
        ("strain", at_rows(&record.strain)),
        ("measured", numbers(&channel.values)),
        ("fitted", numbers(&comparison.response)),
    ];
    known.into_iter().chain(record.time.as_deref().map(|time| ("time", at_rows(time)))).collect()
}
