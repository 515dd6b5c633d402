//! TOML text that remembers on which line each key stands.

use std::ops::Range;
use std::path::Path;

use anyhow::{Error, Result, anyhow};
use toml_edit::{Document, Item, TableLike};

use crate::formats::text::{self, printable};
use crate::material::{KeyError, Value};

/// The longest case file. A real one has a few thousand bytes.
const MAX_BYTES: u64 = 16 << 20;

/// A parsed TOML file.
#[derive(Clone, Debug)]
pub struct Source {
    /// The file's name, for messages.
    pub name: String,
    /// Its text and tree, with comments and layout.
    pub document: Document<String>,
}

impl Source {
    /// Reads a file.
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&path.display().to_string(), &text::read(path, MAX_BYTES)?.content)
    }

    /// Parses text that goes by `name` in messages.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        let document = Document::parse(text.to_owned()).map_err(|error| {
            let line = line_at(text, error.span().map_or(0, |span| span.start));
            let shown: String =
                text.lines().nth(line - 1).unwrap_or_default().trim().chars().take(120).collect();
            anyhow!(
                "{name}:{line}: not valid TOML: {}, in `{}`",
                error.message().trim(),
                printable(&shown)
            )
        })?;
        Ok(Self { name: name.into(), document })
    }

    /// All its keys and values.
    pub fn keys(&self) -> Value {
        from_table(self.document.as_table())
    }

    /// An error with the file and line of its key, or of the nearest table that exists.
    pub fn locate(&self, error: &KeyError) -> Error {
        let mut span: Option<Range<usize>> = None;
        error.key.split('.').try_fold(self.document.as_item(), |item, part| {
            let inner = match part.parse::<usize>() {
                Ok(number) if !item.is_table_like() => item.get(number.checked_sub(1)?)?,
                _ => {
                    let (key, inner) = item.as_table_like()?.get_key_value(part)?;
                    span = key.span().or(span.take());
                    inner
                }
            };
            span = inner.span().or(span.take());
            Some(inner)
        });
        let line = line_at(self.document.raw(), span.map_or(0, |span| span.start));
        anyhow!("{}:{line}: {}", self.name, printable(&error.to_string()))
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

fn from_table(table: &dyn TableLike) -> Value {
    Value::Table(table.iter().map(|(key, item)| (key.into(), from_item(item))).collect())
}

fn from_item(item: &Item) -> Value {
    match item {
        Item::Value(value) => from_value(value),
        Item::Table(table) => from_table(table),
        Item::ArrayOfTables(tables) => {
            Value::List(tables.iter().map(|table| from_table(table)).collect())
        }
        Item::None => Value::Table(Vec::new()),
    }
}

fn from_value(value: &toml_edit::Value) -> Value {
    use toml_edit::Value as Toml;
    match value {
        Toml::Integer(number) => Value::Number(*number.value() as f64),
        Toml::Float(number) => Value::Number(*number.value()),
        Toml::String(word) => Value::Word(word.value().clone()),
        // No key takes these, so they only ever show in a message.
        Toml::Boolean(flag) => Value::Word(flag.value().to_string()),
        Toml::Datetime(date) => Value::Word(date.value().to_string()),
        Toml::Array(items) => Value::List(items.iter().map(from_value).collect()),
        Toml::InlineTable(table) => from_table(table),
    }
}
