//! Jobs whose temperature changes, against CalculiX's own materials and against `phasemat run`.

use approx::assert_relative_eq;

use crate::common::{distance, fail, largest};
use crate::job::{Job, card, cube, pull, replay, step};
use crate::twins;

const STEEL: &str = r#"
    [material]
    model = "nphase"
    scheme = "matrix"
    [[material.phase]]
    fraction = 1.0
    young = { temperature = [20.0, 300.0, 620.0], value = [200000.0, 180000.0, 100000.0] }
    poisson = { temperature = [20.0, 300.0, 620.0], value = [0.28, 0.3, 0.35] }
    hardening.law = "table"
    hardening.points = [[300, 0, 20], [500, 0.1, 20], [100, 0, 620], [150, 0.1, 620]]
"#;
/// The same steel as CalculiX's own.
const OWN: &str = "*MATERIAL, NAME=OWN\n*ELASTIC\n200000., 0.28, 20.\n180000., 0.3, 300.\n\
    100000., 0.35, 620.\n*PLASTIC\n300., 0., 20.\n500., 0.1, 20.\n100., 0., 620.\n150., 0.1, 620.\n";
const THERMAL: &str =
    "*EXPANSION, ZERO=20.\n1.2e-5\n*CONDUCTIVITY\n50.\n*SPECIFIC HEAT\n5e8\n*DENSITY\n7.8e-9\n";

fn initially(temperature: f64) -> String {
    format!("*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, {temperature:?}\n")
}

/// Compares every stress of every increment with that of CalculiX's own steel.
#[track_caller]
fn assert_as_own(steps: &str) {
    let stresses = |card: &str| {
        Job::run(&(cube(&format!("{card}{THERMAL}")) + &initially(20.0) + steps))
            .tables("stresses")
            .concat()
    };
    let (found, expected) = (stresses(&card(STEEL, false)), stresses(OWN));
    assert!(largest(&expected) > 200.0);
    let error = distance(&found, &expected) / largest(&expected);
    assert!(error < 1e-3, "off by {error:e}");
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_clamped_bar_that_is_heated_and_cooled_is_calculixs_own() {
    let to = |temperature: f64| {
        step(false, 20, &format!("{}*TEMPERATURE\nALL, {temperature:?}\n", pull(0.0)))
    };
    assert_as_own(&(to(560.0) + &to(20.0)));
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_coupled_job_is_calculixs_own() {
    let heated = step(false, 20, &format!("{}X0, 11, 11, 500.\n", pull(0.0)));
    let coupled = "*COUPLED TEMPERATURE-DISPLACEMENT, DIRECT\n25., 500.";
    assert_as_own(&heated.replace("*STATIC\n0.05, 1., 1e-6, 0.05", coupled));
}

const COMPOSITE: &str = r#"
    [material]
    model = "mrp"
    linearization = "variational"
    [material.matrix]
    young = { temperature = [20.0, 420.0], value = [75000.0, 55000.0] }
    poisson = 0.3
    hardening = { law = "linear", yield = 75.0, slope = 2000.0 }
    expansion = 23e-6
    [[material.particles]]
    fraction = 0.3
    young = 400000.0
    poisson = 0.2
    packing = 0.3
    shape = "sphere"
    expansion = 4e-6
"#;

/// A bar of `COMPOSITE` between walls, cooled from 420 to 20 degrees in two increments.
pub fn cooled_composite(nlgeom: bool) -> Job {
    let cooling = step(nlgeom, 2, &format!("{}*TEMPERATURE\nALL, 20.\n", pull(0.0)));
    Job::new(&(cube(&card(COMPOSITE, nlgeom)) + &initially(420.0) + &cooling))
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn phases_expand_from_the_initial_temperature() {
    let cooling = "[[step]]\nincrements = 2\ne11 = 0.0\ntemperature = 420\nend_temperature = 20";
    let expected = replay(&format!("{COMPOSITE}{cooling}")).last("s11");
    for nlgeom in [false, true] {
        assert_relative_eq!(
            cooled_composite(nlgeom).finish().final_stress(),
            expected,
            max_relative = 1e-5
        );
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn sets_of_constants_follow_poissons_ratio_too_or_the_job_is_not_started() {
    let confined = |name: &str| {
        twins::deck(name)
            .replace("100000.0, 0.3", "100000.0, 0.4")
            .replace("100000., 0.3", "100000., 0.4")
            .replace("Z0, 3, 3", "NALL, 3, 3")
    };
    let (ours, own) =
        (confined("modulus-with-temperature"), confined("modulus-with-temperature.twin"));
    let finite =
        |deck: &str| deck.replace("*STEP", "*STEP, NLGEOM").replace("@ABAQUS_", "@ABAQUSNL_");
    for (ours, own, tolerance) in
        [(ours.clone(), own.clone(), 1e-4), (finite(&ours), finite(&own), 0.1)]
    {
        let error = distance(&Job::run(&ours).final_stresses(), &Job::run(&own).final_stresses());
        assert!(error < tolerance, "off by {error} MPa");
    }
    let cramped = Job::new(&ours.replace("*DEPVAR\n15", "*DEPVAR\n3"));
    assert!(fail(&mut cramped.command()).contains("only if *DEPVAR is at least 6"));
    assert!(!cramped.file("log").exists());
}
