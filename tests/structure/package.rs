//! What the package says of itself: its licences and its version.

use std::fs::read_to_string;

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
