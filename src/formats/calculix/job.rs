//! The files of a job, and how far it came.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::frd::Contents;
use super::sta::{self, Increment};

const EXTENSIONS: [&str; 4] = ["inp", "frd", "dat", "sta"];

/// A job that has been started.
#[derive(Debug)]
pub struct Job {
    /// The path of its files, without an extension.
    stem: PathBuf,
    pub(super) contents: Contents,
}

impl Job {
    /// Finds a job by its name, or by that of one of its files.
    pub fn open(path: &Path) -> Result<Self> {
        let is_file = path.extension().is_some_and(|it| EXTENSIONS.iter().any(|own| it == *own));
        let stem = if is_file { path.with_extension("") } else { path.into() };
        let mut job = Self { stem, contents: Contents::default() };
        let results = job.file(".frd");
        ensure!(
            results.is_file(),
            "there is no {}, so {}",
            results.display(),
            if job.file(".inp").is_file() {
                "CalculiX has not run this deck here, or did not finish reading it"
            } else {
                "this is no CalculiX job; give the name of its deck"
            }
        );
        job.contents = Contents::read(&results)?;
        Ok(job)
    }

    /// Its name, without the folder.
    pub fn name(&self) -> String {
        self.stem.file_name().unwrap_or_default().to_string_lossy().into()
    }

    /// The path of the job with this ending.
    pub fn file(&self, ending: &str) -> PathBuf {
        let mut path = self.stem.clone().into_os_string();
        path.push(ending);
        path.into()
    }

    /// Whether CalculiX came to the end of the last step.
    pub fn is_finished(&self) -> bool {
        self.contents.is_finished
    }

    /// The step and the total time of the last increment that converged.
    pub fn reached(&self) -> Option<(u32, f64)> {
        self.increments().last().map(|last| (last.step, last.time.value))
    }

    pub(super) fn increments(&self) -> Vec<Increment> {
        sta::read(&self.file(".sta"))
    }
}
