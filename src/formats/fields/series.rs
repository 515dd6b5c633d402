//! The frames in a folder, and the arrays of each.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::cell::{Local, Rve, Voxel, index, places};
use crate::formats::output::Output;
use crate::formats::vtk::{self, Array, Values};
use crate::numerics::Sym;

/// The frames that have been written into a folder.
pub struct Fields {
    folder: PathBuf,
    name: String,
    frames: Vec<(f64, String)>,
}

impl Fields {
    /// Makes the folder, for files of this name.
    pub fn create(folder: &Path, name: &str) -> Result<Self> {
        fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
        Ok(Self { folder: folder.into(), name: name.into(), frames: Vec::new() })
    }

    fn frame_name(&self, frame: usize) -> String {
        format!("{}-{frame:04}.vti", self.name)
    }

    /// Writes the next frame, and lists it at once, so that a run that fails leaves a series too.
    pub fn add_frame(
        &mut self,
        time: f64,
        rve: &Rve,
        phases: usize,
        locals: &[Local],
    ) -> Result<()> {
        if self.frames.is_empty() {
            self.remove_earlier()?;
        }
        let name = self.frame_name(self.frames.len());
        let (grid, arrays) =
            ((rve.counts, 1.0 / rve.resolution() as f64), arrays(rve, phases, locals));
        self.write(&name, |out| vtk::write_image(out, grid, arrays))?;
        // ParaView needs times that rise, also over a step that takes none.
        let least = self.frames.last().map_or(0.0, |(last, _)| last + 1e-12 * last.max(1e-30));
        self.frames.push((time.max(least), name));
        self.write(&format!("{}.pvd", self.name), |out| vtk::write_series(out, &self.frames))
    }

    /// The frames of an earlier run must not pass for some of this one.
    fn remove_earlier(&self) -> Result<()> {
        let frames = (0..).map(|frame| self.folder.join(self.frame_name(frame)));
        for file in frames.take_while(|file| file.is_file()) {
            fs::remove_file(&file).with_context(|| format!("cannot replace {}", file.display()))?;
        }
        Ok(())
    }

    fn write(
        &self,
        name: &str,
        content: impl FnOnce(&mut Output) -> std::io::Result<()>,
    ) -> Result<()> {
        let path = self.folder.join(name);
        let mut output = Output::create(&path)?;
        content(&mut output).with_context(|| format!("cannot write {}", path.display()))?;
        output.finish()
    }
}

/// The arrays of a frame. Each is made only when it is written.
fn arrays<'a>(
    rve: &'a Rve,
    phases: usize,
    locals: &'a [Local],
) -> impl Iterator<Item = Array> + 'a {
    let (counts @ [nx, ny, nz], voxels) = (rve.counts, &rve.voxels);
    // In VTK, x runs fastest.
    let order = move || places([nz, ny, nx]).map(move |[z, y, x]| index(counts, [x, y, z]));
    let real = move |value: &dyn Fn(usize) -> f32| Values::Real(order().map(value).collect());
    let tensor = move |of: fn(&Local) -> [f32; 6]| {
        Values::Tensor(
            order().flat_map(|it| [0, 1, 2, 3, 5, 4].map(|i| of(&locals[it])[i])).collect(),
        )
    };
    let major =
        |voxel: Voxel| i32::from(if voxel.share > 0.5 { voxel.guest } else { voxel.host }) + 1;
    let states = ["PHASE", "PEEQ", "PE", "S", "MISES"].into_iter().map(move |name| {
        let values = match name {
            "PHASE" => Values::Whole(order().map(|it| major(voxels[it])).collect()),
            "PEEQ" => real(&|it| locals[it].peeq),
            "PE" => tensor(|it| it.plastic_strain),
            "S" => tensor(|it| it.stress),
            _ => real(&|it| Sym(locals[it].stress.map(f64::from)).mises() as f32),
        };
        Array { name: name.into(), values }
    });
    states.chain((0..phases).map(move |phase| Array {
        name: format!("FRACTION_{}", phase + 1),
        values: real(&|it| voxels[it].share_of(phase)),
    }))
}
