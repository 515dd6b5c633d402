//! Viscous jobs whose increments begin far too long. The expected values are those of
//! `tests/conformance/faults.rs`, or of `phasemat run` in thousands of increments.

use approx::assert_relative_eq;

use crate::common::{project, succeed};
use crate::job::{EDGE, Job, card, cube, pull, replay};

const PRINT: &str = "*EL PRINT, ELSET=SOLID\nS, SDV\n*END STEP\n";

fn fault(name: &str) -> String {
    std::fs::read_to_string(project(&format!("tests/faults/{name}.toml"))).unwrap()
}

/// Runs a deck as a user does, and returns it with the library's messages.
fn run(deck: &str) -> (Job, String) {
    let job = Job::new(deck);
    let (output, errors) = succeed(job.command().env_remove("PHASEMAT_INCREMENTS"));
    (job, output + &errors)
}

/// The cube is loaded at once by 100 MPa, and then creeps for 100,000 s from 500 °C on.
fn creep(name: &str, procedure: &str, heating: &str) -> String {
    let force = 25.0 * EDGE * EDGE;
    cube(&card(&fault(name), false))
        + &format!(
            "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 500.\n\
             *STEP\n*STATIC\n1e-6, 1e-6\n*BOUNDARY\nX0, 1, 1\nY0, 2, 2\nZ0, 3, 3\n\
             *CLOAD\nX1, 1, {force:?}\n*END STEP\n\
             *STEP, INC=1000\n{procedure}\n25000., 100000.\n{heating}{PRINT}"
        )
}

const HEATING: &str = "*TEMPERATURE\nALL, 600.\n";

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn creep_under_load_is_right_with_automatic_increments() {
    for (name, heating, expected) in [
        ("creep-heated-under-load", HEATING, 0.019985),
        ("creep-hardening-under-load", "", 0.027473),
    ] {
        let (job, messages) = run(&creep(name, "*STATIC", heating));
        let found = job.final_state()[0];
        println!("{name}: {found} in {} attempts", job.attempts().len());
        assert_relative_eq!(found, expected, max_relative = 0.03);
        assert!(!messages.contains("warning"), "{messages}");
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_job_with_fixed_increments_finishes_with_one_warning() {
    let (job, messages) = run(&creep("creep-heated-under-load", "*STATIC, DIRECT", HEATING));
    assert_eq!(job.attempts().len(), 5);
    assert_eq!(messages.matches("% off").count(), 1, "{messages}");
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_propellant_near_its_peak_is_right_with_automatic_increments() {
    let material = card(&fault("propellant-steady-rate"), false);
    let step = format!("*STEP, INC=1000\n*STATIC\n16.7, 200.\n{}{PRINT}", pull(0.3));
    let (job, _) = run(&(cube(&material) + &step));
    println!("{} in {} attempts", job.final_stress(), job.attempts().len());
    assert_relative_eq!(job.final_stress(), 2.394, max_relative = 0.03);
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_bar_that_heats_itself_is_right_with_automatic_increments() {
    let material = fault("hot-compression");
    let fine = replay(&material.replace("increments = 1\n", "increments = 5000\n"));
    let steps = format!(
        "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 900.\n\
         *STEP, INC=1000\n*STATIC\n0.7, 0.7\n{}{PRINT}",
        pull(-0.7)
    );
    let (job, _) = run(&(cube(&card(&material, false)) + &steps));
    println!(
        "{} for {} in {} attempts",
        job.final_stress(),
        fine.last("s11"),
        job.attempts().len()
    );
    assert_relative_eq!(job.final_stress(), fine.last("s11"), max_relative = 0.03);
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_slight_warming_in_steady_flow_is_right_with_automatic_increments() {
    let material = fault("stress-jumps-with-temperature");
    let fine = replay(&material.replace("increments = 1\n", "increments = 2000\n"));
    let steps = format!(
        "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 25.\n\
         *STEP, INC=1000\n*STATIC\n1., 50.\n{}*END STEP\n\
         *STEP, INC=1000\n*STATIC\n10., 10.\n{}*TEMPERATURE\nALL, 25.0515\n{PRINT}",
        pull(0.05),
        pull(0.06)
    );
    let (job, _) = run(&(cube(&card(&material, false)) + &steps));
    println!(
        "{} for {} in {} attempts",
        job.final_stress(),
        fine.last("s11"),
        job.attempts().len()
    );
    assert_relative_eq!(job.final_stress(), fine.last("s11"), max_relative = 0.03);
}
