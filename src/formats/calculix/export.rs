//! Writes a job's results into a folder.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::dat::{Printed, STATE, Table};
use super::fields::Fields;
use super::frd::{Mesh, Reader, Stamp};
use super::history;
use super::job::Job;
use super::states::States;
use crate::formats::output::Output;
use crate::formats::text::printable;
use crate::formats::vtk::{self, Array, Data, Values};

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

/// Exports the job. `progress` learns what share of its frames is done.
pub fn export(
    job: &Job,
    states: &States,
    folder: &Path,
    progress: &dyn Fn(f64),
) -> Result<Exported> {
    let dat = job.file(".dat");
    let printed =
        if dat.is_file() { Printed::read(&dat, job.is_finished())? } else { Printed::default() };
    let frames = &job.contents.frames;
    ensure!(
        !frames.is_empty() || !printed.tables.is_empty(),
        "{} has no results; ask for fields with *NODE FILE and *EL FILE, or for histories with \
         *NODE PRINT and *EL PRINT",
        job.file("").display()
    );
    let mut exported =
        Exported { frames: frames.len(), has_more: printed.has_more, ..Exported::default() };
    fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    if !frames.is_empty() {
        let series = Series { job, folder, stamps: frames.iter().map(|it| it.0).collect() };
        series.write_frames(states, &printed.tables, &mut exported, progress)?;
        exported.counts_frames = series.counts_frames();
        exported.files.push(series.write_index()?);
    }
    for sheet in history::sheets(&printed.tables, states) {
        let path = folder.join(format!("{}-{}.csv", job.name(), sheet.name));
        exported.files.push(write(path, |out| sheet.write(out))?);
    }
    Ok(exported)
}

/// A .vtu file for each frame, and the .pvd file that lists them.
struct Series<'a> {
    job: &'a Job,
    folder: &'a Path,
    stamps: Vec<Stamp>,
}

impl Series<'_> {
    fn index(&self) -> PathBuf {
        self.folder.join(self.job.name() + ".pvd")
    }

    fn frame_name(&self, frame: usize) -> String {
        format!("{}-{:04}.vtu", self.job.name(), frame + 1)
    }

    fn counts_frames(&self) -> bool {
        self.stamps.iter().any(|stamp| stamp.is_mode)
    }

    fn write_frames(
        &self,
        states: &States,
        tables: &[Table],
        exported: &mut Exported,
        progress: &dyn Fn(f64),
    ) -> Result<()> {
        let mut reader = Reader::open(&self.job.file(".frd"))?;
        let mesh = reader.mesh()?;
        check_materials(self.job, &mesh, states)?;
        exported.lacks_names = mesh.material_by_element().any(|(element, material)| {
            material.contains("PHASEMAT") && states.name(element).is_none()
        });
        self.remove_earlier()?;
        let mut fields = Fields::new(&mesh, states);
        for (frame, &(stamp, blocks)) in self.job.contents.frames.iter().enumerate() {
            let mut data = labels(&mesh, stamp);
            for _ in 0..blocks {
                data.at_points.extend(fields.at_points(reader.block(&mesh)?));
            }
            data.in_cells.extend(fields.state_in_cells(&state_at(tables, &self.stamps, frame)));
            let path = self.folder.join(self.frame_name(frame));
            write(path, |out| vtk::write_grid(out, &mesh.grid, &data))?;
            progress((frame + 1) as f64 / self.stamps.len() as f64);
        }
        exported.mixed_nodes = fields.mixed_points;
        Ok(())
    }

    /// The frames of an earlier run must not pass for some of this one.
    fn remove_earlier(&self) -> Result<()> {
        let frames = (0..).map(|frame| self.folder.join(self.frame_name(frame)));
        let index = Some(self.index()).filter(|file| file.is_file());
        index.into_iter().chain(frames.take_while(|file| file.is_file())).try_for_each(|file| {
            fs::remove_file(&file).with_context(|| format!("cannot replace {}", file.display()))
        })
    }

    /// Its times must rise, also where increments differ by less than the printed digits.
    fn write_index(&self) -> Result<PathBuf> {
        let counts_frames = self.counts_frames();
        let mut files: Vec<(f64, String)> = Vec::new();
        for (frame, stamp) in self.stamps.iter().enumerate() {
            let least = files.last().map_or(0.0, |(last, _)| last + 1e-12 * last.max(1e-30));
            let time = if counts_frames { (frame + 1) as f64 } else { stamp.time.max(least) };
            files.push((time, self.frame_name(frame)));
        }
        write(self.index(), |out| vtk::write_series(out, &files))
    }
}

/// A deck that has changed since the run would give the state variables wrong names.
fn check_materials(job: &Job, mesh: &Mesh, states: &States) -> Result<()> {
    for (element, run) in mesh.material_by_element() {
        let Some(written) = states.name(element) else { continue };
        let is_cut_short = run.len() >= 58 && written.starts_with(run);
        ensure!(
            written == run || is_cut_short || !written.is_ascii(),
            "element {element} is of {} in {}, but was of {} when the job ran; run it again",
            printable(written),
            job.file(".inp").display(),
            printable(run)
        );
    }
    Ok(())
}

/// CalculiX's numbers for the frame, its nodes, elements and materials.
fn labels(mesh: &Mesh, stamp: Stamp) -> Data {
    let whole =
        |name: &str, it: &[i32]| Array { name: name.into(), values: Values::Whole(it.into()) };
    Data {
        numbers: vec![
            (if stamp.is_mode { "eigenvalue" } else { "time" }, stamp.time),
            ("step", stamp.step.into()),
            ("increment", stamp.increment.into()),
        ],
        at_points: vec![whole("node", &mesh.nodes)],
        in_cells: vec![whole("element", &mesh.elements), whole("material", &mesh.materials)],
    }
}

/// The tables of SDV that were printed with a frame. Only the rounded time links the two files, so
/// a set has none unless it has just as many tables near that time as there are frames.
fn state_at<'a>(tables: &'a [Table], stamps: &[Stamp], frame: usize) -> Vec<&'a Table> {
    let time = stamps[frame].time;
    let rounding = if time < 1.0 { 6e-6 } else { 6e-7 };
    let is_near = |other: f64| (other - time).abs() <= rounding * time;
    let count =
        |stamps: &[Stamp]| stamps.iter().filter(|it| !it.is_mode && is_near(it.time)).count();
    let mut near: Vec<_> =
        tables.iter().filter(|it| it.quantity == STATE && is_near(it.time)).collect();
    near.sort_by_key(|table| &table.set);
    let sets = near.chunk_by(|a, b| a.set == b.set);
    let matching = sets.filter(|set| !stamps[frame].is_mode && set.len() == count(stamps));
    matching.map(|set| set[count(&stamps[..frame])]).collect()
}

/// Writes a file whole, and returns its path.
fn write(path: PathBuf, content: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<PathBuf> {
    let mut output = Output::create(&path)?;
    content(&mut output).with_context(|| format!("cannot write {}", path.display()))?;
    output.finish().map(|()| path)
}
