//! `phasemat cell`: a case on a resolved microstructure, beside its model.

mod memory;
mod report;
mod seeds;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::case::{self, Case};
use super::output::{Output, OutputFlag, keep_apart};
use super::run;
use super::terminal::tell;
use crate::cell::{Experiment, Local};
use crate::formats::case::{RveTable, Source, lift_tensors};
use crate::formats::csv::Reference;
use crate::formats::csv::cell::{Response, Sheet};
use crate::formats::csv::run::{STATE, STRAIN, write_header, write_row};
use crate::formats::fields::Fields;
use crate::formats::plot::cell_and_model;
use seeds::Seeds;

/// Solve a case on a periodic cell of its phases, and tell how far the model is from that
#[derive(clap::Args)]
pub struct Args {
    /// A case file; its [cell] table is optional
    #[arg(value_name = "CASE.toml")]
    case: PathBuf,
    #[command(flatten)]
    output: OutputFlag,
    /// The voxels along the shortest edge [default: that of [cell], or one that fits the shapes]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(4..))]
    resolution: Option<u32>,
    /// Solve N random arrangements, from the case's seed on, for their mean and their spread
    #[arg(long, value_name = "N", default_value = "1")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=10_000))]
    seeds: u64,
    /// Turn the load against the cell at random for each seed, so that their mean is isotropic
    #[arg(long)]
    turn: bool,
    /// Do not solve again at half the resolution, which estimates the grid's error
    #[arg(long)]
    no_estimate: bool,
    /// Write each increment's phases, plastic strain and stress for ParaView; of the first seed
    #[arg(long, value_name = "FOLDER")]
    fields: Option<PathBuf>,
    /// Draw the cell's curve and the model's
    #[arg(long, value_name = "FILE.svg", value_parser = super::plot::svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    axes: super::plot::Axes,
    /// Compare the cell with the CSV file of the same name, as the case's [check] table says
    #[arg(long)]
    check: bool,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let source = Source::read(&args.case)?;
    let (lifted, tensors) = lift_tensors(&source)?;
    let (case, has_model) = (Case { source, ..case::interpret(lifted)? }, tensors.is_empty());
    let mut experiment =
        Experiment::new(&case.material, case.history()).map_err(|it| case.source.locate(&it))?;
    experiment.composite.tensors = tensors;
    let RveTable { design, images } = table(args, &case, &experiment)?;
    let expected = args.check.then(|| args.case.with_extension("csv"));
    let inputs = [&args.case].into_iter().chain(&expected).chain(&images);
    keep_apart(inputs.map(PathBuf::as_path), &[&args.output.file, &args.plot])?;

    for warning in case.temperature_warnings() {
        tell(format_args!("warning: {}: {warning}", case.source.name));
    }
    let phases = experiment.composite.constituents.len();
    let (model, model_failure) =
        if has_model { model_responses(&case)? } else { Default::default() };
    let mut sheet = Sheet::new(&experiment, args.seeds, model, case.is_thermal());
    let columns = sheet.columns.clone();
    let mut reference =
        expected.map(|file| Reference::read(&file, case.check()?, &columns)).transpose()?;
    let mut sketch = args.axes.sketch(&columns)?;
    let name = args.case.file_stem().unwrap_or_default().to_string_lossy();
    let mut fields = args.fields.as_deref().map(|it| Fields::create(it, &name)).transpose()?;
    let picture = args.plot.as_deref().map(Output::create).transpose()?;
    let mut output = args.output.open()?;

    let mut phase_means = Vec::new();
    let seeds = Seeds { case: &case, experiment: &experiment, design: &design, count: args.seeds };
    let first = seeds.each_row(|row| {
        if let Some(fields) = fields.as_mut().filter(|_| row.seed == 0) {
            fields.add_frame(row.moment.time, row.rve, phases, &row.cell.locals())?;
        }
        if row.seed + 1 < args.seeds {
            sheet.gather(row.index, row.moment);
            return Ok(());
        }
        if row.index == 0 {
            write_header(&mut output, &columns)?;
        }
        let values = sheet.complete(row.index, row.moment);
        phase_means.clone_from(&row.moment.means.phases);
        sketch.add(&values);
        reference.iter_mut().for_each(|reference| reference.add(&values));
        write_row(&mut output, &values).context("cannot write the result")
    })?;
    output.finish()?;

    if let Some(picture) = picture {
        let title = format!("{} and its cell: {name}", case.material.model().name.to_uppercase());
        picture.finish_with(&cell_and_model(&sketch, title, &case.path).svg()?)?;
    }
    if let Some(failure) = model_failure {
        tell(format_args!(
            "warning: the model fails where the cell does not, so its columns end in NaN, and its errors hold only until then: {failure:#}"
        ));
    }
    report::ripples(&phase_means, args.fields.is_some());
    if !args.no_estimate {
        seeds.estimate_grid_error(first);
    }
    report::deviations(&sheet, has_model, args.seeds);
    reference.map_or(Ok(()), |reference| reference.verdict().map(tell))
}

/// The case's `[cell]` table, as the flags change it.
fn table(args: &Args, case: &Case, experiment: &Experiment) -> Result<RveTable> {
    let folder = args.case.parent().unwrap_or(Path::new(""));
    let resolution = args.resolution.map(|it| it as usize);
    let table = RveTable::read(&case.source, folder, &experiment.composite, resolution, args.turn)?;
    ensure!(
        args.seeds == 1 || table.design.is_random(),
        "{}: --seeds needs random `particles` or `grains`, or --turn, but this cell's geometry is given",
        case.source.name
    );
    // A frame's values, and the bytes and the text of its largest array.
    let frame = if args.fields.is_some() { 3 * size_of::<Local>() } else { 0 };
    memory::admit(&table.design, frame).context(case.source.name.clone())?;
    Ok(table)
}

/// The model's rows, and why they end early if they do.
fn model_responses(case: &Case) -> Result<(Vec<Response>, Option<anyhow::Error>)> {
    let mut rows = Vec::new();
    let outcome = run::replay(case, |row, _| {
        rows.push(row[STRAIN..STATE].try_into()?);
        Ok(())
    });
    match outcome {
        Err(error) if rows.is_empty() => Err(error),
        _ => Ok((rows, outcome.err())),
    }
}
