//! `phasemat check`, on sound installations and on broken ones.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use phasemat::models::REGISTRY;

use super::{Desk, PROGRAM, ROOT};

const LIBRARY: &str = "prefix/lib/libphasemat.so";

fn sound() -> Desk {
    let desk = Desk::installed("prefix");
    fs::copy(Path::new(PROGRAM).with_file_name("deps/libphasemat.so"), desk.path(LIBRARY)).unwrap();
    desk
}

/// Whether it passes, and all that it prints, when it can find only the folder `tools`.
fn check(desk: &Desk, arguments: &[&str]) -> (bool, String) {
    let mut command = Command::new(&desk.program);
    command.arg("check").args(arguments).current_dir(&desk.folder).env_clear();
    command.env("PATH", desk.path("tools")).env("HOME", desk.path("home"));
    let output = command.output().unwrap();
    assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[track_caller]
fn finding<'r>(report: &'r str, subject: &str) -> &'r str {
    let line = report.lines().find_map(|line| line.strip_prefix(subject)?.strip_prefix(' '));
    line.unwrap_or_else(|| panic!("nothing about {subject} in {report}")).trim()
}

fn add_program(desk: &Desk, name: &str) {
    fs::create_dir_all(desk.path(name).parent().unwrap()).unwrap();
    desk.write(name, "");
    fs::set_permissions(desk.path(name), PermissionsExt::from_mode(0o755)).unwrap();
}

#[test]
fn every_model_is_checked_and_without_abaqus_nothing_is_written() {
    let desk = sound();
    fs::create_dir_all(desk.path("tools/abaqus")).unwrap();
    desk.write("tools/ifort", "not a program");
    let (passed, report) = check(&desk, &[]);
    assert!(passed, "{report}");
    for model in REGISTRY {
        assert!(finding(&report, model.name).starts_with("ok"), "{report}");
    }
    for tool in ["ABAQUS", "Fortran", "CalculiX"] {
        assert!(finding(&report, tool).starts_with("not found"), "{report}");
    }
    assert!(!desk.path("phasemat-check").exists());
}

#[test]
fn the_tools_are_found_and_abaqus_gets_its_job() {
    let desk = sound();
    let built = "home/.cache/phasemat/ccx/ccx";
    for name in ["tools/abq2019", "tools/abq2024", "tools/ifx", "tools/ccx", built] {
        add_program(&desk, name);
    }
    let (passed, report) = check(&desk, &[]);
    assert!(
        passed && report.contains("abaqus job=phasemat-check user=phasemat_umat.f"),
        "{report}"
    );
    for (tool, name) in [("ABAQUS", "tools/abq2024"), ("Fortran", "tools/ifx"), ("CalculiX", built)]
    {
        assert_eq!(Path::new(finding(&report, tool)), desk.path(name));
    }
    assert_eq!(fs::read_dir(desk.path("phasemat-check")).unwrap().count(), 3);
    let deck = "phasemat-check/phasemat-check.inp";
    let explained = desk.run(&format!("explain {deck}"));
    let messages = String::from_utf8_lossy(&explained.stderr);
    assert!(explained.status.success() && !messages.contains("warning"), "{messages}");

    desk.write(deck, "my edits");
    assert!(!check(&desk, &[]).0 && desk.read(deck) == b"my edits");
    assert!(check(&desk, &["--force"]).0 && desk.read(&format!("{deck}.old")) == b"my edits");
}

#[test]
fn a_library_that_is_damaged_foreign_or_wrong_fails() {
    let desk = Desk::installed("prefix");
    let (passed, report) = check(&desk, &["job"]);
    assert!(!passed && report.contains("the library cannot be used"), "{report}");
    for (version, work, fault) in [
        ("0.0.1", "", "it has version 0.0.1"),
        (env!("CARGO_PKG_VERSION"), "*stress += 1;", "FAILED: largest error"),
        (env!("CARGO_PKG_VERSION"), "*stress = 0.0 / 0.0;", "FAILED: the stress is not a number"),
    ] {
        desk.write(
            "fake.c",
            format!(
                "const char *phasemat_version(void) {{ return \"{version}\"; }}
                void umat_(double *stress) {{ {work} }}"
            ),
        );
        let mut cc = Command::new("cc");
        cc.args(["-shared", "-fPIC", "fake.c", "-o", LIBRARY]).current_dir(&desk.folder);
        assert!(cc.status().unwrap().success());
        let (passed, report) = check(&desk, &["job"]);
        assert!(!passed && report.contains(fault) && !report.contains("ok: largest"), "{report}");
    }
    assert!(!desk.path("job").exists());
}

#[test]
fn a_missing_shim_fails() {
    let desk = sound();
    fs::remove_file(desk.path("prefix/share/phasemat/fortran_shim")).unwrap();
    let (passed, report) = check(&desk, &[]);
    assert!(
        !passed && finding(&report, "shims").contains("phasemat_umat.f is missing"),
        "{report}"
    );
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn calculix_gets_from_the_job_what_the_user_is_told_to_expect() {
    let desk = sound();
    let (_, report) = check(&desk, &["."]);
    let deck = String::from_utf8(desk.read("phasemat-check.inp")).unwrap();
    // CalculiX needs its prefix, and takes no names for the state variables.
    let deck = deck.replace("=NPHASE", "=@ABAQUS_PHASEMAT_UMAT@NPHASE");
    let lines = deck.lines().filter(|line| !line.contains("PEEQ") && !line.contains("RATIO"));
    desk.write("cube.inp", lines.map(|line| format!("{line}\n")).collect::<String>());
    desk.succeeds("job . --host calculix");
    let ccx = std::env::var_os("PHASEMAT_CCX");
    let mut ccx =
        Command::new(ccx.unwrap_or_else(|| Path::new(ROOT).join("target/ccx/ccx").into()));
    ccx.arg("cube").env("LD_LIBRARY_PATH", ".").current_dir(&desk.folder).output().unwrap();

    let results = String::from_utf8(desk.read("cube.dat")).unwrap();
    let after = |text: &str, mark: &str, word: usize| -> f64 {
        let rest = text.rsplit_once(mark).unwrap_or_else(|| panic!("no {mark} in {text}")).1;
        rest.split_whitespace().nth(word).unwrap().parse().unwrap()
    };
    for (table, name) in [("stresses", "S11 ="), ("internal state variables", "SDV1 (PEEQ) =")] {
        // Behind the time come the element and the point.
        let table = results.rsplit_once(table).unwrap().1;
        let found = after(&table[..table.len().min(200)], "time", 3);
        assert!((found / after(&report, name, 0) - 1.0).abs() < 1e-3, "{found} in {report}");
    }
}
