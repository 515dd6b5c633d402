//! The decks in twins/, which CalculiX gets wrong unless it is mended. Each has a twin with
//! CalculiX's own `*PLASTIC`, or without the break.

use std::fs;

use crate::common::{distance, project};
use crate::job::Job;

pub fn deck(name: &str) -> String {
    fs::read_to_string(project(&format!("tests/calculix/twins/{name}.inp"))).unwrap()
}

/// The job of this name, ready to run.
pub fn job(name: &str, spell: fn(&str) -> String) -> Job {
    match name {
        "restart" => Job::run(&spell(&deck("restart.first"))).sequel(&spell(&deck(name))),
        _ => Job::new(&spell(&deck(name))),
    }
}

/// The name, the twin's S11, the stress by which errors are measured, and the error allowed.
const FAULTS: [(&str, f64, f64, f64); 8] = [
    ("restart", 837.0, 837.0, 1e-3),
    ("explicit", 209.0, 209.0, 2e-2),
    ("explicit.nlgeom", 209.0, 209.0, 2e-2),
    ("model-change", 0.0, 80.0, 1e-2),
    ("model-change-with-strain", 80.0, 80.0, 1e-2),
    ("initial-plastic-strain", -40.0, 40.0, 1e-2),
    ("initial-state", 308.5, 308.5, 1e-3),
    ("modulus-with-temperature", 50.0, 50.0, 1e-5),
];

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn each_deck_gives_the_stresses_of_its_twin_in_either_letter_case() {
    for (name, stress, scale, tolerance) in FAULTS {
        let twin = Job::run(&deck(&format!("{name}.twin")));
        assert!((twin.final_stress() - stress).abs() < tolerance * scale, "the twin of {name}");
        for spell in [str::to_owned, str::to_lowercase] {
            let found = job(name, spell).finish().final_stresses();
            let error = distance(&found, &twin.final_stresses()) / scale;
            assert!(error < tolerance, "{name} is off by {error:e}");
        }
    }
}
