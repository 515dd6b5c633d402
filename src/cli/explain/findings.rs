//! What is wrong or doubtful in a deck.

use std::fmt::Display;

use crate::formats::deck::Place;
use crate::formats::text::printable;

/// Messages by file and line.
#[derive(Debug, Default)]
pub struct Findings {
    /// The messages, each once.
    pub lines: Vec<String>,
    /// How many of them are errors.
    pub errors: usize,
}

/// More messages than anyone reads.
const MAX_LINES: usize = 200;

impl Findings {
    /// The job would fail, or give wrong numbers.
    pub fn error(&mut self, place: &Place, message: impl Display) {
        self.errors += usize::from(self.add(place, "error", message));
    }

    /// The job would run, but perhaps badly.
    pub fn warning(&mut self, place: &Place, message: impl Display) {
        self.add(place, "warning", message);
    }

    /// Worth knowing.
    pub fn note(&mut self, place: &Place, message: impl Display) {
        self.add(place, "note", message);
    }

    fn add(&mut self, place: &Place, level: &str, message: impl Display) -> bool {
        let line: String =
            printable(&format!("{place}: {level}: {message}")).chars().take(1000).collect();
        let is_new = !self.lines.contains(&line);
        if is_new && (self.lines.len() < MAX_LINES || (self.errors == 0 && level == "error")) {
            self.lines.push(line);
        }
        is_new
    }
}
