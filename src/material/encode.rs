//! From keys to PROPS.

use super::Value;
use crate::declare::walk::{Path, VERSION};
use crate::declare::{Key, Kind, Presence, Refusal, Registration, Short};
use crate::models::REGISTRY;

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
fn suggestion(word: &str, known: &[&str]) -> String {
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
    match entries.iter().find(|(name, _)| !known.contains(&name.as_str())) {
        Some((name, _)) => Err(KeyError::new(
            &Path::Key(parent, name),
            format!("is not a key here; {}", suggestion(name, known)),
        )),
        None => Ok(()),
    }
}

fn choose(value: &Value, words: &[&str], path: &Path) -> Result<usize, KeyError> {
    let Value::Word(word) = value else {
        return Err(KeyError::expected(
            path,
            &format!("one of {}, in quotes", words.join(", ")),
            value,
        ));
    };
    let index = words.iter().position(|known| known.eq_ignore_ascii_case(word));
    index.ok_or_else(|| {
        KeyError::new(path, format!("{word:?} is not known; {}", suggestion(word, words)))
    })
}

pub(super) fn model(table: &Value) -> Result<&'static Registration, KeyError> {
    let path = Path::Key(&Path::Root, "model");
    let names: Vec<_> = REGISTRY.iter().map(|model| model.name).collect();
    let missing =
        || KeyError::new(&path, format!("is missing; set it to one of {}", names.join(", ")));
    Ok(&REGISTRY[choose(table.get("model").ok_or_else(missing)?, &names, &path)?])
}

/// Lays out the keys. Ranges are left to the check that every PROPS gets.
pub(super) fn props(
    model: &Registration,
    table: &Value,
    derived: Vec<Vec<f64>>,
) -> Result<Vec<f64>, KeyError> {
    let mut encoder = Encoder { props: vec![VERSION], derived: derived.into_iter() };
    encoder.table(model.keys, table, &Path::Root, vec!["model"])?;
    Ok(encoder.props)
}

/// Adds the names of `keys`, with those of each chosen alternative; of all, while none is chosen.
fn add_names(
    keys: &'static [Key],
    table: &Value,
    parent: &Path,
    names: &mut Vec<&str>,
) -> Result<(), KeyError> {
    for key in keys.iter().filter(|key| key.presence != Presence::Derived) {
        if !names.contains(&key.name) {
            names.push(key.name);
        }
        if let Kind::Choice(mut alternatives) = key.kind {
            if let Some(value) = table.get(key.name) {
                let words: Vec<_> = alternatives.iter().map(|it| it.name).collect();
                let index = choose(value, &words, &Path::Key(parent, key.name))?;
                alternatives = &alternatives[index..=index];
            }
            alternatives.iter().try_for_each(|it| add_names(it.keys, table, parent, names))?;
        }
    }
    Ok(())
}

struct Encoder {
    props: Vec<f64>,
    derived: std::vec::IntoIter<Vec<f64>>,
}

impl Encoder {
    fn table(
        &mut self,
        keys: &'static [Key],
        table: &Value,
        path: &Path,
        mut names: Vec<&str>,
    ) -> Result<(), KeyError> {
        // Unknown keys come first, since a misspelt key is also a missing one.
        add_names(keys, table, path, &mut names)?;
        unknown_key(table, &names, path)?;
        keys.iter().try_for_each(|key| self.key(key, table, path))
    }

    fn key(&mut self, key: &Key, table: &Value, parent: &Path) -> Result<(), KeyError> {
        let path = &Path::Key(parent, key.name);
        match (key.presence, table.get(key.name), key.kind) {
            (Presence::Derived, _, Kind::Rows { columns, .. }) => {
                let numbers = self.derived.next().unwrap_or_default();
                self.props.push((numbers.len() / columns.len()) as f64);
                self.props.extend(numbers);
            }
            (Presence::Default(default), None, _) => self.props.push(default),
            (Presence::Optional, None, _) => self.props.push(0.0),
            (Presence::Or(word), Some(value @ Value::Word(given)), _) => {
                if !word.eq_ignore_ascii_case(given) {
                    return Err(KeyError::expected(path, &format!("{word:?} or a value"), value));
                }
                self.props.push(0.0);
            }
            (_, None, _) => {
                return Err(KeyError::new(path, format!("is missing; add it ({})", key.meaning)));
            }
            (presence, Some(value), kind) => {
                self.props.extend(presence.has_flag().then_some(1.0));
                self.value(kind, value, table, parent, path)?;
            }
        }
        Ok(())
    }

    fn value(
        &mut self,
        kind: Kind,
        value: &Value,
        table: &Value,
        parent: &Path,
        path: &Path,
    ) -> Result<(), KeyError> {
        match kind {
            Kind::Number(_) => self.number(value, path),
            Kind::Numbers(quantities) => self.numbers(value, quantities.len(), path),
            Kind::Rows { columns, .. } => {
                let mut rows = self.counted(value, "a list of rows", path)?;
                rows.try_for_each(|(i, row)| self.numbers(row, columns.len(), &Path::Item(path, i)))
            }
            Kind::Choice(alternatives) => {
                let words: Vec<_> = alternatives.iter().map(|it| it.name).collect();
                let index = choose(value, &words, path)?;
                self.props.push((index + 1) as f64);
                alternatives[index].keys.iter().try_for_each(|key| self.key(key, table, parent))
            }
            Kind::Table(keys) => self.table(keys, value, path, Vec::new()),
            Kind::List { keys, .. } => {
                let mut items =
                    self.counted(value, "a list of tables, each headed by double brackets", path)?;
                items.try_for_each(|(i, item)| {
                    self.table(keys, item, &Path::Item(path, i), Vec::new())
                })
            }
        }
    }

    fn counted<'v>(
        &mut self,
        value: &'v Value,
        wanted: &str,
        path: &Path,
    ) -> Result<impl Iterator<Item = (usize, &'v Value)> + use<'v>, KeyError> {
        let Value::List(items) = value else {
            return Err(KeyError::expected(path, wanted, value));
        };
        self.props.push(items.len() as f64);
        Ok(items.iter().enumerate())
    }

    fn number(&mut self, value: &Value, path: &Path) -> Result<(), KeyError> {
        let Value::Number(number) = value else {
            return Err(KeyError::expected(path, "a number", value));
        };
        self.props.push(*number);
        Ok(())
    }

    fn numbers(&mut self, value: &Value, count: usize, path: &Path) -> Result<(), KeyError> {
        match value {
            Value::List(items) if items.len() == count => items
                .iter()
                .enumerate()
                .try_for_each(|(i, item)| self.number(item, &Path::Item(path, i))),
            _ => Err(KeyError::expected(path, &format!("a list of {count} numbers"), value)),
        }
    }
}
