//! The files that go in and come out, and the messages for what is wrong.

use std::fs;

use super::support::{
    Folder, STEEL, assert_near, curve, misfits, reference, says, steel_stress, step, table, value,
    with,
};
use crate::common::{self, program, succeed};

fn tension(heading: &str, strain_unit: f64) -> String {
    table(heading, 101, |row| {
        vec![1e-4 * row as f64 * strain_unit * 0.9, steel_stress(0.9e-4 * row as f64)]
    })
}

fn plain() -> String {
    tension("True strain (-),True stress (MPa)", 1.0)
}

#[test]
fn only_the_fitted_numbers_change() {
    let start = "# Grüße\r\n[material]   # mine\r\nmodel='nphase'\r\nscheme = \"matrix\"\r\n\r\n[[material.phase]]\r\n\
        fraction=1\r\nyoung = 200_000\r\npoisson = 3e-1\r\nhardening.law = 'linear'\r\n\
        hardening.slope   =   1_500 # guess\r\nhardening.yield=2e2\r\n[[step]]\r\nincrements = 2\r\ne11 = 0.1";
    let (fitted, _) = Folder::new(start, &[&plain()]).fit("--free material.phase.1.hardening");
    assert_eq!(fitted, start.replace("1_500", "2000.0").replace("2e2", "300.0"));
}

#[test]
fn a_key_at_its_default_joins_the_file() {
    let truth = reference("trip-tension");
    let key = "transformation.probability_lag";
    let columns = [("time", 0.0), ("e11", 0.0), ("F_MARTENSITE", 0.0)];
    let test = curve(&with(&truth, &[(key, 0.01)]), &step(40, 1000.0, "e11 = 0.1"), &columns, 0);
    let start = format!("# mine\n{}", truth.replace("probability_lag = 0.001\n", ""));
    assert!(!start.contains("probability_lag"));
    let (fitted, _) = Folder::new(&start, &[&test]).fit(&format!("--free {key}=0.01:0.02"));
    assert!((0.01..=0.02).contains(&value(&fitted, key)) && fitted.starts_with("# mine\n"));
}

#[test]
fn the_output_of_run_is_read_as_it_is_and_repeated_exactly() {
    for name in [
        "nphase-two-phase-tension",
        "nphase-creep-relaxation",
        "trip-tension",
        "propellant-two-holds",
    ] {
        let case = format!("tests/reference/{name}.toml");
        let (csv, _) = succeed(program().args(["run", &case]));
        let (_, report) = Folder::new(&reference(name), &[&csv]).fit("");
        assert!(matches!(misfits(&report)[..], [misfit] if misfit < 1e-3), "{name}:\n{report}");
        assert!(!report.contains("warning") && !report.contains("left out"), "{name}:\n{report}");
    }
}

#[test]
fn a_run_that_is_not_uniaxial_is_refused() {
    let (csv, _) = succeed(program().args(["run", "tests/reference/mrp-clustered.toml"]));
    Folder::new(&reference("mrp-clustered"), &[&csv]).refuses("", "only uniaxial tests");
}

#[test]
fn a_material_in_pascals_needs_saying() {
    let keys = ["phase.1.young", "phase.1.hardening.yield", "phase.1.hardening.slope"];
    let folder =
        Folder::new(&with(STEEL, &[(keys[0], 2e11), (keys[1], 2e8), (keys[2], 3e9)]), &[&plain()]);
    folder.refuses("--free phase.1.hardening", "state it with --material-unit");
    assert_near(&folder.fit("--free phase.1.hardening --material-unit Pa"), keys[1], 3e8, 1e-5);
}

#[test]
fn a_small_strain_in_unmarked_percent_is_caught_by_its_slope() {
    let folder = Folder::new(STEEL, &[&tension("True strain,True stress (MPa)", 100.0)]);
    folder.refuses("", "--strain-unit");
    assert!(misfits(&folder.fit("--strain-unit %").1)[0] < 1e-6);
}

#[test]
fn a_temperature_from_the_host_must_be_given() {
    let truth = reference("trip-tension");
    let test = curve(
        &truth,
        &step(20, 1000.0, "e11 = 0.1"),
        &[("time", 0.0), ("e11", 0.0), ("F_MARTENSITE", 0.0)],
        0,
    );
    let folder =
        Folder::new(&truth.replace("\ntemperature = 23.0", "\ntemperature = \"host\""), &[&test]);
    folder.refuses("", "--temperature");
    assert!(misfits(&folder.fit("--temperature 23").1)[0] < 1e-6);
    // The paper's g1 moves the driving force by 1% of its scatter, and the fraction by less still.
    assert!(misfits(&folder.fit("--temperature 75").1)[0] > 0.01);
}

/// Two tests that differ by 30 in their yield stress meet at their weighted mean.
#[test]
fn tests_count_by_their_weights_and_not_by_their_rows() {
    let flat = |stress: f64, rows: usize| {
        table("true strain,true stress", rows, |row| {
            vec![0.01 + 0.01 * row as f64 / rows as f64, stress]
        })
    };
    let start = with(STEEL, &[("phase.1.hardening.slope", 0.0)]);
    let folder = Folder::new(&start, &[&flat(300.0, 5), &flat(330.0, 5000)]);
    for weight in [1.0, 4.0] {
        let (a, b) = (300_f64.powi(-2), weight * 330_f64.powi(-2));
        let fit = folder.fit(&format!("--free phase.1.hardening.yield --weight b.csv={weight}"));
        assert_near(&fit, "phase.1.hardening.yield", (300.0 * a + 330.0 * b) / (a + b), 1e-4);
    }
}

#[test]
fn wrong_keys_are_explained() {
    let folder = Folder::new(STEEL, &[&plain()]);
    for (key, words) in [
        ("phase.1.hardening.yeild", "did you mean `yield`"),
        ("phase.0.young", "counts from 1 to 1"),
        ("young", "needs its whole path: phase.1.young"),
        ("scheme", "only numbers can be fitted"),
        ("phase.1.fraction", "the fractions must sum to 1"),
        ("phase.1.poisson=0.6:0.7", "no room within its bounds"),
        ("phase.1.young=5", "KEY=LOW:HIGH"),
    ] {
        folder.refuses(&format!("--free {key}"), words);
    }
    Folder::new(STEEL, &["e11,s11\n0.01,300\n0.02,320\n"])
        .refuses("--free phase.1.hardening", "free fewer keys");
}

#[test]
fn files_are_written_whole_and_never_over_an_input() {
    let folder = Folder::new(STEEL, &[&plain()]);
    let read = |name| fs::read_to_string(folder.path.path().join(name));
    folder.refuses("-o a.csv", "also an input");
    folder.refuses("-o out.toml --plot out.svg --strain 7", "column 7 holds no numbers");
    assert!(read("out.toml").is_err() && read("out.svg").is_err());
    assert_eq!(folder.fit("--free phase.1.young -o out.toml --plot out.svg").0, "");
    common::case(&read("out.toml").unwrap());
    for words in ["true stress (MPa)", "true strain", "a.csv", "<circle", "<polyline"] {
        says(&read("out.svg").unwrap(), words);
    }
}
