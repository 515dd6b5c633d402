//! Finds the files that belong to this program, from where it stands.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::formats::output::resolved;

/// A part of an installation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Part {
    /// The shared library
    Library,
    /// The static library
    Static,
    /// On Windows, the import library for the shared one
    Import,
    /// The C header
    Header,
    /// What `abaqus user=` compiles for ABAQUS/Standard
    #[value(alias = "shim")]
    Umat,
    /// What `abaqus user=` compiles for ABAQUS/Explicit
    Vumat,
    /// The environment file that makes ABAQUS link the library
    #[value(name = "env")]
    Environment,
    /// The module for Fortran callers
    Fortran,
    /// The folder with phasemat.pc
    Pkgconfig,
    /// Ready decks for ABAQUS and CalculiX
    Decks,
    /// Case files, and callers in C, Fortran and Python
    Examples,
    /// The manual
    Docs,
    /// The command that builds and runs a CalculiX that can call the library
    Ccx,
}

impl Part {
    /// What a linker takes to link the shared library.
    pub const LINKED: Self = if cfg!(windows) { Self::Import } else { Self::Library };

    /// Why no installation on this system has the part.
    pub fn foreign(self) -> Option<&'static str> {
        match (self, cfg!(windows)) {
            (Self::Import, false) => {
                Some("only Windows has an import library; link the shared one")
            }
            (Self::Static, true) => Some(
                "Windows has no static library, since it would need MinGW's runtime; link the \
                import library, which `phasemat where import` names",
            ),
            (Self::Pkgconfig, true) => Some(
                "Windows has no phasemat.pc; `phasemat where header` and `phasemat where import` \
                name what a compiler needs",
            ),
            (Self::Ccx, true) => Some(
                "on Windows phasemat cannot run in CalculiX, which must be patched and built anew \
                for it, by scripts that need Linux; use phasemat's Linux archive under WSL",
            ),
            _ => None,
        }
    }
}

/// The place that this program runs from.
#[derive(Clone, Debug)]
pub enum Installation {
    /// The layout of `make install`, which the archives and the wheels share.
    Prefix(PathBuf),
    /// A build folder of cargo's, and the checkout that it was built from.
    Checkout {
        /// The checkout.
        root: PathBuf,
        /// The program's folder, such as `target/release`.
        build: PathBuf,
    },
    /// The program alone, as `cargo install` leaves it.
    Alone(PathBuf),
}

/// The name under which a host looks for a shared library called `stem`.
pub fn library_name(stem: &str) -> String {
    format!("{DLL_PREFIX}{stem}{DLL_SUFFIX}")
}

impl Installation {
    /// That of the running program, whatever links lead to it.
    pub fn find() -> Result<Self> {
        let program = std::env::current_exe().and_then(|path| resolved(&path));
        let program = program.context("cannot tell where this program is")?;
        let folder = program.parent().unwrap_or(&program);
        let prefix = folder.parent().unwrap_or(folder);
        Ok(if folder.join("deps").is_dir() && folder.join(".fingerprint").is_dir() {
            // A checkout that holds its build may have been moved since.
            let around = folder.ancestors().find(|it| it.join("include/phasemat.h").is_file());
            let root = around.filter(|it| it.join("Cargo.toml").is_file());
            Self::Checkout {
                root: root.unwrap_or(Path::new(env!("CARGO_MANIFEST_DIR"))).into(),
                build: folder.into(),
            }
        } else if prefix.join("share/phasemat").is_dir() {
            Self::Prefix(prefix.into())
        } else {
            Self::Alone(program)
        })
    }

    /// The path of a part that exists, or else how to get it.
    pub fn part(&self, part: Part) -> Result<PathBuf> {
        if let Some(reason) = part.foreign() {
            bail!(reason);
        }
        let path = match (self, part) {
            (Self::Prefix(prefix), _) => prefix.join(installed(part)),
            (Self::Checkout { build, .. }, Part::Library | Part::Static | Part::Import) => {
                built(build, part)
            }
            (Self::Checkout { root, .. }, Part::Header) => root.join(installed(part)),
            (Self::Checkout { root, .. }, Part::Ccx) => root.join("scripts/run-ccx"),
            (Self::Checkout { .. }, Part::Pkgconfig) => {
                bail!("a checkout has no phasemat.pc; `make install` writes it")
            }
            (Self::Checkout { root, .. }, _) => root.join(installed(part).strip_prefix(SHARE)?),
            (Self::Alone(program), _) => bail!(
                "{} stands alone, as `cargo install` leaves it, without the library and the \
                shims; to get them, unpack the archive, or run `make install` or `pip install .` \
                in a checkout, and use the program that comes with them",
                program.display()
            ),
        };
        ensure!(path.exists(), "{} is missing; {}", path.display(), self.remedy(part));
        // With the system's own separators.
        Ok(path.components().collect())
    }

    fn remedy(&self, part: Part) -> &'static str {
        match (self, part) {
            (Self::Checkout { .. }, Part::Library | Part::Static | Part::Import) => {
                "run `cargo build --release`"
            }
            (Self::Checkout { .. }, _) => "restore it in the checkout, or build again there",
            _ => "install phasemat again",
        }
    }
}

const SHARE: &str = "share/phasemat";

/// Where `scripts/install` puts a part.
fn installed(part: Part) -> PathBuf {
    let share = Path::new(SHARE);
    match part {
        Part::Library => Path::new("lib").join(library_name("phasemat")),
        Part::Static => "lib/libphasemat.a".into(),
        Part::Import => "lib/phasemat.dll.lib".into(),
        Part::Header => "include/phasemat.h".into(),
        Part::Umat => share.join("fortran_shim/phasemat_umat.f"),
        Part::Vumat => share.join("fortran_shim/phasemat_vumat.f"),
        Part::Environment => share.join("fortran_shim/abaqus_v6.env"),
        Part::Fortran => share.join("fortran_shim/phasemat.f90"),
        Part::Pkgconfig => "lib/pkgconfig".into(),
        Part::Decks => share.join("abaqus_inputs"),
        Part::Examples => share.join("examples"),
        Part::Docs => share.join("docs"),
        Part::Ccx => "bin/phasemat-ccx".into(),
    }
}

/// `cargo run` and `cargo test` renew a library only in `deps`, and leave an old one beside the
/// program.
fn built(build: &Path, part: Part) -> PathBuf {
    let installed = installed(part);
    let name = match part {
        Part::Import if cfg!(target_env = "gnu") => "libphasemat.dll.a".as_ref(),
        _ => installed.file_name().unwrap_or_default(),
    };
    let [beside, latest] = [build.join(name), build.join("deps").join(name)];
    let modified = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
    if modified(&latest) > modified(&beside) { latest } else { beside }
}
