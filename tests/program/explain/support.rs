//! Runs `explain` on decks that a test writes.

use std::fs;

use phasemat::cli::explain::explain;
use phasemat::material::Material;
use phasemat::models::REGISTRY;
use tempfile::TempDir;

use crate::common::{self, fail, program, succeed};

/// A folder with these files. The first is the deck.
pub fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

pub fn explain_in(folder: &TempDir) -> std::process::Command {
    let mut command = program();
    command.current_dir(folder.path()).args(["explain", "job.inp"]);
    command
}

#[track_caller]
pub fn refusal(deck: &str) -> String {
    fail(&mut explain_in(&folder(&[("job.inp", deck.as_bytes())])))
}

#[track_caller]
pub fn remarks(deck: &str) -> String {
    succeed(&mut explain_in(&folder(&[("job.inp", deck.as_bytes())]))).1
}

pub fn example(model: &str) -> Material {
    common::material(REGISTRY.iter().find(|it| it.name == model).unwrap().example)
}

/// A deck of tests/program/explain/decks.
pub fn deck(name: &str) -> String {
    fs::read_to_string(common::project(&format!("tests/program/explain/decks/{name}.inp"))).unwrap()
}

/// A text with the first of something replaced, which must be there.
#[track_caller]
pub fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.into(), |text: String, (from, to)| {
        assert!(text.contains(from), "no {from:?} in {text}");
        text.replacen(from, to, 1)
    })
}

/// A deck's errors and warnings, without the file's name.
#[track_caller]
pub fn complaints(deck: &str) -> Vec<String> {
    let folder = folder(&[("job.inp", deck.as_bytes())]);
    let lines = explain(&folder.path().join("job.inp"), None).unwrap().1.lines;
    let lines = lines.iter().filter(|line| !line.contains(": note: "));
    lines.map(|line| line.split_once("job.inp:").unwrap().1.into()).collect()
}

#[track_caller]
pub fn assert_sound(deck: &str) {
    assert_eq!(complaints(deck), [""; 0], "{deck}");
}

/// The deck must draw just one complaint, which holds this text.
#[track_caller]
pub fn assert_draws(deck: &str, expected: &str) {
    let found = complaints(deck);
    assert!(
        matches!(&found[..], [one] if one.contains(expected)),
        "{found:#?} for {expected}\n{deck}"
    );
}
