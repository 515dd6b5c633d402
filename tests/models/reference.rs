//! Every case in `tests/reference` against its CSV file, which an independent implementation made.

use phasemat::models::REGISTRY;

#[test]
fn every_reference_case_is_within_its_tolerance() {
    let mut misses = Vec::new();
    for model in REGISTRY {
        let cases = crate::common::files("tests/reference", "toml");
        let own = |case: &&std::path::PathBuf| {
            case.file_name().unwrap().to_string_lossy().starts_with(model.name)
        };
        assert!(cases.iter().any(|case| own(&case)), "{} has no reference case", model.name);
        for case in cases.iter().filter(own) {
            let output =
                crate::common::program().args(["run", "--check"]).arg(case).output().unwrap();
            let report = String::from_utf8_lossy(&output.stderr).into_owned();
            print!("{report}");
            if !output.status.success() {
                misses.push(report);
            }
        }
    }
    assert!(misses.is_empty(), "{}", misses.concat());
}
