//! `phasemat where`: the paths of the library, the shims and the other installed files.

use std::io::Write;

use anyhow::Result;
use clap::ValueEnum;

use super::installation::{Installation, Part};

/// Print where the library, the shims, the header and the examples are
#[derive(clap::Args)]
pub struct Args {
    /// Print only this path, for use in a script
    #[arg(value_enum, ignore_case = true)]
    part: Option<Part>,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let installation = Installation::find()?;
    let mut out = std::io::stdout().lock();
    if let Some(part) = args.part {
        out.write_all(installation.part(part)?.as_os_str().as_encoded_bytes())?;
        return Ok(writeln!(out)?);
    }
    // Without the library the rest is of no use, so its absence is an error.
    installation.part(Part::Library)?;
    for &part in Part::value_variants().iter().filter(|part| part.foreign().is_none()) {
        let value = part.to_possible_value().expect("no part is hidden");
        let place = match installation.part(part) {
            Ok(path) => path.display().to_string(),
            Err(absence) => format!("({absence})"),
        };
        writeln!(out, "{:<10} {place}", value.get_name())?;
    }
    Ok(())
}
