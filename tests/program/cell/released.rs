//! The forms of release 0.1.0 still solve cubes.
#![allow(deprecated)]

use phasemat::cell::Experiment;
use phasemat::formats::case::CellTable;

use super::support::{PULL, ceramic, solve};
use crate::common::case;

#[test]
fn a_microstructure_gives_the_programs_stress() {
    for shape in ["'sphere'", "'spheroid'\naspect = 3\norientation = [1, 0, 0]"] {
        let (material, cell) = (ceramic(0.1, shape), "particles = 4\nresolution = 16");
        let case = case(&format!("{material}{PULL}[cell]\n{cell}"));
        let experiment = Experiment::new(&case.material, case.history()).unwrap();
        let table = CellTable::read(&case.source, "".as_ref(), &experiment.composite, None);
        let (built, mut stress) = (experiment.build(&table.unwrap().design).unwrap(), 0.0);
        let outcome = experiment.follow(&built.microstructure, |moment, _| {
            stress = moment.means.stress[0];
            anyhow::Ok(())
        });
        outcome.unwrap();
        assert_eq!(stress, solve(&material, PULL, cell).last("s11"));
    }
}

#[test]
fn a_table_that_it_cannot_hold_is_refused() {
    for cell in ["box = [2, 1, 1]", "turn = 'random'", "spheroids = []"] {
        let case = case(&format!("{}{PULL}[cell]\n{cell}", ceramic(0.1, "'sphere'")));
        let experiment = Experiment::new(&case.material, case.history()).unwrap();
        let table = CellTable::read(&case.source, "".as_ref(), &experiment.composite, None);
        assert!(table.unwrap_err().to_string().contains("RveTable"));
    }
}
