//! What the lines above a table say of the specimen and the test.

use super::grid::Grid;
use super::label::Label;
use super::layout::Layout;
use super::numeral::{Cell, Decimal};
use super::units::{Dimension, Unit, temperature_scale};
use super::vocabulary::{self, COMPRESSION, LOADINGS, TENSION, Words, is_among};
use crate::lab::calibration::TemperatureScale;

/// The most rows that are searched.
const MAX_ROWS: usize = 2000;

/// The rows above a table.
pub(super) struct Details<'g> {
    pub grid: &'g Grid,
    pub layout: &'g Layout,
}

/// A labelled number.
struct Entry {
    label: Label,
    value: f64,
    unit: Option<Unit>,
    line: usize,
}

impl Details<'_> {
    fn rows(&self) -> std::ops::Range<usize> {
        0..self.layout.first.min(MAX_ROWS)
    }

    /// The decimal mark that the table's first rows prove.
    fn decimal(&self) -> Option<Decimal> {
        let mut cells = self.layout.rows.iter().take(20).flat_map(|&row| self.grid.cells(row));
        cells.find_map(|cell| match Cell::of(cell) {
            Cell::Number(numeral) if numeral.with_comma.is_none() => Some(Decimal::Point),
            Cell::Number(numeral) if numeral.with_point.is_none() => Some(Decimal::Comma),
            _ => None,
        })
    }

    /// A row's cells, each split into its label and its value.
    fn parts(&self, row: usize) -> Vec<&str> {
        let parts = self.grid.cells(row).flat_map(|cell| cell.split([':', '=', '：']));
        parts.map(str::trim).filter(|it| !it.is_empty()).collect()
    }

    /// Each number above 0 that follows a label in its row, with the unit beside either.
    fn entries(&self) -> impl Iterator<Item = Entry> {
        self.rows().flat_map(|row| {
            let parts = self.parts(row);
            let unit_at = |at: usize| Unit::parse(parts.get(at).filter(|it| !Cell::is_number(it))?);
            let entry = |at: usize| {
                let Cell::Number(numeral) = Cell::of(parts[at]) else { return None };
                let before = unit_at(at - 1).filter(|_| at > 1);
                let label = Label::new(parts[at - 1 - usize::from(before.is_some())]);
                let unit = numeral.unit.or(label.unit).or(before).or_else(|| unit_at(at + 1));
                let value = numeral
                    .certain()
                    .or_else(|| numeral.value(self.decimal()?))
                    .filter(|&it| it > 0.0)?;
                Some(Entry { label, value, unit, line: self.grid.line(row) })
            };
            (1..parts.len()).filter_map(entry).collect::<Vec<_>>()
        })
    }

    /// The area or gauge length, if it is given with a unit and without contradiction, and its line.
    pub fn size(&self, dimension: Dimension) -> Option<(f64, usize)> {
        let ranked = |entry: Entry| {
            let (named, rank) = entry.label.specimen()?;
            let unit = entry.unit.filter(|it| it.dimension == dimension && named == dimension)?;
            Some((rank, entry.value * unit.size, entry.line))
        };
        let all: Vec<_> = self.entries().filter_map(ranked).collect();
        let &(rank, size, line) = all.iter().min_by_key(|it| it.0)?;
        all.iter().all(|it| it.0 > rank || it.1 == size).then_some((size, line))
    }

    /// The same as far as the lines suggest it: without a unit, or from the sides or the diameter.
    pub fn likely_size(&self, dimension: Dimension) -> Option<f64> {
        let entries: Vec<_> = self.entries().collect();
        let size = |entry: &Entry| entry.value * entry.unit.map_or(1.0, |it| it.size);
        let named = |words: Words| {
            entries.iter().find(|it| it.label.has(words) && it.label.is_initial()).map(size)
        };
        let stated = entries.iter().find(|it| {
            it.label.specimen().is_some_and(|it| it.0 == dimension)
                && it.unit.is_none_or(|unit| unit.dimension == dimension)
        });
        let sides = || Some(named("width *breite largeur")? * named("thickness *dicke épaisseur")?);
        let round = || Some(std::f64::consts::FRAC_PI_4 * named("diam* *durchmesser")?.powi(2));
        stated.map(size).or_else(|| sides().or_else(round).filter(|_| dimension == Dimension::Area))
    }

    /// The temperature that a line gives, as in "Test temperature: 600 °C", its scale and its line.
    pub fn temperature(&self) -> Option<(f64, TemperatureScale, usize)> {
        self.rows().filter(|&row| row != self.layout.names).find_map(|row| {
            let parts = self.parts(row);
            let at = parts.iter().position(|part| {
                let is_label =
                    part.starts_with(char::is_alphabetic) && temperature_scale(part).is_none();
                is_label && Label::new(part).temperature_rank().is_some()
            })?;
            // The scale stands in the label, in a cell on either side of the number, or beside it.
            let (mut scale, mut value) = (Label::new(parts[at]).scale, None);
            for part in parts[at + 1..].iter().take(2) {
                let is_numeric = |it: char| it.is_ascii_digit() || "+-−.,".contains(it);
                let rest = part.trim_start_matches(is_numeric);
                let own = temperature_scale(rest);
                if own.is_none() && !rest.is_empty() {
                    break;
                }
                scale = own.or(scale);
                if let Cell::Number(numeral) = Cell::of(&part[..part.len() - rest.len()]) {
                    value = value.or(numeral.certain()).or_else(|| numeral.value(self.decimal()?));
                }
            }
            Some((value?, scale?, self.grid.line(row)))
        })
    }

    /// The first of the titles for which `says` holds, given a test for words.
    fn title(&self, says: impl Fn(&dyn Fn(Words) -> bool) -> bool) -> Option<usize> {
        let is_it = |&row: &usize| {
            let words: Vec<_> = self.grid.cells(row).flat_map(vocabulary::words).collect();
            says(&|known| words.iter().any(|word| is_among(word, known)))
        };
        (0..self.layout.names.min(MAX_ROWS)).find(is_it).map(|row| self.grid.line(row))
    }

    /// The line that speaks of compression, unless one speaks of tension too.
    pub fn compression(&self) -> Option<usize> {
        self.title(|has| has(COMPRESSION)).filter(|_| self.title(|has| has(TENSION)).is_none())
    }

    /// A state of stress other than the uniaxial that a title or this heading speaks of, and its line.
    pub fn loading(&self, heading: &Label) -> Option<(&'static str, usize)> {
        LOADINGS.iter().find_map(|&(all, name)| {
            let says = |has: &dyn Fn(Words) -> bool| all.iter().all(|words| has(words));
            let in_heading = says(&|words| heading.has(words));
            Some((
                name,
                self.title(says).or(in_heading.then(|| self.grid.line(self.layout.names)))?,
            ))
        })
    }
}
