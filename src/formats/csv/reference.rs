//! Reference values for a run, and how far the run is from them.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::run::column;
use crate::declare::Short;
use crate::formats::case::Check;
use crate::formats::text;
use crate::numerics::peak;

const MAX_BYTES: u64 = 256 << 20;

/// One column that is compared.
struct Compared {
    name: String,
    /// Its index in a row of the run.
    index: usize,
    expected: Vec<f64>,
    error: f64,
}

/// The expected values, and the errors so far.
pub struct Reference {
    file: String,
    tolerance: f64,
    times: Vec<f64>,
    columns: Vec<Compared>,
    /// The expected rows that have been met.
    met: usize,
    previous: Vec<f64>,
}

impl Reference {
    /// Reads the columns that `check` names, for a run that has `run_columns`.
    pub fn read(file: &Path, check: Check, run_columns: &[String]) -> Result<Self> {
        let content = text::read(file, MAX_BYTES)?.content;
        Self::parse(file.display().to_string(), &content, check, run_columns)
    }

    /// The same from the `content` of a file, which messages call `file`.
    pub fn parse(
        file: String,
        content: &str,
        check: Check,
        run_columns: &[String],
    ) -> Result<Self> {
        let Check { tolerance, columns: names } = check;
        let mut reader =
            csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(content.as_bytes());
        let header: Vec<String> = reader.headers()?.iter().map(String::from).collect();
        let records: Vec<_> = reader.records().collect::<Result<_, _>>().context(file.clone())?;
        let values = |name: &str| -> Result<Vec<f64>> {
            let index = header
                .iter()
                .position(|it| it == name)
                .with_context(|| format!("{file} has no column {name:?}"))?;
            let value = |(line, record): (usize, &csv::StringRecord)| {
                let number = record[index].parse().ok().filter(|it: &f64| it.is_finite());
                number.with_context(|| {
                    format!("{file}:{line}: {:?} in column {name} is not a number", &record[index])
                })
            };
            (2..).zip(&records).map(value).collect()
        };
        let times = values("time")?;
        ensure!(
            !times.is_empty() && times.is_sorted(),
            "{file} must have rows, in the order of time"
        );
        let compared = |name: String| {
            Ok(Compared {
                index: column(run_columns, &name)?,
                expected: values(&name)?,
                error: 0.0,
                name,
            })
        };
        let columns = names.into_iter().map(compared).collect::<Result<_>>()?;
        Ok(Self { file, tolerance, times, columns, met: 0, previous: Vec::new() })
    }

    /// Compares the expected rows up to this row of the run, which is linear between its own rows.
    pub fn add(&mut self, row: &[f64]) {
        // Files hold times to about eight digits, but late in a run an increment may be shorter.
        let increment = self.previous.first().map_or(0.0, |before| row[0] - before);
        let slack = if increment > 0.0 { 0.1 * increment } else { f64::INFINITY };
        let close = |time: f64| (time - row[0]).abs() <= slack.min(1e-7 * row[0]);
        while let Some(&time) =
            self.times.get(self.met).filter(|&&time| time <= row[0] || close(time))
        {
            let on_row = close(time) || self.previous.is_empty();
            for column in &mut self.columns {
                let mut value = row[column.index];
                if !on_row {
                    value -= (value - self.previous[column.index]) * (row[0] - time)
                        / (row[0] - self.previous[0]);
                }
                column.error = column.error.max((value - column.expected[self.met]).abs());
            }
            self.met += 1;
            // A step without duration has several rows at one time; each meets its own.
            if self.times.get(self.met) == Some(&time) && on_row {
                break;
            }
        }
        row.clone_into(&mut self.previous);
    }

    /// The report if the run is within the tolerance, and else an error.
    pub fn verdict(&self) -> Result<String> {
        let Self { file, tolerance, .. } = self;
        if let Some(&time) = self.times.get(self.met) {
            bail!("{file} has a row at time {}, after the end of the run", Short(time));
        }
        let relative = |column: &Compared| {
            let scale = peak(&column.expected);
            if column.error == 0.0 { 0.0 } else { column.error / scale }
        };
        let worst = self
            .columns
            .iter()
            .max_by(|a, b| relative(a).total_cmp(&relative(b)))
            .expect("a column");
        let report = format!(
            "largest error against {file}: {:.2e} in {}; allowed {}",
            relative(worst),
            worst.name,
            Short(*tolerance)
        );
        ensure!(relative(worst) <= *tolerance, report);
        Ok(report)
    }
}
