//! Looks for the programs that a job needs, without starting any.

use std::env;
use std::path::{Path, PathBuf};

use crate::cli::installation::{Installation, Part};

/// What was found, or else what is missing.
type Finding = Result<String, String>;

pub fn abaqus() -> Finding {
    // Each release also has a command of its own, such as abq2024.
    let is_release = |name: &str| {
        name.strip_prefix("abq")
            .is_some_and(|it| it.starts_with(|first: char| first.is_ascii_digit()))
    };
    let found = on_path(|name| name == "abaqus").or_else(|| on_path(is_release));
    found.map(shown).ok_or_else(|| "not found: no abaqus or abqYEAR on PATH".into())
}

pub fn fortran() -> Finding {
    let named = |wanted: &str| on_path(|name| name == wanted).map(shown);
    let found: Vec<_> = ["ifx", "ifort", "gfortran"].into_iter().filter_map(named).collect();
    if found.is_empty() {
        return Err("not found: no ifx, ifort or gfortran on PATH; ABAQUS needs one".into());
    }
    Ok(found.join(", "))
}

/// Prefers the one that our scripts would run.
pub fn calculix(installation: &Installation) -> Finding {
    let variable = |name| env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
    let built = match installation {
        Installation::Checkout { root, .. } => Some(root.join("target/ccx/ccx")),
        _ => variable("XDG_CACHE_HOME")
            .or_else(|| Some(env::home_dir()?.join(".cache")))
            .map(|cache| cache.join("phasemat/ccx/ccx")),
    };
    let named = variable("PHASEMAT_CCX");
    let own = match named {
        Some(name) if name.components().count() == 1 => on_path(|it| name == Path::new(it)),
        _ => named.or(built).filter(|it| is_program(it)),
    };
    let advice = match installation.part(Part::Ccx) {
        Ok(runner) => format!("{} builds one that loads materials", runner.display()),
        Err(absence) => absence.to_string(),
    };
    let other = || on_path(|name| name == "ccx" || name.starts_with("ccx_"));
    own.map(shown)
        .or_else(|| Some(format!("{}; {advice}", other()?.display())))
        .ok_or_else(|| format!("not found; {advice}"))
}

fn shown(path: PathBuf) -> String {
    path.display().to_string()
}

/// In the first folder on PATH that has a wanted command, the last by name: the newest release.
fn on_path(is_wanted: impl Fn(&str) -> bool) -> Option<PathBuf> {
    let command = |path: &Path| {
        if cfg!(windows) {
            path.file_stem().map(|it| it.to_string_lossy().to_lowercase())
        } else {
            path.file_name().map(|it| it.to_string_lossy().into())
        }
    };
    env::split_paths(&env::var_os("PATH")?).find_map(|folder| {
        let files = folder.read_dir().ok()?.flatten().map(|entry| entry.path());
        files.filter(|it| command(it).is_some_and(|name| is_wanted(&name)) && is_program(it)).max()
    })
}

fn is_program(path: &Path) -> bool {
    let Ok(entry) = path.metadata() else { return false };
    #[cfg(unix)]
    let runs = std::os::unix::fs::MetadataExt::mode(&entry) & 0o111 != 0;
    #[cfg(not(unix))]
    let runs = path
        .extension()
        .is_some_and(|it| ["exe", "bat", "cmd"].iter().any(|kind| it.eq_ignore_ascii_case(kind)));
    entry.is_file() && runs
}
