//! scripts/build-ccx and scripts/run-ccx, where things go wrong.

use std::fs;
use std::process::Command;

use approx::assert_relative_eq;

use crate::common::{fail, project, succeed};
use crate::job::{Job, STEEL, card, cube, phasemat, pull, script, steel_stress, step};

/// The lines that build-ccx would give to apt on a machine with these files in /etc/apt.
fn sources(files: &[(&str, &str)]) -> Vec<String> {
    let etc = tempfile::tempdir().unwrap();
    fs::create_dir(etc.path().join("sources.list.d")).unwrap();
    for (name, text) in files {
        fs::write(etc.path().join(name), text).unwrap();
    }
    let mut command = Command::new(project("scripts/build-ccx"));
    succeed(command.arg("--sources").env("APT_ETC", etc.path())).0.lines().map(Into::into).collect()
}

#[test]
#[ignore = "needs bash; run by make test"]
fn one_line_sources_become_source_lists() {
    let main =
        "# deb file:/off stable main\n  deb\tfile:/a stable main\ndeb-src file:/a stable main";
    let found = sources(&[
        ("sources.list", main),
        ("sources.list.d/b.list", "deb [signed-by=/key.gpg] file:/b stable main"),
        ("sources.list.d/c.list", "deb file:/c stable main\n"),
        ("sources.list.d/old.list.save", "deb file:/old stable main\n"),
    ]);
    let expected = [
        "deb-src file:/a stable main",
        "deb-src [signed-by=/key.gpg] file:/b stable main",
        "deb-src file:/c stable main",
    ];
    assert_eq!(found, expected);
}

#[test]
#[ignore = "needs bash; run by make test"]
fn deb822_sources_become_separate_source_stanzas() {
    let found = sources(&[
        ("sources.list.d/a.sources", "Types: deb\nURIs: file:/a"),
        ("sources.list.d/b.sources", "types:deb deb-src\nURIs: file:/b\n"),
    ]);
    assert_eq!(
        found,
        ["Types: deb-src", "URIs: file:/a", "", "Types: deb-src", "URIs: file:/b", ""]
    );
}

fn tension(card: &str) -> String {
    cube(card) + &step(false, 1, &pull(0.1))
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn what_is_missing_is_named() {
    assert!(fail(script("run-ccx").arg("absent.inp")).contains("no deck absent.inp"));
    let job = Job::new(&tension(&card(STEEL, false)));
    for variable in ["PHASEMAT_LIBRARY", "PHASEMAT_PROGRAM", "PHASEMAT_CCX"] {
        let cause = fail(job.command().env(variable, "absent"));
        assert!(cause.contains(&format!("absent ({variable})")), "{cause}");
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn an_error_in_the_deck_is_quoted() {
    let cause = Job::failure(&tension(&card(STEEL, false)).replace("X1, 1, 1", "NOWHERE, 1, 1"));
    assert!(cause.contains("*ERROR reading *BOUNDARY") && cause.contains("NOWHERE"), "{cause}");
}

/// Under the second name CalculiX would finish, with its own elastic material.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_card_that_does_not_load_the_library_is_explained() {
    let for_abaqus = phasemat("card", STEEL, &[]);
    for card in [&for_abaqus, &for_abaqus.replace("NAME=", "NAME=ABAQUS")] {
        let cause = fail(&mut Job::new(&tension(card)).command());
        assert!(cause.contains("phasemat card --host calculix"), "{cause}");
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn an_error_that_explain_finds_stops_the_job_unless_it_is_forced() {
    // No section uses the second material, so CalculiX does not mind its wrong constant.
    let spare = card(STEEL, false).replace("@NPHASE", "@NPHASE-SPARE").replace(", 0.3", ", 0.7");
    let job = Job::new(&tension(&card(STEEL, false)).replace("*STEP", &(spare + "*STEP")));
    let refusal = fail(&mut job.command());
    assert!(refusal.contains("phase.1.poisson") && refusal.contains("--force"), "{refusal}");
    assert!(!job.file("log").exists() && !job.file("dat").exists());
    let (_, messages) = succeed(job.command().arg("--force"));
    assert!(messages.contains("phase.1.poisson"), "{messages}");
    assert_relative_eq!(job.final_stress(), steel_stress(0.1), epsilon = 1e-3);
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn the_program_is_found_beside_the_library_without_cargo() {
    let job = Job::new(&tension(&card(STEEL, false)));
    succeed(job.command().env_remove("PHASEMAT_PROGRAM").env("PATH", "/usr/bin:/bin"));
    assert_relative_eq!(job.final_stress(), steel_stress(0.1), epsilon = 1e-3);
}
