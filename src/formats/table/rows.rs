//! Reads the numbers of the chosen columns, and accounts for every row that it leaves out.

use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};

use super::columns::Column;
use super::grid::Grid;
use super::layout::{Layout, is_data};
use super::numeral::{Cell, Decimal, Numeral};
use super::reader::quoted;
use super::units::Unit;
use crate::lab::calibration::Need;

/// The rows that have every needed value.
pub(super) struct Rows<'g> {
    grid: &'g Grid,
    rows: Vec<usize>,
    decimal: Decimal,
    /// A column whose only value holds for all rows, and the row of that.
    constant: Option<(usize, usize)>,
    pub notes: Vec<String>,
}

/// The numbers of one column.
pub(super) struct Values {
    /// One for each row, where it has one.
    pub numbers: Vec<Option<f64>>,
    /// The unit typed beside them.
    pub unit: Option<Unit>,
}

/// The columns that are read.
pub(super) struct Wanted<'c> {
    pub time: Option<&'c Column>,
    pub strain: &'c Column,
    pub stress: Option<&'c Column>,
    /// These may have gaps.
    pub states: Vec<&'c Column>,
}

pub(super) fn read<'g>(
    grid: &'g Grid,
    layout: &Layout,
    columns: &Wanted,
    decimal: Option<Decimal>,
    needs: &mut Vec<Need>,
) -> Result<Rows<'g>> {
    let needed: Vec<_> =
        [columns.time, Some(columns.strain), columns.stress].into_iter().flatten().collect();
    let used = || needed.iter().chain(&columns.states).copied();
    let all = || layout.rows.iter().copied();
    let constant = columns.stress.and_then(|it| Some((it.index, only_value(grid, layout, it)?)));
    let cell = |row: usize, column: &Column| Cell::of(text(grid, constant, row, column));
    let is_complete = |row: usize| needed.iter().all(|it| matches!(cell(row, it), Cell::Number(_)));
    let is_labelled = |row: usize| matches!(Cell::of(grid.cell(row, 0)), Cell::Text);
    let first = all().find(|&row| is_complete(row)).with_context(|| {
        let empty = |it: &&&Column| !all().any(|row| matches!(cell(row, it), Cell::Number(_)));
        let culprit = needed.iter().find(empty).map(|it| format!("{it} holds no numbers"));
        culprit.unwrap_or_else(|| "no row has a number in every needed column".into())
    })?;
    // Summaries such as "Maximum, 0.14, 512" follow the last plain row.
    let is_plain = |&row: &usize| is_complete(row) && (is_labelled(first) || !is_labelled(row));
    let last = all().rfind(is_plain).unwrap_or(first);

    let (mut rows, mut gaps, mut texts, mut repeats) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for row in all().take_while(|&row| row <= last) {
        let line = grid.line(row);
        let word = used().find(|it| matches!(cell(row, it), Cell::Text));
        let is_comment = grid.cell(row, 0).starts_with('#') && is_labelled(row);
        let has_number = used().any(|it| matches!(cell(row, it), Cell::Number(_)));
        // Text amid the rows could begin a second test, which only a clock would give away.
        let is_title = || {
            let words = grid.cells(row).filter(|it| matches!(Cell::of(it), Cell::Text));
            !has_number || words.count() > 1 && !is_data(grid, row)
        };
        if is_comment || word.is_some() && columns.time.is_some() && is_title() {
            texts.push(line);
        } else if let Some(column) = word {
            let text = quoted(grid.cell(row, column.index));
            bail!(
                "line {line}, {column}: {text} is not a number; mend it, or put # before the line. Each test needs its own file"
            );
        } else if !is_complete(row) {
            gaps.push(line);
        } else if rows.last().is_some_and(|&before| {
            used().all(|it| grid.cell(before, it.index) == grid.cell(row, it.index))
        }) {
            repeats += 1;
        } else {
            check_commas(grid, layout, row)?;
            rows.push(row);
        }
    }
    texts.extend(all().filter(|&row| row > last).map(|row| grid.line(row)));
    let lacking =
        listed(&[&gaps[..], &texts].concat()).map(|it| format!("; a value is missing in {it}"));
    ensure!(
        rows.len() > 1,
        "a test needs at least two different rows of numbers{}",
        lacking.unwrap_or_default()
    );

    let decimal = match decimal {
        Some(decimal) => decimal,
        None => decimal_mark(grid, &rows, &used().collect::<Vec<_>>(), needs)?,
    };
    let mark = if decimal == Decimal::Comma { ", with decimal commas" } else { "" };
    let (from, to) = (grid.line(first), grid.line(last));
    let mut notes =
        vec![format!("{}{mark}; {} rows from lines {from} to {to}", grid.format, rows.len())];
    notes.extend((repeats > 0).then(|| format!("left out {repeats} repeated row(s)")));
    notes.extend(listed(&gaps).map(|lines| format!("left out for a missing value: {lines}")));
    notes.extend(listed(&texts).map(|lines| format!("left out as text or incomplete: {lines}")));
    let others: Vec<_> = layout.others.iter().map(|&row| grid.line(row)).collect();
    notes.extend(listed(&others).map(|lines| format!("left out a shorter table at {lines}")));
    notes.extend(constant.map(|(_, row)| {
        format!(
            "the load stands only on line {}, and is taken to hold for all rows",
            grid.line(row)
        )
    }));
    Ok(Rows { grid, rows, decimal, constant, notes })
}

/// The first row, if it alone of many gives the column a number, as for the dead load of creep.
fn only_value(grid: &Grid, layout: &Layout, column: &Column) -> Option<usize> {
    let (&first, others) = layout.rows.split_first()?;
    let has_number = |row: &usize| Cell::is_number(grid.cell(*row, column.index));
    (others.len() > 1 && has_number(&first) && !others.iter().any(has_number)).then_some(first)
}

fn text<'g>(
    grid: &'g Grid,
    constant: Option<(usize, usize)>,
    row: usize,
    column: &Column,
) -> &'g str {
    grid.cell(constant.filter(|it| it.0 == column.index).map_or(row, |it| it.1), column.index)
}

fn listed(lines: &[usize]) -> Option<String> {
    let shown = lines.iter().take(5).map(usize::to_string).collect::<Vec<_>>().join(", ");
    match lines.len() {
        0 => None,
        1 => Some(format!("line {shown}")),
        2..=5 => Some(format!("lines {shown}")),
        count => Some(format!("lines {shown} and {} more", count - 5)),
    }
}

/// A comma inside an unquoted number moves every later cell to the next column.
fn check_commas(grid: &Grid, layout: &Layout, row: usize) -> Result<()> {
    let named = layout.labels.len();
    ensure!(
        !(grid.commas_guessed && named > 0 && Cell::is_number(grid.cell(row, named))),
        "line {}: more numbers than the {named} headings, so commas may stand inside numbers; save the file with semicolons, or confirm with `delimiter comma`",
        grid.line(row)
    );
    Ok(())
}

/// The mark that some number proves, such as 0,5 or 12.25; 1.234 proves neither.
fn decimal_mark(
    grid: &Grid,
    rows: &[usize],
    columns: &[&Column],
    needs: &mut Vec<Need>,
) -> Result<Decimal> {
    let (mut point, mut comma, mut open) = (None, None, None);
    for (&row, column) in rows.iter().flat_map(|row| columns.iter().map(move |it| (row, it))) {
        let text = grid.cell(row, column.index);
        let place = match Cell::of(text) {
            Cell::Number(Numeral { with_comma: None, .. }) => &mut point,
            Cell::Number(Numeral { with_point: None, .. }) => &mut comma,
            Cell::Number(numeral) if numeral.certain().is_none() => &mut open,
            _ => continue,
        };
        place.get_or_insert_with(|| format!("{} on line {}", quoted(text), grid.line(row)));
    }
    match (point, comma, open) {
        (Some(point), Some(comma), _) => {
            bail!("{point} has a decimal point, but {comma} a decimal comma; make them agree")
        }
        (None, Some(_), _) => Ok(Decimal::Comma),
        (None, None, Some(open)) if !grid.commas_guessed || open.contains(',') => {
            let reason = format!(
                "the mark in {open} could be decimal or group thousands; say which is decimal with `decimal point` or `decimal comma`"
            );
            needs.push(Need::new("decimal", "MARK", reason));
            Ok(if open.contains(',') { Decimal::Comma } else { Decimal::Point })
        }
        _ => Ok(Decimal::Point),
    }
}

impl Rows<'_> {
    pub fn lines(&self) -> Vec<usize> {
        self.rows.iter().map(|&row| self.grid.line(row)).collect()
    }

    /// Keeps the rows of this range, by their places among those that were read.
    pub fn keep(&mut self, kept: Range<usize>, reason: &str) {
        let mut others = self.lines();
        others.drain(kept.clone());
        self.notes.extend(listed(&others).map(|lines| format!("left out {reason}: {lines}")));
        self.rows = self.rows[kept].to_vec();
    }

    /// The sum of a column's squares, under whichever decimal mark each cell has.
    pub fn sum_of_squares(&self, column: &Column) -> f64 {
        let value = |&row: &usize| match Cell::of(self.grid.cell(row, column.index)) {
            Cell::Number(numeral) => numeral.value(self.decimal).or(numeral.certain()),
            _ => None,
        };
        self.rows.iter().filter_map(value).map(|value| value * value).sum()
    }

    pub fn values(&self, column: &Column) -> Result<Values> {
        let (mut numbers, mut unit) = (Vec::with_capacity(self.rows.len()), None);
        for &row in &self.rows {
            let text = text(self.grid, self.constant, row, column);
            let place = || format!("line {}, {column}: {}", self.grid.line(row), quoted(text));
            let Cell::Number(numeral) = Cell::of(text) else {
                numbers.push(None);
                continue;
            };
            let value = numeral.value(self.decimal);
            let value = value.with_context(|| format!("{} does not suit `decimal`", place()))?;
            ensure!(value.abs() < 1e30, "{} is too large for a measurement", place());
            if let Some(own) = numeral.unit {
                let others = *unit.get_or_insert(column.label.unit.unwrap_or(own));
                ensure!(own == others, "{} is not in {}, as the column is", place(), others.name);
            }
            numbers.push(Some(value));
        }
        Ok(Values { numbers, unit })
    }
}
