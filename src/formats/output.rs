//! Files that are written whole or not at all.

mod batch;

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

pub(crate) use batch::Batch;

/// A result being written. A file appears only on [`Output::finish`].
pub struct Output {
    writer: BufWriter<Box<dyn Write>>,
    /// The draft, and the file that it will become. A draft has no name, so that nothing is left
    /// of it however the process ends.
    pending: Option<(File, PathBuf)>,
}

impl Output {
    /// Writes to a stream, which cannot take back what it got.
    pub fn stream(writer: impl Write + 'static) -> Self {
        Self { writer: BufWriter::new(Box::new(writer)), pending: None }
    }

    /// Begins a file. Opening it before a long computation shows a wrong path at once.
    pub fn create(path: &Path) -> Result<Self> {
        let open = || -> io::Result<Self> {
            // A device or pipe cannot be replaced, and a folder gives the right error.
            if is_special(path) {
                return Ok(Self::stream(File::options().write(true).open(path)?));
            }
            let target = resolved(path)?;
            let draft = tempfile::tempfile_in(folder(&target))?;
            let writer = draft.try_clone()?;
            Ok(Self { pending: Some((draft, target)), ..Self::stream(writer) })
        };
        open().with_context(|| format!("cannot write {}", path.display()))
    }

    /// Completes the result.
    pub fn finish(mut self) -> Result<()> {
        self.writer.flush().context("cannot write the result")?;
        let Some((draft, target)) = self.pending else { return Ok(()) };
        publish(draft, &target).with_context(|| format!("cannot write {}", target.display()))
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

/// Whether something other than a file is there: a device, a pipe or a folder.
pub fn is_special(path: &Path) -> bool {
    // Windows has names such as NUL and CON for devices, of which it gives no true metadata.
    let is_device = |path: PathBuf| path.as_os_str().as_encoded_bytes().starts_with(br"\\.\");
    std::path::absolute(path).is_ok_and(is_device) || path.exists() && !path.is_file()
}

/// Puts a copy of the draft in the target's place, in one move.
fn publish(mut draft: File, target: &Path) -> io::Result<()> {
    let mut copy = tempfile::Builder::new()
        .prefix(".phasemat")
        .make_in(folder(target), |it| File::create_new(it))?;
    if let Ok(existing) = fs::metadata(target) {
        copy.as_file().set_permissions(existing.permissions())?;
    }
    draft.rewind()?;
    io::copy(&mut draft, copy.as_file_mut())?;
    Ok(copy.into_temp_path().persist(target)?)
}

fn folder(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// The path with its links followed, also if the file does not exist yet.
pub fn resolved(path: &Path) -> io::Result<PathBuf> {
    let found = path.canonicalize().or_else(|error| {
        let absolute = std::path::absolute(path)?;
        let (folder, name) = absolute.parent().zip(absolute.file_name()).ok_or(error)?;
        folder.canonicalize().map(|folder| folder.join(name))
    })?;
    Ok(found.to_str().and_then(without_verbatim_prefix).map_or(found, PathBuf::from))
}

/// On Windows a resolved path begins with `\\?\`, which linkers and `PATH` do not take.
fn without_verbatim_prefix(path: &str) -> Option<String> {
    let rest = path.strip_prefix(r"\\?\")?;
    match rest.strip_prefix(r"UNC\") {
        Some(share) => Some(format!(r"\\{share}")),
        None => (rest.get(1..2) == Some(":")).then(|| rest.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::without_verbatim_prefix as plain;

    #[test]
    fn drives_and_shares_lose_the_verbatim_prefix() {
        assert_eq!(plain(r"\\?\C:\my lib").unwrap(), r"C:\my lib");
        assert_eq!(plain(r"\\?\UNC\server\share\lib").unwrap(), r"\\server\share\lib");
        assert_eq!([r"\\?\Volume{1}\lib", r"C:\lib", "/usr/lib"].map(plain), [None, None, None]);
    }
}
