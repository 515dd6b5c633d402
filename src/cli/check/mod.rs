//! `phasemat check`: whether this installation works, and a job that tries it in ABAQUS.

mod known;
mod library;
mod tools;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::installation::{Installation, Part};
use super::job;
use crate::formats::deck::cube;
use crate::lab::{Driver, Goal};
use library::Library;

/// The name of the job for ABAQUS, and of its folder unless one is given.
const JOB: &str = "phasemat-check";
const STRAIN: f64 = 0.05;
const INCREMENTS: u32 = 20;

/// Test this installation, look for ABAQUS, Fortran and CalculiX, and write a job to try in ABAQUS
#[derive(clap::Args)]
pub struct Args {
    /// The folder for the ABAQUS job [default: phasemat-check, if ABAQUS is found]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// If a different file is in the job's way, rename it to NAME.old instead of stopping
    #[arg(long)]
    force: bool,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let installation = Installation::find()?;
    let mut out = io::stdout();
    let mut report = |subject: &str, finding: &str| writeln!(out, "{subject:<11} {finding}");

    let path = installation.part(Part::Library)?;
    report("library", &path.display().to_string())?;
    let library = Library::load(&path)?;
    let mut failed = Vec::new();
    let models = known::CASES.iter().map(|case| (case.model(), case.judge(&library)));
    for (subject, outcome) in models.chain([("shims", shims(&installation))]) {
        match outcome {
            Ok(finding) => report(subject, &format!("ok: {finding}"))?,
            Err(fault) => {
                failed.push(subject);
                report(subject, &format!("FAILED: {fault:#}"))?;
            }
        }
    }

    let abaqus = tools::abaqus();
    for (tool, found) in [
        ("ABAQUS", &abaqus),
        ("Fortran", &tools::fortran()),
        ("CalculiX", &tools::calculix(&installation)),
    ] {
        report(tool, found.as_ref().unwrap_or_else(|absence| absence))?;
    }
    ensure!(failed.is_empty(), "this installation does not work: {} failed", failed.join(", "));

    writeln!(out, "\nThis installation works.")?;
    match args.folder.as_deref().or(abaqus.is_ok().then_some(Path::new(JOB))) {
        Some(folder) => write_job(folder, args.force),
        None => {
            Ok(writeln!(out, "`phasemat check DIR` also writes a job that tries it in ABAQUS.")?)
        }
    }
}

fn shims(installation: &Installation) -> Result<String> {
    for part in [Part::Umat, Part::Vumat, Part::Environment, Part::LINKED] {
        installation.part(part)?;
    }
    Ok("all that ABAQUS compiles and links is there".into())
}

fn write_job(folder: &Path, force: bool) -> Result<()> {
    let material = known::STEEL.case()?.material;
    let prepared = material.prepare();
    let mut driver = Driver::new(&prepared);
    let share = 1.0 / f64::from(INCREMENTS);
    for done in 1..=INCREMENTS {
        let mut goals = [Goal::Stress(0.0); 6];
        goals[0] = Goal::Strain(STRAIN * share * f64::from(done));
        driver.load_to(goals, share, 0.0)?;
    }
    let command =
        job::with_deck(folder, JOB, cube::tension(&material, STRAIN, INCREMENTS)?, force)?;
    Ok(writeln!(
        io::stdout(),
        "To try it in ABAQUS on one element, run in {}:\n\n    {command} interactive\n\n\
        At the end of {JOB}.dat, each of the 8 points should have, within 0.5%,\n\n    \
        S11 = {:.1}    SDV1 (PEEQ) = {:.5}\n\nand the other stresses should be near 0.",
        folder.display(),
        driver.point.stress[0],
        driver.point.state[0],
    )?)
}
