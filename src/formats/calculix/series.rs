//! A .vtu file for each frame of a job, and the .pvd file that lists them.

use std::path::Path;

use anyhow::{Result, ensure};

use super::dat::Table;
use super::elements;
use super::fields::Fields;
use super::frd::{Mesh, Reader, Stamp};
use super::job::Job;
use super::states::States;
use super::timeline::state_tables;
use crate::formats::output::Batch;
use crate::formats::text::printable;
use crate::formats::vtk::{self, Array, Data, Values};

pub struct Series<'a> {
    pub job: &'a Job,
    pub states: &'a States,
    pub stamps: &'a [Stamp],
    /// The time of each frame.
    pub times: &'a [f64],
    /// Whether wedges get the order of points that VTK had before 9.7.
    pub old_wedges: bool,
}

/// What the user should know of the frames.
#[derive(Default)]
pub struct Remarks {
    /// The nodes at which materials with different state variables meet.
    pub mixed_nodes: usize,
    /// Whether some elements were of one of our materials, but the deck does not tell of which.
    pub lacks_names: bool,
    pub has_wedges: bool,
}

pub fn index_name(job: &Job) -> String {
    job.name() + ".pvd"
}

fn frame_name(job: &Job, frame: usize) -> String {
    format!("{}-{:04}.vtu", job.name(), frame + 1)
}

/// The files of the series that an earlier export has left in a folder.
pub fn earlier_files(job: &Job, folder: &Path) -> impl Iterator<Item = String> {
    let frames = (0..).map(|frame| frame_name(job, frame));
    frames.take_while(|name| folder.join(name).is_file()).chain([index_name(job)])
}

impl Series<'_> {
    /// Whether the series counts its frames, since some are modes and have no time.
    pub fn counts_frames(&self) -> bool {
        self.stamps.iter().any(|stamp| stamp.is_mode)
    }

    pub fn write(
        &self,
        tables: &[Table],
        batch: &mut Batch,
        progress: &dyn Fn(f64),
    ) -> Result<Remarks> {
        let mut reader = Reader::open(&self.job.file(".frd"))?;
        let mut mesh = reader.mesh()?;
        let has_wedges = mesh.grid.cells.iter().any(|(cell, _)| elements::is_wedge(*cell));
        if self.old_wedges {
            mesh.grid.cells.iter_mut().for_each(elements::mirror_wedge);
        }
        let mut fields = Fields::new(&mesh, self.states);
        let lacks_names = self.check_materials(&mesh, &fields)?;
        let frames = self.job.contents.frames.iter().zip(state_tables(self.stamps, tables));
        for (frame, (&(stamp, blocks), state)) in frames.enumerate() {
            let mut data = labels(&mesh, stamp, self.times[frame]);
            for _ in 0..blocks {
                data.at_points.extend(fields.at_points(reader.block(&mesh)?));
            }
            data.in_cells.extend(fields.state_in_cells(&state));
            batch
                .add(frame_name(self.job, frame), |out| vtk::write_grid(out, &mesh.grid, &data))?;
            progress((frame + 1) as f64 / self.stamps.len() as f64);
        }
        batch.add(index_name(self.job), |out| vtk::write_series(out, &self.index()))?;
        Ok(Remarks { mixed_nodes: fields.mixed_points, lacks_names, has_wedges })
    }

    /// Each frame's time and file. The times must rise, also where the job's files round them alike.
    fn index(&self) -> Vec<(f64, String)> {
        let counts_frames = self.counts_frames();
        let mut files: Vec<(f64, String)> = Vec::new();
        for (frame, time) in self.times.iter().enumerate() {
            let least = files.last().map_or(0.0, |(last, _)| last + 1e-14 * last.max(1e-30));
            let time = if counts_frames { (frame + 1) as f64 } else { time.max(least) };
            files.push((time, frame_name(self.job, frame)));
        }
        files
    }

    /// Refuses a deck that has changed since the run, as it would give the state variables wrong
    /// names. Returns whether the deck lacks the material of any element that ran with one of ours.
    fn check_materials(&self, mesh: &Mesh, fields: &Fields) -> Result<bool> {
        let mut lacks_names = false;
        for (cell, origin) in fields.origins.iter().enumerate() {
            let Some(run) = mesh.material_name(cell) else { continue };
            // The .frd file gives every layer of a shell the material of the first.
            let Some(written) = self.states.name(origin.element) else {
                lacks_names |= run.contains("PHASEMAT");
                continue;
            };
            let is_cut_short = run.len() >= 58 && written.starts_with(run);
            ensure!(
                written == run || is_cut_short || !written.is_ascii(),
                "element {} is of {} in {}, but was of {} when the job ran; run it again",
                origin.element,
                printable(written),
                self.job.file(".inp").display(),
                printable(run)
            );
        }
        Ok(lacks_names)
    }
}

/// CalculiX's numbers for the frame, its nodes, elements and materials.
fn labels(mesh: &Mesh, stamp: Stamp, time: f64) -> Data {
    let whole =
        |name: &str, it: &[i32]| Array { name: name.into(), values: Values::Whole(it.into()) };
    Data {
        numbers: vec![
            (if stamp.is_mode { "eigenvalue" } else { "time" }, time),
            ("step", stamp.step.into()),
            ("increment", stamp.increment.into()),
        ],
        at_points: vec![whole("node", &mesh.nodes)],
        in_cells: vec![whole("element", &mesh.elements), whole("material", &mesh.materials)],
    }
}
