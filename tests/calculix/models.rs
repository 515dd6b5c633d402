//! Each model's example, and what `phasemat run` expects of a job with it.

use phasemat::models::REGISTRY;

use crate::common::{History, distance, largest};
use crate::job::{Job, replay};

const STRESSES: [&str; 6] = ["s11", "s22", "s33", "s12", "s13", "s23"];
pub const INCREMENTS: u32 = 10;
/// CalculiX prints seven digits.
pub const TOLERANCE: f64 = 2e-6;

/// Runs a check on the material of each model's own example.
pub fn for_every_model(check: impl Fn(&str)) {
    for model in REGISTRY {
        println!("{}", model.name);
        check(model.example.split_once("\n[[step]]").unwrap().0);
    }
}

/// The same, without NLGEOM and with it.
pub fn for_every_model_and_measure(check: impl Fn(&str, bool)) {
    for_every_model(|material| {
        for nlgeom in [false, true] {
            println!("NLGEOM {nlgeom}");
            check(material, nlgeom);
        }
    });
}

/// Replays steps of unit duration, which have `INCREMENTS` increments unless they say otherwise.
pub fn case(material: &str, ends: &[String]) -> History {
    let step = |end: &String| match end.contains("increments") {
        true => format!("\n[[step]]\n{end}\n"),
        false => format!("\n[[step]]\nincrements = {INCREMENTS}\n{end}\n"),
    };
    replay(&format!("{material}{}", ends.iter().map(step).collect::<String>()))
}

fn measure(nlgeom: bool) -> &'static str {
    if nlgeom { "nominal" } else { "e" }
}

/// The end of a case's step that matches `job::pull`.
pub fn pulled(nlgeom: bool, strain: f64) -> String {
    format!("{}11 = {strain:?}", measure(nlgeom))
}

/// The end of a case's step that matches `job::squeeze`.
pub fn squeezed(nlgeom: bool, strain: f64) -> String {
    let held = "e33 = 0.0\ne12 = 0.0\ne13 = 0.0\ne23 = 0.0";
    format!("{}\n{}22 = {:?}\n{held}", pulled(nlgeom, strain), measure(nlgeom), -0.9 * strain)
}

fn peak_stress(history: &History) -> f64 {
    largest(&STRESSES.map(|name| history.peak(name)))
}

#[track_caller]
pub fn assert_same_history(job: &Job, expected: &History) {
    for (entry, name) in STRESSES.into_iter().enumerate() {
        let error = distance(&job.history("stresses", entry), &expected[name][1..]);
        assert!(error < TOLERANCE * peak_stress(expected), "{name} is off by {error:e}");
    }
    assert_same_end(job, expected);
}

/// Compares the last stress of every point, and the last state of the first.
#[track_caller]
pub fn assert_same_end(job: &Job, expected: &History) {
    let stress = STRESSES.map(|name| expected.last(name));
    for found in job.final_stresses().chunks(6) {
        let error = distance(found, &stress);
        assert!(error < TOLERANCE * peak_stress(expected), "{found:?} is not {stress:?}");
    }
    assert_same_state(job, expected);
}

#[track_caller]
pub fn assert_same_state(job: &Job, expected: &History) {
    let first = expected.names.iter().position(|name| name == "s23").unwrap() + 1;
    let state: Vec<f64> = expected.names[first..].iter().map(|name| expected.last(name)).collect();
    let found = job.final_state();
    let of_first_point = &found[..found.len() / (job.final_stresses().len() / 6)];
    for ((name, expected), found) in expected.names[first..].iter().zip(&state).zip(of_first_point)
    {
        let allowed = 10.0 * TOLERANCE * expected.abs() + 1e-8 * largest(&state);
        assert!((found - expected).abs() <= allowed, "{name} is {found}, not {expected}");
    }
}

/// Holds two jobs to the same last stresses and state at every point.
#[track_caller]
pub fn assert_alike(job: &Job, twin: &Job, tolerance: f64) {
    for results in [Job::final_stresses, Job::final_state] {
        let error = distance(&results(job), &results(twin)) / largest(&results(twin));
        assert!(error < tolerance, "off by {error:e}");
    }
}
