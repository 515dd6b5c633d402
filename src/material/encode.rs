//! From keys to PROPS.

use super::error::{KeyError, suggestion, unknown_key};
use super::{Value, temperatures};
use crate::declare::common::EXPANSION;
use crate::declare::walk::Path;
use crate::declare::{Key, Kind, Presence, Registration, THERMAL_KEYS, Version};
use crate::models::REGISTRY;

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

/// Lays out the keys, in the lowest version of PROPS that can hold them. Ranges are left to the check
/// that every PROPS gets.
pub(super) fn props(
    model: &Registration,
    table: &Value,
    derived: Vec<Vec<f64>>,
) -> Result<Vec<f64>, KeyError> {
    let encode = |version: Version| {
        let (props, derived) = (vec![version.number() as f64], derived.clone().into_iter());
        let mut encoder = Encoder { props, derived, version, needed: Version::default() };
        let shared = THERMAL_KEYS.iter();
        let names = ["model"].into_iter().chain(shared.clone().map(|key| key.name));
        if version.thermal {
            shared.clone().try_for_each(|key| encoder.key(key, table, &Path::Root))?;
            encoder.needed.thermal = shared.clone().any(|key| table.get(key.name).is_some());
        }
        encoder.table(model.keys, table, &Path::Root, names.collect())?;
        Ok::<_, KeyError>(encoder)
    };
    Ok(encode(encode(Version::FULL)?.needed)?.props)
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
    /// The version that is being written.
    version: Version,
    /// The lowest that would hold the keys so far.
    needed: Version,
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
        if table.get(EXPANSION.name).is_some() && !names.contains(&EXPANSION.name) {
            let problem = "is a key only in the matrix and the families of MRP with linearization = \
                \"variational\"; for any other material, give the host an *EXPANSION";
            return Err(KeyError::new(&Path::Key(path, EXPANSION.name), problem));
        }
        unknown_key(table, &names, path)?;
        keys.iter().try_for_each(|key| self.key(key, table, path))
    }

    fn key(&mut self, key: &Key, table: &Value, parent: &Path) -> Result<(), KeyError> {
        let path = &Path::Key(parent, key.name);
        let counts_temperatures = self.version.thermal && key.may_vary();
        match (key.presence, table.get(key.name), key.kind) {
            _ if !self.version.holds(key) => {}
            (Presence::Derived, _, Kind::Rows { columns, .. }) => {
                let numbers = self.derived.next().unwrap_or_default();
                self.props.push((numbers.len() / columns.len()) as f64);
                self.props.extend(numbers);
            }
            (Presence::Default(default), None, _) => {
                self.props.extend(counts_temperatures.then_some(0.0).into_iter().chain([default]));
            }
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
                self.needed.thermal |= key.is_thermal();
                self.needed.extended |= key.is_added();
                match temperatures::numbers(key, value, path)? {
                    Some(numbers) => {
                        self.needed.thermal = true;
                        self.props.extend(numbers);
                    }
                    None => {
                        self.props.extend(counts_temperatures.then_some(0.0));
                        self.value(kind, value, table, parent, path)?;
                    }
                }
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
