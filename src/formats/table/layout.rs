//! Finds the table among titles, details and summaries, and the heading of each column.

use std::ops::Range;

use anyhow::{Context, Result, ensure};

use super::grid::Grid;
use super::label::{Label, Role};
use super::numeral::Cell;
use super::reader::Reader;
use super::units::{Unit, is_unused_unit, temperature_scale};

/// The most rows of text above the numbers that can belong to the heading.
const HEADING_ROWS: usize = 6;

/// Where the test stands in a grid.
#[derive(Debug)]
pub(super) struct Layout {
    /// The rows from the first with numbers to the end of the table, without other tables between.
    pub rows: Vec<usize>,
    /// The first of them.
    pub first: usize,
    /// The heading of each column; none in a file without one.
    pub labels: Vec<Label>,
    /// The row of the columns' names, or else the table's first.
    pub names: usize,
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
            Cell::Number(_) => numbers += 1,
            Cell::Text => texts += 1,
            Cell::Missing => {}
        }
    }
    numbers > 0 && texts == 0 || numbers > 1 && !names_columns(grid, row)
}

/// Whether a row is a heading although some of its channels are named by their numbers.
fn names_columns(grid: &Grid, row: usize) -> bool {
    let is_text = |cell: &str| matches!(Cell::of(cell), Cell::Text);
    let below = row + 1..grid.len().min(row + 4);
    // A column of words, such as dates or remarks, has words further down too.
    let heads_numbers = |&(column, cell): &(usize, &str)| {
        is_text(cell) && below.clone().any(|row| Cell::is_number(grid.cell(row, column)))
    };
    let names: Vec<_> = grid.cells(row).enumerate().filter(heads_numbers).collect();
    let known = names.iter().filter(|it| Label::new(it.1).quantity().is_some()).count();
    let numbers = grid.cells(row).filter(|it| Cell::is_number(it)).map(|it| it.parse().ok());
    let are_channels =
        numbers.collect::<Option<Vec<u32>>>().is_some_and(|it| it.is_sorted_by(|a, b| a < b));
    let follows_data = row > 0 && names.iter().all(|it| Cell::is_number(grid.cell(row - 1, it.0)));
    below.clone().next().is_some_and(|next| is_units(grid, next))
        || known > 1
        || names.len() + known > 1 && are_channels && !follows_data
}

/// A run of rows with values, and the text above it.
struct Block {
    heading: Range<usize>,
    rows: Range<usize>,
}

pub(super) fn find(grid: &Grid, reader: &Reader) -> Result<Layout> {
    ensure!(grid.len() > 0, "the file is empty");
    let blocks = blocks(grid);
    let longest = blocks.iter().max_by_key(|block| block.rows.len()).context(
        "no rows of numbers; a test needs two or more columns of them (`delimiter` says what separates the cells)",
    )?;
    let known = |row: usize| known_names(grid, row, reader);
    let names_row = |block: &Block| {
        let is_names = |&row: &usize| filled(grid, row) > 1 && !is_units(grid, row);
        block.heading.clone().filter(is_names).max_by_key(|&row| (known(row), filled(grid, row)))
    };

    // After a table, a row of words over each column begins another, also with unknown words.
    let other_heading = |block: &Block| {
        block.heading.clone().rfind(|&row| {
            let has_units = row + 1 < grid.len() && is_units(grid, row + 1);
            let is_words = !grid.cells(row).any(Cell::is_number) && !is_units(grid, row);
            let covers =
                filled(grid, row) == filled(grid, block.rows.start) && filled(grid, row) > 1;
            is_words && covers && (has_units || known(row) > 0)
        })
    };

    // A table runs from a heading that names two columns to the next that differs from it.
    let mut tables: Vec<(&Block, usize)> = Vec::new();
    for block in &blocks {
        let names = names_row(block).filter(|&row| known(row) > 1);
        if let Some(names) = names.or_else(|| tables.last().and_then(|_| other_heading(block)))
            && tables.last().is_none_or(|&(_, last)| !grid.cells(last).eq(grid.cells(names)))
        {
            tables.push((block, names));
        }
    }
    let rows_of =
        |i: usize| tables[i].0.rows.start..tables.get(i + 1).map_or(grid.len(), |next| next.1);
    let mut parts = Vec::new();
    let block = match (0..tables.len()).find(|&i| rows_of(i).contains(&longest.rows.start)) {
        Some(own) => {
            let (block, names) = tables[own];
            let alike =
                (0..tables.len()).filter(|&i| grid.cells(tables[i].1).eq(grid.cells(names)));
            let alike: Vec<_> = alike.collect();
            let labels = labels(grid, block.heading.clone(), Some(names));
            let goes_on =
                |a: &usize, b: &usize| time_goes_on(grid, &labels, rows_of(*a), rows_of(*b));
            let joined = alike.chunk_by(goes_on).find(|it| it.contains(&own)).unwrap_or(&alike);
            parts.extend(joined.iter().map(|&i| rows_of(i)));
            tables[joined[0]].0
        }
        None => {
            let width = |block: &Block| grid.width(block.rows.end - 1);
            let first = blocks.iter().find(|it| width(it) == width(longest)).unwrap_or(longest);
            let next = tables.iter().map(|it| it.1).find(|&row| row > longest.rows.start);
            parts.push(first.rows.start..next.unwrap_or(grid.len()));
            first
        }
    };
    parts[0].start = first_row(grid, block);
    let rows: Vec<_> = parts.into_iter().flatten().collect();
    let starts = tables.iter().map(|it| it.0.rows.start);
    let others = starts.filter(|row| rows.binary_search(row).is_err()).collect();
    let names = names_row(block).unwrap_or(rows[0]);
    Ok(Layout {
        first: rows[0],
        rows,
        names,
        labels: labels(grid, block.heading.clone(), names_row(block)),
        others,
    })
}

/// Whether two tables with these headings are one record, which its machine wrote in blocks.
fn time_goes_on(grid: &Grid, labels: &[Label], earlier: Range<usize>, later: Range<usize>) -> bool {
    let is_time =
        |it: &Label| it.likely_quantity().and_then(|it| Role::of(it.0)) == Some(Role::Time);
    let Some(column) = labels.iter().position(is_time) else { return false };
    let time = |row: usize| match Cell::of(grid.cell(row, column)) {
        Cell::Number(numeral) if is_data(grid, row) => numeral.with_point.or(numeral.with_comma),
        _ => None,
    };
    earlier.rev().find_map(time).zip(later.into_iter().find_map(time)).is_some_and(|(a, b)| a <= b)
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
    grid.cells(row).any(Cell::is_number)
        && !(is_units(grid, row) || is_comment || names_columns(grid, row))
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
    let unused = cells().filter(|it| temperature_scale(it).is_some() || is_unused_unit(it));
    units.clone().any(|unit| unit.name != "fraction" || cells().all(|it| !Cell::is_number(it)))
        && 2 * (units.count() + unused.count()) >= filled(grid, row)
        && cells().all(|cell| Label::new(cell).quantity().is_none())
}

/// The number of cells that name a quantity, a state variable or a column that is asked for.
fn known_names(grid: &Grid, row: usize, reader: &Reader) -> usize {
    let is_known = |label: &Label| {
        label.quantity().is_some()
            || reader.names().any(|name| label.is_called(name))
            || reader.state_names.iter().any(|state| label.is_state(state))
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
