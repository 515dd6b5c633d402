//! Files that are written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::TempPath;

/// A result being written. A file appears only on [`Output::finish`].
pub struct Output {
    writer: BufWriter<Box<dyn Write>>,
    pending: Option<(TempPath, PathBuf)>,
}

impl Output {
    /// Writes to a stream, which cannot take back what it got.
    pub fn stream(writer: impl Write + 'static) -> Self {
        Self { writer: BufWriter::new(Box::new(writer)), pending: None }
    }

    /// Begins a file. Opening it before a long computation shows a wrong path at once.
    pub fn create(path: &Path) -> Result<Self> {
        let open = || -> io::Result<Self> {
            let existing = fs::metadata(path).ok();
            // A device or pipe cannot be replaced, and a folder gives the right error.
            if existing.as_ref().is_some_and(|it| !it.is_file()) {
                return Ok(Self::stream(File::create(path)?));
            }
            let target = resolved(path)?;
            let folder = target.parent().unwrap_or(&target);
            let (file, temporary) = tempfile::Builder::new()
                .prefix(".phasemat")
                .make_in(folder, |it| File::create_new(it))?
                .into_parts();
            if let Some(existing) = existing {
                file.set_permissions(existing.permissions())?;
            }
            Ok(Self { pending: Some((temporary, target)), ..Self::stream(file) })
        };
        open().with_context(|| format!("cannot write {}", path.display()))
    }

    /// Completes the result.
    pub fn finish(mut self) -> Result<()> {
        self.writer.flush().context("cannot write the result")?;
        drop(self.writer);
        if let Some((temporary, target)) = self.pending {
            temporary
                .persist(&target)
                .with_context(|| format!("cannot write {}", target.display()))?;
        }
        Ok(())
    }

    /// Writes `text` and completes the result.
    pub fn finish_with(mut self, text: &str) -> Result<()> {
        self.write_all(text.as_bytes()).context("cannot write the result")?;
        self.finish()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// The path with its links followed, also if the file does not exist yet.
pub fn resolved(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        let absolute = std::path::absolute(path)?;
        let (folder, name) = absolute.parent().zip(absolute.file_name()).ok_or(error)?;
        Ok(folder.canonicalize()?.join(name))
    })
}
