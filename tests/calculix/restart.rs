//! A job that is restarted ends as the unbroken one does.

use crate::job::{Job, STEEL, WRITE, card, cube, pull, section, step};
use crate::meshes::{press, stacked_cubes};
use crate::models::{
    INCREMENTS, TOLERANCE, assert_alike, assert_same_end, case, for_every_model_and_measure, pulled,
};

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_restart_from_any_step_continues_the_job() {
    for_every_model_and_measure(|material, nlgeom| {
        let ends = [0.04, 0.08, 0.07, 0.09];
        let steps = ends.map(|end| step(nlgeom, INCREMENTS, &(pull(end) + WRITE)));
        let expected = case(material, &ends.map(|end| pulled(nlgeom, end)));
        let first = Job::run(&(cube(&card(material, nlgeom)) + &steps[..3].concat()));
        for (from, done) in [(", STEP=1", 1), (", STEP=2", 2), ("", 3)] {
            let deck = format!("*RESTART, READ{from}\n{}", steps[done..].concat());
            let second = first.sequel(&deck).finish();
            assert_same_end(&second, &expected);
            if done == 1 {
                let deck = format!("*RESTART, READ, STEP=3\n{}", steps[3]);
                assert_same_end(&second.sequel(&deck).finish(), &expected);
            }
        }
    });
}

#[track_caller]
fn assert_restarts(model_and_first_step: &str, second_step: &str) {
    let restarted =
        Job::run(model_and_first_step).sequel(&format!("*RESTART, READ\n{second_step}"));
    let unbroken = Job::run(&format!("{model_and_first_step}{second_step}"));
    assert!(unbroken.final_state()[0] > 1e-3, "the first point yields");
    assert_alike(&restarted.finish(), &unbroken, 10.0 * TOLERANCE);
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_restart_continues_a_job_with_contact() {
    for kind in ["NODE TO SURFACE", "SURFACE TO SURFACE"] {
        let first = step(false, 5, &(press(0.02) + WRITE));
        assert_restarts(
            &(stacked_cubes(&card(STEEL, false), kind) + &first),
            &step(false, 5, &press(0.03)),
        );
    }
}

/// A force pulls, which CalculiX has to share among the wedges.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_restart_continues_an_axisymmetric_job() {
    let ring = "*NODE, NSET=BASE\n1, 100., 0.\n2, 200., 0.\n*NODE\n3, 200., 100.\n4, 100., 100.\n\
                *ELEMENT, TYPE=CAX4, ELSET=SOLID\n1, 1, 2, 3, 4\n*BOUNDARY\nBASE, 2, 2\n";
    let load =
        |force: f64| format!("*CLOAD\n3, 2, {}\n4, 2, {}\n{WRITE}", 5.0 * force, 4.0 * force);
    let model = ring.to_owned() + &section(&card(STEEL, false));
    assert_restarts(&(model + &step(false, 5, &load(2.3e6))), &step(false, 5, &load(2.5e6)));
}
