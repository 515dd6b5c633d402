//! Files laid out as test machines export them, each with a fault that real ones have.
//!
//! Their numbers follow σ = Y(p) and ε = σ/E + p for known constants, with noise of 0.1% of the peak.

use std::process::Command;

use super::support::{assert_near, assert_voce, says};
use crate::common::{self, program, project};

fn command(start: &str, file: &str, flags: &str) -> Command {
    let mut command = program();
    command.current_dir(project("tests/program/fit/exports"));
    command.args(["fit", &format!("{start}.toml"), file]).args(flags.split_whitespace());
    command
}

fn fit(start: &str, file: &str, flags: &str) -> (String, String) {
    common::succeed(command(start, file, flags).args(["--free", "phase.1.hardening"]))
}

/// Asserts that Voce's constants come back without a warning, and that the report has these words.
#[track_caller]
fn voce(fit: &(String, String), constants: [f64; 3], words: &str) {
    assert_voce(fit, constants);
    says(&fit.1, words);
}

#[track_caller]
fn steel(file: &str, flags: &str, words: &str) {
    voce(&fit("steel", file, flags), [340.0, 260.0, 14.0], words);
}

const ALUMINIUM: [f64; 3] = [62.0, 88.0, 16.0];

#[test]
fn the_strain_counts_from_the_foot_of_the_straight_part() {
    steel("strain-zero-error.csv", "", "counts from there (--zero keep)");
    let fit = fit("aluminium", "strain-starts-negative.csv", "--free phase.1.young");
    voce(&fit, ALUMINIUM, "counts from there");
    assert_near(&fit, "phase.1.young", 70_000.0, 0.02);
}

#[test]
fn a_toe_is_left_out() {
    steel("slack-toe.csv", "--area 78.5 --gauge-length 100", "a toe before the straight part");
}

#[test]
fn a_soft_frame_is_told_and_can_be_corrected() {
    let (file, size) = ("slow-elastic-rows.csv", "--area 12.5 --gauge-length 60");
    says(&fit("steel", file, size).1, "the give of the machine: add --slope correct");
    steel(file, &format!("{size} --slope correct"), "corrected to the material's");
}

#[test]
fn a_title_makes_it_compression_and_the_heating_is_left_out() {
    let (file, size) = ("compression-counted-positive.csv", "--area 78.54 --gauge-length 15");
    let whole = fit("aluminium", file, size);
    voce(&whole, ALUMINIUM, "line 1 says compression");
    says(&whole.1, "left out 40 row(s) before line 43");
    for first in ["--first-row 43", "--first-time 400"] {
        let flags = format!("{size} {first} --sign compression --toe keep");
        voce(
            &fit("aluminium", file, &flags),
            ALUMINIUM,
            "left out 40 row(s) before line 43: --first",
        );
    }
    says(&fit("aluminium", file, &format!("{size} --sign keep")).1, "peak stress 230");
}

#[test]
fn the_steeper_gauge_is_the_extensometer() {
    let (file, size) = ("crosshead-preferred.csv", "--area 8.4 --gauge-length 25");
    steel(file, size, "column 4 \"Standard travel\" is used instead (--travel 4)");
    says(&fit("steel", file, &format!("{size} --travel 3")).1, "add --slope correct");
}

#[test]
fn the_test_ends_where_the_extensometer_comes_off() {
    steel("extensometer-taken-off.csv", "--area 16.4", "left out 27 row(s) after line 90");
    steel("extensometer-taken-off.csv", "--area 16.4 --last-row 80", "after line 80");
}

#[test]
fn a_final_unloading_is_left_out() {
    let size = "--area 6.4 --gauge-length 20";
    steel("final-unloading.csv", size, "left out 40 row(s) after line 87");
    steel("final-unloading.csv", &format!("{size} --last-time 80"), "after line 83");
}

#[test]
fn blocks_are_joined_and_numbers_may_name_channels() {
    let size = "--area 28.27 --gauge-length 25";
    steel("mts-record-in-blocks.dat", size, "110 rows from lines 6 to 125");
    steel("sensor-numbers-in-heading.dat", size, "column 3 \"Axial Extensometer\"");
    steel("gauge-number-in-heading.csv", "", "\"Tensile strain (Strain 1)\", in %");
}

#[test]
fn the_specimens_size_is_read_above_the_table() {
    steel("specimen-size-above-table.tra", "", "area of 7.5 mm2 (line 3)");
}

#[test]
fn code_pages_are_recognized() {
    let (file, size) = ("east-asian-headings.csv", "--area 25 --gauge-length 50");
    steel(file, size, "GBK text");
    steel(file, &format!("{size} --force 试验力 --travel 引伸计"), "GBK text");
    let (file, size) = ("central-european.csv", "--area 16.4 --gauge-length 25");
    steel(file, size, "\"Wydłużenie\"");
    steel(file, &format!("{size} --encoding windows-1252 --force 3 --travel 4"), "\"Wyd³u¿enie\"");
}

#[test]
fn an_xls_workbook_is_read() {
    steel("binary-xls.xls", "", "XLS, sheet \"Test\"");
}

#[test]
fn a_creep_load_that_is_given_once_holds_for_all_rows() {
    let free = "--free phase.1.hardening.slope,phase.1.creep.rate";
    let fit = common::succeed(&mut command("creep", "creep-stress-given-once.csv", free));
    assert_near(&fit, "phase.1.hardening.slope", 900.0, 0.05);
    assert_near(&fit, "phase.1.creep.rate", 4e-8, 0.05);
    says(&fit.1, "taken to hold for all rows");
}

/// With a stage switched off, the fit is as senseless as the record, and must say so.
#[test]
fn a_senseless_fit_is_not_handed_over_in_silence() {
    let (_, report) = fit("steel", "strain-zero-error.csv", "--zero keep");
    says(&report, "warning: phase.1.hardening.yield has collapsed");
    let (_, report) =
        fit("steel", "slow-elastic-rows.csv", "--area 12.5 --gauge-length 60 --zero keep");
    says(&report, "warning: the fitted curve begins with a slope");
    let (_, report) = fit("steel", "extensometer-taken-off.csv", "--area 16.4 --ending keep");
    says(&report, "warning: the fitted stress falls");
    let flags = "--free phase.1.hardening.q,phase.1.hardening.b=:20";
    let (_, report) = common::succeed(&mut command("steel", "strain-zero-error.csv", flags));
    says(&report, "but that of strain-zero-error.csv is 347");
}
