//! The flags that describe a test file. Each holds for all files, or for one that it names.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use clap::ValueEnum;

use crate::formats::table::Dimension::{self, Area, Force, Length, Ratio, Stress, Time};
use crate::formats::table::{Options, Unit, quantity};
use crate::lab::calibration::{Control, Free, Measure};

#[derive(clap::Args)]
#[command(
    next_help_heading = "The tests (VALUE holds for all files, FILE=VALUE for one, by name or number)"
)]
pub(super) struct FileFlags {
    /// The initial cross-section in mm2, for a column of force
    #[arg(long, value_name = "MM2")]
    area: Vec<String>,
    /// The gauge length in mm, for a column of travel
    #[arg(long, value_name = "MM", alias = "gauge", alias = "gage-length", alias = "length")]
    gauge_length: Vec<String>,
    /// The constant strain rate, in place of a time column
    #[arg(long, value_name = "PER_S", alias = "strain-rate")]
    rate: Vec<String>,
    /// The temperature [default: that at the top of FILE.toml]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    temperature: Vec<String>,
    /// true or engineering [default: from the heading, or else engineering]
    #[arg(long)]
    measure: Vec<String>,
    /// The column of time, by name or number from 1; or none
    #[arg(long, value_name = "COLUMN")]
    time: Vec<String>,
    /// The column of strain
    #[arg(long, value_name = "COLUMN")]
    strain: Vec<String>,
    /// The column of travel, in place of strain
    #[arg(long, value_name = "COLUMN")]
    travel: Vec<String>,
    /// The column of stress; or none
    #[arg(long, value_name = "COLUMN")]
    stress: Vec<String>,
    /// The column of force, in place of stress
    #[arg(long, value_name = "COLUMN")]
    force: Vec<String>,
    /// A state variable to match, as NAME or NAME=COLUMN; repeatable; or none [default: those that
    /// have a column, if at most two do]
    #[arg(long, value_name = "NAME")]
    state: Vec<String>,
    /// ms, s, min, h or d
    #[arg(long, value_name = "UNIT")]
    time_unit: Vec<String>,
    /// fraction, %, um/m and the like; for travel mm, um, m or in
    #[arg(long, value_name = "UNIT", visible_alias = "travel-unit")]
    strain_unit: Vec<String>,
    /// MPa, N/mm2, Pa, psi and the like; for force N, kN or lbf
    #[arg(long, value_name = "UNIT", visible_alias = "force-unit")]
    stress_unit: Vec<String>,
    /// The sheet of a workbook, by name or number
    #[arg(long)]
    sheet: Vec<String>,
    /// comma, semicolon, tab, bar or space
    #[arg(long)]
    delimiter: Vec<String>,
    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK")]
    decimal: Vec<String>,
    /// The column to follow: strain, or stress as in creep [default: from the data]
    #[arg(long)]
    control: Vec<String>,
    /// cut or keep what follows necking and fracture [default: cut]
    #[arg(long, value_name = "WHAT")]
    necking: Vec<String>,
    /// keep the measured elastic slope, or correct the strain so that it is the material's
    /// [default: keep]
    #[arg(long, value_name = "WHAT")]
    slope: Vec<String>,
    /// Leave out what follows this strain, as a fraction or with %
    #[arg(long, value_name = "STRAIN")]
    max_strain: Vec<String>,
    /// The weight of a test's squared misfit [default: 1]
    #[arg(long)]
    weight: Vec<String>,
}

/// The flags for one file.
pub(super) struct Settings {
    pub table: Options,
    pub rate: Option<f64>,
    pub temperature: Option<f64>,
    pub control: Option<Control>,
    pub keep_necking: bool,
    pub correct_slope: bool,
    pub max_strain: Option<f64>,
    pub weight: f64,
}

impl FileFlags {
    pub fn settings(&self, files: &[PathBuf]) -> Result<Vec<Settings>> {
        (0..files.len()).map(|own| self.for_file(&Scope { files, own })).collect()
    }

    fn for_file(&self, scope: &Scope) -> Result<Settings> {
        let text = |flag, values| scope.one(flag, values, |it| Ok(it.to_owned()));
        let amount =
            |flag, values, dimension| scope.one(flag, values, |it| quantity(it, dimension));
        let unit = |flag, values, dimensions: &[Dimension]| {
            scope.one(flag, values, |it| Unit::among(it, dimensions))
        };
        let measures = [("true", Measure::True), ("engineering", Measure::Engineering)];
        let controls = [("strain", Control::Strain), ("stress", Control::Stress)];
        let necking = [("cut", false), ("keep", true)];
        let slopes = [("keep", false), ("correct", true)];
        let finite = |text: &str| {
            text.parse().ok().filter(|it: &f64| it.is_finite()).ok_or_else(|| "use a number".into())
        };
        let table = Options {
            sheet: text("sheet", &self.sheet)?,
            delimiter: scope.one("delimiter", &self.delimiter, variant)?,
            decimal: scope.one("decimal", &self.decimal, variant)?,
            time: text("time", &self.time)?,
            strain: text("strain", &self.strain)?,
            travel: text("travel", &self.travel)?,
            stress: text("stress", &self.stress)?,
            force: text("force", &self.force)?,
            states: scope.all(&self.state).into_iter().map(String::from).collect(),
            time_unit: unit("time-unit", &self.time_unit, &[Time])?,
            strain_unit: unit("strain-unit", &self.strain_unit, &[Ratio, Length])?,
            stress_unit: unit("stress-unit", &self.stress_unit, &[Stress, Force])?,
            measure: scope.one("measure", &self.measure, |it| word(it, &measures))?,
            area: amount("area", &self.area, Area)?,
            gauge_length: amount("gauge-length", &self.gauge_length, Length)?,
            material_unit: None,
        };
        Ok(Settings {
            table,
            rate: amount("rate", &self.rate, Ratio)?,
            temperature: scope.one("temperature", &self.temperature, finite)?,
            control: scope.one("control", &self.control, |it| word(it, &controls))?,
            keep_necking: scope.one("necking", &self.necking, |it| word(it, &necking))?
                == Some(true),
            correct_slope: scope.one("slope", &self.slope, |it| word(it, &slopes))? == Some(true),
            max_strain: amount("max-strain", &self.max_strain, Ratio)?,
            weight: amount("weight", &self.weight, Ratio)?.unwrap_or(1.0),
        })
    }
}

/// One file among all.
struct Scope<'a> {
    files: &'a [PathBuf],
    own: usize,
}

impl Scope<'_> {
    /// What follows `FILE=`, if a value begins so for the file of this index.
    fn addressed<'v>(&self, file: usize, value: &'v str) -> Option<&'v str> {
        let path = &self.files[file];
        let is_file = |name: &str| {
            name == (file + 1).to_string() || !name.is_empty() && path.ends_with(Path::new(name))
        };
        let mut cuts = value.match_indices('=').map(|(at, _)| at);
        cuts.find(|&at| is_file(&value[..at])).map(|at| &value[at + 1..])
    }

    /// The values that name this file, or else those that name none.
    fn all<'v>(&self, values: &'v [String]) -> Vec<&'v str> {
        let own: Vec<_> = values.iter().filter_map(|it| self.addressed(self.own, it)).collect();
        let is_general =
            |it: &&str| (0..self.files.len()).all(|file| self.addressed(file, it).is_none());
        if own.is_empty() {
            values.iter().map(String::as_str).filter(is_general).collect()
        } else {
            own
        }
    }

    fn one<T>(
        &self,
        flag: &str,
        values: &[String],
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>> {
        let names_nothing = |value: &&String| {
            value.contains('=')
                && (0..self.files.len()).all(|file| self.addressed(file, value).is_none())
        };
        if let Some(value) = values.iter().find(names_nothing) {
            bail!("--{flag} {value}: what stands before = is none of the test files");
        }
        match self.all(values)[..] {
            [] => Ok(None),
            [value] => {
                parse(value).map(Some).map_err(|remedy| anyhow!("--{flag} {value}: {remedy}"))
            }
            _ => bail!(
                "--{flag} has several values for {}; give each file its own as --{flag} FILE=VALUE",
                self.files[self.own].display()
            ),
        }
    }
}

fn word<T: Copy>(text: &str, words: &[(&str, T); 2]) -> Result<T, String> {
    let found = words.iter().find(|it| it.0.eq_ignore_ascii_case(text));
    found.map(|it| it.1).ok_or_else(|| format!("use {} or {}", words[0].0, words[1].0))
}

fn variant<T: ValueEnum>(text: &str) -> Result<T, String> {
    T::from_str(text, true).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        format!(
            "use one of {}",
            values.map(|it| it.get_name().to_owned()).collect::<Vec<_>>().join(", ")
        )
    })
}

/// `KEY`, or `KEY=LOW:HIGH` with either end left out.
pub(super) fn free(text: &str) -> Result<Free, String> {
    let (pattern, bounds) = text.split_once('=').unwrap_or((text, ":"));
    let remedy = || "bounds are written KEY=LOW:HIGH, KEY=LOW: or KEY=:HIGH".to_owned();
    let bound = |text: &str| match text.trim() {
        "" => Ok(None),
        text => text.parse().ok().filter(|it: &f64| it.is_finite()).map(Some).ok_or_else(remedy),
    };
    let (low, high) = bounds.split_once(':').ok_or_else(remedy)?;
    Ok(Free { pattern: pattern.trim().into(), low: bound(low)?, high: bound(high)? })
}
