//! Builds and runs the standalone C harness of tests/harness.

use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use phasemat::models::REGISTRY;
use phasemat::numerics::Sym;

use crate::common::{self, History, succeed};
use crate::tools::{self, TEMPERATURE, assert_close, line};

static HARNESS: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = tools::workshop("harness");
    let sources = common::files("tests/harness", "c");
    succeed(tools::cc(&folder).args(sources).args(["-o", "harness", "-ldl", "-lm"]));
    folder.join("harness")
});

fn harness() -> Command {
    let mut command = tools::command(&*HARNESS);
    command.arg(common::library()).env("PHASEMAT_INCREMENTS", "fixed");
    command
}

#[test]
fn the_library_meets_the_closed_forms() {
    let (report, _) = succeed(&mut harness());
    assert!(
        report.lines().count() > 25 && report.lines().all(|it| it.starts_with("ok")),
        "{report}"
    );
}

/// The tensor strains at the end of each step; a component without one is free of stress.
const STEPS: [[Option<f64>; 6]; 3] = [
    [Some(0.04), None, None, None, None, None],
    [Some(0.06), None, None, Some(0.01), Some(0.02), Some(-0.015)],
    [Some(0.0); 6],
];
const INCREMENTS: usize = 100;
const DURATION: f64 = 100.0;

fn steps_as_toml() -> String {
    let step = |strains: [Option<f64>; 6]| {
        let keys = strains.iter().zip(Sym::SUFFIXES);
        let keys: String =
            keys.filter_map(|(strain, ij)| Some(format!("e{ij} = {:?}\n", (*strain)?))).collect();
        format!(
            "[[step]]\nincrements = {INCREMENTS}\nduration = {DURATION:?}\n\
             temperature = {TEMPERATURE:?}\n{keys}"
        )
    };
    STEPS.map(step).concat()
}

fn steps_as_path() -> String {
    let step = |strains: [Option<f64>; 6]| {
        let goals = strains.iter().zip(Sym::MULTIPLICITY).map(|(strain, factor)| {
            strain.map_or(" s 0".into(), |strain| format!(" e {:?}", factor * strain))
        });
        format!("{INCREMENTS} {DURATION:?}{}\n", goals.collect::<String>())
    };
    STEPS.map(step).concat()
}

#[test]
fn every_model_follows_phasemat_run() {
    let folder = tools::workshop("replay");
    for model in REGISTRY {
        let keys = model.example.split("\n[[step]]").next().unwrap();
        let case = folder.join(format!("{}.toml", model.name));
        std::fs::write(&case, format!("{keys}\n{}", steps_as_toml())).unwrap();
        let expected = History::from_csv(
            &succeed(common::program().args(["run", "--fixed-increments"]).arg(&case)).0,
        );

        let material = common::material(keys);
        let (props, states) = (material.props(), material.prepare().state_len);
        let head = format!("{} {states} {TEMPERATURE} {}\n", model.name, props.len());
        let path = case.with_extension("path");
        std::fs::write(&path, head + &line(props) + &steps_as_path()).unwrap();
        let rows = tools::rows(&succeed(harness().arg(&path)).0);

        // The program's table also has a column for the time and a row for the start.
        assert_eq!(rows.len(), STEPS.len() * INCREMENTS);
        for (column, name) in expected.names[1..].iter().enumerate() {
            let factor = Sym::MULTIPLICITY.get(column).unwrap_or(&1.0);
            let found: Vec<f64> = rows.iter().map(|row| row[column] / factor).collect();
            assert_close(&format!("{}: {name}", model.name), &found, &expected[name][1..], 1e-6);
        }
    }
}

#[test]
fn a_wrong_material_is_reported_on_standard_error() {
    let path = tools::workshop("wrong").join("short.path");
    std::fs::write(&path, format!("DIV_X 3 20 10\n{}{}", line(tools::MISES), steps_as_path()))
        .unwrap();
    let message = common::fail(harness().arg(&path));
    assert!(message.starts_with("phasemat: material DIV_X: NSTATV = 3 is too few"), "{message}");
}
