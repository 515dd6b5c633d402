//! The forms of release 0.1 that [`FitPlan`] and [`TestSettings`] have superseded.

#![allow(deprecated)]

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::plan::FitPlan;
use super::settings::TestSettings;
use crate::formats::table::{MaterialUnits, Request, Unit};
use crate::lab::calibration::prepare::Choices;
use crate::lab::calibration::{Effort, Free};

/// Why a setting that these forms have no field for is refused.
const NO_FIELD: &str = "needs `FitPlan` and `TestSettings`, which have a field for it";

/// How a test's file is read, and how its record is prepared.
#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "use `TestSettings`")]
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// For the reader.
    pub request: Request,
    /// For the preparation.
    pub choices: Choices,
}

impl Settings {
    /// The names of all settings.
    pub fn names() -> impl Iterator<Item = &'static str> {
        TestSettings::names().filter(|name| !name.starts_with("temperature-"))
    }

    /// Sets one, or says what it takes.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        let Self { request, choices } = self.clone();
        let mut settings = TestSettings { reader: request.into(), choices };
        settings.set(name, text)?;
        *self = Self::of(settings).ok_or(NO_FIELD)?;
        Ok(())
    }

    fn of(TestSettings { reader, choices }: TestSettings) -> Option<Self> {
        let fits = reader.temperature.is_none() && reader.temperature_unit.is_none();
        fits.then(|| Self { request: reader.into(), choices })
    }
}

/// A material, its free keys, and the tests to which they are fitted.
#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "use `FitPlan`")]
#[derive(Clone, Debug)]
pub struct Plan {
    /// The case or material file with the starting values.
    pub start: PathBuf,
    /// The keys to fit.
    pub free: Vec<Free>,
    /// The material's unit of stress; MPa if none.
    pub material_unit: Option<Unit>,
    /// How long to search.
    pub effort: Effort,
    /// The number of parts into which each increment is split.
    pub refinement: usize,
    /// Each test's file, with its settings.
    pub tests: Vec<(PathBuf, Settings)>,
}

impl Plan {
    /// The names of the settings that hold for the whole fit.
    pub const NAMES: [&str; 5] = FitPlan::NAMES;

    /// A plan that fits nothing, and takes the tests as they come.
    pub fn new(start: &Path, tests: &[PathBuf]) -> Self {
        Self::of(FitPlan::new(start, tests)).expect("a plan without settings")
    }

    /// Reads a plan's file, or none if it has no tests.
    pub fn read(path: &Path) -> Result<Option<Self>> {
        let Some(plan) = FitPlan::read(path)? else { return Ok(None) };
        let plan = Self::of(plan);
        ensure!(plan.is_some(), "{}: a setting {NO_FIELD}", path.display());
        Ok(plan)
    }

    /// Sets one of [`Self::NAMES`], or says what it takes.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        let Self { start, free, material_unit, effort, refinement, tests } = self.clone();
        let material_units = MaterialUnits { stress: material_unit, ..MaterialUnits::default() };
        let mut plan = FitPlan { start, free, material_units, effort, refinement, tests: vec![] };
        plan.set(name, text)?;
        *self = Self { tests, ..Self::of(plan).ok_or(NO_FIELD)? };
        Ok(())
    }

    fn of(
        FitPlan { start, free, material_units: units, effort, refinement, tests }: FitPlan,
    ) -> Option<Self> {
        let tests = tests.into_iter().map(|(file, it)| Some((file, Settings::of(it)?)));
        let tests = tests.collect::<Option<_>>()?;
        let fits = units.time.is_none() && units.temperature.is_none();
        fits.then_some(Self { start, free, material_unit: units.stress, effort, refinement, tests })
    }
}
