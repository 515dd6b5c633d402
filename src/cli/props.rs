//! `phasemat props`: a material as `phasemat_material_new` takes it.

use std::path::PathBuf;

use anyhow::Result;

use super::case;
use super::output::{OutputFlag, keep_apart};

/// Print a material's model and then its constants, exactly and one to a line, for a program to read
#[derive(clap::Args)]
pub struct Args {
    /// A case or material file
    #[arg(value_name = "FILE.toml")]
    file: PathBuf,
    #[command(flatten)]
    output: OutputFlag,
}

pub(super) fn run(args: &Args) -> Result<()> {
    keep_apart([&*args.file], &[&args.output.file])?;
    let material = case::read(&args.file)?.material;
    // A card rounds a constant to the hosts' 20 characters; this does not.
    let constants: String = material.props().iter().map(|value| format!("{value:?}\n")).collect();
    args.output.write(&format!("{}\n{constants}", material.model().name.to_uppercase()))
}
