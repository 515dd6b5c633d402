//! How every command reads a case or material file.

use std::path::Path;

use anyhow::Result;

use super::progress;
pub use crate::formats::case::Case;
use crate::formats::case::Source;

/// Reads a file, with a progress bar if its material's tables take long.
pub fn read(path: &Path) -> Result<Case> {
    let bar = progress::bar(1000, "computing the material's tables");
    Case::with_progress(Source::read(path)?, &|share| bar.set_position((1000.0 * share) as u64))
}
