//! Several files that enter a folder together, or not at all.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Seek};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

/// Files being written. The folder changes, or is made, only on [`Batch::publish`].
pub(crate) struct Batch {
    folder: PathBuf,
    /// All contents, one after another. The file has no name, so that nothing is left of it
    /// however the process ends.
    spool: BufWriter<File>,
    /// The name of each file, and where its content ends in the spool.
    files: Vec<(String, u64)>,
    superseded: BTreeSet<String>,
}

impl Batch {
    pub fn new(folder: &Path) -> Result<Self> {
        let open = || {
            let absolute = std::path::absolute(folder)?;
            tempfile::tempfile_in(absolute.ancestors().find(|it| it.exists()).unwrap_or(&absolute))
        };
        let spool = BufWriter::new(open().with_context(|| cannot_write(folder))?);
        Ok(Self { folder: folder.into(), spool, files: Vec::new(), superseded: BTreeSet::new() })
    }

    pub fn add(
        &mut self,
        name: String,
        content: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<()> {
        let end = content(&mut self.spool).and_then(|()| self.spool.stream_position());
        let end = end.with_context(|| cannot_write(&self.folder.join(&name)))?;
        self.files.push((name, end));
        Ok(())
    }

    /// Names files that leave the folder when the batch enters it.
    pub fn supersede(&mut self, names: impl IntoIterator<Item = String>) {
        self.superseded.extend(names);
    }

    /// Puts the files into the folder. On an error, the earlier ones are put back.
    pub fn publish(self) -> Result<()> {
        let Self { folder, spool, files, mut superseded } = self;
        superseded.retain(|name| folder.join(name).is_file());
        for (name, _) in &files {
            let path = folder.join(name);
            ensure!(path.is_file() || !path.exists(), "{}: it is not a file", cannot_write(&path));
            superseded.extend(path.exists().then(|| name.clone()));
        }
        fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
        let hidden = || tempfile::Builder::new().prefix(".phasemat").tempdir_in(&folder);
        let (new, old) =
            hidden().and_then(|new| Ok((new, hidden()?))).with_context(|| cannot_write(&folder))?;
        unpack(spool, &files, new.path()).with_context(|| cannot_write(&folder))?;

        let leaving = superseded.iter().map(|name| (name, &*folder, old.path()));
        let entering = files.iter().map(|(name, _)| (name, new.path(), &*folder));
        let moves: Vec<_> = leaving.chain(entering).collect();
        for (done, (name, from, to)) in moves.iter().enumerate() {
            let Err(error) = fs::rename(from.join(name), to.join(name)) else { continue };
            let mut undoing = moves[..done].iter().rev();
            let undone =
                undoing.try_for_each(|(name, from, to)| fs::rename(to.join(name), from.join(name)));
            let mut message = cannot_write(&folder.join(name));
            if undone.is_err() {
                message += &format!(" (earlier files are kept in {})", old.keep().display());
            }
            return Err(error).context(message);
        }
        Ok(())
    }
}

fn unpack(spool: BufWriter<File>, files: &[(String, u64)], folder: &Path) -> io::Result<()> {
    let (mut spool, mut start) = (spool.into_inner()?, 0);
    spool.rewind()?;
    for (name, end) in files {
        io::copy(&mut (&spool).take(end - start), &mut File::create(folder.join(name))?)?;
        start = *end;
    }
    Ok(())
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
