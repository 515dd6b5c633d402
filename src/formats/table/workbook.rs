//! XLSX and XLS workbooks: finds the sheet with the test.

use std::io::{self, Cursor, Read};

use anyhow::{Context, Result, ensure};
use calamine::{Data, DataRef, Reader, Sheet, SheetType, Xls, Xlsx};

use super::grid::Grid;
use super::reader::quoted;
use crate::lab::calibration::{Need, Needs};

/// The most that a workbook may unpack to.
const MAX_UNPACKED: u64 = 256 << 20;
const UNREADABLE: &str = "not a readable XLSX workbook; save it again as XLSX or as CSV";
const UNREADABLE_XLS: &str =
    "not a readable XLS workbook, or one with a password; save it as plain XLSX or as CSV";

/// The sheet that is asked for, or else the only one that holds a test; none if it is no workbook.
pub(super) fn read(
    bytes: &[u8],
    wanted: Option<&str>,
    holds_test: impl Fn(&Grid) -> bool,
) -> Result<Option<Grid>> {
    let names = |sheets: &[Sheet]| {
        let sheets = sheets.iter().filter(|it| it.typ == SheetType::WorkSheet);
        sheets.map(|sheet| sheet.name.clone()).collect::<Vec<_>>()
    };
    if bytes.starts_with(b"PK\x03\x04") {
        check_size(bytes)?;
        let mut workbook = Xlsx::new(Cursor::new(bytes)).context(UNREADABLE)?;
        let names = names(workbook.sheets_metadata());
        choose(&names, wanted, holds_test, |name| xlsx_sheet(&mut workbook, name)).map(Some)
    } else if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        let mut workbook = Xls::new(Cursor::new(bytes)).context(UNREADABLE_XLS)?;
        let names = names(workbook.sheets_metadata());
        choose(&names, wanted, holds_test, |name| xls_sheet(&mut workbook, name)).map(Some)
    } else {
        Ok(None)
    }
}

fn choose(
    names: &[String],
    wanted: Option<&str>,
    holds_test: impl Fn(&Grid) -> bool,
    mut sheet: impl FnMut(&str) -> Result<Grid>,
) -> Result<Grid> {
    let listed =
        |names: &[String]| names.iter().map(|it| quoted(it)).collect::<Vec<_>>().join(", ");
    if let Some(wanted) = wanted {
        let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let name = names.iter().find(|it| it.eq_ignore_ascii_case(wanted)).or_else(by_number);
        let missing = || format!("no sheet {}; `sheet` takes {}", quoted(wanted), listed(names));
        return sheet(name.with_context(missing)?);
    }
    let (mut best, mut tests) = (Grid::default(), Vec::new());
    for name in names {
        let grid = sheet(name)?;
        if holds_test(&grid) {
            tests.push(name.clone());
            best = grid;
        } else if tests.is_empty() && grid.len() > best.len() {
            // Without a test, the longest sheet gives the most telling error.
            best = grid;
        }
        if tests.len() > 1 {
            let (both, all) = (listed(&tests), listed(names));
            let reason =
                format!("the sheets {both} both hold a test; choose one of {all} with `sheet`");
            return Err(Needs::from(Need::new("sheet", &tests[0], reason)).into());
        }
    }
    Ok(best)
}

/// The sizes that an archive declares refuse most at once; unpacking catches those that lie.
fn check_size(bytes: &[u8]) -> Result<()> {
    let too_large = || format!("unpacks to more than the limit of {} MiB", MAX_UNPACKED >> 20);
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).context(UNREADABLE)?;
    ensure!(archive.decompressed_size().unwrap_or(0) <= MAX_UNPACKED.into(), too_large());
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let part = archive.by_index(index).context(UNREADABLE)?;
        let mut part = part.take(MAX_UNPACKED + 1 - unpacked);
        unpacked += io::copy(&mut part, &mut io::sink()).context(UNREADABLE)?;
        ensure!(unpacked <= MAX_UNPACKED, too_large());
    }
    Ok(())
}

/// Cell by cell, since a dense range would be as large as its farthest cell makes it.
fn xlsx_sheet(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Grid> {
    let mut grid = Grid::default();
    grid.format = format!("XLSX, sheet {}", quoted(name));
    let mut cells = workbook.worksheet_cells_reader(name).context(UNREADABLE)?;
    while let Some((cell, style)) = cells.next_cell_with_style_id().context(UNREADABLE)? {
        let format = cells.styles().get(style).and_then(|it| it.number_format.as_ref());
        let percent = format.is_some_and(|it| shows_percent(&it.format_code));
        let text = match cell.get_value() {
            DataRef::Int(value) => numeral(*value as f64, percent),
            DataRef::Float(value) => numeral(*value, percent),
            DataRef::DateTime(days) => numeral(days.as_f64() * 86_400.0, false) + " s",
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                text.clone()
            }
            DataRef::SharedString(text) => (*text).into(),
            DataRef::Bool(flag) => flag.to_string(),
            DataRef::Error(error) => error.to_string(),
            DataRef::Empty => continue,
        };
        let (row, column) = cell.get_position();
        grid.put(row as usize + 1, column as usize, &text)?;
    }
    Ok(grid)
}

fn xls_sheet(workbook: &mut Xls<Cursor<&[u8]>>, name: &str) -> Result<Grid> {
    let mut grid = Grid::default();
    grid.format = format!("XLS, sheet {}", quoted(name));
    let cells = workbook.worksheet_range(name).context(UNREADABLE_XLS)?;
    let (top, left) = cells.start().unwrap_or_default();
    for (row, column, cell) in cells.used_cells() {
        let text = match cell {
            Data::Int(value) => numeral(*value as f64, false),
            Data::Float(value) => numeral(*value, false),
            Data::DateTime(days) => numeral(days.as_f64() * 86_400.0, false) + " s",
            other => other.to_string(),
        };
        grid.put(top as usize + row + 1, left as usize + column, &text)?;
    }
    Ok(grid)
}

/// A percent sign in a format multiplies by 100, unless it is quoted or escaped.
fn shows_percent(format: &str) -> bool {
    format.split('"').step_by(2).any(|code| code.replace("\\%", "").contains('%'))
}

/// A number as the sheet shows it, exactly, and without a decimal mark that could be mistaken.
fn numeral(value: f64, percent: bool) -> String {
    let text = format!("{value:e}");
    let Some((mantissa, exponent)) = text.split_once('e') else { return text };
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i32>().unwrap_or(0) - decimals.len() as i32;
    match exponent {
        _ if percent => format!("{whole}{decimals}e{}%", exponent + 2),
        0 => format!("{whole}{decimals}"),
        _ => format!("{whole}{decimals}e{exponent}"),
    }
}
