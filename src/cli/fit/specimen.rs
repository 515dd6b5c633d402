//! From a test file to a test that suits the material, with an account of each decision.

use std::path::Path;

use anyhow::{Context, Error, Result, bail};

use super::flags::Settings;
use super::report::digits;
use super::slope;
use crate::cli::case::Case;
use crate::declare::Short;
use crate::formats::table::{self, Reading};
use crate::formats::text::printable;
use crate::lab::calibration::{Conditions, Control, Record, Test};
use crate::material::Value;

/// What holds for all the tests of a fit.
pub(super) struct Plan<'a> {
    pub case: &'a Case,
    pub refinement: usize,
    /// Whether a Young's modulus is free.
    pub fits_modulus: bool,
}

/// What the report and the plot tell of a test file.
pub(super) struct Specimen {
    /// Its path.
    pub name: String,
    /// How it was read, a line each.
    pub notes: Vec<String>,
    /// The unit of stress after a space, or nothing if the file gave none.
    pub unit: String,
    /// The greatest magnitude of the stress.
    pub peak_stress: Option<f64>,
}

impl Specimen {
    pub fn read(path: &Path, settings: &Settings, plan: &Plan) -> Result<(Self, Test)> {
        let prepared = plan.case.material.prepare();
        let mut reading = table::read(path, &settings.table, &prepared.state_names())?;
        let mut specimen = Self {
            name: printable(&path.display().to_string()),
            notes: std::mem::take(&mut reading.notes),
            unit: reading.stress_unit.map(|unit| format!(" {}", unit.name)).unwrap_or_default(),
            peak_stress: None,
        };
        let test = specimen.test(reading, settings, plan);
        let test = test.with_context(|| specimen.name.clone())?;
        Ok((specimen, test))
    }

    fn test(&mut self, mut reading: Reading, settings: &Settings, plan: &Plan) -> Result<Test> {
        let Plan { case, refinement, .. } = *plan;
        let rate_dependent = case.material.prepare().model.traits().rate_dependent;
        if rate_dependent && settings.rate.is_none() && reading.record.time.is_none() {
            bail!(
                "this material depends on the rate, but the file has no column of time; name it with --time, or give the strain rate with --rate"
            );
        }
        if reading.stress_unit.is_some() && settings.table.material_unit.is_none() {
            self.notes
                .push("the material's stresses are taken to be in MPa (--material-unit)".into());
        }
        self.note_peak(&reading.record);
        self.notes.extend(slope::reconcile(&mut reading, settings, plan, &self.unit)?);

        let Reading { mut record, lines, .. } = reading;
        let mut cut = |record: &mut Record, last: Option<usize>, reason: &str| {
            if let Some(last) = last.filter(|last| last + 1 < record.strain.len()) {
                let (count, strain) =
                    (record.strain.len() - last - 1, percent(record.strain[last]));
                let line = lines[last];
                self.notes.push(format!(
                    "left out {count} row(s) after line {line}, at a strain of {strain}: {reason}"
                ));
                record.truncate(last + 1);
            }
        };
        let may_fail = !settings.keep_necking && !record.simulated;
        let fracture = record.fracture().filter(|_| may_fail);
        cut(&mut record, fracture, "fracture (--necking keep)");
        let creeps = || rate_dependent && settings.rate.is_none() && record.looks_like_creep();
        let control = settings
            .control
            .unwrap_or_else(|| if creeps() { Control::Stress } else { Control::Strain });
        let necking = record.necking().filter(|_| may_fail && control == Control::Strain);
        cut(&mut record, necking, "necking begins at the greatest force (--necking keep)");
        let beyond = settings
            .max_strain
            .and_then(|most| record.strain.iter().position(|it| it.abs() > most));
        cut(&mut record, beyond.map(|row| row.saturating_sub(1)), "--max-strain");

        let Settings { rate, weight, .. } = *settings;
        let temperature = self.temperature(settings, case)?;
        let conditions =
            Conditions { rate_dependent, rate, temperature, control, weight, refinement };
        let test = Test::new(record, conditions).map_err(Error::msg)?;
        let how = match (control, rate.filter(|_| rate_dependent)) {
            (Control::Stress, _) => "the stress over time, as in creep (--control)".into(),
            (_, Some(rate)) => format!("the strain at a rate of {}", Short(rate)),
            _ if rate_dependent => "the strain over time".into(),
            _ => "the strain".into(),
        };
        self.notes.push(format!("the material follows {how}, in {} increments", test.increments()));
        Ok(test)
    }

    fn note_peak(&mut self, record: &Record) {
        let Some(stress) = &record.stress else { return };
        let rows = || (0..stress.len()).rev();
        let at =
            |row: Option<usize>| row.map_or((0.0, 0.0), |row| (stress[row], record.strain[row]));
        let high = at(rows().max_by(|&a, &b| stress[a].total_cmp(&stress[b])));
        let low = at(rows().min_by(|&a, &b| stress[a].total_cmp(&stress[b])));
        let peak = high.0.max(-low.0);
        let describe = |(stress, strain): (f64, f64)| {
            format!("{}{} at a strain of {}", digits(stress, 4), self.unit, percent(strain))
        };
        let peaks = [(high, high.0), (low, -low.0)].into_iter().filter(|it| it.1 >= 0.1 * peak);
        let peaks: Vec<_> = peaks.map(|it| describe(it.0)).collect();
        self.notes.push(format!("peak stress {}", peaks.join(", and ")));
        self.peak_stress = Some(peak).filter(|&it| it > 0.0);
        if stress[0].abs() > 0.2 * peak && record.strain[0] == 0.0 {
            self.notes.push("warning: the first row has a load but no strain; the strain must count from the unloaded specimen".into());
        }
    }

    fn temperature(&mut self, settings: &Settings, case: &Case) -> Result<f64> {
        let given = settings.temperature.or(case.temperature);
        if !heeds_temperature(&case.material.to_keys()) {
            let unused = "--temperature has no effect, as this material does not take the host's";
            self.notes.extend(settings.temperature.map(|_| unused.into()));
            return Ok(given.unwrap_or(0.0));
        }
        let temperature = given.context(
            "this material takes its temperature from the host; give the test's with --temperature",
        )?;
        self.notes.push(format!("temperature {}", Short(temperature)));
        Ok(temperature)
    }
}

fn percent(strain: f64) -> String {
    format!("{}%", digits(100.0 * strain, 3))
}

fn heeds_temperature(keys: &Value) -> bool {
    match keys {
        Value::Table(entries) => entries.iter().any(|(key, value)| {
            key == "temperature" && matches!(value, Value::Word(_)) || heeds_temperature(value)
        }),
        Value::List(items) => items.iter().any(heeds_temperature),
        _ => false,
    }
}
