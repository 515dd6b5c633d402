//! `phasemat describe`: the tables of keys, PROPS and state that follow from a model's declarations.

use std::path::Path;

use anyhow::Result;

use super::case;
use super::new::model_named;
use super::output::{OutputFlag, keep_apart};
use crate::declare::Kind;
use crate::declare::common::HARDENING;
use crate::formats::markdown::{keys_table, material_tables, model_tables};

/// List a model's keys and state variables, or a file's PROPS and STATEV by position
#[derive(clap::Args)]
pub struct Args {
    /// A model, `hardening` for the laws that all models share, or a case or material file
    #[arg(value_name = "MODEL|FILE.toml")]
    subject: String,
    #[command(flatten)]
    output: OutputFlag,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let file = Path::new(&args.subject);
    keep_apart([file], &[&args.output.file])?;
    args.output.write(&if file.is_file() || file.extension().is_some() {
        material_tables(&case::read(file)?.material)
    } else {
        reference(&args.subject)?
    })
}

/// The Markdown tables of a model, or of `hardening`, as they stand in the manual.
pub fn reference(subject: &str) -> Result<String> {
    match HARDENING.kind {
        Kind::Table(keys) if subject == HARDENING.name => Ok(keys_table(keys)),
        _ => model_tables(model_named(subject)?),
    }
}
