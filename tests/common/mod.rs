//! What the test programs share.

// Each program uses a part of it.
#![allow(dead_code)]

pub mod hosts;
pub mod random;
pub mod umat;

use std::ops::Index;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use phasemat::cli::case::Case;
use phasemat::cli::run;
use phasemat::cli::source::Source;
use phasemat::material::Material;

/// Von Mises plasticity with linear hardening.
pub const STEEL: &str = r#"
    [material]
    model = "nphase"
    scheme = "matrix"
    [[material.phase]]
    fraction = 1.0
    young = 200000.0
    poisson = 0.3
    hardening = { law = "linear", yield = 200.0, slope = 1000.0 }
"#;

/// A path within the repository.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files in a folder of the repository that have this extension, in order.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries =
        project(folder).read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.filter(|it| it.extension().is_some_and(|it| it == extension)).collect();
    files.sort();
    files
}

/// The shared library that was built with this test.
pub fn library() -> PathBuf {
    std::env::current_exe().unwrap().with_file_name(libloading::library_filename("phasemat"))
}

/// The program, to be run from the root of the repository.
pub fn program() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_phasemat"));
    command.current_dir(project(""));
    command
}

fn text(output: &Output) -> (String, String) {
    (String::from_utf8_lossy(&output.stdout).into(), String::from_utf8_lossy(&output.stderr).into())
}

/// Runs a command that must succeed, and returns its standard output and error.
#[track_caller]
pub fn succeed(command: &mut Command) -> (String, String) {
    let output =
        command.output().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let (stdout, stderr) = text(&output);
    assert!(output.status.success(), "{command:?} failed:\n{stdout}\n{stderr}");
    (stdout, stderr)
}

/// Runs a command that must fail in an orderly way, and returns its standard error.
#[track_caller]
pub fn fail(command: &mut Command) -> String {
    let output =
        command.output().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let (stdout, stderr) = text(&output);
    assert!(
        matches!(output.status.code(), Some(1 | 2)),
        "{command:?} gave {}:\n{stdout}\n{stderr}",
        output.status
    );
    stderr
}

/// The case in a file of the repository.
pub fn read_case(path: &str) -> Case {
    Case::read(&project(path)).unwrap()
}

/// The case in some TOML text, or the message with which it is refused.
pub fn try_case(toml: &str) -> Result<Case, String> {
    Source::parse("case.toml", toml)
        .and_then(Case::from_source)
        .map_err(|error| format!("{error:#}"))
}

/// The case in some TOML text.
#[track_caller]
pub fn case(toml: &str) -> Case {
    try_case(toml).unwrap()
}

/// The material in some TOML text.
#[track_caller]
pub fn material(toml: &str) -> Material {
    case(toml).material
}

/// The columns of `phasemat run`, by name: `history["s11"][10]`.
pub struct History {
    pub names: Vec<String>,
    pub columns: Vec<Vec<f64>>,
}

impl History {
    /// Replays a case.
    #[track_caller]
    pub fn of(case: &Case) -> Self {
        let names = run::case_columns(case);
        let mut columns = vec![Vec::new(); names.len()];
        let outcome = run::replay(case, |row, _| {
            columns.iter_mut().zip(row).for_each(|(column, value)| column.push(*value));
            Ok(())
        });
        outcome.unwrap();
        Self { names, columns }
    }

    /// Reads what `phasemat run` printed.
    pub fn from_csv(csv: &str) -> Self {
        let mut lines = csv.lines().map(|line| line.split(','));
        let names: Vec<String> = lines.next().unwrap().map(String::from).collect();
        let rows: Vec<Vec<f64>> =
            lines.map(|line| line.map(|it| it.parse().unwrap()).collect()).collect();
        Self {
            columns: (0..names.len()).map(|i| rows.iter().map(|row| row[i]).collect()).collect(),
            names,
        }
    }

    /// The value at the end.
    pub fn last(&self, name: &str) -> f64 {
        *self[name].last().unwrap()
    }

    /// The largest magnitude.
    pub fn peak(&self, name: &str) -> f64 {
        largest(&self[name])
    }
}

impl Index<&str> for History {
    type Output = [f64];

    #[track_caller]
    fn index(&self, name: &str) -> &[f64] {
        let index = self.names.iter().position(|it| it == name);
        &self.columns[index.unwrap_or_else(|| panic!("no column {name} in {:?}", self.names))]
    }
}

/// The largest magnitude. NaN is not ignored.
pub fn largest(values: &[f64]) -> f64 {
    values.iter().map(|it| it.abs()).max_by(f64::total_cmp).unwrap_or(0.0)
}

/// The largest difference between two lists of one length. NaN is not ignored.
pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    largest(&a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<_>>())
}

/// The largest difference must be within `tolerance` of the largest expected magnitude.
#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let (error, scale) = (distance(found, expected), largest(expected));
    assert!(error <= tolerance * scale, "off by {:e}:\n{found:?}\n{expected:?}", error / scale);
}
