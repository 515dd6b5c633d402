//! `*MODEL CHANGE` takes the element SOLID away and brings it back, while CARRIER holds its nodes.

use approx::assert_relative_eq;

use crate::common::{largest, succeed};
use crate::job::{Job, STEEL, WRITE, card, cube, squeeze, step};
use crate::meshes::CARRIER;
use crate::models::{INCREMENTS, assert_same_end, case, for_every_model_and_measure, squeezed};

/// A step that begins with a change, such as REMOVE.
fn changed(change: &str, nlgeom: bool, increments: u32, strain: f64) -> String {
    let change = format!("*MODEL CHANGE, TYPE=ELEMENT, {change}\nSOLID\n{WRITE}");
    step(nlgeom, increments, &(squeeze(strain) + &change))
}

/// Yields the element, and removes it on the way to a strain.
fn yield_and_remove(material: &str, nlgeom: bool, strain: f64) -> String {
    cube(&card(material, nlgeom))
        + CARRIER
        + &step(nlgeom, INCREMENTS, &squeeze(0.05))
        + &changed("REMOVE", nlgeom, 2, strain)
}

/// The last step in the same job, and in a restart.
fn both_ways(before: &str, last: &str) -> [Job; 2] {
    let restart = Job::run(before).sequel(&format!("*RESTART, READ\n{last}"));
    [Job::run(&format!("{before}{last}")), restart.finish()]
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn an_element_added_strain_free_is_virgin() {
    for_every_model_and_measure(|material, nlgeom| {
        // Under NLGEOM, CalculiX is exact only where the mesh has its first shape.
        let start = if nlgeom { 0.0 } else { 0.08 };
        let before = yield_and_remove(material, nlgeom, start);
        let expected = case(material, &[squeezed(nlgeom, 0.03)]);
        for job in both_ways(&before, &changed("ADD", nlgeom, INCREMENTS, start + 0.03)) {
            assert_same_end(&job, &expected);
        }
        let before = yield_and_remove(material, nlgeom, 0.08);
        let held = Job::run(&(before + &changed("ADD=STRAIN FREE", nlgeom, 2, 0.08)));
        assert!(largest(&held.final_stresses()) < 1e-8 * expected.peak("s11"));
    });
}

/// CalculiX subtracts Green's strains, so a fibre that was added at a stretch s seems to be strained
/// s² times as much as it is, and its stress is turned into Cauchy's with another s².
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn adding_to_a_strained_mesh_under_nlgeom_draws_a_warning() {
    let elastic = STEEL.replace("= 200.0", "= 1e9").replace("0.3", "0.0");
    for (start, warns) in [(0.005, false), (0.05, true)] {
        let last = changed("ADD", true, 1, start + 1e-4);
        let job = Job::new(&(yield_and_remove(&elastic, true, start) + &last));
        let (_, messages) = succeed(&mut job.command());
        assert_eq!(messages.contains("warning: element 1 is added free"), warns, "{messages}");
        let stretch: f64 = 1.0 + start;
        let seeming = stretch.powi(4) / (stretch * (1.0 - 0.9 * start));
        assert_relative_eq!(
            job.final_stress(),
            seeming * 2e5 * 1e-4 / stretch,
            max_relative = 1e-3
        );
    }
}

/// The strain that it has missed arrives in its first increment.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn an_element_added_with_strain_catches_up() {
    for_every_model_and_measure(|material, nlgeom| {
        let before = yield_and_remove(material, nlgeom, 0.049);
        let jump = squeezed(nlgeom, 0.049) + "\nincrements = 1";
        let expected = case(material, &[squeezed(nlgeom, 0.05), jump]);
        for job in both_ways(&before, &changed("ADD=WITH STRAIN", nlgeom, 1, 0.049)) {
            assert_same_end(&job, &expected);
        }
    });
}
