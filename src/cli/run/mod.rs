//! `phasemat run`: replays a case and streams its rows.

mod caveats;
mod tangents;

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::case::{self, Case};
use super::output::{Output, OutputFlag, keep_apart};
use super::progress;
use super::terminal::tell;
pub use crate::formats::csv::run::{case_columns, columns};
use crate::formats::csv::{Reference, run as csv};
use crate::lab::Driver;
use crate::lab::path::{Stalled, Target, Total};
use crate::material::KeyError;
use caveats::Caveats;
use tangents::Tangents;

/// Replay a load path through the UMAT entry, and print stress, strain and state as CSV
#[derive(clap::Args)]
pub struct Args {
    /// A case file
    #[arg(value_name = "CASE.toml")]
    case: PathBuf,
    #[command(flatten)]
    output: OutputFlag,
    /// Draw the result
    #[arg(long, value_name = "FILE.svg", value_parser = super::plot::svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    axes: super::plot::Axes,
    /// Report the error of the tangent against differences
    #[arg(long)]
    check_tangent: bool,
    /// Compare with the CSV file of the same name, as the case's [check] table says
    #[arg(long)]
    check: bool,
    /// Choose no substeps, but take the increments as a solver with fixed increments does
    #[arg(long)]
    fixed_increments: bool,
}

/// Replays a case, and shows each row of [`case_columns`] to `record`.
pub fn replay(case: &Case, record: impl FnMut(&[f64], &Driver) -> Result<()>) -> Result<()> {
    replay_with(case, false, record)
}

fn replay_with(
    case: &Case,
    fixed_increments: bool,
    mut record: impl FnMut(&[f64], &Driver) -> Result<()>,
) -> Result<()> {
    if case.path.increments() == 0 {
        let problem =
            "is missing; add a [[step]] with `increments` and a load such as `e11`".into();
        return Err(case.source.locate(&KeyError { key: "step".into(), problem }));
    }
    let (mut row, is_thermal) = (Vec::new(), case.is_thermal());
    let (history, material) = (case.history(), case.material.prepare());
    let mut driver = Driver::at_temperature(&material, history.first_temperature());
    if fixed_increments {
        driver.fix_increments();
    }
    let outcome = history.replay_from(driver, |time, driver| {
        csv::fill_row(&mut row, time, driver);
        row.extend(is_thermal.then(|| driver.temperature()));
        record(&row, driver)
    });
    outcome.map_err(|error| match error.downcast::<Stalled>() {
        Ok(stalled) => explain(case, &stalled),
        Err(other) => other,
    })
}

fn explain(case: &Case, stalled: &Stalled) -> anyhow::Error {
    let is_load = |total: &Total| matches!(total, Total::Stress(stress) if *stress != 0.0);
    let mut steps = case.path.0[stalled.block].steps.iter();
    let remedy = if steps
        .any(|step| matches!(step.target, Target::Mixed(totals) if totals.iter().any(is_load)))
    {
        "; the material may be unable to carry this stress, so lower it or control the strain"
    } else {
        ""
    };
    case.source.locate(&KeyError {
        key: format!("step.{}", stalled.block + 1),
        problem: format!("{stalled}{remedy}"),
    })
}

pub(super) fn run(args: &Args) -> Result<()> {
    let expected = args.check.then(|| args.case.with_extension("csv"));
    keep_apart(
        [&*args.case].into_iter().chain(expected.as_deref()),
        &[&args.output.file, &args.plot],
    )?;
    let case = case::read(&args.case)?;
    let columns = case_columns(&case);
    for warning in case.temperature_warnings() {
        tell(format_args!("warning: {}: {warning}", case.source.name));
    }
    let mut reference =
        expected.map(|file| Reference::read(&file, case.check()?, &columns)).transpose()?;
    let mut tangents = args.check_tangent.then(Tangents::default);
    let mut plot = match &args.plot {
        Some(file) => Some((args.axes.sketch(&columns)?, Output::create(file)?)),
        None => None,
    };

    let mut output = args.output.open()?;
    let bar = progress::bar(case.path.increments(), "running");
    let (mut done, mut caveats) = (0, Caveats::default());
    replay_with(&case, args.fixed_increments, |row, driver| {
        caveats.add(row[0], driver);
        if done == 0 {
            csv::write_header(&mut output, &columns)?;
        } else if let Some(tangents) = &mut tangents {
            tangents.add(row[0], driver);
        }
        csv::write_row(&mut output, row).context("cannot write the result")?;
        plot.iter_mut().for_each(|(sketch, _)| sketch.add(row));
        reference.iter_mut().for_each(|reference| reference.add(row));
        bar.set_position(done);
        done += 1;
        Ok(())
    })?;
    drop(bar);
    output.finish()?;
    caveats.warnings().for_each(|it| tell(format_args!("warning: {}: {it}", case.source.name)));

    if let Some((sketch, file)) = plot {
        let name = args.case.file_stem().unwrap_or_default().to_string_lossy();
        let title = format!("{}: {name}", case.material.model().name.to_uppercase());
        file.finish_with(&sketch.figure(title, &case.path).svg()?)?;
    }
    tangents.into_iter().for_each(tell);
    reference.map_or(Ok(()), |reference| reference.verdict().map(tell))
}
