//! Kinds of step: NLGEOM against the material's name, modes, and cut increments.

use approx::assert_relative_eq;

use crate::common::{distance, largest, succeed};
use crate::job::{Job, STEEL, card, cube, pull, steel_stress, step, stored};

const NEEDS_NL_NAME: &str = "the step has NLGEOM, so the name must begin with @ABAQUSNL_";
const NEEDS_NLGEOM: &str = "the name begins with @ABAQUSNL, so the step must have NLGEOM";
const EVEN: &str = "*EXPANSION\n1e-5\n";
const UNEVEN: &str = "*EXPANSION, TYPE=ORTHO\n1e-5, 2e-5, 3e-5\n";

fn expanding_cube(expansion: &str) -> String {
    cube(&(card(STEEL, true) + expansion)) + "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 20.\n"
}

fn heat(temperature: f64) -> String {
    format!("*TEMPERATURE\nALL, {temperature}\n")
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_name_that_does_not_suit_the_step_is_reported() {
    let weight = "*BOUNDARY\nX0, 1, 1\nY0, 2, 2\nZ0, 3, 3\n*CLOAD\nX1, 1, 6e5\n";
    for (nlgeom, message) in [(true, NEEDS_NL_NAME), (false, NEEDS_NLGEOM)] {
        for loading in [&pull(0.5), &pull(1e-4), weight] {
            for increments in [1, 10] {
                let deck = cube(&card(STEEL, !nlgeom)) + &step(nlgeom, increments, loading);
                let cause = Job::failure(&deck);
                assert!(cause.contains(message), "{cause}");
            }
        }
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_later_step_that_switches_nlgeom_off_is_reported() {
    let second = step(true, 1, &pull(0.2)).replace("NLGEOM", "NLGEOM=NO");
    let cause = Job::failure(&(cube(&card(STEEL, true)) + &step(true, 1, &pull(0.1)) + &second));
    assert!(cause.contains("must have NLGEOM"), "{cause}");
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn heat_does_not_hide_a_missing_nlgeom() {
    for expansion in [EVEN, UNEVEN] {
        let deck = expanding_cube(expansion) + &step(false, 1, &(pull(0.1) + &heat(120.0)));
        let cause = Job::failure(&deck);
        assert!(cause.contains("must have NLGEOM"), "{cause}");
        assert!(expansion == UNEVEN || cause.contains(NEEDS_NLGEOM), "{cause}");
    }
}

/// Each of these steps opens with a pass that lacks the NLGEOM flag.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_right_job_of_many_steps_is_never_refused() {
    for expansion in ["*EXPANSION\n0.\n", EVEN, UNEVEN] {
        for increments in [1, 5] {
            let steps =
                [(0.1, 120.0), (0.2, 320.0), (0.3, 0.0), (0.4, 20.0)].map(|(end, temperature)| {
                    step(true, increments, &(pull(end) + &heat(temperature)))
                });
            let job = Job::run(&(expanding_cube(expansion) + &steps.concat()));
            assert!(job.attempts().iter().all(|(accepted, _)| *accepted));
            assert_relative_eq!(job.final_stress(), steel_stress(1.4_f64.ln()), epsilon = 1e-3);
        }
    }
}

fn frequencies(job: &Job) -> Vec<f64> {
    let table = job.tables("(RAD/TIME)      (CYCLES/TIME").remove(0);
    table.into_iter().skip(1).step_by(4).collect()
}

/// The reference is CalculiX's own `*ELASTIC`.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_frequency_step_is_elastic_under_either_name() {
    let clamped = |card: &str| cube(&format!("{card}*DENSITY\n7.8e-9\n")) + "*BOUNDARY\nX0, 1, 3\n";
    for opening in ["*STEP", "*STEP, PERTURBATION"] {
        let modes = format!("{opening}\n*FREQUENCY\n2\n*EL PRINT, ELSET=SOLID\nS\n*END STEP\n");
        let [elastic, small, finite] = [
            "*MATERIAL, NAME=E\n*ELASTIC\n200000., 0.3\n",
            &card(STEEL, false),
            &card(STEEL, true),
        ]
        .map(|card| Job::run(&(clamped(card) + &modes)));
        let expected = frequencies(&elastic);
        for job in [&small, &finite] {
            assert!(distance(&frequencies(job), &expected) < 1e-6 * expected[0]);
        }
        // The mode's strain is far beyond yield. Its twin, of the same frequency, may mix with it.
        let [found, expected] = [small, elastic].map(|job| largest(&job.tables("stresses")[0]));
        assert!(found > 0.5 * expected && expected > 1e4, "{found} for {expected}");
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_frequency_step_leaves_the_plastic_state_to_the_next_step() {
    let model = cube(&(card(STEEL, true) + "*DENSITY\n7.8e-9\n"));
    let modes = "*STEP, PERTURBATION\n*FREQUENCY\n1\n*END STEP\n";
    let job = Job::run(&(model + &step(true, 2, &pull(0.1)) + modes + &step(true, 2, &pull(0.2))));
    assert!(frequencies(&job)[0] > 0.0);
    assert_relative_eq!(job.final_stress(), steel_stress(1.2_f64.ln()), epsilon = 1e-3);
}

/// A tangent that lacks the factor J makes Newton's method diverge once the volume has doubled.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn iterations_converge_in_a_material_that_swells() {
    let foam = STEEL.replace("poisson = 0.3", "poisson = 0.1").replace("= 200.0", "= 1e9");
    let job = Job::run(&(cube(&card(&foam, true)) + &step(true, 20, &pull(2.0))));
    let attempts = job.attempts();
    assert_eq!(attempts.len(), 20, "no increment is cut");
    // The first increment ends at J = 1.08, where the tangent is still the plain derivative.
    assert!(attempts[1..].iter().all(|&(_, iterations)| iterations <= 6), "{attempts:?}");
    // Hencky's law.
    assert_relative_eq!(job.final_stress(), 200000.0 * 3.0_f64.ln(), max_relative = 1e-6);
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn an_increment_that_fails_is_cut_and_the_job_recovers() {
    for (nlgeom, strain) in [(false, 0.2), (true, 1.2_f64.ln())] {
        let job = Job::new(&(cube(&card(STEEL, nlgeom)) + &step(nlgeom, 1, &pull(0.2))));
        succeed(&mut job.fragile_command(0.02));
        let attempts = job.attempts();
        assert_eq!(attempts[..2], [(false, 1); 2], "0.2 and 0.05 exceed the limit");
        assert!(attempts.iter().filter(|(accepted, _)| *accepted).count() >= 9);
        assert_relative_eq!(job.final_stress(), steel_stress(strain), epsilon = 1e-3);
    }
}

/// Without the patch, each job ends: in too many cutbacks, below the minimum, or under DIRECT.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_material_is_told_when_a_request_for_a_cut_would_end_the_job() {
    for (procedure, first_cuts) in [
        ("*STATIC\n1., 1., 0.002", 4),
        ("*STATIC\n1., 1., 0.095", 1),
        ("*STATIC, DIRECT\n0.5, 1.", 0),
    ] {
        let step =
            format!("*STEP\n{procedure}\n{}*EL PRINT, ELSET=SOLID\nS\n*END STEP\n", pull(0.1));
        let job =
            Job::new(&(cube(&card(STEEL, false).replace("NPHASE", "NPHASE_DEMANDING")) + &step));
        succeed(&mut job.fragile_command(1.0));
        assert_eq!(job.attempts().iter().take_while(|(accepted, _)| !accepted).count(), first_cuts);
        assert_relative_eq!(job.final_stress(), steel_stress(0.1), max_relative = 5e-3);
    }
}

/// The twin has CalculiX's own rubber. The pressure is four times the shear modulus.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_soft_ring_bears_a_pressure_above_its_shear_modulus() {
    let [ours, twin, propellant] = ["", ".twin", ".propellant"].map(|variant| {
        let job = Job::run(&stored(&format!("pressure-nlgeom{variant}")));
        assert!(job.attempts().iter().all(|(accepted, _)| *accepted) || variant == ".propellant");
        job.history("displacements", 0).pop().unwrap()
    });
    assert_relative_eq!(ours, twin, max_relative = 0.01);
    assert!(propellant > twin, "its voids close");
}
