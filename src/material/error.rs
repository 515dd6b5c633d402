//! What is wrong with a key.

use super::Value;
use crate::declare::walk::Path;
use crate::declare::{Refusal, Short};

/// A key that is unknown, missing or wrong.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{key}: {problem}")]
pub struct KeyError {
    /// Its path, such as `phase.2.hardening.k`.
    pub key: String,
    /// What is wrong, and the remedy.
    pub problem: String,
}

impl KeyError {
    /// An error at a path.
    pub fn new(path: &Path, problem: impl Into<String>) -> Self {
        Self { key: path.to_string(), problem: problem.into() }
    }

    /// A value of another kind than the key takes.
    pub fn expected(path: &Path, wanted: &str, found: &Value) -> Self {
        Self::new(path, format!("must be {wanted}, but is {}", found.describe()))
    }
}

impl From<Refusal> for KeyError {
    fn from(Refusal { key, value, problem, .. }: Refusal) -> Self {
        let found = value.map(|value| format!(" (found {})", Short(value)));
        Self { key, problem: problem + &found.unwrap_or_default() }
    }
}

/// The remedy for a word that is none of `known`: the nearest one, or else all of them.
pub(super) fn suggestion(word: &str, known: &[&str]) -> String {
    let word = word.to_lowercase();
    let likeness = |candidate: &str| strsim::jaro_winkler(&word, candidate);
    let distance = |candidate: &str| strsim::damerau_levenshtein(&word, candidate);
    let close = known.iter().filter(|it| likeness(it) > 0.8 || 3 * distance(it) <= word.len());
    match close
        .min_by(|a, b| distance(a).cmp(&distance(b)).then(likeness(b).total_cmp(&likeness(a))))
    {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => format!("use one of {}", known.join(", ")),
    }
}

/// Refuses the first key of `table` that is none of `known`, and suggests the right one.
pub fn unknown_key(table: &Value, known: &[&str], parent: &Path) -> Result<(), KeyError> {
    let Value::Table(entries) = table else {
        return Err(KeyError::expected(parent, "a table", table));
    };
    let mut unknown =
        entries.iter().map(|(name, _)| name).filter(|it| !known.contains(&it.as_str()));
    let (name, remedy) = match unknown.clone().find(|name| is_mass_fraction(name, known)) {
        Some(name) => (name, BY_VOLUME.into()),
        None => match unknown.next() {
            Some(name) => (name, suggestion(name, known)),
            None => return Ok(()),
        },
    };
    Err(KeyError::new(&Path::Key(parent, name), format!("is not a key here; {remedy}")))
}

/// Data sheets give fractions by mass. The nearest key would take such a number as one by volume.
const BY_VOLUME: &str = "`fraction` is by volume, not by mass. From each phase's mass fraction w and \
    density ρ, fraction = (w/ρ)/Σ(w/ρ), summed over all phases with the matrix: 30% of glass \
    (2.55 g/cm³) in polyamide (1.14 g/cm³) gives 0.16";

/// Whether an unknown key, in a table that has the keys `known`, stands for a fraction by mass.
fn is_mass_fraction(name: &str, known: &[&str]) -> bool {
    let name = name.to_lowercase();
    let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    let mut words = name.split(|it: char| !it.is_alphabetic());
    let is_mass = has(&["mass", "weight"])
        || name.starts_with("wt")
        || words.any(|word| ["w", "wt", "wf", "m", "mf", "phr"].contains(&word));
    let is_share = has(&["frac", "percent", "pct", "content", "%"]);
    is_mass && (is_share || known.contains(&"fraction") && name != "m")
}
