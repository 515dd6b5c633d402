//! A keyword line with its parameters and its data lines.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

/// A line of a file.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub file: Rc<Path>,
    pub line: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file.display(), self.line)
    }
}

/// A data line.
#[derive(Clone, Copy, Debug)]
pub struct Data<'d> {
    file: &'d Rc<Path>,
    line: usize,
    pub text: &'d str,
}

impl<'d> Data<'d> {
    pub fn place(self) -> Place {
        Place { file: self.file.clone(), line: self.line }
    }

    /// The text between the commas, without the empty fields at the end. There is at least one.
    pub fn fields(self) -> impl Iterator<Item = &'d str> {
        split(self.text.trim_end_matches([',', ' ', '\t']))
    }

    /// One field, counted from 0; empty if the line ends before it.
    pub fn field(self, index: usize) -> &'d str {
        self.fields().nth(index).unwrap_or_default()
    }
}

/// Lines of one file that follow one another. A mesh stays in its file's text, and is not copied.
#[derive(Clone, Debug)]
pub struct Span {
    pub start: Place,
    pub text: Rc<String>,
    pub bytes: Range<usize>,
}

/// A keyword line with its data.
#[derive(Clone, Debug)]
pub struct Keyword {
    pub place: Place,
    /// In upper case and without blanks, as hosts compare it.
    pub name: String,
    /// The name as the deck has it.
    pub spelling: String,
    /// The text after the first comma, with any continuation lines.
    pub(super) parameters: String,
    /// Whether the host takes the start of a parameter for the whole.
    pub(super) may_be_short: bool,
    pub(super) spans: Vec<Span>,
}

impl Keyword {
    /// Whether it is CalculiX's `*MODEL CHANGE` that does so.
    pub fn adds_elements_free_of_strain(&self) -> bool {
        self.name == "MODELCHANGE"
            && self.says("TYPE", "ELEMENT")
            && self.has("ADD")
            && !self.says("ADD", "WITHSTRAIN")
    }

    pub fn data(&self) -> impl Iterator<Item = Data<'_>> {
        self.spans.iter().flat_map(|Span { start, text, bytes }| {
            let lines = (start.line..).zip(text[bytes.clone()].lines());
            lines.filter_map(|(line, text)| {
                Some(Data { file: &start.file, line, text: significant(text)? })
            })
        })
    }

    /// Each value that a parameter is given, with any quotes; empty where it stands alone.
    pub fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        split(&self.parameters).filter_map(move |parameter| {
            let (key, value) = parameter.split_once('=').unwrap_or((parameter, ""));
            self.stands_for(key, name).then(|| value.trim())
        })
    }

    /// The value of a parameter without quotes; empty for a parameter that has none.
    pub fn parameter(&self, name: &str) -> Option<&str> {
        self.values(name).next().map(|value| value.trim_matches('"'))
    }

    pub fn has(&self, name: &str) -> bool {
        self.parameter(name).is_some()
    }

    /// Whether a parameter has this value.
    pub fn says(&self, name: &str, value: &str) -> bool {
        self.parameter(name).is_some_and(|given| self.stands_for(given, value))
    }

    /// Whether a parameter is on or off, if it is given. Of several, the last counts.
    pub fn switch(&self, name: &str) -> Option<bool> {
        self.values(name).last().map(|value| !self.stands_for(value, "NO"))
    }

    pub fn is_any(&self, names: &[&str]) -> bool {
        names.contains(&&*self.name)
    }

    fn stands_for(&self, given: &str, word: &str) -> bool {
        let (mut given, mut rest) = (letters(given).peekable(), word.chars());
        let is_start = given.peek().is_some() && given.all(|letter| rest.next() == Some(letter));
        is_start && (self.may_be_short || rest.next().is_none())
    }
}

/// A line without its margins, unless it is blank or a comment.
pub fn significant(line: &str) -> Option<&str> {
    let line = line.trim_start_matches('\u{feff}').trim();
    (!line.is_empty() && !line.starts_with("**")).then_some(line)
}

/// In upper case and without blanks or quotes, as names are looked up.
pub fn squeeze(text: &str) -> String {
    letters(text).collect()
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    let letters = text.chars().filter(|&letter| !letter.is_whitespace() && letter != '"');
    letters.map(|letter| letter.to_ascii_uppercase())
}

/// The text between the commas that are not in quotes.
fn split(text: &str) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let parts = text.split(move |letter| {
        quoted ^= letter == '"';
        letter == ',' && !quoted
    });
    parts.map(str::trim_ascii)
}
