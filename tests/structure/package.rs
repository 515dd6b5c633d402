//! What the package says of itself: its licences, its version and its dependencies.

use std::collections::BTreeSet;
use std::fs::read_to_string;
use std::process::Command;

const PATCHES: &str = "scripts/calculix/changes";

#[track_caller]
fn assert_says(file: &str, words: &str) {
    assert!(read_to_string(file).unwrap().contains(words), "{file} lacks `{words}`");
}

/// CalculiX's source files grant version 2 of the GPL, and no later one.
#[test]
fn the_patches_have_the_licence_of_calculix_and_every_statement_names_it() {
    let gpl = format!("{PATCHES}/COPYING");
    for words in ["GNU GENERAL PUBLIC LICENSE", "Version 2, June 1991", "END OF TERMS"] {
        assert_says(&gpl, words);
    }
    for manifest in ["Cargo.toml", "pyproject.toml"] {
        assert_says(manifest, "\nlicense = \"MIT AND GPL-2.0-only\"");
    }
    assert_says("pyproject.toml", &gpl);
    assert_says("LICENSE", PATCHES);
}

#[test]
fn the_citation_and_the_installation_page_have_this_version() {
    let version = env!("CARGO_PKG_VERSION");
    assert_says("CITATION.cff", &format!("\nversion: {version}"));
    for system in ["linux", "windows"] {
        assert_says("docs/install.md", &format!("phasemat-{version}-{system}-x86_64"));
    }
}

/// Each package that is compiled with these kinds of dependencies, and its features.
fn packages(kinds: &str) -> BTreeSet<String> {
    let mut tree = Command::new(env!("CARGO"));
    tree.args([
        "tree",
        "--locked",
        "--no-dedupe",
        "--prefix=none",
        "--format={p} {f}",
        "-e",
        kinds,
    ]);
    let output = tree.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

/// Otherwise `cargo test --release` and `cargo build --release` each compile the library.
#[test]
fn the_tests_add_no_feature_to_a_dependency_of_the_library() {
    let (ordinary, tested) = (packages("normal"), packages("normal,dev"));
    assert!(ordinary.iter().any(|package| package.starts_with("nalgebra ")));
    let changed: Vec<_> = ordinary.difference(&tested).collect();
    assert!(changed.is_empty(), "give these the features that the tests do: {changed:#?}");
}
