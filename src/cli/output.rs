//! Where results go: standard output, or a file that is written whole or not at all.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

pub use crate::formats::output::Output;
use crate::formats::output::{is_special, resolved};

/// The `-o` flag.
#[derive(Clone, Debug, clap::Args)]
pub struct OutputFlag {
    /// Write the result to FILE, whole or not at all, instead of standard output
    #[arg(id = "output", short = 'o', long = "output", value_name = "FILE")]
    pub file: Option<PathBuf>,
}

impl OutputFlag {
    /// Opens the output.
    pub fn open(&self) -> Result<Output> {
        match &self.file {
            Some(path) if path != Path::new("-") => Output::create(path),
            _ => Ok(Output::stream(std::io::stdout())),
        }
    }

    /// Writes the whole result.
    pub fn write(&self, text: &str) -> Result<()> {
        self.open()?.finish_with(text)
    }
}

/// Refuses outputs that would replace an input or one another.
pub fn keep_apart<'a>(
    inputs: impl IntoIterator<Item = &'a Path>,
    outputs: &[&Option<PathBuf>],
) -> Result<()> {
    let mut taken: Vec<_> = inputs.into_iter().filter_map(|path| resolved(path).ok()).collect();
    for path in outputs.iter().copied().flatten().filter(|path| !is_special(path)) {
        let Ok(target) = resolved(path) else { continue };
        if taken.contains(&target) {
            bail!(
                "{} is also an input or another output of this command; choose another name",
                path.display()
            );
        }
        taken.push(target);
    }
    Ok(())
}
