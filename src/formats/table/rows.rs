//! Reads the numbers of the chosen columns, and accounts for every row that it leaves out.

use anyhow::{Context, Result, bail, ensure};

use super::columns::{Column, Columns};
use super::grid::Grid;
use super::layout::Layout;
use super::numeral::{Cell, Numeral};
use super::{Decimal, Options, Unit, quoted};

/// The rows that have every needed value.
pub(super) struct Rows<'g> {
    grid: &'g Grid,
    rows: Vec<usize>,
    decimal: Decimal,
    pub notes: Vec<String>,
}

/// The numbers of one column.
pub(super) struct Values {
    /// One for each row, where it has one.
    pub numbers: Vec<Option<f64>>,
    /// The unit typed beside them.
    pub unit: Option<Unit>,
}

pub(super) fn read<'g>(
    grid: &'g Grid,
    layout: &Layout,
    columns: &Columns,
    options: &Options,
) -> Result<Rows<'g>> {
    let needed: Vec<_> =
        columns.time.iter().chain([&columns.strain]).chain(&columns.stress).collect();
    let used = || needed.iter().copied().chain(columns.states.iter().map(|state| &state.2));
    let cell = |row: usize, column: &Column| Cell::of(grid.cell(row, column.index));
    let is_complete = |row: usize| needed.iter().all(|it| matches!(cell(row, it), Cell::Number(_)));
    let is_labelled = |row: usize| matches!(Cell::of(grid.cell(row, 0)), Cell::Text);
    let first = layout.rows.clone().find(|&row| is_complete(row)).with_context(|| {
        let empty = |it: &&&Column| {
            !layout.rows.clone().any(|row| matches!(cell(row, it), Cell::Number(_)))
        };
        let culprit = needed.iter().find(empty).map(|it| format!("{it} holds no numbers"));
        culprit.unwrap_or_else(|| "no row has a number in every needed column".into())
    })?;
    // Summaries such as "Maximum, 0.14, 512" follow the last plain row.
    let is_plain = |&row: &usize| is_complete(row) && (is_labelled(first) || !is_labelled(row));
    let last = layout.rows.clone().rfind(is_plain).unwrap_or(first);

    let (mut rows, mut gaps, mut texts, mut repeats) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for row in layout.rows.start..=last {
        let line = grid.line(row);
        let word = used().find(|it| matches!(cell(row, it), Cell::Text));
        let is_comment = grid.cell(row, 0).starts_with('#') && is_labelled(row);
        let has_number = used().any(|it| matches!(cell(row, it), Cell::Number(_)));
        // Text amid the rows could begin a second test, which only a clock would give away.
        if is_comment || word.is_some() && !has_number && columns.time.is_some() {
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
    ensure!(rows.len() > 1, "a test needs at least two different rows of numbers");
    texts.extend((last + 1..layout.rows.end).map(|row| grid.line(row)));

    let decimal = match options.decimal {
        Some(decimal) => decimal,
        None => decimal_mark(grid, &rows, &used().collect::<Vec<_>>())?,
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
    Ok(Rows { grid, rows, decimal, notes })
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
        "line {}: more numbers than the {named} headings, so commas may stand inside numbers; save the file with semicolons, or confirm with --delimiter comma",
        grid.line(row)
    );
    Ok(())
}

/// The mark that some number proves, such as 0,5 or 12.25; 1.234 proves neither.
fn decimal_mark(grid: &Grid, rows: &[usize], columns: &[&Column]) -> Result<Decimal> {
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
        (None, None, Some(open)) if !grid.commas_guessed || open.contains(',') => bail!(
            "the mark in {open} could be decimal or group thousands; say which is decimal with --decimal point or --decimal comma"
        ),
        _ => Ok(Decimal::Point),
    }
}

impl Rows<'_> {
    pub fn lines(&self) -> Vec<usize> {
        self.rows.iter().map(|&row| self.grid.line(row)).collect()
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
            let text = self.grid.cell(row, column.index);
            let place = || format!("line {}, {column}: {}", self.grid.line(row), quoted(text));
            let Cell::Number(numeral) = Cell::of(text) else {
                numbers.push(None);
                continue;
            };
            let value = numeral.value(self.decimal);
            let value = value.with_context(|| format!("{} does not suit --decimal", place()))?;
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
