//! Reads a test as test machines and spreadsheets save it.
//!
//! The bytes become a grid of cells, the grid's layout gives labelled columns, and the columns
//! that matter become a [`RawRecord`] in the material's units. Whatever is assumed on the way is
//! told in its remarks, and all that cannot safely be assumed is one error, a
//! [`Needs`](crate::lab::calibration::Needs). Both name settings in backticks.

mod clock;
mod columns;
mod compat;
mod convert;
mod delimited;
mod details;
mod encoding;
mod grid;
mod label;
mod layout;
mod numeral;
mod reader;
mod rows;
mod scale;
mod temperature;
mod units;
mod vocabulary;
mod workbook;

use std::path::Path;

use anyhow::{Context, Result};

#[allow(deprecated)]
pub use compat::{Options, Request, parse, read};
pub use delimited::Delimiter;
pub use numeral::{Decimal, quantity};
pub use reader::{MaterialUnits, Reader};
pub(crate) use units::temperature_scale;
pub use units::{Dimension, Unit};

use super::text;
use crate::lab::calibration::prepare::RawRecord;
use grid::Grid;
use layout::Layout;

/// The longest file. A real one has a few hundred kilobytes.
pub const MAX_BYTES: u64 = 64 << 20;

impl Reader {
    /// Reads a file.
    pub fn read(&self, path: &Path) -> Result<RawRecord> {
        let bytes = text::read_bytes(path, MAX_BYTES)?;
        self.parse(&bytes).with_context(|| path.display().to_string())
    }

    /// Reads a file's bytes. Its kind is told by them, not by its name.
    pub fn parse(&self, bytes: &[u8]) -> Result<RawRecord> {
        let grid = self.grid(bytes)?;
        let mut layout = layout::find(&grid, self)?;
        let convert = |layout: &Layout| {
            convert::raw_record(&grid, layout, columns::choose(&grid, layout, self)?, self)
        };
        // The whole table comes first, so that a plot can show the rows that are not asked for.
        let whole = convert(&layout);
        let asked = self.lines[0].unwrap_or(0)..=self.lines[1].unwrap_or(usize::MAX);
        let has_asked = |raw: &RawRecord| raw.lines.iter().any(|line| asked.contains(line));
        if self.lines == [None; 2] || whole.as_ref().is_ok_and(has_asked) {
            return whole;
        }
        layout.rows.retain(|&row| asked.contains(&grid.line(row)));
        if layout.rows.is_empty() { whole } else { convert(&layout) }
    }

    fn grid(&self, bytes: &[u8]) -> Result<Grid> {
        let holds_test = |grid: &Grid| {
            layout::find(grid, self).is_ok_and(|layout| columns::could_be_test(&layout, self))
        };
        if let Some(sheet) = workbook::read(bytes, self.sheet.as_deref(), holds_test)? {
            return Ok(sheet);
        }
        let code_page = || encoding::guess(bytes, self);
        delimited::read(&text::decode_as(bytes, self.encoding, code_page)?, self.delimiter)
    }
}
