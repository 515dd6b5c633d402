//! `phasemat fld`: a sheet's forming-limit curve.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};

use super::case::{self, Case};
use super::output::{Output, OutputFlag, keep_apart};
use super::progress;
use super::terminal::tell;
use crate::declare::{Range, Short};
use crate::formats::{csv, plot};
use crate::lab::forming::{self, Conditions, IMPERFECTIONS, RATIOS};

const RATES: Range = Range::at_least(1e-30).at_most(1e30);
const MAX_STRAINS: Range = Range::POSITIVE.at_most(10.0);

/// Compute a sheet's forming limits (Marciniak-Kuczynski), as CSV: ratio,major,minor,angle
#[derive(clap::Args)]
pub struct Args {
    /// A case or material file; its steps are ignored
    #[arg(value_name = "FILE.toml")]
    file: PathBuf,
    /// The band's initial thickness over the sheet's
    #[arg(long, default_value = "0.99", value_parser = within(IMPERFECTIONS))]
    #[arg(allow_hyphen_values = true)]
    imperfection: f64,
    /// The rate of the major strain, in the material's unit of time
    #[arg(long, default_value = "1e-4", value_parser = within(RATES), allow_hyphen_values = true)]
    rate: f64,
    /// Minor over major strain, from -1 to 1; repeatable [default: -0.5 to 1 in steps of 0.125]
    #[arg(long, value_name = "R", value_parser = within(RATIOS))]
    #[arg(value_delimiter = ',', allow_hyphen_values = true)]
    ratio: Vec<f64>,
    /// The major strain at which to give up looking for a neck
    #[arg(long, value_name = "STRAIN", default_value = "2", value_parser = within(MAX_STRAINS))]
    #[arg(allow_hyphen_values = true)]
    max_strain: f64,
    /// Draw the curve
    #[arg(long, value_name = "FILE.svg", value_parser = super::plot::svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    output: OutputFlag,
}

fn within(range: Range) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number = text.trim().parse().ok().filter(|&number| range.contains(number));
        number.ok_or_else(|| format!("must be a number that is {range}"))
    }
}

pub(super) fn run(args: &Args) -> Result<()> {
    keep_apart([&*args.file], &[&args.output.file, &args.plot])?;
    let case = case::read(&args.file)?;
    let conditions = Conditions {
        imperfection: args.imperfection,
        rate: args.rate,
        temperature: temperature(&case)?,
        max_strain: args.max_strain,
    };
    let sweep = || (-4..=8).map(|eighths| f64::from(eighths) / 8.0).collect();
    let ratios: Vec<f64> = if args.ratio.is_empty() { sweep() } else { args.ratio.clone() };
    let output = args.output.open()?;
    let picture = args.plot.as_deref().map(Output::create).transpose()?;

    let limits = {
        let bar = progress::bar(1000, "searching for necks");
        let report = |share| bar.set_position((1000.0 * share) as u64);
        forming::curve(&case.material.prepare(), conditions, &ratios, &report)
            .with_context(|| case.source.name.clone())?
    };
    let mut curve = Vec::new();
    for (ratio, limit) in ratios.into_iter().zip(limits) {
        match limit {
            Some(limit) => curve.push((ratio, limit)),
            None => tell(format_args!(
                "note: at ratio {} no neck forms up to a major strain of {} (--max-strain), so it \
                 has no row",
                Short(ratio),
                Short(args.max_strain)
            )),
        }
    }
    for warning in forming::short_tables(&case.material, conditions, &curve) {
        tell(format_args!("warning: {warning}"));
    }
    if let Some(picture) = picture {
        let figure = plot::forming_limits(case.material.model().name, conditions, &curve);
        picture.finish_with(&figure.svg()?)?;
    }
    output.finish_with(&csv::forming_limits(&curve))
}

/// The file's temperature. Only a material that ignores it may do without.
fn temperature(case: &Case) -> Result<f64> {
    if case.temperature.is_none() && case.material.prepare().model.reads_temperature() {
        bail!(
            "{}: this material takes its temperature from the host; give the sheet's as \
             `temperature = ...` at the top of the file",
            case.source.name
        );
    }
    Ok(case.temperature.unwrap_or(0.0))
}
