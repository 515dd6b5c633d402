//! Cases as text, and the program on them.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use phasemat::cell::Experiment;
use phasemat::cell::geometry::{Realization, RveDesign};
use phasemat::formats::case::RveTable;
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

    /// A case whose cell is this .npy file.
    pub fn with_image(material: &str, steps: &str, file: &[u8]) -> Self {
        Self::new(material, steps, "image = 'scan.npy'").with_file("scan.npy", file)
    }

    pub fn with_file(self, name: &str, content: &[u8]) -> Self {
        fs::write(self.file(name), content).unwrap();
        self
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

/// The columns and the messages of a case in this folder.
#[track_caller]
pub fn run_file(name: &str, flags: &[&str]) -> (History, String) {
    let mut command = program();
    command.args(["cell", &format!("tests/program/cell/{name}.toml")]).args(flags);
    let (rows, messages) = succeed(command.env("RAYON_NUM_THREADS", "1"));
    (History::from_csv(&rows), messages)
}

/// Holds a reference to its own tolerance, and to within 3 points of the estimate of its grid.
#[track_caller]
pub fn checked(name: &str) {
    let messages = run_file(&format!("reference/{name}"), &["--check"]).1;
    let error = 100.0 * number_after(&messages, ".csv: ");
    let has_estimate = !name.contains("layers") && !name.contains("laminate");
    let estimate = if has_estimate { number_after(&messages, "the stress by ") } else { 0.0 };
    println!("{name}: the error is {error:.2}%, and the estimate {estimate}%");
    assert!(error < estimate + 3.0, "{name}: {messages}");
}

#[track_caller]
fn with_design<T>(material: &str, cell: &str, then: impl Fn(&Experiment, RveDesign) -> T) -> T {
    let case = case(&format!("{material}[cell]\n{cell}"));
    let experiment = Experiment::new(&case.material, case.history()).unwrap();
    let table = RveTable::read(&case.source, "".as_ref(), &experiment.composite, None, false);
    then(&experiment, table.unwrap().design)
}

#[track_caller]
pub fn design(material: &str, cell: &str) -> RveDesign {
    with_design(material, cell, |_, design| design)
}

#[track_caller]
pub fn build(material: &str, cell: &str) -> Realization {
    with_design(material, cell, |experiment, design| experiment.realize(&design).unwrap())
}

/// A file as `numpy.save` writes it.
pub fn npy(kind: &str, is_fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': ({shape}), }}");
    [b"\x93NUMPY\x01\x00\x76\x00", format!("{header:117}\n").as_bytes(), data].concat()
}

/// The file of an image that has phase 2 where a voxel's centre `is_inside`, and that fraction.
pub fn image([nx, ny, nz]: [usize; 3], is_inside: impl Fn([f64; 3]) -> bool) -> (Vec<u8>, f64) {
    let centre = |i: usize| [i / (ny * nz), i / nz % ny, i % nz].map(|it| it as f64 + 0.5);
    let data: Vec<_> = (0..nx * ny * nz).map(|i| 1 + u8::from(is_inside(centre(i)))).collect();
    let fraction = data.iter().filter(|&&it| it == 2).count() as f64 / data.len() as f64;
    (npy("|u1", false, &format!("{nx}, {ny}, {nz}"), &data), fraction)
}

/// The number that follows these words.
#[track_caller]
pub fn number_after(text: &str, words: &str) -> f64 {
    let rest = text.split_once(words).unwrap_or_else(|| panic!("{text} lacks {words:?}")).1;
    rest.split(['%', '\n', ' ']).next().unwrap().parse().unwrap()
}
