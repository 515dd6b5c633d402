//! What is said about a test record. A setting stands in backticks, as in `slope correct`, and the
//! caller spells it as its user would write it.

use std::fmt;

use crate::declare::Short;

/// Something that was found, assumed or changed.
#[derive(Clone, Debug, PartialEq)]
pub enum Remark {
    /// The account of a decision.
    Note(String),
    /// Something that is likely to spoil the fit.
    Warning(String),
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Note(text) => f.write_str(text),
            Self::Warning(text) => write!(f, "warning: {text}"),
        }
    }
}

/// Something without which a record cannot be used.
#[derive(Clone, Debug, PartialEq)]
pub struct Need {
    /// Why it is needed.
    pub reason: String,
    /// The setting that gives it.
    pub setting: &'static str,
    /// The likely value, or a word in capitals that stands for it.
    pub value: String,
}

impl Need {
    /// A setting, its value, and why.
    pub fn new(setting: &'static str, value: impl ToString, reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), setting, value: value.to_string() }
    }
}

/// All that a record lacks, so that it can be asked for at once.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .0.iter().map(|need| need.reason.as_str()).collect::<Vec<_>>().join("; and "))]
pub struct Needs(pub Vec<Need>);

impl From<Need> for Needs {
    fn from(need: Need) -> Self {
        Self(vec![need])
    }
}

/// A number with so many significant digits.
pub fn digits(value: f64, count: usize) -> String {
    let rounded = format!("{value:.*e}", count - 1).parse().unwrap_or(value);
    if rounded.abs() < 1e7 { Short(rounded).to_string() } else { format!("{rounded:e}") }
}

/// A strain in percent.
pub(super) fn percent(strain: f64) -> String {
    format!("{}%", digits(100.0 * strain, 3))
}
