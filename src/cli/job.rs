//! `phasemat job`: puts into a folder what a host needs to call the library.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::installation::{Installation, Part, library_name};
use super::terminal::tell;
use crate::formats::deck::environment;
use crate::formats::output::Output;
use crate::formats::text;

/// Far more than an environment file, a shim or the library holds.
const MAX_BYTES: u64 = 256 << 20;

/// The codes whose jobs need files of ours.
#[derive(Clone, Copy, clap::ValueEnum)]
enum Host {
    /// ABAQUS/Standard or ABAQUS/Explicit
    Abaqus,
    /// CalculiX
    #[value(alias = "ccx")]
    Calculix,
    /// ANSYS Mechanical APDL
    #[value(alias = "mapdl")]
    Ansys,
}

/// Prepare a folder for an ABAQUS, CalculiX or ANSYS job, and print the command that runs it there
#[derive(clap::Args)]
pub struct Args {
    /// The job's folder; it is made if it does not exist
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The code that will run the job
    #[arg(long, value_enum, default_value = "abaqus", ignore_case = true)]
    host: Host,
    /// For ABAQUS/Explicit instead of ABAQUS/Standard
    #[arg(long)]
    explicit: bool,
    /// If a different file is in the way, rename it to NAME.old instead of stopping
    #[arg(long)]
    force: bool,
}

/// A file that the job needs.
struct Wanted {
    path: PathBuf,
    content: Vec<u8>,
    origin: Origin,
}

enum Origin {
    /// A copy of one of ours.
    Copy,
    /// A link to one of ours.
    Link(PathBuf),
    /// The user's file, if there is one, with our lines in it.
    Merged,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Found {
    Nothing,
    Same,
    /// A file that loses nothing by being rewritten.
    Extensible,
    Obstacle,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let folder = &args.folder;
    let installation = Installation::find()?;
    let (files, command) = match args.host {
        Host::Abaqus => abaqus(&installation, folder, args.explicit)?,
        Host::Calculix => {
            ensure!(!args.explicit, "--explicit is for ABAQUS; CalculiX has only one interface");
            calculix(&installation, folder)?
        }
        Host::Ansys => {
            ensure!(!args.explicit, "--explicit is for ABAQUS");
            ansys(&installation, folder)?
        }
    };
    place_all(folder, &files, args.force)?;
    tell("In that folder, run:");
    Ok(writeln!(io::stdout(), "{command}")?)
}

/// Prepares a folder for ABAQUS/Standard with this deck in it, and returns the command to run there.
pub(super) fn with_deck(folder: &Path, name: &str, deck: String, force: bool) -> Result<String> {
    let (mut files, command) = abaqus(&Installation::find()?, folder, false)?;
    let path = folder.join(name).with_extension("inp");
    files.push(Wanted { path, content: deck.into(), origin: Origin::Copy });
    place_all(folder, &files, force)?;
    Ok(command.replace("NAME", name))
}

/// Every check comes before the first change.
fn place_all(folder: &Path, files: &[Wanted], force: bool) -> Result<()> {
    ensure!(!folder.as_os_str().is_empty(), "the folder's name is empty; use . for this one");
    ensure!(folder.is_dir() || !folder.exists(), "{} is not a folder", folder.display());
    let found: Vec<_> = files.iter().map(Wanted::find).collect();
    let obstacles = files.iter().zip(&found).filter(|(_, found)| **found == Found::Obstacle);
    let obstacles: Vec<_> = obstacles.map(|(file, _)| file.path.display().to_string()).collect();
    ensure!(
        force || obstacles.is_empty(),
        "{}: already there, and not what this installation would write; nothing was changed. \
        With --force, what is there is kept as NAME.old",
        obstacles.join(", ")
    );
    fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    files.iter().zip(found).try_for_each(|(file, found)| file.place(found))
}

fn abaqus(
    installation: &Installation,
    folder: &Path,
    explicit: bool,
) -> Result<(Vec<Wanted>, String)> {
    let library = installation.part(Part::LINKED)?;
    installation.part(Part::Library)?;
    let (part, options) = if explicit { (Part::Vumat, " double=both") } else { (Part::Umat, "") };
    let source = installation.part(part)?;
    // On Windows, ABAQUS takes only this extension.
    let name = source.with_extension(if cfg!(windows) { "for" } else { "f" });
    let name = name.file_name().unwrap_or_default();
    let shim = Wanted { path: folder.join(name), content: read(&source)?, origin: Origin::Copy };

    let template = text::read(&installation.part(Part::Environment)?, MAX_BYTES)?.content;
    let lines = environment::lines(&template, library.parent().unwrap_or(&library))?;
    let path = folder.join(environment::FILE);
    let existing = if path.is_file() { read(&path)? } else { Vec::new() };
    let content =
        environment::merge(&existing, &lines).with_context(|| path.display().to_string())?;
    let files = vec![shim, Wanted { path, content, origin: Origin::Merged }];
    Ok((files, format!("abaqus job=NAME user={}{options}", name.display())))
}

fn calculix(installation: &Installation, folder: &Path) -> Result<(Vec<Wanted>, String)> {
    let library = installation.part(Part::Library)?;
    let runner = installation.part(Part::Ccx)?;
    // CalculiX upper-cases a material's name, and with it that of the library to load.
    let path = folder.join(library_name("PHASEMAT"));
    let alias = Wanted { path, content: read(&library)?, origin: Origin::Link(library) };
    tell(format_args!(
        "The ccx below must be able to load materials, which Debian's cannot. To build one that \
        can and run a deck in it, use {}",
        runner.display()
    ));
    Ok((vec![alias], "LD_LIBRARY_PATH=.${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH} ccx -i NAME".into()))
}

fn ansys(installation: &Installation, folder: &Path) -> Result<(Vec<Wanted>, String)> {
    let library = installation.part(Part::Library)?;
    let (name, setting) = if cfg!(windows) {
        ("usermatLib.dll", r#"set "ANS_USER_PATH=%CD%" &&"#)
    } else {
        ("libansuser.so", r#"ANS_USER_PATH="$PWD""#)
    };
    let path = folder.join(name);
    let alias = Wanted { path, content: read(&library)?, origin: Origin::Link(library) };
    Ok((vec![alias], format!("{setting} mapdl -b -i NAME.inp -o NAME.out")))
}

fn read(path: &Path) -> Result<Vec<u8>> {
    text::read_bytes(path, MAX_BYTES)
}

impl Wanted {
    fn find(&self) -> Found {
        match self.path.symlink_metadata() {
            Err(_) => Found::Nothing,
            Ok(_) if self.path.is_file() && read(&self.path).is_ok_and(|it| it == self.content) => {
                Found::Same
            }
            // Through a link we would change a file that other jobs share.
            Ok(entry) if entry.is_file() && matches!(self.origin, Origin::Merged) => {
                Found::Extensible
            }
            Ok(_) => Found::Obstacle,
        }
    }

    fn place(&self, found: Found) -> Result<()> {
        let path = self.path.display();
        if found == Found::Obstacle {
            tell(format_args!("renamed {path} to {}", set_aside(&self.path)?.display()));
        }
        let linked = || matches!(&self.origin, Origin::Link(to) if link(to, &self.path).is_ok());
        let done = if found == Found::Same {
            "is up to date"
        } else if linked() {
            "is linked"
        } else {
            // Also in place of a link, on a file system that has none.
            let mut output = Output::create(&self.path)?;
            output.write_all(&self.content).with_context(|| format!("cannot write {path}"))?;
            output.finish()?;
            if found == Found::Extensible { "has our lines beside yours" } else { "is written" }
        };
        tell(format_args!("{path} {done}"));
        Ok(())
    }
}

/// Renames a file to the first free one of NAME.old, NAME.old2, and so on.
fn set_aside(path: &Path) -> Result<PathBuf> {
    let suffixes =
        std::iter::once(".old".into()).chain((2..).map(|number| format!(".old{number}")));
    let mut names = suffixes.map(|suffix: String| {
        let mut name = path.as_os_str().to_owned();
        name.push(suffix);
        PathBuf::from(name)
    });
    let free = names.find(|name| name.symlink_metadata().is_err()).expect("endless names");
    fs::rename(path, &free).with_context(|| format!("cannot rename {}", path.display()))?;
    Ok(free)
}

fn link(target: &Path, path: &Path) -> io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::symlink(target, path);
    #[cfg(not(unix))]
    return fs::hard_link(target, path);
}
