//! Deleting points in the mock ABAQUS/Explicit, against the same job without deletion.

use phasemat::material::Material;

use super::job::{DOUBLE, Job, Kind, POINTS, SHELL, SOLID, error_of, solvers};
use crate::common::umat::Element;
use crate::tools::{self, MISES, TEMPERATURE};

const CALLS: usize = 12;

/// A job of a material with the rule's five constants, and its two variables after the material's.
fn job_with(material: &Material, rule: [f64; 3], first_flag: f64, kind: Kind) -> Job {
    let mut state = vec![0.0; material.prepare().state_len + 1];
    state.push(first_flag);
    let props = [material.props(), &[-999.0, state.len() as f64], &rule].concat();
    Job::new(&material.model().name.to_uppercase(), &props, &state, kind)
}

/// Strains the first point, and leaves the others at rest.
fn pull(job: &mut Job) {
    let length = job.kind.columns.len();
    let (strain, rest) = (&[0.01, -0.004, -0.004, 0.0, 0.0, 0.0][..length], &[0.0; 6][..length]);
    (0..CALLS).for_each(|_| job.increment([strain, rest, rest]));
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn a_point_is_deleted_for_good_once_it_passes_the_limit() {
    let mut sides = Vec::new();
    for material in tools::example_materials() {
        for (kind, first_flag, side) in [(SOLID, 0.0, 1.0), (SOLID, 1.0, -1.0), (SHELL, 1.0, 1.0)] {
            sides.extend(compare_with_plain_job(&material, kind, first_flag, side).then_some(side));
        }
    }
    let count = |side| sides.iter().filter(|&&it| it == side).count();
    assert!(count(1.0) == 2 * tools::example_materials().count() && count(-1.0) > 0, "{sides:?}");
}

/// Watches the first variable that moves steadily to `side`, if there is one.
fn compare_with_plain_job(material: &Material, kind: Kind, first_flag: f64, side: f64) -> bool {
    let mut plain = Job::of(material, kind);
    pull(&mut plain);
    let (replies, own) = (plain.finish(&DOUBLE), material.prepare().state_len);
    let value = |call: usize, variable: usize| replies[call * POINTS].state[variable];
    let (last, before) = (CALLS / 2, CALLS / 2 - 1);
    let limit = |variable| 0.5 * (value(before, variable) + value(last, variable));
    let Some(variable) = (0..own).find(|&it| {
        let is_short_of = |value: f64| side * (limit(it) - value) > 1e-3 * limit(it).abs();
        (0..last).all(|call| is_short_of(value(call, it))) && is_short_of(replies[1].state[it])
    }) else {
        return false;
    };

    let rule = [(variable + 1) as f64, if side > 0.0 { 1.0 } else { 2.0 }, limit(variable)];
    let mut job = job_with(material, rule, first_flag, kind);
    pull(&mut job);
    // Neither a hopeless increment, annealing nor a new data check may reach the deleted point.
    let length = kind.columns.len();
    let (hopeless, rest) = (&[f64::NAN; 6][..length], &[0.0; 6][..length]);
    job.increment([hopeless, rest, rest]);
    job.call(1, [rest; POINTS], [TEMPERATURE; 2]);
    job.increment([hopeless, rest, rest]);
    job.time = 0.0;
    job.call(0, [&[1e-3; 6][..length]; POINTS], [TEMPERATURE; 2]);
    for (solver, _) in solvers() {
        let (plain, found) = (plain.finish(solver), job.finish(solver));
        for (call, points) in found.chunks(POINTS).enumerate() {
            let flags: Vec<_> = points.iter().map(|it| it.state[own + 1]).collect();
            assert_eq!(
                flags,
                [f64::from(call < last), 1.0, 1.0],
                "{} {call}",
                material.model().name
            );
            let (found, expected) = (&points[0], &plain[call.min(last) * POINTS]);
            assert_eq!(found.state[..own], expected.state[..own]);
            assert_eq!([found.internal, found.inelastic], [expected.internal, expected.inelastic]);
            match call {
                _ if call < last => assert_eq!(found.stress, expected.stress),
                _ if call < CALLS + 3 => assert!(found.stress.iter().all(|&it| it == 0.0)),
                _ => assert!(found.stress[0] > 0.0, "the data check needs a stiffness"),
            }
        }
    }
    true
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn the_data_check_deletes_nothing_and_refuses_a_wrong_rule() {
    let strain = [0.5, 0.0, 0.0, 0.5, 0.0, 0.0];
    let job = |rule: [f64; 5], nstatev| {
        let mut job = Job::new("DIV", &[&MISES[..], &rule].concat(), &vec![0.0; nstatev], SOLID);
        job.call(0, [&strain; POINTS], [TEMPERATURE; 2]);
        job
    };
    for (solver, _) in solvers() {
        let replies = job([-999.0, 36.0, 1.0, 2.0, 0.5], 36).finish(solver);
        assert!(replies.iter().all(|it| it.state[34..] == [0.0, 1.0]));
    }
    for (rule, nstatev, expected) in [
        ([-999.0, 36.0, 1.0, 1.0, 0.5], 35, "*DEPVAR must be at least 36"),
        ([-999.0, 35.0, 1.0, 1.0, 0.5], 36, "have its flag at 36 or later"),
        ([-999.0, 36.0, 35.0, 1.0, 0.5], 36, "one of the material's 34 state variables"),
        ([-999.0, 36.0, 1.0, 3.0, 0.5], 36, "deletion.side = 3: must be 1 (above) or 2 (below)"),
    ] {
        let error = error_of(&job(rule, nstatev));
        assert!(error.contains(expected), "{error}");
    }
}

/// After an import, ABAQUS/Standard gets the constants of the explicit job.
#[test]
fn the_umat_passes_over_the_rule() {
    for material in tools::example_materials() {
        let mut plain = Element::new(&material);
        plain.dstran = vec![0.01, -0.004, -0.004, 0.0, 0.0, 0.0];
        let mut ruled = plain.clone();
        ruled.props.extend([-999.0, (plain.statev.len() + 2) as f64, 1.0, 1.0, 0.0, 0.0]);
        assert_eq!(ruled.umat(), plain.umat());
        assert!(
            plain.stress[0] != 0.0 && (ruled.stress, ruled.statev) == (plain.stress, plain.statev)
        );
    }
}
