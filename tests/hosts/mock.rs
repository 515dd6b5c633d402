//! Builds the mock ABAQUS of tests/mock_abaqus around a shim, and runs jobs in it.

use std::io::{Seek, Write};
use std::path::PathBuf;
use std::process::{Command, Output};

use crate::common::{project, succeed};
use crate::tools;

/// A mock solver that is linked to a shim.
pub struct Solver(PathBuf);

/// How a site's own environment file defines `link_sl`.
#[derive(Clone, Copy)]
pub enum LinkForm {
    List,
    Text,
}

impl Solver {
    /// As ABAQUS does, compiles the shim into a shared library with the link command of
    /// abaqus_v6.env. The solver holds the error routines, and runs with floating-point traps.
    pub fn build(solver: &str, shim: &str, precision: &str, form: LinkForm) -> Self {
        let folder = tools::workshop(&format!("{solver}-{precision}"));
        let mock = project("tests/mock_abaqus");
        let compiler = || {
            let mut command = tools::gfortran(&folder);
            // The argument lists are the host's, used or not.
            command.arg("-Wno-unused-dummy-argument");
            command.arg("-I").arg(&mock).arg("-I").arg(mock.join(precision));
            command
        };
        let shim = project("fortran_shim").join(shim);
        succeed(compiler().args(["-fPIC", "-c", "-o", "user.o"]).arg(shim));

        let (link_line, _) = succeed(
            Command::new("python3")
                .arg(mock.join("link_line.py"))
                .arg(project("fortran_shim/abaqus_v6.env"))
                .arg(match form {
                    LinkForm::List => "list",
                    LinkForm::Text => "string",
                })
                .env("PHASEMAT_LIB_DIR", tools::library_folder()),
        );
        let mut words = link_line.lines().map(|word| match word {
            "%U" => "libuser.so",
            "%F" => "user.o",
            word => word,
        });
        succeed(Command::new(words.next().unwrap()).args(words).current_dir(&folder));

        succeed(
            compiler()
                .args([mock.join("utilities.f90"), mock.join(format!("{solver}.f90"))])
                .args(["-ffpe-trap=invalid,zero,overflow", "-ffpe-summary=none"])
                .args(["-L.", "-luser", "-Wl,-rpath,$ORIGIN", "-o", "solver"]),
        );
        Self(folder.join("solver"))
    }

    fn run(&self, job: &[u8]) -> Output {
        let mut input = tempfile::tempfile().unwrap();
        input.write_all(job).unwrap();
        input.rewind().unwrap();
        tools::command(&self.0).stdin(input).output().unwrap()
    }

    /// Runs a job that must end well and say nothing, and returns the numbers that it prints.
    #[track_caller]
    pub fn finish(&self, job: impl AsRef<[u8]>) -> Vec<Vec<f64>> {
        let (rows, log) = self.finish_with_log(job);
        assert_eq!(log, "");
        rows
    }

    /// Runs a job that must end well, and returns the numbers that it prints and its messages.
    #[track_caller]
    pub fn finish_with_log(&self, job: impl AsRef<[u8]>) -> (Vec<Vec<f64>>, String) {
        let Output { status, stdout, stderr } = self.run(job.as_ref());
        let log = String::from_utf8_lossy(&stderr);
        assert!(status.success(), "the job ended with {status}: {log}");
        (tools::rows(&String::from_utf8_lossy(&stdout)), log.into())
    }

    /// Runs a job that must be stopped through the routines `message` and `exit`, and returns the
    /// pieces of its error.
    #[track_caller]
    pub fn stop(&self, job: impl AsRef<[u8]>, [message, exit]: [&str; 2]) -> Vec<String> {
        let Output { status, stderr, .. } = self.run(job.as_ref());
        let log = String::from_utf8_lossy(&stderr);
        let mut calls: Vec<&str> = log.lines().collect();
        assert_eq!((status.code(), calls.pop()), (Some(1), Some(exit)), "{log}");
        let piece = |(index, call): (usize, &&str)| {
            let lop = if index + 1 < calls.len() { -2 } else { -3 };
            let text = call.strip_prefix(&format!("{message} {lop} "));
            text.unwrap_or_else(|| panic!("not a call with LOP = {lop}: {call}")).to_owned()
        };
        calls.iter().enumerate().map(piece).collect()
    }
}
