//! How every command reads a case or material file.

use std::path::Path;

use anyhow::Result;

use super::progress;
use super::terminal::tell;
pub use crate::formats::case::Case;
use crate::formats::case::Source;

/// Reads a file, with a progress bar if its material's tables take long, and shows its warnings.
pub fn read(path: &Path) -> Result<Case> {
    interpret(Source::read(path)?)
}

/// The same for a file that is parsed.
pub(super) fn interpret(source: Source) -> Result<Case> {
    let case = {
        let bar = progress::bar(1000, "computing the material's tables");
        let report = |share| bar.set_position((1000.0 * share) as u64);
        Case::with_progress(source, &report)?
    };
    for warning in case.material.warnings() {
        tell(format_args!("warning: {}: {warning}", case.source.name));
    }
    Ok(case)
}
