//! Writes a job's results into a folder: all of them, or none.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::coverage::shortfall;
use super::dat::Printed;
use super::history;
use super::job::Job;
use super::series::{self, Remarks, Series};
use super::states::States;
use super::timeline::Timeline;
use crate::formats::output::Batch;

/// What an export wrote, and what it could not.
#[derive(Clone, Debug, Default)]
pub struct Exported {
    /// The series, if the job has fields, and then the CSV files.
    pub files: Vec<PathBuf>,
    /// The frames of the series.
    pub frames: usize,
    /// Whether the series counts its frames, since some are modes and have no time.
    pub counts_frames: bool,
    /// The nodes at which materials with different state variables meet.
    pub mixed_nodes: usize,
    /// Whether some elements were of one of our materials, but the deck does not tell of which.
    pub lacks_names: bool,
    /// Whether the .dat file holds more than the histories.
    pub has_more: bool,
}

/// Exports the job. `progress` learns what share of its frames is done. If it fails, the folder
/// stays as it was.
pub fn export(
    job: &Job,
    states: &States,
    folder: &Path,
    progress: &dyn Fn(f64),
) -> Result<Exported> {
    let draft = Draft::new(job, states, folder, false, progress)?;
    draft.batch.publish().map(|()| draft.exported)
}

/// An export that is complete, but not yet in its folder.
pub(crate) struct Draft {
    pub batch: Batch,
    pub exported: Exported,
    pub has_wedges: bool,
    /// What is missing at the end of the .dat file.
    pub shortfall: Option<String>,
    /// The first time at which rows of a history cannot be told apart.
    pub tie: Option<f64>,
    /// The CSV files that have values in local axes, which the frames never have.
    pub in_local_axes: BTreeSet<String>,
}

impl Draft {
    pub fn new(
        job: &Job,
        states: &States,
        folder: &Path,
        old_wedges: bool,
        progress: &dyn Fn(f64),
    ) -> Result<Self> {
        let dat = job.file(".dat");
        let Printed { mut tables, has_more } = if dat.is_file() {
            Printed::read(&dat, job.is_finished())?
        } else {
            Printed::default()
        };
        let stamps: Vec<_> = job.contents.frames.iter().map(|it| it.0).collect();
        ensure!(
            !stamps.is_empty() || !tables.is_empty(),
            "{} has no results; ask for fields with *NODE FILE and *EL FILE, or for histories with \
             *NODE PRINT and *EL PRINT",
            job.file("").display()
        );
        let increments = job.increments();
        let shortfall = shortfall(&tables, &increments, &stamps, states.printing());
        let timeline = Timeline::of(&increments, &stamps, &tables);

        let csv_name = |name: &str| format!("{}-{name}.csv", job.name());
        let (mut batch, mut files) = (Batch::new(folder)?, Vec::new());
        // What an earlier run left must not pass for a part of this one.
        batch.supersede(series::earlier_files(job, folder).chain([csv_name(history::NAME)]));
        let series = Series { job, states, stamps: &stamps, times: &timeline.frames, old_wedges };
        let mut remarks = Remarks::default();
        if !stamps.is_empty() {
            remarks = series.write(&tables, &mut batch, progress)?;
            files.push(folder.join(series::index_name(job)));
        }
        tables.iter_mut().zip(&timeline.tables).for_each(|(table, &time)| table.time.value = time);
        let mut in_local_axes = BTreeSet::new();
        for csv in history::csv_tables(&tables, states) {
            let name = csv_name(&csv.name);
            files.push(folder.join(&name));
            in_local_axes.extend(csv.has_local_axes.then(|| name.clone()));
            batch.add(name, |out| csv.write(out))?;
        }
        let Remarks { mixed_nodes, lacks_names, has_wedges } = remarks;
        let (frames, counts_frames) = (stamps.len(), series.counts_frames());
        Ok(Self {
            batch,
            exported: Exported { files, frames, counts_frames, mixed_nodes, lacks_names, has_more },
            has_wedges,
            shortfall: shortfall.filter(|_| job.is_finished()),
            tie: timeline.tie,
            in_local_axes,
        })
    }
}
