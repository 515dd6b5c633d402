//! Reads a result file line by line, since it may be larger than the memory.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use anyhow::{Context, Error, Result, anyhow};

/// Far more than CalculiX writes on a line.
const MAX_LINE: u64 = 1 << 16;

pub struct Lines {
    reader: BufReader<File>,
    file: String,
    number: usize,
    /// Whether the file has ended within a line.
    pub is_cut_short: bool,
}

impl Lines {
    pub fn open(path: &Path) -> Result<Self> {
        let file = path.display().to_string();
        let reader = File::open(path).with_context(|| format!("cannot read {file}"))?;
        Ok(Self { reader: BufReader::new(reader), file, number: 0, is_cut_short: false })
    }

    /// The next line without its end. One that a stopped job left half written does not count.
    pub fn next(&mut self) -> Result<Option<String>> {
        let mut bytes = Vec::new();
        let length = self.reader.by_ref().take(MAX_LINE).read_until(b'\n', &mut bytes);
        self.number += 1;
        let length = length.with_context(|| format!("cannot read {}", self.file))?;
        let line = bytes.trim_ascii_end();
        if length as u64 == MAX_LINE || line.contains(&0) || line.contains(&b'\r') {
            return Err(self.damaged("a line of plain text"));
        }
        let is_whole = bytes.ends_with(b"\n") || line == b" 9999";
        self.is_cut_short |= !is_whole && !line.is_empty();
        Ok(is_whole.then(|| String::from_utf8_lossy(line).into()))
    }

    /// An error at the present line.
    pub fn damaged(&self, expected: &str) -> Error {
        let Self { file, number, .. } = self;
        anyhow!("{file}:{number}: expected {expected}; the file is damaged, or not CalculiX's")
    }
}
