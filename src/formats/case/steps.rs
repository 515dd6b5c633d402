//! The `[[step]]` tables of a case file.

use nalgebra::Matrix3;

use crate::declare::walk::Path;
use crate::declare::{Range, Short};
use crate::lab::path::{History, Step, Target, Total};
use crate::material::{KeyError, Value, unknown_key};
use crate::numerics::Sym;

#[rustfmt::skip]
const STEP_KEYS: [&str; 23] = [
    "increments", "duration", "temperature", "end_temperature", "spacing", "first_increment",
    "cycles",
    "e11", "e22", "e33", "e12", "e13", "e23", "s11", "s22", "s33", "s12", "s13", "s23",
    "nominal11", "nominal22", "nominal33", "deformation_gradient",
];
/// The most increments of a step, and the most cycles.
const MAX_COUNT: f64 = 1e9;
/// Unless it is given, the first of logarithmic increments is this share of the step.
const FIRST_SHARE: f64 = 1e-6;

/// The temperature of a step that names none.
#[derive(Clone, Copy, Debug)]
pub enum Unnamed {
    /// That of the file.
    Always(f64),
    /// That at which the step written before it ends, or 0 in the first.
    Continued,
}

/// Reads all the steps of a file.
pub fn history(file: &Value, unnamed: Unnamed) -> Result<History, KeyError> {
    let (mut history, mut last) = (History::default(), 0.0);
    let mut next = |table: &Value, path: &Path| {
        let step = step(table, path, if let Unnamed::Always(own) = unnamed { own } else { last })?;
        last = number(table, "end_temperature", Range::ANY, path)?.unwrap_or(step.temperature);
        Ok((step, last))
    };
    each_step(file, &Path::Root, |table, path| {
        if table.get("cycles").is_none() && table.get("step").is_none() {
            history.push(1, vec![next(table, path)?]);
            return Ok(());
        }
        let remedy = "a step with `cycles` repeats the [[step.step]] tables that follow it";
        let cycles = count(table, "cycles", path)?;
        if table.get("step").is_none() {
            return Err(KeyError::new(
                &Path::Key(path, "cycles"),
                format!("has nothing to repeat; {remedy}"),
            ));
        }
        unknown_key(table, &["cycles", "step"], path)?;
        history.push(cycles, each_step(table, path, &mut next)?);
        Ok(())
    })?;
    Ok(history)
}

/// The table of each step, in the order in which they are written.
pub fn tables(file: &Value) -> Vec<&Value> {
    let Some(Value::List(steps)) = file.get("step") else { return Vec::new() };
    steps
        .iter()
        .flat_map(|it| if it.get("step").is_some() { tables(it) } else { vec![it] })
        .collect()
}

/// Reads the `temperature` of a table.
pub fn temperature(table: &Value, path: &Path) -> Result<Option<f64>, KeyError> {
    number(table, "temperature", Range::ANY, path)
}

fn each_step<T>(
    table: &Value,
    parent: &Path,
    mut read: impl FnMut(&Value, &Path) -> Result<T, KeyError>,
) -> Result<Vec<T>, KeyError> {
    let path = Path::Key(parent, "step");
    match table.get("step") {
        None => Ok(Vec::new()),
        Some(Value::List(steps)) => {
            steps.iter().enumerate().map(|(i, it)| read(it, &Path::Item(&path, i))).collect()
        }
        Some(other) => {
            Err(KeyError::expected(&path, "a list of tables, each headed [[step]]", other))
        }
    }
}

fn step(table: &Value, path: &Path, unnamed: f64) -> Result<Step, KeyError> {
    unknown_key(table, &STEP_KEYS, path)?;
    if table.get("cycles").is_some() {
        return Err(KeyError::new(&Path::Key(path, "cycles"), "cannot stand within other cycles"));
    }
    let duration = number(table, "duration", Range::NON_NEGATIVE, path)?.unwrap_or(1.0);
    Ok(Step {
        increments: count(table, "increments", path)?,
        duration,
        first_increment: first_increment(table, duration, path)?,
        temperature: temperature(table, path)?.unwrap_or(unnamed),
        target: target(table, path)?,
    })
}

fn first_increment(table: &Value, duration: f64, path: &Path) -> Result<Option<f64>, KeyError> {
    let first = number(table, "first_increment", Range::POSITIVE.below(duration), path)?;
    let spacing = Path::Key(path, "spacing");
    match table.get("spacing") {
        Some(Value::Word(word)) if word == "log" && duration > 0.0 => {
            Ok(first.or(Some(FIRST_SHARE * duration)))
        }
        Some(Value::Word(word)) if word == "log" => {
            Err(KeyError::new(&spacing, "needs a duration above 0"))
        }
        Some(other) if *other != Value::Word("linear".into()) => {
            Err(KeyError::expected(&spacing, r#""linear" or "log""#, other))
        }
        _ if first.is_some() => {
            Err(KeyError::new(&Path::Key(path, "first_increment"), r#"needs spacing = "log""#))
        }
        _ => Ok(None),
    }
}

fn target(table: &Value, path: &Path) -> Result<Target, KeyError> {
    let gradient = table.get("deformation_gradient");
    let mut totals = [Total::Stress(0.0); 6];
    for (total, suffix) in totals.iter_mut().zip(Sym::SUFFIXES) {
        let mut taken = gradient.map(|_| "deformation_gradient".to_owned());
        let kinds = [
            ("e", Range::ANY, Total::Strain as fn(f64) -> Total),
            ("nominal", Range::above(-1.0), Total::Nominal),
            ("s", Range::ANY, Total::Stress),
        ];
        for (prefix, range, make) in kinds {
            let key = format!("{prefix}{suffix}");
            let Some(value) = number(table, &key, range, path)? else { continue };
            if let Some(other) = taken {
                let problem =
                    format!("controls the same component as `{other}`; give only one of them");
                return Err(KeyError::new(&Path::Key(path, &key), problem));
            }
            (*total, taken) = (make(value), Some(key));
        }
    }
    match gradient {
        Some(rows) => matrix(rows, &Path::Key(path, "deformation_gradient")).map(Target::Gradient),
        None => Ok(Target::Mixed(totals)),
    }
}

fn matrix(rows: &Value, path: &Path) -> Result<Matrix3<f64>, KeyError> {
    fn three<'v>(value: &'v Value, wanted: &str, path: &Path) -> Result<&'v [Value], KeyError> {
        match value {
            Value::List(items) if items.len() == 3 => Ok(items),
            _ => Err(KeyError::expected(path, wanted, value)),
        }
    }
    let mut matrix = Matrix3::zeros();
    for (i, row) in three(rows, "3 rows of 3 numbers", path)?.iter().enumerate() {
        let path = Path::Item(path, i);
        for (j, entry) in three(row, "a row of 3 numbers", &path)?.iter().enumerate() {
            matrix[(i, j)] = within(entry, Range::ANY, &Path::Item(&path, j))?;
        }
    }
    match matrix.determinant() {
        volume if volume > 0.0 => Ok(matrix),
        volume => Err(KeyError::new(
            path,
            format!("must have a determinant above 0, but has {}", Short(volume)),
        )),
    }
}

fn count(table: &Value, key: &str, parent: &Path) -> Result<u64, KeyError> {
    let path = Path::Key(parent, key);
    match number(table, key, Range::at_least(1.0).at_most(MAX_COUNT), parent)? {
        Some(count) if count.fract() == 0.0 => Ok(count as u64),
        Some(count) => Err(KeyError::expected(&path, "a whole number", &Value::Number(count))),
        None => Err(KeyError::new(&path, format!("is missing; add it, as in `{key} = 10`"))),
    }
}

pub(super) fn number(
    table: &Value,
    key: &str,
    range: Range,
    parent: &Path,
) -> Result<Option<f64>, KeyError> {
    table.get(key).map(|value| within(value, range, &Path::Key(parent, key))).transpose()
}

pub(super) fn within(value: &Value, range: Range, path: &Path) -> Result<f64, KeyError> {
    match value {
        Value::Number(number) if range.contains(*number) => Ok(*number),
        Value::Number(_) => Err(KeyError::expected(path, &range.to_string(), value)),
        _ => Err(KeyError::expected(path, "a number", value)),
    }
}
