//! The `phasemat` program: arguments, messages and progress. It knows no equations and no file's
//! syntax.

pub mod card;
pub mod case;
mod cell;
mod check;
mod compat;
pub mod describe;
pub mod explain;
mod export;
mod fit;
mod fld;
mod installation;
mod job;
mod locate;
mod new;
pub mod output;
pub mod plot;
pub mod progress;
mod props;
pub mod run;
mod spelling;
mod terminal;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

pub use crate::formats::text;
#[allow(deprecated)]
pub use compat::{source, table};
pub use terminal::tell;

/// Try a homogenization model, write its input-deck card, and calibrate it.
#[derive(Parser)]
#[command(name = "phasemat", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    New(new::Args),
    Run(run::Args),
    Card(card::Args),
    Explain(explain::Args),
    Export(export::Args),
    Fld(fld::Args),
    Cell(cell::Args),
    Fit(Box<fit::Args>),
    Describe(describe::Args),
    Props(props::Args),
    Where(locate::Args),
    Job(job::Args),
    Check(check::Args),
}

/// Runs the program with the arguments of this process.
pub fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::New(args) => new::run(&args),
        Command::Run(args) => run::run(&args),
        Command::Card(args) => card::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Export(args) => export::run(&args),
        Command::Fld(args) => fld::run(&args),
        Command::Cell(args) => cell::run(&args),
        Command::Fit(args) => fit::run(&args),
        Command::Describe(args) => describe::run(&args),
        Command::Props(args) => props::run(&args),
        Command::Where(args) => locate::run(&args),
        Command::Job(args) => job::run(&args),
        Command::Check(args) => check::run(&args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // A reader such as `head` has seen enough.
        Err(error)
            if error
                .downcast_ref::<std::io::Error>()
                .is_some_and(|it| it.kind() == ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            tell(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}
