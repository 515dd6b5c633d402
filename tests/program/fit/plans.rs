//! Calibration files, the one command that a refusal gives, and the summary for other programs.

use std::fs;

use phasemat::formats::case::Source;
use phasemat::material::Value;

use super::support::{Folder, NORTON, STEEL, assert_near, says, steel_stress, table, with};
use crate::common::{fail, program, succeed};

/// Force and travel of [`STEEL`] up to 5%, for an area and a gauge length.
fn export(area: f64, length: f64) -> String {
    table("Travel (mm),Force (N)", 101, |row| {
        let (strain, stress) = (5e-4 * row as f64, steel_stress(5e-4 * row as f64));
        vec![length * strain.exp_m1(), area * stress * (0.4 * stress / 200_000.0 - strain).exp()]
    })
}

const PLAN: &str = r#"start = "start.toml"
free = ["phase.1.hardening.yield=100:500", "phase.1.hardening.slope"]
gauge_length = 50

[[test]]
file = "a.csv"
area = 10

[[test]]
file = "b.csv"
area = "0.2 cm2"
gauge_length = 80
max_strain = 0.03
"#;

fn with_plan(plan: &str) -> (Folder, std::process::Command) {
    let start =
        with(STEEL, &[("phase.1.hardening.yield", 200.0), ("phase.1.hardening.slope", 900.0)]);
    let folder = Folder::new(&start, &[&export(10.0, 50.0), &export(20.0, 80.0)]);
    let path = folder.path.path().join("plan.toml");
    fs::write(&path, plan).unwrap();
    let mut command = program();
    command.arg("fit").arg(path);
    (folder, command)
}

#[test]
fn a_calibration_file_does_what_its_flags_do_and_yields_to_them() {
    let (folder, mut command) = with_plan(PLAN);
    let fit = succeed(&mut command);
    assert_near(&fit, "phase.1.hardening.slope", 2000.0, 1e-4);
    let free = "--free phase.1.hardening.yield=100:500,phase.1.hardening.slope";
    let sizes = "--area 10 --area 2=20 --gauge-length 50 --gauge-length 2=80";
    assert_eq!(fit.0, folder.fit(&format!("{free} {sizes} --max-strain b.csv=0.03")).0);
    says(&succeed(command.args(["--area", "b.csv=21"])).1, "area of 21 mm2");
}

#[test]
fn a_mistake_in_a_calibration_file_is_found_by_its_line() {
    for (right, wrong, words) in [
        (
            "area = 10",
            "arae = 10",
            "plan.toml:7: test.1.arae: is not a key here; did you mean `area`",
        ),
        ("area = 10", "area = -1", "plan.toml:7: test.1.area: is -1; use a number above 0"),
        ("area = 10", "loading = \"bending\"", "use one of uniaxial, plane-strain"),
        ("file = \"b.csv\"", "", "test.2.file: is missing"),
        ("start = \"start.toml\"", "", "start: is missing"),
    ] {
        says(&fail(&mut with_plan(&PLAN.replace(right, wrong)).1), words);
    }
    Folder::new(STEEL, &[]).refuses("", "no tests");
}

#[test]
fn a_refusal_asks_for_everything_in_one_command() {
    let sized = format!("Width;2;mm\nThickness;5;mm\n{}", export(10.0, 50.0).replace(',', ";"));
    let bare = export(10.0, 50.0).replace("Force (N)", "Load");
    let folder = Folder::new(NORTON, &[&sized, &bare]);
    let asked = "phasemat fit start.toml a.csv b.csv --free 'phase.*.creep' --rate PER_S \
        --gauge-length MM --area 1=10 --stress-unit 2=UNIT --area 2=MM2\n";
    folder.refuses("--free phase.*.creep", asked);
    folder.fit("--rate 1e-3 --gauge-length 50 --area 1=10 --stress-unit 2=N --area 2=10");
}

#[test]
fn opposite_signs_are_settled_by_the_flag() {
    let test = table("True strain,True stress", 101, |row| {
        vec![5e-4 * row as f64, -steel_stress(5e-4 * row as f64)]
    });
    let folder = Folder::new(STEEL, &[&test]);
    folder.refuses("", "a.csv --sign compression\n");
    says(&folder.fit("--sign compression").1, "peak stress -396 at a strain of -5%");
    folder.refuses("--first-row 90 --last-row 20", "fewer than two rows");
    folder.refuses("--first-time 3", "need a column of time");
}

#[test]
fn the_plot_shows_in_grey_what_was_left_out_and_the_summary_holds_the_rest() {
    let folder = Folder::new(STEEL, &[&export(10.0, 50.0)]);
    let read = |name| fs::read_to_string(folder.path.path().join(name)).unwrap();
    let flags =
        "--area 10 --gauge-length 50 --free phase.1.hardening.yield --plot a.svg --report a.toml";
    folder.fit(flags);
    assert!(!read("a.svg").contains("#AAAAAA"));
    folder.fit(&format!("{flags} --last-row 51"));
    says(&read("a.svg"), "left out of a.csv");
    says(&read("a.svg"), "#AAAAAA");
    let mut keys = Source::parse("a.toml", &read("a.toml")).unwrap().keys();
    assert!(
        matches!(keys.at_mut("constant.1.value"), Some(Value::Number(it)) if (*it - 300.0).abs() < 0.01)
    );
    assert!(
        matches!(keys.at_mut("test.1.channel.1.fitted"), Some(Value::List(it)) if it.len() == 50)
    );
}
