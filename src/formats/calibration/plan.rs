//! The plan of a calibration, and the TOML file that keeps it.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::settings::TestSettings;
use crate::declare::walk::Path as KeyPath;
use crate::formats::case::Source;
use crate::formats::table::MaterialUnits;
use crate::lab::calibration::{Effort, Free};
use crate::material::{KeyError, Value, unknown_key};

/// A material, its free keys, and the tests to which they are fitted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FitPlan {
    /// The case or material file with the starting values.
    pub start: PathBuf,
    /// The keys to fit.
    pub free: Vec<Free>,
    /// The units of the material's constants.
    pub material_units: MaterialUnits,
    /// How long to search.
    pub effort: Effort,
    /// The number of substeps into which each increment is split.
    pub refinement: usize,
    /// Each test's file, with its settings.
    pub tests: Vec<(PathBuf, TestSettings)>,
}

impl FitPlan {
    /// The names of the settings that hold for the whole fit.
    pub const NAMES: [&str; 5] = ["free", "material-unit", "max-iterations", "starts", "refine"];

    /// A plan that fits nothing, and takes the tests as they come.
    pub fn new(start: &Path, tests: &[PathBuf]) -> Self {
        Self {
            start: start.into(),
            free: Vec::new(),
            material_units: MaterialUnits::default(),
            effort: Effort { max_iterations: 200, starts: None },
            refinement: 1,
            tests: tests.iter().map(|file| (file.clone(), TestSettings::default())).collect(),
        }
    }

    /// Reads a plan's file, or none if it has no tests. Its paths count from its own folder.
    pub fn read(path: &Path) -> Result<Option<Self>> {
        let source = Source::read(path)?;
        let (keys, folder) = (source.keys(), path.parent().unwrap_or(path));
        let plan = keys.get("test").map(|tests| Self::from_keys(&keys, tests, folder));
        plan.transpose().map_err(|error| source.locate(&error))
    }

    /// Sets one of [`Self::NAMES`], or says what it takes. Each `free` adds to those before.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        let count = |most: usize| {
            let count = text.parse().ok().filter(|it| (1..=most).contains(it));
            count.ok_or_else(|| format!("use a whole number from 1 to {most}"))
        };
        match name {
            "free" => text.split(',').try_for_each(|it| free(it).map(|it| self.free.push(it)))?,
            "material-unit" => text.split(',').try_for_each(|it| self.material_units.set(it))?,
            "max-iterations" => self.effort.max_iterations = count(u32::MAX as usize)?,
            "starts" => self.effort.starts = Some(count(10_000)?),
            "refine" => self.refinement = count(100)?,
            _ => return Err("is no setting of a fit".into()),
        }
        Ok(())
    }

    fn from_keys(keys: &Value, tests: &Value, folder: &Path) -> Result<Self, KeyError> {
        let root = KeyPath::Root;
        check(keys, Self::NAMES.into_iter().chain(["start", "test"]), &root)?;
        let mut plan = Self::new(&folder.join(file(keys, "start", &root)?), &[]);
        let mut common = TestSettings::default();
        apply(keys, Self::NAMES.into_iter(), &root, |name, text| plan.set(name, text))?;
        apply(keys, TestSettings::names(), &root, |name, text| common.set(name, text))?;
        let list = KeyPath::Key(&root, "test");
        let tests = match tests {
            Value::List(tests) if !tests.is_empty() => tests,
            other => return Err(KeyError::expected(&list, "tables, each headed [[test]]", other)),
        };
        for (index, test) in tests.iter().enumerate() {
            let (path, mut settings) = (KeyPath::Item(&list, index), common.clone());
            check(test, ["file"].into_iter(), &path)?;
            if test.get("state").is_some() {
                settings.reader.states.clear();
            }
            apply(test, TestSettings::names(), &path, |name, text| settings.set(name, text))?;
            plan.tests.push((folder.join(file(test, "file", &path)?), settings));
        }
        Ok(plan)
    }
}

/// Keys are written with underscores, as in a case file.
fn key(name: &str) -> String {
    name.replace('-', "_")
}

/// Refuses what is neither one of `own` nor a test's setting.
fn check(
    table: &Value,
    own: impl Iterator<Item = &'static str>,
    path: &KeyPath,
) -> Result<(), KeyError> {
    let known: Vec<_> = own.chain(TestSettings::names()).map(key).collect();
    unknown_key(table, &known.iter().map(String::as_str).collect::<Vec<_>>(), path)
}

fn file<'v>(table: &'v Value, key: &str, parent: &KeyPath) -> Result<&'v str, KeyError> {
    let path = KeyPath::Key(parent, key);
    match table.get(key) {
        Some(Value::Word(name)) => Ok(name),
        Some(other) => Err(KeyError::expected(&path, "the name of a file, in quotes", other)),
        None => Err(KeyError::new(&path, "is missing; it is the name of a file, in quotes")),
    }
}

fn apply(
    table: &Value,
    names: impl Iterator<Item = &'static str>,
    parent: &KeyPath,
    mut set: impl FnMut(&str, &str) -> Result<(), String>,
) -> Result<(), KeyError> {
    for name in names {
        let key = key(name);
        let path = KeyPath::Key(parent, &key);
        let values = match table.get(&key) {
            Some(Value::List(values)) if matches!(name, "free" | "state" | "material-unit") => {
                values.iter().collect()
            }
            value => Vec::from_iter(value),
        };
        for value in values {
            let text = match value {
                Value::Number(number) => number.to_string(),
                Value::Word(word) => word.clone(),
                other => return Err(KeyError::expected(&path, "a number or a word", other)),
            };
            set(name, &text)
                .map_err(|remedy| KeyError::new(&path, format!("is {text}; {remedy}")))?;
        }
    }
    Ok(())
}

/// `KEY`, or `KEY=LOW:HIGH` with either end left out.
pub fn free(text: &str) -> Result<Free, String> {
    let (pattern, bounds) = text.split_once('=').unwrap_or((text, ":"));
    let remedy = || "bounds are written KEY=LOW:HIGH, KEY=LOW: or KEY=:HIGH".to_owned();
    let bound = |text: &str| match text.trim() {
        "" => Ok(None),
        text => text.parse().ok().filter(|it: &f64| it.is_finite()).map(Some).ok_or_else(remedy),
    };
    let (low, high) = bounds.split_once(':').ok_or_else(remedy)?;
    Ok(Free { pattern: pattern.trim().into(), low: bound(low)?, high: bound(high)? })
}
