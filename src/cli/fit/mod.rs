//! `phasemat fit`: calibrates a material to test files.

mod flags;
mod report;
mod specimens;
mod warnings;

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use indicatif::{ProgressBar, ProgressFinish};

use super::output::{Output, OutputFlag, keep_apart};
use super::spelling::with_flags;
use super::terminal::tell;
use crate::formats::calibration::{self, FitPlan, Summary};
use crate::formats::text::printable;
use crate::lab::calibration::prepare::{Specimen, Subject};
use crate::lab::calibration::{FitError, Progress, Search, Space, Test, digits, search};

/// Without a terminal, progress is a line this often.
const LOG_INTERVAL: Duration = Duration::from_secs(10);

/// Calibrate a material to tests, and print the fitted material file
///
/// Without --free, it only reads the tests and compares the material with them.
#[derive(clap::Args)]
pub struct Args {
    /// A case or material file with the starting values; without DATA, a calibration file
    #[arg(value_name = "FILE.toml")]
    file: PathBuf,
    /// Tests, as CSV, TSV, TXT, XLSX or XLS
    #[arg(value_name = "DATA")]
    data: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFlag,
    /// Draw the data and the fit, with the rows that were left out in grey
    #[arg(long, value_name = "FILE.svg", value_parser = super::plot::svg_path)]
    plot: Option<PathBuf>,
    /// Write the constants, curves and warnings for another program to read
    #[arg(long, value_name = "FILE.toml")]
    report: Option<PathBuf>,
    #[command(flatten)]
    flags: flags::Flags,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let plan = plan(args)?;
    let paths = || plan.tests.iter().map(|test| test.0.as_path());
    keep_apart(
        paths().chain([&*plan.start, &args.file]),
        &[&args.output.file, &args.plot, &args.report],
    )?;
    let case = super::case::read(&plan.start)?;
    let output = args.output.open()?;
    let plot = args.plot.as_deref().map(Output::create).transpose()?;
    let summary = args.report.as_deref().map(Output::create).transpose()?;

    let space = |stress| {
        let space = Space::new(&case.material, &plan.free, stress);
        space.map_err(|error| anyhow!("--free {}", printable(&error.to_string())))
    };
    let subject = Subject {
        material: &case.material,
        temperature: case.temperature,
        fits_modulus: space(1.0)?
            .constants()
            .iter()
            .any(|it| it.key.split('.').any(|part| part == "young")),
        refinement: plan.refinement,
    };
    let files: Vec<_> = paths().map(|path| printable(&path.display().to_string())).collect();
    let specimens = specimens::prepare(&plan, &files, &subject)?;
    let notes = |it: &Specimen| it.remarks.iter().map(|it| with_flags(&it.to_string())).collect();
    let notes: Vec<Vec<_>> = specimens.iter().map(notes).collect();
    files
        .iter()
        .zip(&notes)
        .for_each(|(file, notes)| tell(format_args!("{file}:\n  {}", notes.join("\n  "))));

    let typical = specimens.iter().filter_map(|it| it.peak_stress).reduce(f64::max).unwrap_or(1.0);
    let search = watched(&space(typical)?, &specimens, &plan).map_err(|error| match error {
        FitError::Stalled { test, stall } => anyhow!(
            "{}: with its starting values, {stall}; check how the file was read, or start nearer",
            files[test]
        ),
        FitError::Refused(error) => {
            anyhow!("the start, moved within the bounds of --free: {error}")
        }
        other => other.into(),
    })?;
    let mut warnings = warnings::warnings(&search, &specimens, &files);
    // Those of the start were shown as it was read.
    let (known, own) = (case.material.warnings(), search.fit.material.warnings());
    let new = own.iter().filter(|warning| !known.contains(warning));
    warnings.extend(new.map(|warning| format!("the fitted material: {warning}")));
    tell(report::report(&search, &specimens, &files));
    warnings.iter().for_each(|warning| tell(format_args!("warning: {warning}")));

    output.finish_with(&calibration::with_values(&case.source, &search.fit.estimates)?)?;
    if let Some(summary) = summary {
        for (file, notes) in files.iter().zip(&notes) {
            let own = notes.iter().filter_map(|note| note.strip_prefix("warning: "));
            warnings.extend(own.map(|warning| format!("{file}: {warning}")));
        }
        let (search, files, specimens) = (&search, &files, &specimens);
        summary.finish_with(
            &Summary { search, files, specimens, notes: &notes, warnings: &warnings }.toml(),
        )?;
    }
    plot.map_or(Ok(()), |plot| {
        plot.finish_with(&calibration::svg(&search.fit, &specimens, &files)?)
    })
}

fn plan(args: &Args) -> Result<FitPlan> {
    let kept = if args.data.is_empty() {
        FitPlan::read(&args.file)?
    } else {
        Some(FitPlan::new(&args.file, &args.data))
    };
    let mut plan = kept.with_context(|| {
        format!(
            "no tests: name their files after {}, or give a calibration file with [[test]] tables",
            args.file.display()
        )
    })?;
    args.flags.apply(&mut plan)?;
    Ok(plan)
}

/// How far a start will go is not known, so its progress is the least misfit so far.
fn watched(space: &Space, specimens: &[Specimen], plan: &FitPlan) -> Result<Search, FitError> {
    let tests: Vec<Test> = specimens.iter().map(|it| it.test.clone()).collect();
    let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
    let so_far = Mutex::new((f64::INFINITY, Instant::now()));
    search(space, &tests, plan.effort, &|Progress { done, starts, misfit }| {
        let (least, logged) = &mut *so_far.lock().unwrap_or_else(PoisonError::into_inner);
        *least = least.min(misfit);
        let message =
            format!("{done} of {starts} starts done; least misfit {}%", digits(100.0 * *least, 4));
        if spinner.is_hidden() && logged.elapsed() > LOG_INTERVAL {
            *logged = Instant::now();
            tell(&message);
        }
        spinner.set_message(message);
        spinner.tick();
    })
}
