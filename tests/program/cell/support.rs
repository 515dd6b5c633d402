//! Cases as text, and the program on them.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use phasemat::cell::Experiment;
use phasemat::cell::geometry::Built;
use phasemat::formats::case::CellTable;
use tempfile::TempDir;

use crate::common::{History, case, fail, program, succeed};

pub const PULL: &str = "[[step]]\nincrements = 4\ne11 = 0.01\n";

/// A law under which nothing flows.
pub const ELASTIC: &str = "{ law = 'perfect', yield = 1e9 }";

pub fn perfect(stress: f64) -> String {
    format!("{{ law = 'perfect', yield = {stress:?} }}")
}

/// NPHASE with phases of a fraction, Young's modulus, Poisson's ratio and a hardening law.
pub fn nphase(scheme: &str, phases: &[(f64, f64, f64, &str)]) -> String {
    let tables = phases.iter().map(|(fraction, young, poisson, law)| {
        format!("[[material.phase]]\nfraction = {fraction}\nyoung = {young}\npoisson = {poisson}\nhardening = {law}\n")
    });
    format!("[material]\nmodel = 'nphase'\nscheme = '{scheme}'\n{}", tables.collect::<String>())
}

/// MRP with ceramic particles of a fraction and a shape, in aluminium.
pub fn ceramic(fraction: f64, shape: &str) -> String {
    format!(
        "[material]\nmodel = 'mrp'\nlinearization = 'variational'\n\
         [material.matrix]\nyoung = 75000\npoisson = 0.3\n\
         hardening = {{ law = 'ludwik', yield = 75, k = 416, n = 0.3895 }}\n\
         [[material.particles]]\nfraction = {fraction}\nyoung = 400000\npoisson = 0.2\n\
         packing = 0.3\nshape = {shape}\n"
    )
}

/// A case file in a folder of its own.
pub struct Trial(TempDir);

impl Trial {
    /// A case of a material and steps, with these keys in `[cell]`.
    pub fn new(material: &str, steps: &str, cell: &str) -> Self {
        let trial = Self(TempDir::new().unwrap());
        fs::write(trial.file("case.toml"), format!("{material}{steps}[cell]\n{cell}\n")).unwrap();
        trial
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `phasemat cell` on one thread, since the tests run side by side.
    pub fn command(&self) -> Command {
        let mut command = program();
        command.arg("cell").arg(self.file("case.toml")).env("RAYON_NUM_THREADS", "1");
        command
    }

    /// The columns and the messages.
    #[track_caller]
    pub fn run(&self, flags: &[&str]) -> (History, String) {
        let (rows, messages) = succeed(self.command().args(flags));
        (History::from_csv(&rows), messages)
    }

    #[track_caller]
    pub fn assert_refused(&self, flags: &[&str], cause: &str) {
        let message = fail(self.command().args(flags));
        assert!(message.contains(cause), "{message} lacks {cause:?}");
    }
}

#[track_caller]
pub fn solve(material: &str, steps: &str, cell: &str) -> History {
    Trial::new(material, steps, cell).run(&[]).0
}

#[track_caller]
pub fn build(material: &str, cell: &str) -> Built {
    let case = case(&format!("{material}[cell]\n{cell}"));
    let experiment = Experiment::new(&case.material, case.history()).unwrap();
    let table = CellTable::read(&case.source, "".as_ref(), &experiment.composite, None).unwrap();
    experiment.build(&table.design).unwrap()
}

/// The number that follows these words.
#[track_caller]
pub fn number_after(text: &str, words: &str) -> f64 {
    let rest = text.split_once(words).unwrap_or_else(|| panic!("{text} lacks {words:?}")).1;
    rest.split(['%', '\n', ' ']).next().unwrap().parse().unwrap()
}
