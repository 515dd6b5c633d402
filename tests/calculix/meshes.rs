//! Meshes beyond the cube. The notched bar of abaqus_inputs/ is held against CalculiX's own
//! plasticity, and run on two threads.

use std::fs;

use crate::common::{distance, largest, project, succeed};
use crate::job::{EDGE, Job, STEEL, card, corner, cube, section};

pub const BUILT_IN: &str =
    "*MATERIAL, NAME=J2\n*ELASTIC\n200000., 0.3\n*PLASTIC\n200., 0.\n2200., 2.\n";

/// A second, soft element on the cube's nodes.
pub const CARRIER: &str = "*ELEMENT, TYPE=C3D8, ELSET=CARRIER\n2, 1, 2, 4, 3, 5, 6, 8, 7\n\
    *MATERIAL, NAME=SOFT\n*ELASTIC\n1., 0.3\n*SOLID SECTION, ELSET=CARRIER, MATERIAL=SOFT\n";

/// The cube as a C3D20R, with the node sets X0 and X1.
pub fn quadratic_cube(card: &str) -> String {
    let corners = [0, 1, 3, 2, 4, 5, 7, 6].map(corner);
    let around = |first: usize| (0..4).map(move |i| (first + i, first + (i + 1) % 4));
    let edges = around(0).chain(around(4)).chain((0..4).map(|i| (i, i + 4)));
    let middles = edges.map(|(a, b)| [0, 1, 2].map(|k| (corners[a][k] + corners[b][k]) / 2.0));
    let mut deck = String::new();
    for (number, [x, y, z]) in (1..).zip(corners.into_iter().chain(middles)) {
        let set = ["X0", "MIDDLE", "X1"][(2.0 * x / EDGE) as usize];
        deck += &format!("*NODE, NSET={set}\n{number}, {x}, {y}, {z}\n");
    }
    deck + "*ELEMENT, TYPE=C3D20R, ELSET=SOLID\n\
            1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,\n16, 17, 18, 19, 20\n"
        + &section(card)
}

/// The cube under a punch, with contact of this type between them.
pub fn stacked_cubes(card: &str, contact: &str) -> String {
    let mut deck = cube(card) + "*NODE, NSET=PUNCH\n";
    for node in 0..8 {
        let [x, y, z] = corner(node);
        deck += &format!("{}, {}, {}, {}\n", node + 11, 2.0 * x - 30.0, 2.0 * y - 30.0, z + EDGE);
    }
    deck + &format!(
        "*ELEMENT, TYPE=C3D8, ELSET=PUNCH\n2, 11, 12, 14, 13, 15, 16, 18, 17\n\
         *MATERIAL, NAME=TOOL\n*ELASTIC\n200000., 0.3\n*DENSITY\n1e-9\n\
         *SOLID SECTION, ELSET=PUNCH, MATERIAL=TOOL\n\
         *SURFACE, NAME=TOP\n1, S2\n*SURFACE, NAME=FACE\n2, S1\n*SURFACE INTERACTION, NAME=SMOOTH\n\
         *SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR\n1e4, 1.\n\
         *CONTACT PAIR, INTERACTION=SMOOTH, TYPE={contact}\nTOP, FACE\n"
    )
}

/// Lowers that punch by a share of the cube's height.
pub fn press(share: f64) -> String {
    format!(
        "*BOUNDARY\nX0, 1, 1\nY0, 2, 2\nZ0, 3, 3\nPUNCH, 1, 2\nPUNCH, 3, 3, {}\n",
        -EDGE * share
    )
}

fn notched_bar() -> String {
    fs::read_to_string(project("abaqus_inputs/notched-bar/calculix/three-phase.inp")).unwrap()
}

fn notched_bar_of(card: &str, nlgeom: bool) -> Job {
    let deck = notched_bar().replace(", NLGEOM", if nlgeom { ", NLGEOM" } else { "" });
    let (material, supports) = (deck.find("*MATERIAL").unwrap(), deck.find("*BOUNDARY").unwrap());
    Job::run(&[&deck[..material], &section(card), &deck[supports..]].concat())
}

fn forces(job: &Job) -> Vec<f64> {
    job.history("total force", 1)
}

/// Under NLGEOM the two differ in their kinematics: `*PLASTIC` is hyperelastic, and its law holds
/// for the Kirchhoff stress.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn one_phase_equals_the_built_in_plasticity() {
    for (nlgeom, tolerance) in [(false, 1e-5), (true, 1e-2)] {
        let jobs = [&card(STEEL, nlgeom), BUILT_IN].map(|card| notched_bar_of(card, nlgeom));
        let [ours, theirs] = jobs.each_ref().map(forces);
        let error = distance(&ours, &theirs) / largest(&theirs);
        let [our_work, their_work] =
            jobs.map(|job| job.attempts().iter().map(|(_, iterations)| iterations).sum::<u32>());
        println!("NLGEOM {nlgeom}: off by {error:.1e}; {our_work} iterations for {their_work}");
        assert!(error < tolerance && 20 * our_work <= 21 * their_work);
        assert!(largest(&ours) < 3.0 * ours[0], "the displacement grows a hundredfold");
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn one_and_two_threads_agree() {
    let [one, two] = ["1", "2"].map(|threads| {
        let job = Job::new(&notched_bar());
        // CalculiX uses no more threads than it believes the machine has cores.
        succeed(job.command().env("OMP_NUM_THREADS", threads).env("NUMBER_OF_CPUS", "2"));
        assert!(job.read("log").contains(&format!("{threads} cpu(s) for the stress calculation")));
        job
    });
    assert!(distance(&forces(&one), &forces(&two)) < 1e-6 * largest(&forces(&one)));
    let [one, two] = [one, two].map(|job| job.tables("internal state variables").remove(0));
    assert!(one[0] > 0.1, "PEEQ at the root of the notch is {}", one[0]);
    assert!(distance(&one, &two) < 1e-5);
}
