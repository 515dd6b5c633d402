//! Finds the table among titles, details and summaries, and the heading of each column.

use std::ops::Range;

use anyhow::{Context, Result, ensure};

use super::grid::Grid;
use super::label::Label;
use super::numeral::Cell;
use super::{Dimension, Options, Unit};

/// The most rows of text above the numbers that can belong to the heading.
const HEADING_ROWS: usize = 6;

/// Where the test stands in a grid.
#[derive(Debug)]
pub(super) struct Layout {
    /// The rows from the first with numbers to the end of the table.
    pub rows: Range<usize>,
    /// The heading of each column; none in a file without one.
    pub labels: Vec<Label>,
    /// The first rows of other tables.
    pub others: Vec<usize>,
}

/// Whether a row holds values, and is not a title, a heading or a comment.
pub(super) fn is_data(grid: &Grid, row: usize) -> bool {
    let (mut numbers, mut texts) = (0, 0);
    if grid.cell(row, 0).starts_with('#') && matches!(Cell::of(grid.cell(row, 0)), Cell::Text) {
        return false;
    }
    for cell in grid.cells(row) {
        match Cell::of(cell) {
            Cell::Number(_) if numbers == 1 => return true,
            Cell::Number(_) => numbers += 1,
            Cell::Text => texts += 1,
            Cell::Missing => {}
        }
    }
    numbers == 1 && texts == 0
}

/// A run of rows with values, and the text above it.
struct Block {
    heading: Range<usize>,
    rows: Range<usize>,
}

pub(super) fn find(grid: &Grid, options: &Options, states: &[String]) -> Result<Layout> {
    ensure!(grid.len() > 0, "the file is empty");
    let blocks = blocks(grid);
    let longest = blocks.iter().max_by_key(|block| block.rows.len()).context(
        "no rows of numbers; a test needs two or more columns of them (--delimiter says what separates the cells)",
    )?;
    let known = |row: usize| known_names(grid, row, options, states);
    let names_row = |block: &Block| {
        let is_names = |&row: &usize| filled(grid, row) > 1 && !is_units(grid, row);
        block.heading.clone().filter(is_names).max_by_key(|&row| (known(row), filled(grid, row)))
    };

    // A table runs from a heading that names two columns to the next that differs from it.
    let mut tables: Vec<(&Block, usize)> = Vec::new();
    for block in &blocks {
        if let Some(names) = names_row(block).filter(|&row| known(row) > 1)
            && tables.last().is_none_or(|&(_, last)| !grid.cells(last).eq(grid.cells(names)))
        {
            tables.push((block, names));
        }
    }
    let rows_of =
        |i: usize| tables[i].0.rows.start..tables.get(i + 1).map_or(grid.len(), |next| next.1);
    let (block, rows) = match (0..tables.len()).find(|&i| rows_of(i).contains(&longest.rows.start))
    {
        Some(i) => (tables[i].0, rows_of(i)),
        None => {
            let width = |block: &Block| grid.width(block.rows.end - 1);
            let first = blocks.iter().find(|it| width(it) == width(longest)).unwrap_or(longest);
            let next = tables.iter().map(|it| it.1).find(|&row| row > longest.rows.start);
            (first, first.rows.start..next.unwrap_or(grid.len()))
        }
    };
    let others = tables.iter().map(|it| it.0.rows.start).filter(|it| !rows.contains(it)).collect();
    let labels = labels(grid, block.heading.clone(), names_row(block));
    Ok(Layout { rows: first_row(grid, block)..rows.end, labels, others })
}

fn blocks(grid: &Grid) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    for row in (0..grid.len()).filter(|&row| is_data(grid, row) && !is_units(grid, row)) {
        match blocks.last_mut() {
            Some(last) if last.rows.end == row => last.rows.end += 1,
            last => {
                let free = last.map_or(0, |it| it.rows.end);
                let mut heading = free.max(row.saturating_sub(HEADING_ROWS))..row;
                while heading.len() > 1 && is_damaged(grid, heading.end - 1) {
                    heading.end -= 1;
                }
                blocks.push(Block { heading, rows: row..row + 1 });
            }
        }
    }
    blocks
}

/// A first row with one number and one word is no heading, and must not pass unseen.
fn is_damaged(grid: &Grid, row: usize) -> bool {
    let is_comment = grid.cell(row, 0).starts_with('#');
    grid.cells(row).any(Cell::is_number) && !is_units(grid, row) && !is_comment
}

fn first_row(grid: &Grid, block: &Block) -> usize {
    let named = block.heading.clone().any(|row| filled(grid, row) > 1 && !is_damaged(grid, row));
    if named { block.heading.end } else { block.rows.start }
}

fn filled(grid: &Grid, row: usize) -> usize {
    grid.cells(row).filter(|cell| !cell.is_empty()).count()
}

/// Whether units make up half of a row or more, and its other cells name no quantity.
fn is_units(grid: &Grid, row: usize) -> bool {
    let cells = || grid.cells(row).map(|it| it.trim_start_matches('#'));
    if cells().any(|cell| cell != "1" && Cell::is_number(cell)) {
        return false;
    }
    let units = cells().filter_map(Unit::parse);
    units.clone().any(|unit| unit.name != "fraction" || cells().all(|it| !Cell::is_number(it)))
        && 2 * units.count() >= filled(grid, row)
        && cells().all(|cell| Label::new(cell).quantity().is_none())
}

/// The number of cells that name a quantity, a state variable or a column that a flag asks for.
fn known_names(grid: &Grid, row: usize, options: &Options, states: &[String]) -> usize {
    let Options { time, strain, travel, stress, force, .. } = options;
    let asked = || {
        let columns = options.states.iter().filter_map(|it| it.rsplit('=').next());
        [time, strain, travel, stress, force]
            .into_iter()
            .flatten()
            .map(String::as_str)
            .chain(columns)
    };
    let is_known = |label: &Label| {
        label.quantity().is_some()
            || asked().any(|name| label.is_called(name))
            || states.iter().any(|state| label.is_state(state))
    };
    grid.cells(row).filter(|cell| !cell.is_empty()).map(Label::new).filter(is_known).count()
}

fn labels(grid: &Grid, heading: Range<usize>, names: Option<usize>) -> Vec<Label> {
    let is_part = |&row: &usize| {
        let is_units = is_units(grid, row);
        is_units || names.is_some_and(|names| row > names && filled(grid, row) > 1)
    };
    let above = names.and_then(|names| names.checked_sub(1)).filter(|it| heading.contains(it));
    let parts: Vec<_> =
        (above.or(names).unwrap_or(heading.start)..heading.end).filter(is_part).collect();
    let width = parts.iter().chain(&names).map(|&row| grid.width(row)).max().unwrap_or(0);
    let cell = |row: Option<usize>, column| row.map_or("", |row| grid.cell(row, column));
    let mut labels: Vec<_> = (0..width).map(|column| Label::new(cell(names, column))).collect();
    for row in parts {
        let is_units = is_units(grid, row);
        labels
            .iter_mut()
            .zip(grid.cells(row))
            .for_each(|(label, cell)| label.extend(cell, is_units));
    }
    // A cell above the names that says only "True" or "Engineering" spans those to its right.
    let mut group = "";
    for (column, label) in labels.iter_mut().enumerate() {
        group = Some(cell(above, column)).filter(|it| !it.is_empty()).unwrap_or(group);
        if !group.contains(' ')
            && Label::new(group).measure().is_some()
            && label.measure().is_none()
        {
            label.extend(group, false);
        }
    }
    labels
}

/// The area or gauge length that a labelled line above the table gives with a unit, and that line.
pub(super) fn specimen(grid: &Grid, layout: &Layout, dimension: Dimension) -> Option<(f64, usize)> {
    let in_row = |row: usize| {
        let parts = grid.cells(row).flat_map(|cell| cell.split([':', '='])).map(str::trim);
        let parts: Vec<_> = parts.filter(|it| !it.is_empty()).collect();
        let at = parts.iter().position(|it| Label::new(it).specimen() == Some(dimension))?;
        let Cell::Number(numeral) = Cell::of(parts.get(at + 1)?) else { return None };
        let following = || Unit::parse(parts.get(at + 2)?);
        let unit = numeral.unit.or(Label::new(parts[at]).unit).or_else(following)?;
        let value = numeral.certain().filter(|&it| it > 0.0 && unit.dimension == dimension)?;
        Some((value * unit.size, grid.line(row)))
    };
    let mut found = (0..layout.rows.start).filter_map(in_row);
    found.next().filter(|first| found.all(|other| other.0 == first.0))
}
