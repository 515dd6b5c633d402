//! Reads a test as test machines and spreadsheets save it.
//!
//! The bytes become a grid of cells, the grid's layout gives labelled columns, and the columns
//! that matter become a [`Logged`] record in the material's units. Whatever is assumed on the way is
//! told in its remarks, and all that cannot safely be assumed is one error, a
//! [`Needs`](crate::lab::calibration::Needs). Both name settings in backticks.

mod columns;
mod convert;
mod delimited;
mod details;
mod encoding;
mod grid;
mod label;
mod layout;
mod numeral;
mod request;
mod rows;
mod scale;
mod units;
mod vocabulary;
mod workbook;

use std::path::Path;

use anyhow::{Context, Result};

pub use delimited::Delimiter;
pub use numeral::{Decimal, quantity};
pub use request::{Options, Request};
pub use units::{Dimension, Unit};

use super::text;
use crate::lab::calibration::prepare::Logged;
use grid::Grid;

/// The longest file. A real one has a few hundred kilobytes.
pub const MAX_BYTES: u64 = 64 << 20;

/// Reads a file.
pub fn read(path: &Path, request: &Request) -> Result<Logged> {
    let bytes = text::read_bytes(path, MAX_BYTES)?;
    parse(&bytes, request).with_context(|| path.display().to_string())
}

/// Reads a file's bytes. Its kind is told by them, not by its name.
pub fn parse(bytes: &[u8], request: &Request) -> Result<Logged> {
    let holds_test = |grid: &Grid| {
        layout::find(grid, request).is_ok_and(|layout| columns::could_be_test(&layout, request))
    };
    let grid = match workbook::read(bytes, request.options.sheet.as_deref(), holds_test)? {
        Some(sheet) => sheet,
        None => {
            let page = || encoding::guess(bytes, request);
            delimited::read(
                &text::decode_as(bytes, request.encoding, page)?,
                request.options.delimiter,
            )?
        }
    };
    let layout = layout::find(&grid, request)?;
    convert::logged(&grid, &layout, columns::choose(&grid, &layout, request)?, request)
}
