//! What is wrong or doubtful in a deck.

use std::collections::BTreeSet;
use std::fmt::Display;

use super::keyword::Place;
use crate::formats::text::printable;

/// More messages of one level than anyone reads.
const MAX_LINES: usize = 200;
const MAX_LENGTH: usize = 1000;

/// Messages by file and line.
#[derive(Debug, Default)]
pub struct Findings {
    /// The messages, each once, and at most 200 of each level.
    pub lines: Vec<String>,
    /// How many errors there are.
    pub errors: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Error,
    Warning,
    Note,
}

/// Collects the findings of the rules, in any order.
#[derive(Default)]
pub struct Report(BTreeSet<(Place, Level, String)>);

impl Report {
    /// The job would fail, or give wrong numbers.
    pub fn error(&mut self, place: &Place, message: impl Display) {
        self.add(place, Level::Error, message);
    }

    /// The job would run, but perhaps badly.
    pub fn warning(&mut self, place: &Place, message: impl Display) {
        self.add(place, Level::Warning, message);
    }

    /// Worth knowing.
    pub fn note(&mut self, place: &Place, message: impl Display) {
        self.add(place, Level::Note, message);
    }

    fn add(&mut self, place: &Place, level: Level, message: impl Display) {
        let message = message.to_string().chars().take(MAX_LENGTH).collect();
        self.0.insert((place.clone(), level, message));
    }

    pub fn finish(self) -> Findings {
        let (mut lines, mut counts) = (Vec::new(), [0; 3]);
        for (place, level, message) in self.0 {
            let (word, count) =
                (["error", "warning", "note"][level as usize], &mut counts[level as usize]);
            *count += 1;
            if *count <= MAX_LINES {
                lines.push(printable(&format!("{place}: {word}: {message}")));
            } else if *count == MAX_LINES + 1 {
                lines.push(printable(&format!("{place}: {word}: further ones are not shown")));
            }
        }
        Findings { lines, errors: counts[Level::Error as usize] }
    }
}
