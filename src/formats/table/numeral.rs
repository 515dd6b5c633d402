//! What a cell holds, and its value under either decimal mark.

use super::units::{Dimension, Unit};

/// What programs write for a missing value.
const MISSING: &[&str] = &[
    "",
    "-",
    "--",
    "---",
    "nan",
    "-nan",
    "na",
    "n/a",
    "n.a.",
    "null",
    "none",
    "inf",
    "+inf",
    "-inf",
    "infinity",
    "-infinity",
    "#n/a",
    "#div/0!",
    "#value!",
    "#num!",
    "#ref!",
    "#name?",
    "#null!",
];
/// What groups thousands under either decimal mark.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl Decimal {
    /// Each mark with its names, the usual one first.
    pub const NAMES: &[(&[&str], Self)] =
        &[(&["point", ".", "dot"], Self::Point), (&["comma", ","], Self::Comma)];
}

/// A number whose decimal mark is not known yet. At least one reading exists.
#[derive(Clone, Copy, Debug)]
pub(super) struct Numeral {
    pub with_point: Option<f64>,
    pub with_comma: Option<f64>,
    /// The unit typed beside it.
    pub unit: Option<Unit>,
}

impl Numeral {
    pub fn value(&self, decimal: Decimal) -> Option<f64> {
        match decimal {
            Decimal::Point => self.with_point,
            Decimal::Comma => self.with_comma,
        }
    }

    /// Its value, if that does not depend on a choice of mark.
    pub fn certain(&self) -> Option<f64> {
        match (self.with_point, self.with_comma) {
            (Some(one), Some(other)) if one != other => None,
            (one, other) => one.or(other),
        }
    }
}

/// The content of a cell.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cell {
    Missing,
    Number(Numeral),
    Text,
}

impl Cell {
    pub fn of(text: &str) -> Self {
        match numeral(text) {
            Some(numeral) => Self::Number(numeral),
            None if MISSING.iter().any(|it| it.eq_ignore_ascii_case(text)) => Self::Missing,
            None => Self::Text,
        }
    }

    pub fn is_number(text: &str) -> bool {
        numeral(text).is_some()
    }
}

/// A positive number as a user types it, in the dimension's own unit unless another follows.
pub fn quantity(text: &str, dimension: Dimension) -> Result<f64, String> {
    let numeral = numeral(text.trim()).filter(|_| !text.contains(','));
    let value = numeral.and_then(|it| match it.unit {
        Some(unit) => (unit.dimension == dimension).then_some(it.with_point? * unit.size),
        None => it.with_point,
    });
    let value = value.filter(|it| it.is_normal() && *it > 0.0);
    value.ok_or_else(|| "use a number above 0, with a decimal point".into())
}

fn numeral(text: &str) -> Option<Numeral> {
    let begins = |it: char| it.is_ascii_digit() || "+-−.,".contains(it);
    if text.len() > 80 || !text.starts_with(begins) {
        return None;
    }
    if text.contains(':') {
        let seconds = clock(text);
        return seconds.map(|_| Numeral {
            with_point: seconds,
            with_comma: seconds,
            unit: Some(Unit::SECOND),
        });
    }
    let ends_number = |&(at, letter): &(usize, char)| {
        let is_exponent = || text[at + 1..].starts_with(begins);
        !(begins(letter) || SPACERS.contains(&letter) || "eEdD".contains(letter) && is_exponent())
    };
    let end = text.char_indices().find(ends_number).map_or(text.len(), |it| it.0);
    let (digits, rest) = (text[..end].trim_end(), &text[end..]);
    let unit = if rest.is_empty() { None } else { Some(Unit::parse(rest)?) };
    let (with_point, with_comma) = (value(digits, '.', ','), value(digits, ',', '.'));
    with_point.or(with_comma).map(|_| Numeral { with_point, with_comma, unit })
}

/// The value under one decimal mark, where the other may only group thousands.
fn value(digits: &str, mark: char, other: char) -> Option<f64> {
    let is_grouping = |it: char| it == other || SPACERS.contains(&it);
    if digits.contains(is_grouping) {
        let unsigned = digits.trim_start_matches(['+', '-', '−']);
        let (whole, decimals) = unsigned.split_once(mark).unwrap_or((unsigned, ""));
        let mut groups = whole.split(is_grouping);
        let first = groups.next()?;
        let grouped = (1..=3).contains(&first.len()) && !first.starts_with('0');
        let plain = !decimals.contains(is_grouping) && !digits.contains(char::is_alphabetic);
        if !(grouped && plain && groups.all(|group| group.len() == 3)) {
            return None;
        }
    } else if digits.ends_with(',') {
        return None;
    }
    let parsed = match digits.parse::<f64>() {
        Ok(value) if !digits.contains(other) => value,
        _ => {
            let standard = |letter| match letter {
                ',' => '.',
                '−' => '-',
                'd' | 'D' => 'e',
                _ => letter,
            };
            digits
                .chars()
                .filter(|&it| !is_grouping(it))
                .map(standard)
                .collect::<String>()
                .parse()
                .ok()?
        }
    };
    parsed.is_finite().then_some(parsed)
}

/// The seconds of hours:minutes:seconds. With one colon the units would be a guess.
fn clock(text: &str) -> Option<f64> {
    let [hours, minutes, seconds] = text.split(':').collect::<Vec<_>>()[..] else { return None };
    let seconds: f64 =
        seconds.replace(',', ".").parse().ok().filter(|it| (0.0..=60.0).contains(it))?;
    let whole = |text: &str| text.parse::<u32>().ok().map(f64::from);
    Some(3600.0 * whole(hours)? + 60.0 * whole(minutes)? + seconds)
}
