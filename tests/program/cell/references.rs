//! Five cells whose curves come from an independent solver, or from a closed form.

use phasemat::cell::Experiment;
use phasemat::formats::case::RveTable;
use phasemat::formats::csv::Reference;
use phasemat::formats::csv::cell::Sheet;

use super::support::checked;
use crate::common::{project, read_case};

/// Holds the cell to its curve, and its work to within a tenth of the independent solver's.
fn meets(name: &str, [steps, evaluations, transforms]: [u64; 3]) {
    let case = read_case(&format!("tests/program/cell/reference/{name}.toml"));
    let experiment = Experiment::new(&case.material, case.history()).unwrap();
    let table =
        RveTable::read(&case.source, "".as_ref(), &experiment.composite, None, false).unwrap();
    let built = experiment.realize(&table.design).unwrap();
    assert_eq!(built.warnings, [""; 0]);
    let mut sheet = Sheet::new(&experiment, 1, Vec::new(), false);
    let curve = project(&format!("tests/program/cell/reference/{name}.csv"));
    let mut reference = Reference::read(&curve, case.check().unwrap(), &sheet.columns).unwrap();
    let effort = experiment.load(&built.rve, |moment, _| {
        reference.add(&sheet.complete(0, moment));
        anyhow::Ok(())
    });
    let effort = effort.unwrap();
    println!("{}; {effort:?}", reference.verdict().unwrap());
    let pairs =
        [(effort.steps, steps), (effort.evaluations, evaluations), (effort.transforms, transforms)];
    assert!(pairs.iter().all(|(own, other)| 10 * own <= 11 * other), "{pairs:?}");
    checked(name);
}

#[test]
fn ceramic_spheres_in_tension() {
    meets("ceramic-tension", [32, 58, 214]);
}

#[test]
fn one_sphere_in_a_cycle_with_kinematic_hardening() {
    meets("cubic-cycle", [72, 171, 282]);
}

#[test]
fn a_laminate_on_reversal() {
    meets("laminate-reversal", [64, 187, 212]);
}

#[test]
fn three_phases_on_a_turning_path() {
    meets("three-phase-turn", [49, 87, 195]);
}

#[test]
fn voids_under_triaxial_stretching() {
    meets("voids-triaxial", [24, 41, 197]);
}
