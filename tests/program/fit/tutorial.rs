//! The tutorial's commands are run as they stand on its page, and print what it shows.

// The page's commands are for bash.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use super::support::{misfits, says, value};
use crate::common::{self, project, succeed};

/// The page's blocks of one language.
fn blocks(language: &str) -> Vec<String> {
    let page = fs::read_to_string(project("docs/tutorial.md")).unwrap();
    let fenced = page.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.strip_prefix(&format!("{language}\n")))
        .map(String::from)
        .collect()
}

/// Runs commands in a folder that stands in for the repository. Returns it, and all that they print.
fn run(commands: &[String]) -> (tempfile::TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    for name in ["examples", "scripts"] {
        symlink(project(name), folder.path().join(name)).unwrap();
    }
    let programs = std::path::Path::new(env!("CARGO_BIN_EXE_phasemat")).parent().unwrap();
    let mut shell = Command::new("bash");
    shell.args(["-euc", &format!("exec 2>&1\n{}", commands.concat())]).current_dir(&folder);
    shell.env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()));
    shell.env("PHASEMAT_LIBRARY", common::library());
    if std::env::var_os("PHASEMAT_CCX").is_none() {
        shell.env("PHASEMAT_CCX", project("target/ccx/ccx"));
    }
    let (printed, _) = succeed(&mut shell);
    (folder, printed)
}

#[test]
fn the_steps_before_the_job_print_what_the_page_shows() {
    let commands: Vec<_> =
        blocks("sh").into_iter().take_while(|it| !it.contains("run-ccx")).collect();
    let (folder, printed) = run(&commands);
    let shown = blocks("text").concat();
    assert!(shown.lines().count() > 10);
    shown.lines().for_each(|line| says(&printed, line));
    // The values from which the example's test was computed.
    let fitted = fs::read_to_string(folder.path().join("target/tutorial/fitted.toml")).unwrap();
    // e0 has a standard error of 0.9%.
    for (key, truth, share) in [("yield", 260.0, 0.005), ("e0", 0.003, 0.02), ("n", 0.12, 0.005)] {
        assert!((value(&fitted, &format!("phase.1.hardening.{key}")) / truth - 1.0).abs() < share);
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn the_job_follows_the_fitted_material() {
    let (folder, printed) = run(&blocks("sh"));
    let job = *misfits(&printed).last().unwrap();
    assert!(printed.contains("job.csv: stress") && job < 0.05, "{printed}");
    says(&fs::read_to_string(folder.path().join("target/tutorial/job.svg")).unwrap(), "job.csv");
}
