//! `*INITIAL CONDITIONS`: a plastic strain, and the state variables.

use approx::assert_relative_eq;

use crate::job::{Job, STEEL, card, cube, squeeze, step};
use crate::models::for_every_model_and_measure;
use crate::models::{
    INCREMENTS, TOLERANCE, assert_same_end, assert_same_state, case, for_every_model, squeezed,
};

/// The lines that give each of the cube's points its values: six, and then eight to a line.
fn conditions(kind: &str, values: impl Fn(u32) -> Vec<f64>) -> String {
    let mut text = format!("*INITIAL CONDITIONS, TYPE={kind}\n");
    for point in 1..=8 {
        let numbers = values(point).into_iter().map(|it| format!("{it:.10e}"));
        let fields: Vec<_> = ["1".into(), point.to_string()].into_iter().chain(numbers).collect();
        text.extend(fields.chunks(8).map(|line| line.join(", ") + "\n"));
    }
    text
}

/// A held cube is strained by the opposite, in the first increment.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn an_initial_plastic_strain_counts_once() {
    for_every_model_and_measure(|material, nlgeom| {
        let green = |strain: f64| strain + if nlgeom { strain * strain / 2.0 } else { 0.0 };
        let strain = vec![-green(0.002), -green(-0.0018), 0.0, 0.0, 0.0, 0.0];
        let model =
            cube(&card(material, nlgeom)) + &conditions("PLASTIC STRAIN", |_| strain.clone());
        let job = Job::run(&(model + &step(nlgeom, 1, &squeeze(0.0))));
        let expected = case(material, &[squeezed(nlgeom, 0.002) + "\nincrements = 1"]);
        assert_same_state(&job, &expected);
        // Under NLGEOM, CalculiX takes the stress to belong to a body that is stretched by as much.
        let seeming = if nlgeom { (1.0 - 0.0018) / 1.002 } else { 1.0 };
        assert_relative_eq!(
            job.final_stress(),
            seeming * expected.last("s11"),
            max_relative = TOLERANCE
        );
    });
}

/// The library leaves spare variables as they are. A `*PLASTIC` has CalculiX keep 13 at each point.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn every_initial_state_variable_arrives() {
    let other = "*MATERIAL, NAME=OWN\n*ELASTIC\n1., 0.3\n*PLASTIC\n1., 0.\n";
    for (count, beside) in [(7, ""), (14, ""), (15, ""), (40, ""), (5, other), (9, other)] {
        let given = |point: u32| -> Vec<f64> {
            (0..count).map(|i| if i < 3 { 0.0 } else { f64::from(100 * point + i) }).collect()
        };
        let card = card(STEEL, false).replace("*DEPVAR\n3\n", &format!("*DEPVAR\n{count}\n"));
        let deck = cube(&card) + beside + &conditions("SOLUTION", given);
        let found = Job::run(&(deck + &step(false, 1, &squeeze(0.0)))).final_state();
        for (point, found) in (1..).zip(found.chunks(found.len() / 8)) {
            assert_eq!(found[3..count as usize], given(point)[3..], "{count} variables");
        }
    }
}

/// The stress and the state of one job, as the initial conditions of another, carry it on.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_job_goes_on_from_an_initial_stress_and_state() {
    for_every_model(|material| {
        let before = case(material, &[squeezed(false, 0.02)]);
        let after = case(material, &[squeezed(false, 0.02), squeezed(false, 0.03)]);
        let first = before.names.iter().position(|name| name == "s11").unwrap();
        let values: Vec<_> = before.names[first..].iter().map(|name| before.last(name)).collect();
        let deck = cube(&card(material, false))
            + &conditions("STRESS", |_| values[..6].to_vec())
            + &conditions("SOLUTION", |_| values[6..].to_vec());
        let job = Job::run(&(deck + &step(false, INCREMENTS, &squeeze(0.01))));
        assert_same_end(&job, &after);
    });
}
