//! `*DYNAMIC`, explicit and implicit.

use approx::assert_relative_eq;

use crate::common::{distance, fail, largest};
use crate::job::{EDGE, Job, STEEL, WRITE, card, cube, pull, steel_stress, step};
use crate::meshes::{BUILT_IN, CARRIER, press, quadratic_cube, stacked_cubes};
use crate::models::{INCREMENTS, assert_alike, case, for_every_model_and_measure, pulled};

/// A dynamic step needs energies from the first step on.
const ENERGY: &str = "*EL PRINT, ELSET=SOLID\nENER\n";
const RESULTS: &str = "*EL PRINT, ELSET=SOLID, FREQUENCY=100000\nS, SDV\n*END STEP\n";

/// A card with the density at which a wave crosses the cube this often in a unit of time.
fn heavy_card(material: &str, nlgeom: bool, crossings: f64) -> String {
    let sudden = "increments = 1\nduration = 1e-9\ne11 = 1e-6\ne22 = 0.0\ne33 = 0.0";
    let modulus = case(material, &[sudden.into()]).last("s11") / 1e-6;
    let density = modulus / (EDGE * crossings).powi(2);
    format!("{}*DENSITY\n{density:.6e}\n", card(material, nlgeom))
}

/// An explicit step of unit duration, in which the loading rises from a share of its full value.
fn explicit(nlgeom: bool, from: f64, loading: &str) -> String {
    format!(
        "*STEP, INC=100000{}\n*DYNAMIC, EXPLICIT, ALPHA=-0.3\n1e-6, 1.\n\
         *AMPLITUDE, NAME=RAMP\n0., {from}, 1., 1.\n{}{RESULTS}",
        if nlgeom { ", NLGEOM" } else { "" },
        loading.replace("*BOUNDARY", "*BOUNDARY, AMPLITUDE=RAMP"),
    )
}

/// The step is so slow that the stress waves die away, alone and after a static step and a restart.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn explicit_dynamics_follows_the_material() {
    for_every_model_and_measure(|material, nlgeom| {
        let model = cube(&heavy_card(material, nlgeom, 500.0));
        let slowly = |strain| pulled(nlgeom, strain) + "\nincrements = 600";
        let alone = Job::run(&(model.clone() + &explicit(nlgeom, 0.0, &pull(0.05))));
        let expected = case(material, &[slowly(0.05)]).last("s11");
        assert_relative_eq!(alone.final_stress(), expected, max_relative = 2e-3);

        let first = Job::run(&(model + &step(nlgeom, INCREMENTS, &(pull(0.04) + WRITE))));
        let later =
            first.sequel(&format!("*RESTART, READ\n{}", explicit(nlgeom, 0.8, &pull(0.05))));
        let expected = case(material, &[pulled(nlgeom, 0.04), slowly(0.05)]).last("s11");
        assert_relative_eq!(later.finish().final_stress(), expected, max_relative = 2e-3);
    });
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn an_element_is_added_strain_free_in_an_explicit_step() {
    let change = |kind, to| format!("{}*MODEL CHANGE, TYPE=ELEMENT, {kind}\nSOLID\n", pull(to));
    let deck = cube(&heavy_card(STEEL, false, 500.0))
        + &CARRIER.replace("0.3\n", "0.3\n*DENSITY\n1e-9\n")
        + &step(false, 1, &change("REMOVE", 0.04))
        + &explicit(false, 0.5, &change("ADD", 0.08));
    assert_relative_eq!(Job::run(&deck).final_stress(), steel_stress(0.04), max_relative = 2e-3);
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn an_increment_that_fails_ends_an_explicit_job() {
    let job =
        Job::new(&(cube(&heavy_card(STEEL, false, 20.0)) + &explicit(false, 0.0, &pull(0.9))));
    let cause = fail(&mut job.fragile_command(0.02));
    assert!(cause.contains("explicit dynamics cannot repeat it"), "{cause}");
}

/// One corner is pushed, which only the hourglass stiffness keeps from going alone.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn explicit_hourglass_control_equals_that_of_elasticity() {
    let ours = heavy_card(&STEEL.replace("= 200.0", "= 1e9"), false, 200.0);
    let density = &ours[ours.find("*DENSITY").unwrap()..];
    let elastic = format!("*MATERIAL, NAME=E\n*ELASTIC\n200000., 0.3\n{density}");
    let loading = "*BOUNDARY\nX0, 1, 3\n8, 1, 1, 0.1\n*NODE PRINT, NSET=X1, FREQUENCY=100000\nU\n";
    let [found, expected] = [&ours, &elastic].map(|card| {
        let model = cube(card).replace("C3D8", "C3D8R");
        let job = Job::run(&(model + &explicit(false, 0.0, loading).replace("S, SDV", "S")));
        job.tables("displacements").pop().unwrap()
    });
    assert!(distance(&found, &expected) < 1e-4 * largest(&expected), "{found:?} for {expected:?}");
}

/// A short implicit step that holds the loading.
fn hold(nlgeom: bool) -> String {
    let flag = if nlgeom { ", NLGEOM" } else { "" };
    format!("*STEP{flag}\n*DYNAMIC\n1e-7, 1e-7\n{RESULTS}")
}

/// A job with that step at its end, and one without.
fn held_and_not(model: &str, nlgeom: bool, loading: &str) -> [Job; 2] {
    let before = format!("{model}{}", step(nlgeom, INCREMENTS, &format!("{loading}{ENERGY}")));
    [Job::run(&(before.clone() + &hold(nlgeom))), Job::run(&before)]
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_dynamic_step_starts_where_the_last_step_ended() {
    for_every_model_and_measure(|material, nlgeom| {
        let model = cube(&heavy_card(material, nlgeom, 500.0));
        let [held, before] = held_and_not(&model, nlgeom, &pull(0.05));
        assert_relative_eq!(held.final_stress(), before.final_stress(), max_relative = 1e-4);
    });
    let steel = heavy_card(STEEL, false, 1e6);
    let bending = "*BOUNDARY\nX0, 1, 3\nX1, 2, 2, 2.\n";
    let [held, before] = held_and_not(&quadratic_cube(&steel), false, bending);
    assert_alike(&held, &before, 1e-4);
}

/// CalculiX finds the first acceleration without the contact forces, so any body springs back a little.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_dynamic_step_with_contact_equals_the_built_in_plasticity() {
    let [found, expected] = [&card(STEEL, false), BUILT_IN].map(|card| {
        let model = stacked_cubes(&format!("{card}*DENSITY\n2.7e-11\n"), "SURFACE TO SURFACE");
        let [held, _] = held_and_not(&model, false, &press(0.02));
        held.final_stresses()
    });
    assert!(distance(&found, &expected) < 1e-4 * largest(&expected), "{found:?} for {expected:?}");
}

/// A transient step with heat conduction opens as a dynamic one does.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_coupled_job_keeps_its_state_from_step_to_step() {
    let thermal = "*DENSITY\n1e-12\n*CONDUCTIVITY\n50.\n*SPECIFIC HEAT\n5e8\n";
    let model =
        cube(&(card(STEEL, false) + thermal)) + "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 20.\n";
    let coupled = |strain| {
        let loading = pull(strain) + "X0, 11, 11, 20.\n";
        step(false, INCREMENTS, &loading)
            .replace("*STATIC", "*COUPLED TEMPERATURE-DISPLACEMENT")
            .replace("*STEP", "*STEP, AMPLITUDE=RAMP")
    };
    let job = Job::run(&(model + &coupled(0.02) + &coupled(0.04)));
    assert_relative_eq!(job.final_stress(), steel_stress(0.04), max_relative = 1e-4);
}
