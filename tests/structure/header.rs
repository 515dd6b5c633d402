//! The C header follows from the C entries. `build.rs` generates it under the feature `header`, so
//! `make test-checked` runs this test. `make header` renews the committed one.

#[test]
fn the_committed_header_is_the_generated_one() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/phasemat.h"));
    let committed = include_str!("../../include/phasemat.h");
    assert!(
        committed.lines().eq(generated.lines()),
        "include/phasemat.h is stale: run make header"
    );
}
