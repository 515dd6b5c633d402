//! Ramps and jumps in case files, and the commands that take a temperature.

use std::fs;

use approx::assert_relative_eq;
use phasemat::material::Value;
use tempfile::TempDir;

use super::support::*;
use crate::common::{History, fail, material, program, succeed};

fn steel() -> String {
    let hardening = format!(
        "law = 'swift', yield = {}, e0 = 0.01, n = {}",
        table(300.0, 150.0),
        table(0.25, 0.1)
    );
    one_phase("", &table(2e5, 1e5), &hardening)
}

/// Runs the program in a folder that holds these files.
fn in_folder(files: &[(&str, &str)], arguments: &str) -> (TempDir, std::process::Command) {
    let (folder, mut command) = (TempDir::new().unwrap(), program());
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    command.current_dir(folder.path()).args(arguments.split(' '));
    (folder, command)
}

fn output(files: &[(&str, &str)], arguments: &str) -> (String, String) {
    succeed(&mut in_folder(files, arguments).1)
}

#[test]
fn temperatures_ramp_jump_carry_on_and_repeat() {
    let steps = "[[step]]\nincrements = 2\ne11 = 1e-4\ntemperature = 20\nend_temperature = 220\n\
                 [[step]]\nincrements = 1\ne11 = 1e-4\n\
                 [[step]]\ncycles = 2\n[[step.step]]\nincrements = 1\ne11 = 1e-4\ntemperature = 520\n\
                 [[step.step]]\nincrements = 2\ne11 = 1e-4\nend_temperature = 20";
    let history = run(&steel(), steps);
    assert_eq!(history.names.last().unwrap(), "temperature");
    assert_eq!(
        history["temperature"],
        [20, 120, 220, 220, 520, 270, 20, 520, 270, 20].map(f64::from)
    );
    assert_close(&history["s11"], &[0, 9, 16, 16, 10, 15, 20, 10, 15, 20].map(f64::from), 1e-9);
}

#[test]
fn only_a_case_that_uses_temperature_gets_its_column() {
    let plain = one_phase("", "2e5", "law = 'perfect', yield = 300.0");
    let last =
        |keys: &str| run(&plain, &format!("[[step]]\nincrements = 1\n{keys}")).names.pop().unwrap();
    assert_eq!(
        [last("temperature = 20"), last("end_temperature = 20")],
        ["STRAIN_RATIO_1", "temperature"]
    );
}

#[test]
fn a_jump_expands_the_phases_and_the_first_temperature_does_not() {
    let composite =
        spheres("variational", 0.3, LUDWIK, ["75e3\nexpansion = 1e-5", "4e5\nexpansion = 1e-5"]);
    let steps =
        "[[step]]\nincrements = 1\ntemperature = 400\n[[step]]\nincrements = 1\ntemperature = 300";
    assert_close(&run(&composite, steps)["e11"], &[0.0, 0.0, -1e-3], 1e-12);
}

#[test]
fn a_temperature_that_the_user_may_not_mean_draws_a_warning() {
    let ramp =
        "[[step]]\nincrements = 1\nend_temperature = 50\n[[step]]\nincrements = 1\ne11 = 0.01\n";
    let warning =
        |top: &str| output(&[("a.toml", &format!("{top}\n{}{ramp}", steel()))], "run a.toml").1;
    assert!(warning("").contains("no `temperature` is given for the first step, so it is 0"));
    assert!(warning("temperature = 400").contains("jumps back to that at the top"));
    assert_eq!(warning("temperature = 50"), "");
}

#[test]
fn forming_limits_are_those_of_the_constants_at_the_sheets_temperature() {
    let limit = |text: &str| {
        History::from_csv(&output(&[("a.toml", text)], "fld a.toml --ratio 0").0).last("major")
    };
    let hot = limit(&one_phase("", "1e5", "law = 'swift', yield = 150.0, e0 = 0.01, n = 0.1"));
    assert_relative_eq!(
        limit(&format!("temperature = 520\n{}", steel())),
        hot,
        max_relative = 1e-9
    );
    let message = fail(&mut in_folder(&[("a.toml", &steel())], "fld a.toml").1);
    assert!(message.contains("give the sheet's as `temperature"), "{message}");
}

#[test]
fn a_fit_to_records_at_two_temperatures_recovers_one_row_of_a_table() {
    let record = |temperature: f64| {
        let case = format!(
            "{}[[step]]\nincrements = 40\ne11 = 0.05\ntemperature = {temperature:?}",
            steel()
        );
        output(&[("a.toml", &case)], "run a.toml").0
    };
    let start = steel().replace("[300.0, 150.0]", "[300.0, 220.0]");
    let files =
        [("start.toml", &*start), ("cold.csv", &record(20.0)), ("warm.csv", &record(400.0))];
    let command = "fit start.toml cold.csv warm.csv --free phase.1.hardening.yield.value.2";
    // The records tell their temperatures in a column, and so do the flags.
    for flags in ["", " --temperature 1=20 --temperature 2=400"] {
        let mut keys = material(&output(&files, &format!("{command}{flags}")).0).to_keys();
        let rows: &Value = keys.at_mut("phase.1.hardening.yield.value").unwrap();
        assert_close(&numbers(rows), &[300.0, 150.0], 1e-4);
    }
}

#[test]
fn explain_prints_the_material_that_card_wrote() {
    for name in STORED {
        let path = crate::common::project(&format!("tests/stored/{name}-thermal.toml"));
        let card = succeed(program().arg("card").arg(path)).0;
        assert_eq!(
            material(&output(&[("a.inp", &card)], "explain a.inp").0).props(),
            stored(name).props()
        );
    }
}
