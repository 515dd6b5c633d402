//! `phasemat export`: a CalculiX job as files for ParaView and spreadsheets.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, ensure};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::progress;
use super::terminal::tell;
use crate::declare::Short;
use crate::formats::calculix::{Draft, Job, States};

/// Write a finished CalculiX job as VTK files for ParaView, and its printed histories as CSV
#[derive(clap::Args)]
pub struct Args {
    /// The job's deck, with or without .inp
    job: PathBuf,
    /// The folder for the files [default: JOB-export]
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Export what there is of a job that failed or is still running
    #[arg(long)]
    partial: bool,
    /// Order the points of wedges for VTK before 9.7, which otherwise finds negative volumes
    #[arg(long)]
    old_wedges: bool,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let job = Job::open(&args.job)?;
    if !job.is_finished() {
        let reached =
            job.reached().map_or("no converged increment is on record".into(), |(step, time)| {
                format!("it came to time {} in step {step}", Short(time))
            });
        let problem = format!("the job {} did not finish: {reached}", job.file("").display());
        ensure!(
            args.partial,
            "{problem}. CalculiX's output has the cause, unless the job is still running; \
             --partial exports what there is"
        );
        tell(format_args!("warning: {problem}; its last frame may not be in equilibrium"));
    }
    let deck = job.file(".inp");
    let states = if deck.is_file() { States::read(&deck)? } else { States::default() };
    let folder = args.output.clone().unwrap_or_else(|| job.file("-export"));
    let draft = {
        let bar = progress::bar(1000, "exporting");
        let progress = |share: f64| bar.set_position((1000.0 * share) as u64);
        Draft::new(&job, &states, &folder, args.old_wedges, &progress)?
    };
    warn(&job, &draft);
    remark(&draft, args);
    // Until here, Ctrl-C leaves the folder as it was. From here on it would leave a mixture.
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::default())?;
    }
    draft.batch.publish()?;
    let mut out = std::io::stdout().lock();
    Ok(draft.exported.files.iter().try_for_each(|file| writeln!(out, "{}", file.display()))?)
}

fn warn(job: &Job, draft: &Draft) {
    let (deck, printed) = (job.file(".inp"), job.file(".dat"));
    if draft.exported.lacks_names || !deck.is_file() {
        tell(format_args!(
            "warning: state variables have no names where {} does not give the element's material, \
             as in a restart, or if the deck is missing",
            deck.display()
        ));
    }
    if let Some(shortfall) = &draft.shortfall {
        tell(format_args!(
            "warning: {} {shortfall}; it seems to be cut short, and the histories with it",
            printed.display()
        ));
    }
    if let Some(time) = draft.tie {
        tell(format_args!(
            "warning: several increments have the time {} in the histories, as {} has only seven \
             digits; their rows are in order. Print every increment, and keep the .sta file",
            Short(time),
            printed.display()
        ));
    }
}

fn remark(draft: &Draft, args: &Args) {
    let exported = &draft.exported;
    for file in &draft.in_local_axes {
        tell(format_args!(
            "note: {file} has values in the local axes of an *ORIENTATION, a *TRANSFORM or a shell; \
             GLOBAL=YES on the request prints them in the global axes"
        ));
    }
    if draft.has_wedges && !args.old_wedges {
        tell(
            "note: the wedges are ordered for VTK 9.7 and later; in earlier releases, and in the \
             ParaView built on them, their volumes are negative unless you add --old-wedges",
        );
    }
    if exported.frames == 0 {
        tell("note: the job has no fields for ParaView; *NODE FILE and *EL FILE ask for them");
    }
    if exported.counts_frames {
        tell("note: some frames are modes, so ParaView's time counts the frames");
    }
    if exported.mixed_nodes > 0 {
        tell(format_args!(
            "note: at {} nodes where materials meet, CalculiX has averaged different state \
             variables, which are NaN there; *EL PRINT with SDV gives them in each cell",
            exported.mixed_nodes
        ));
    }
    if exported.has_more {
        tell("note: the .dat file also holds modes or sections, which are not exported");
    }
}
