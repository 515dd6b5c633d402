//! What a column's heading says: the quantity, its measure and its unit.

use super::units::{Dimension, Unit, temperature_scale};
use super::vocabulary::{
    AREA, COMPRESSION, CROSSHEAD, ENGINEERING, EXTENSOMETER, FURNACE, GAUGE, GAUGE_LENGTH, LENGTH,
    NOT_INITIAL, NOT_SPECIMEN, OTHER, QUANTITIES, SHEAR, SPECIMEN, TEMPERATURE, THICKNESS, TRUE,
    Words, is_among, words,
};
use crate::lab::calibration::{Measure, TemperatureScale};

/// No heading is longer than this many characters.
const MAX_LENGTH: usize = 120;

/// The heading of one column.
#[derive(Clone, Debug, Default)]
pub(super) struct Label {
    /// As the file has it.
    pub text: String,
    /// Without the unit, in lower case.
    pub name: String,
    pub unit: Option<Unit>,
    /// What stands where a unit would, but is not known as one.
    pub strange_unit: Option<String>,
    /// The scale of temperature, if that is its unit.
    pub scale: Option<TemperatureScale>,
    words: Vec<String>,
}

impl Label {
    pub fn new(cell: &str) -> Self {
        let narrow = |letter: char| match letter {
            '！'..='～' => char::from_u32(letter as u32 - 0xfee0).unwrap_or(letter),
            _ if letter.is_whitespace() => ' ',
            _ => letter,
        };
        let text: String =
            cell.trim_start_matches(['#', ' ']).chars().take(MAX_LENGTH).map(narrow).collect();
        let (name, unit) = split_unit(&text);
        let mut label =
            Self { words: words(name), name: name.to_lowercase(), unit, ..Self::default() };
        if let (None, Some((_, bracketed))) = (unit, text.rsplit_once(['(', '['])) {
            let inside = Self { words: words(bracketed), ..Self::default() };
            let is_plain = inside.measure().is_none() && inside.quantity().is_none();
            let numbers_gauge = bracketed.trim_end_matches([')', ']']).rsplit_once([' ', '#']);
            let numbers_gauge = numbers_gauge.is_some_and(|it| it.1.parse::<u32>().is_ok());
            label.strange_unit = (is_plain && !numbers_gauge && !inside.words.is_empty())
                .then(|| bracketed.trim_end_matches([')', ']']).into());
        }
        Self { scale: scale_at_end(&text), text, ..label }
    }

    /// Adds a cell from another row of the heading: a unit, or more of the name.
    pub fn extend(&mut self, cell: &str, in_row_of_units: bool) {
        let more = Self::new(cell);
        self.scale = more.scale.or(self.scale);
        if more.unit.is_some() && self.text.ends_with("(1)") {
            // Above a unit, this is the number of a gauge.
            self.unit = None;
        }
        let is_strain = matches!(self.quantity(), None | Some((Dimension::Ratio, _)))
            && self.temperature_rank().is_none();
        if ["-", "–", "—"].contains(&cell) && (self.unit.is_some() || !is_strain) {
            // A dash says "a pure number" only of a strain. Elsewhere it says nothing.
        } else if in_row_of_units && more.unit.is_none() && !more.words.is_empty() {
            self.strange_unit = Some(more.text);
        } else if let Some((own, other)) = self.unit.zip(more.unit).filter(|it| it.0 != it.1) {
            (self.unit, self.strange_unit) =
                (None, Some(format!("{} or {}", own.name, other.name)));
        } else {
            self.unit = more.unit.or(self.unit);
            self.words.extend(more.words);
            if self.name.is_empty() {
                (self.name, self.text) = (more.name, more.text);
            }
        }
    }

    pub fn has(&self, words: Words) -> bool {
        self.words.iter().any(|word| is_among(word, words))
    }

    /// Whether it is a tensor's component as simulations name them, such as `e11` or `S33`.
    pub fn is_component(&self) -> bool {
        let suffix = ["e", "le", "s"].iter().find_map(|prefix| self.name.strip_prefix(prefix));
        suffix.is_some_and(|it| crate::numerics::Sym::SUFFIXES.contains(&it))
    }

    /// What the name says that the column holds, with its rank among such columns; 0 is best.
    pub fn quantity(&self) -> Option<(Dimension, usize)> {
        let named = |dimension| QUANTITIES.iter().position(|it| it.0 == dimension);
        let symbol = || {
            let mut rest =
                self.words.iter().filter(|it| !is_among(it, TRUE) && !is_among(it, ENGINEERING));
            match (rest.next()?.as_str(), rest.next().map(String::as_str)) {
                ("e" | "le", None | Some("11" | "12")) => named(Dimension::Ratio),
                ("s", None | Some("11" | "12")) => named(Dimension::Stress),
                ("f" | "p", None) if self.unit.is_some() => named(Dimension::Force),
                ("t", None) if self.strange_unit.is_none() => named(Dimension::Time),
                _ => None,
            }
        };
        let fits = |&rank: &usize| {
            self.unit.is_none_or(|unit| Role::of(unit.dimension) == Role::of(QUANTITIES[rank].0))
        };
        let mut ranks = (0..QUANTITIES.len()).filter(|&rank| self.has(QUANTITIES[rank].1));
        let rank =
            ranks.find(fits).or_else(|| symbol().filter(fits)).filter(|_| !self.has(OTHER))?;
        let dimension = self.unit.map_or(QUANTITIES[rank].0, |unit| unit.dimension);
        // Machines call a travel "strain", and the crosshead's includes the frame's own give.
        let rank = match dimension {
            Dimension::Length | Dimension::Ratio if self.is_crosshead() => QUANTITIES.len() - 1,
            Dimension::Ratio if self.has("extension displacement") => rank + 1,
            Dimension::Length | Dimension::Force => rank.max(named(dimension)?),
            _ => rank,
        };
        Some((dimension, rank))
    }

    /// The same, or as a last resort what a unit alone says, where that is telling.
    pub fn likely_quantity(&self) -> Option<(Dimension, usize)> {
        self.quantity().or_else(|| {
            let dimension = self.unit.filter(|_| !self.has(OTHER))?.dimension;
            let telling =
                matches!(dimension, Dimension::Time | Dimension::Force | Dimension::Stress);
            (telling || self.words.is_empty()).then_some((dimension, QUANTITIES.len()))
        })
    }

    /// If it names a temperature that could be the specimen's, its rank among such; 0 is best.
    pub fn temperature_rank(&self) -> Option<usize> {
        let is_symbol = self.words.first().is_some_and(|it| it == "t" || it == "θ");
        let has_degrees = self.text.contains(['°', '℃', '℉'])
            || self.strange_unit.as_ref().is_some_and(|it| it.contains(['°', '℃', '℉']));
        let is_named = self.has(TEMPERATURE) || self.scale.is_some() && (is_symbol || has_degrees);
        let has_other_unit = self.unit.is_some_and(|it| it.name != "deg")
            || self.scale.is_none()
                && self.strange_unit.as_ref().is_some_and(|it| it.contains(['/', 'V']));
        let is_other = has_other_unit || self.has(NOT_SPECIMEN) || self.quantity().is_some();
        let rank = if self.has(SPECIMEN) { 0 } else { 1 + usize::from(self.has(FURNACE)) };
        (is_named && !is_other).then_some(rank)
    }

    pub fn direction(&self) -> Direction {
        let is_tensor_shear = self.is_component() && self.name.ends_with("12");
        if self.has(SHEAR) || is_tensor_shear || self.unit.is_some_and(Unit::is_rotary) {
            Direction::Shear
        } else if self.has(THICKNESS) {
            Direction::Thickness
        } else {
            Direction::Axial
        }
    }

    /// Whether it could be a gauge along the specimen, whatever its name.
    pub fn could_be_gauge(&self) -> bool {
        self.unit.is_some_and(|unit| Role::of(unit.dimension) == Some(Role::Strain))
            && !self.has(OTHER)
    }

    pub fn measure(&self) -> Option<Measure> {
        if self.has(TRUE) || self.is_component() {
            Some(Measure::True)
        } else {
            self.has(ENGINEERING).then_some(Measure::Engineering)
        }
    }

    pub fn is_crosshead(&self) -> bool {
        self.has(CROSSHEAD)
    }

    pub fn is_compressive(&self) -> bool {
        self.has(COMPRESSION)
    }

    /// Whether a flag's value names this column.
    pub fn is_called(&self, wanted: &str) -> bool {
        let wanted = Self::new(wanted);
        !wanted.name.is_empty()
            && wanted.name == self.name
            && wanted.unit.is_none_or(|unit| Some(unit) == self.unit)
    }

    /// Whether it names a state variable, as `Martensite fraction (%)` does `F_MARTENSITE`.
    pub fn is_state(&self, state: &str) -> bool {
        // A simulation's strain `e11` is not the variable E11 of MRP's secant scheme.
        if self.is_component() {
            return self.text == state;
        }
        let is_telling = |word: &&str| {
            !["f", "fraction", "volume", "vol", "content", "of", "retained"].contains(word)
        };
        let phase = state.strip_prefix("F_").unwrap_or(state);
        let mut telling = self.words.iter().map(String::as_str).filter(is_telling);
        self.name.eq_ignore_ascii_case(state)
            || self.words == words(state)
            || telling.next().is_some_and(|word| word.eq_ignore_ascii_case(phase))
                && telling.next().is_none()
    }

    /// Whether it could name a size of the gauge section before the test.
    pub fn is_initial(&self) -> bool {
        !self.has(NOT_INITIAL)
    }

    /// The specimen's area or gauge length if it names one, and its rank; 0 is best.
    ///
    /// The symbols are those of ISO 6892-1, in which the extensometer's own length is Le.
    pub fn specimen(&self) -> Option<(Dimension, usize)> {
        let has_symbol = |letters: Words, joined: Words| {
            let is_indexed = |pair: &[String]| is_among(&pair[0], letters) && pair[1] == "0";
            self.words.windows(2).any(is_indexed) || self.has(joined)
        };
        let telling = self.words.iter().filter(|it| is_among(it, GAUGE) || is_among(it, LENGTH));
        let is_gauge =
            self.has(GAUGE_LENGTH) || self.has(GAUGE) && self.has(LENGTH) && telling.count() > 1;
        if !self.is_initial() {
            None
        } else if !is_gauge && (self.has(AREA) || has_symbol("s a", "so ao")) {
            Some((Dimension::Area, 0))
        } else if self.name == "le" || (is_gauge || self.has(LENGTH)) && self.has(EXTENSOMETER) {
            Some((Dimension::Length, 0))
        } else {
            (is_gauge || has_symbol("l", "lo")).then_some((Dimension::Length, 1))
        }
    }
}

/// The direction of a stress or strain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    /// Along the load, or not said.
    Axial,
    Shear,
    /// Through a sheet.
    Thickness,
}

/// The part that a column plays in a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Time,
    /// Strain or travel.
    Strain,
    /// Stress or force.
    Stress,
}

impl Role {
    pub fn of(dimension: Dimension) -> Option<Self> {
        match dimension {
            Dimension::Time => Some(Self::Time),
            Dimension::Ratio | Dimension::Length => Some(Self::Strain),
            Dimension::Stress | Dimension::Force => Some(Self::Stress),
            Dimension::Area => None,
        }
    }
}

/// The name, and the longest ending that is a unit: `Stress (MPa)`, `stress_MPa`, `Stress in MPa`.
fn split_unit(text: &str) -> (&str, Option<Unit>) {
    let is_gap = |letter: char| " _/,([{".contains(letter);
    let starts = text.char_indices().filter_map(|(at, letter)| match letter {
        '%' | '(' | '[' | '{' => Some(at),
        _ => is_gap(letter).then_some(at + 1),
    });
    // Without brackets, these number a gauge or are a subscript.
    let is_word = |at: usize| {
        let rest = text[at..].trim();
        at > 0 && matches!(rest, "1" | "d" | "m")
            || matches!(rest, "1)" | "1]") && !text[..at].ends_with(['(', '['])
    };
    let found = [0].into_iter().chain(starts).filter(|&at| !is_word(at));
    match found.filter_map(|at| Some((at, Unit::parse(&text[at..])?))).next() {
        Some((at, unit)) => {
            (text[..at].trim_end_matches(is_gap).trim_end_matches(" in"), Some(unit))
        }
        None => (text, unit_within(text)),
    }
}

/// The scale with which a heading ends: `Temperature (°C)`, `T_K`, `Temp°F`. "Type K" is a sensor.
fn scale_at_end(text: &str) -> Option<TemperatureScale> {
    let starts = text.char_indices().filter_map(|(at, letter)| match letter {
        '(' | '[' | '{' | '°' | 'º' | '℃' | '℉' => Some(at),
        _ => " _/,".contains(letter).then_some(at + 1),
    });
    let is_sensor = |at: usize| text[..at].trim_end().to_lowercase().ends_with("type");
    [0].into_iter()
        .chain(starts)
        .filter(|&at| !is_sensor(at))
        .find_map(|at| temperature_scale(&text[at..]))
}

/// A unit in brackets that are not at the end: `Stress (MPa) true`.
fn unit_within(text: &str) -> Option<Unit> {
    let bracketed = text.split(['(', '[']).skip(1).filter_map(|it| it.split([')', ']']).next());
    bracketed.filter_map(Unit::parse).next()
}
