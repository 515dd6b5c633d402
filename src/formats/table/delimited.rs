//! Text files: finds what separates their cells.

use anyhow::Result;

use super::grid::Grid;
use super::numeral::Cell;
use crate::formats::text::Text;

/// The delimiter is judged by this many lines at the start, and by no more than so many bytes.
const SAMPLE_LINES: usize = 2000;
const SAMPLE_BYTES: usize = 1 << 20;

/// What separates the cells of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// Tabs
    Tab,
    /// Semicolons
    Semicolon,
    /// Vertical bars
    Bar,
    /// Runs of spaces
    Space,
    /// Commas
    Comma,
}

impl Delimiter {
    /// Each delimiter with its names, the usual one first.
    pub const NAMES: &[(&[&str], Self)] = &[
        (&["tab"], Self::Tab),
        (&["semicolon", ";"], Self::Semicolon),
        (&["bar", "|"], Self::Bar),
        (&["space"], Self::Space),
        (&["comma", ","], Self::Comma),
    ];

    fn byte_and_name(self) -> (u8, &'static str) {
        match self {
            Self::Tab => (b'\t', "tabs"),
            Self::Semicolon => (b';', "semicolons"),
            Self::Bar => (b'|', "bars"),
            Self::Space => (b' ', "spaces"),
            Self::Comma => (b',', "commas"),
        }
    }

    /// How well it cuts the lines into numbers: each line with two or more counts their share.
    fn score(self, sample: &[&str]) -> f64 {
        let score = |line: &&str| {
            let cells = line.split(char::from(self.byte_and_name().0));
            let cells = cells.map(|it| it.trim().trim_matches('"')).filter(|it| !it.is_empty());
            let numbers = cells.clone().filter(|it| Cell::is_number(it)).count();
            if numbers < 2 { 0.0 } else { numbers as f64 / cells.count() as f64 }
        };
        sample.iter().map(score).sum()
    }

    /// Spaces and commas occur inside cells, so they come last.
    fn detect(sample: &[&str]) -> Self {
        let [spaces, commas] = [Self::Space, Self::Comma].map(|it| it.score(sample));
        let suits = |it: &Self| it.score(sample) > 0.25 * spaces.max(commas);
        let weak = if spaces >= commas && spaces > 0.0 { Self::Space } else { Self::Comma };
        [Self::Tab, Self::Semicolon, Self::Bar].into_iter().find(suits).unwrap_or(weak)
    }
}

pub(super) fn read(text: &Text, given: Option<Delimiter>) -> Result<Grid> {
    let content = text.content.as_str();
    let head = (0..=SAMPLE_BYTES).rev().find_map(|end| content.get(..end.min(content.len())));
    let sample: Vec<_> = head.unwrap_or_default().lines().take(SAMPLE_LINES).collect();
    let delimiter = given.unwrap_or_else(|| Delimiter::detect(&sample));
    let (byte, name) = delimiter.byte_and_name();
    let mut grid = Grid::default();
    grid.format = format!("{} text, separated by {name}", text.encoding.name());
    grid.commas_guessed = given.is_none() && delimiter == Delimiter::Comma;
    if delimiter == Delimiter::Space {
        read_spaced(&content.replace('\u{a0}', " "), &sample, &mut grid)?;
    } else {
        read_separated(content, byte, &mut grid)?;
    }
    Ok(grid)
}

fn read_separated(content: &str, delimiter: u8, grid: &mut Grid) -> Result<()> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(content.as_bytes());
    let (mut record, mut line, mut counted) = (csv::StringRecord::new(), 1, 0);
    while reader.read_record(&mut record)? {
        // A record's position is where the last one ended, before any empty lines.
        let position = record.position().map_or(0, |it| it.byte() as usize).max(counted);
        let bytes = &content.as_bytes()[counted..];
        let blank = bytes[position - counted..].iter().take_while(|it| b"\r\n".contains(it));
        let skipped = &bytes[..position - counted + blank.count()];
        line += skipped.iter().filter(|&&byte| byte == b'\n').count();
        counted += skipped.len();
        record.iter().enumerate().try_for_each(|(column, cell)| grid.put(line, column, cell))?;
    }
    Ok(())
}

/// Spaces cannot show an empty cell, so a line that lacks one stays whole and counts as text.
fn read_spaced(content: &str, sample: &[&str], grid: &mut Grid) -> Result<()> {
    let is_data = |line: &&&str| line.split_ascii_whitespace().any(Cell::is_number);
    let mut widths: Vec<_> =
        sample.iter().filter(is_data).map(|it| it.split_ascii_whitespace().count()).collect();
    widths.sort_unstable();
    let width = widths.chunk_by(|a, b| a == b).max_by_key(|it| it.len()).map_or(0, |it| it[0]);
    for (line, text) in (1..).zip(content.lines()) {
        let bare = text.trim_start_matches(['#', ' ']);
        let is_comment = text.trim_start().starts_with('#') && bare.starts_with(char::is_numeric);
        let ways: [fn(&str) -> Vec<&str>; 4] = [
            |text| text.split("  ").filter(|it| !it.trim().is_empty()).collect(),
            |text| text.split('"').filter(|it| !it.trim().is_empty()).collect(),
            words_with_units,
            |text| text.split_ascii_whitespace().collect(),
        ];
        let cells = ways.iter().map(|way| way(bare)).find(|it| it.len() == width && !is_comment);
        for (column, cell) in cells.unwrap_or_else(|| vec![text]).into_iter().enumerate() {
            grid.put(line, column, cell)?;
        }
    }
    Ok(())
}

/// The words of a line, each with any brackets that follow it.
fn words_with_units(text: &str) -> Vec<&str> {
    let begins_word = |&at: &usize| !text[at..].starts_with([' ', '(', '[']) && at < text.len();
    let starts = text.match_indices(' ').map(|(at, _)| at + 1).filter(begins_word);
    let cuts: Vec<_> = [0].into_iter().chain(starts).chain([text.len()]).collect();
    cuts.windows(2).map(|cut| &text[cut[0]..cut[1]]).collect()
}
