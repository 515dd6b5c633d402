//! One element gives what `phasemat run` gives, at every increment.

use std::fmt::Write as _;

use approx::assert_relative_eq;

use crate::job::{Job, STEEL, card, corner, cube, pull, steel_stress, step};
use crate::models::{INCREMENTS, TOLERANCE, assert_same_history, case, for_every_model};

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn tension_and_return() {
    for_every_model(|material| {
        for (nlgeom, measure) in [(false, "e11"), (true, "nominal11")] {
            let ends = [0.1, 0.08];
            let steps = ends.map(|end| step(nlgeom, INCREMENTS, &pull(end))).concat();
            let job = Job::run(&(cube(&card(material, nlgeom)) + &steps));
            let expected = case(material, &ends.map(|end| format!("{measure} = {end}")));
            assert_same_history(&job, &expected);
            // An elastic body would keep four fifths of its stress.
            assert!(job.final_stress() < 0.75 * expected.peak("s11"));
        }
    });
}

/// The three shears differ, so that no two can trade places. A symmetric gradient that is ramped
/// keeps its axes, and all stress rates then agree.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn three_shears_at_once() {
    let strain = [[0.0, 0.05, 0.02], [0.05, 0.0, -0.03], [0.02, -0.03, 0.0]];
    let mut loading = String::from("*BOUNDARY\n");
    for node in 0..8 {
        for (axis, row) in (1..).zip(strain) {
            let moved: f64 = (0..3).map(|k| row[k] * corner(node)[k]).sum();
            writeln!(loading, "{}, {axis}, {axis}, {moved:.6}", node + 1).unwrap();
        }
    }
    let small = "e11 = 0.0\ne22 = 0.0\ne33 = 0.0\ne12 = 0.05\ne13 = 0.02\ne23 = -0.03";
    let finite = "deformation_gradient = [[1, 0.05, 0.02], [0.05, 1, -0.03], [0.02, -0.03, 1]]";
    for_every_model(|material| {
        for (nlgeom, end) in [(false, small), (true, finite)] {
            let deck = cube(&card(material, nlgeom)) + &step(nlgeom, INCREMENTS, &loading);
            assert_same_history(&Job::run(&deck), &case(material, &[end.into()]));
        }
    });
}

/// Unmended, CalculiX 2.20 gets the stress wrong under NLGEOM.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn local_axes_do_not_change_an_isotropic_material() {
    for (nlgeom, strain) in [(false, 0.5), (true, 1.5_f64.ln())] {
        let model = cube(&card(STEEL, nlgeom)).replace(
            "*SOLID SECTION,",
            "*ORIENTATION, NAME=SKEW\n1., 2., 2., 2., 1., -2.\n*SOLID SECTION, ORIENTATION=SKEW,",
        );
        let step = step(nlgeom, INCREMENTS, &pull(0.5)).replace("SOLID\n", "SOLID, GLOBAL=YES\n");
        let stress = Job::run(&(model + &step)).final_stress();
        assert_relative_eq!(stress, steel_stress(strain), max_relative = TOLERANCE);
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn no_call_prints_a_line() {
    let job = Job::run(&(cube(&card(STEEL, true)) + &step(true, 2, &pull(0.1))));
    assert!(!job.read("log").contains("umat_abaqusnl"));
}
