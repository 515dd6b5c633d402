//! Cells of text in rows of any length, whatever file they came from.

use anyhow::{Result, ensure};

/// The most cells in a table, and the most bytes of text in them.
const MAX_CELLS: usize = 10_000_000;
const MAX_TEXT: usize = 200 << 20;
/// The most cells in a row, as in a spreadsheet.
const MAX_COLUMNS: usize = 16_384;

/// The rows of a file that are not empty, without the empty cells at their ends.
#[derive(Debug, Default)]
pub(super) struct Grid {
    /// The kind of file, in words.
    pub format: String,
    /// Whether commas were taken to separate the cells, though they might be inside numbers.
    pub commas_guessed: bool,
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    /// The first cell and the line of each row.
    rows: Vec<(u32, u32)>,
}

impl Grid {
    /// Adds a cell. Lines count from 1 and columns from 0, and both come in order.
    pub fn put(&mut self, line: usize, column: usize, cell: &str) -> Result<()> {
        let cell = cell.trim_matches(|it: char| it.is_whitespace() || "\"\u{feff}".contains(it));
        if cell.is_empty() {
            return Ok(());
        }
        ensure!(column < MAX_COLUMNS, "line {line}: more than the limit of {MAX_COLUMNS} columns");
        ensure!(
            self.ends.len() + column < MAX_CELLS && self.text.len() + cell.len() < MAX_TEXT,
            "larger than the limit of {} million cells; export fewer rows or columns",
            MAX_CELLS / 1_000_000
        );
        let first = match self.rows.last() {
            Some(&(first, last)) if last as usize == line => first as usize,
            _ => {
                self.rows.push((self.ends.len() as u32, line as u32));
                self.ends.len()
            }
        };
        ensure!(self.ends.len() <= first + column, "line {line}: the cells are out of order");
        self.ends.resize(first + column, self.text.len() as u32);
        self.text.push_str(cell);
        self.ends.push(self.text.len() as u32);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The line of the file on which a row begins.
    pub fn line(&self, row: usize) -> usize {
        self.rows[row].1 as usize
    }

    pub fn width(&self, row: usize) -> usize {
        let end = self.rows.get(row + 1).map_or(self.ends.len(), |next| next.0 as usize);
        end - self.rows[row].0 as usize
    }

    /// A cell's text; empty beyond the end of its row.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        if column >= self.width(row) {
            return "";
        }
        let index = self.rows[row].0 as usize + column;
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
    }

    pub fn cells(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }
}
