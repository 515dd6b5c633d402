//! Units and rates that a record or a material leaves unsaid.

use std::fs;

use super::support::{
    Folder, STEEL, assert_near, assert_voce, is_quiet, record, recorded, says, steel_stress, table,
    with,
};
use crate::common::{program, succeed};

const YIELD: &str = "phase.1.hardening.yield";
const KSI: f64 = 6.894_757;

/// [`STEEL`] over 100 rows of this many seconds, its stress in a unit, through a frame's compliance.
fn tension(heading: &str, seconds: f64, unit: f64, frame: f64) -> String {
    table(heading, 100, |row| {
        let strain = 0.05 * (row as f64 / 100.0).powi(2);
        let stress =
            steel_stress(strain) + if seconds < 0.1 { 0.1 * steel_stress(strain) } else { 0.0 };
        vec![seconds * row as f64, strain + frame * stress / 200_000.0, stress / unit]
    })
}

#[test]
fn a_stress_in_ksi_is_not_taken_for_a_soft_frame() {
    let folder = recorded("stress-in-ksi");
    folder.refuses("", "--stress-unit ksi\n");
    folder.refuses("--slope correct", "--stress-unit ksi\n");
    assert_voce(
        &folder.fit("--free phase.1.hardening --starts 1 --stress-unit ksi"),
        [340.0, 260.0, 14.0],
    );
    let bare = |unit, frame| {
        Folder::new(STEEL, &[&tension("t,true strain,true stress", 1.0, unit, frame)])
    };
    bare(9.806_65, 0.0).refuses("--slope correct", "--stress-unit kgf/mm2\n");
    bare(KSI, 0.15).refuses("--slope correct", "ksi");
    // A frame that is as soft leaves the strength as it is.
    says(&bare(1.0, 5.9).fit("--slope correct").1, "or confirm --stress-unit MPa");
    is_quiet(&bare(1.0, 5.9).fit("--slope correct --stress-unit MPa").1);
    is_quiet(&bare(1.0, 3.0).fit("--slope correct").1);
}

#[test]
fn nor_is_a_material_in_ksi_taken_for_one_in_megapascals() {
    let keys =
        [("phase.1.young", 2e5 / KSI), (YIELD, 40.0), ("phase.1.hardening.slope", 2e3 / KSI)];
    let folder = Folder::new(
        &with(STEEL, &keys),
        &[&tension("t,true strain,true stress (MPa)", 1.0, 1.0, 0.0)],
    );
    folder.refuses("--slope correct", "--material-unit ksi\n");
    assert_near(
        &folder.fit(&format!("--free {YIELD} --material-unit ksi")),
        YIELD,
        300.0 / KSI,
        1e-4,
    );
}

/// A yield stress of 0.48 GPa made the record, at 1e-6 per ms.
#[test]
fn the_materials_unit_of_time_converts_columns_rates_and_limits() {
    let (folder, free) = (recorded("material-time-unit"), format!("--starts 1 --free {YIELD}"));
    says(
        &folder.fit(&format!("{free} --material-unit GPa")).1,
        "warning: the material's unit of time is taken to be the second",
    );
    for flags in [
        "--material-unit GPa,ms",
        "--material-unit ms --material-unit GPa --time none --rate 1e-3",
        "--material-unit GPa --time none --rate 1e-6",
        "--material-unit GPa,ms --last-time 60",
    ] {
        let fit = folder.fit(&format!("{free} {flags}"));
        assert_near(&fit, YIELD, 0.48, 0.002);
        is_quiet(&fit.1);
    }
    let plan = "start = 'start.toml'\nmaterial_unit = ['GPa', 'ms']\nstarts = 1\n[[test]]\nfile = 'a.csv'\n";
    fs::write(folder.path.path().join("plan.toml"), plan).unwrap();
    let fit =
        succeed(program().current_dir(&folder.path).args(["fit", "plan.toml", "--free", YIELD]));
    assert_near(&fit, YIELD, 0.48, 0.002);
    folder.refuses("--material-unit mm", "use one of s, ms");
}

#[test]
fn rates_that_the_material_does_not_feel_are_told() {
    let tests = ["slow", "fast"].map(|it| record(&format!("rates-ignored.{it}.csv")));
    let folder = Folder::new(&record("rates-ignored.toml"), &[&tests[0], &tests[1]]);
    let (_, report) =
        folder.fit("--starts 1 --free matrix.hardening.yield --rate 1=1e-3 --rate 2=100");
    says(&report, "--rate has no effect");
    says(&report, "warning: the tests have strain rates from 0.001 to 100");
    let timed = |seconds: [f64; 2]| {
        let tests =
            seconds.map(|it| tension("time (s),true strain,true stress (MPa)", it, 1.0, 0.0));
        Folder::new(STEEL, &[&tests[0], &tests[1]]).fit(&format!("--starts 1 --free {YIELD}")).1
    };
    says(&timed([1.0, 0.01]), "does not depend on the rate");
    is_quiet(&timed([1.0, 100.0]));
}
