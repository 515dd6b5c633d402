//! What `explain` finds in decks whose materials depend on temperature.

use std::fs;

use phasemat::cli::card::{Host, card};
use phasemat::cli::explain::explain;

use super::support::*;
use crate::common::{material, project};

const BRICK: &str =
    "*NODE\n1, 0., 0., 0.\n*ELEMENT, TYPE=C3D8R, ELSET=ALL\n1, 1, 1, 1, 1, 1, 1, 1, 1\n";
const WARM: &str = "*INITIAL CONDITIONS, TYPE=TEMPERATURE\n1, 20.\n";
const STATIC: &str = "*STEP\n*STATIC\n*END STEP\n";
const EXPLICIT: &str = "*STEP\n*DYNAMIC TEMPERATURE-DISPLACEMENT, EXPLICIT\n, 1.\n*END STEP\n";

fn findings(deck: &str) -> String {
    let file = tempfile::Builder::new().suffix(".inp").tempfile().unwrap();
    fs::write(&file, deck).unwrap();
    explain(file.path(), None).unwrap().1.lines.join("\n")
}

/// The findings in a brick of a material, with further options of the material and then steps.
fn judged(text: &str, host: Host, options: &str, steps: &str) -> String {
    let material = material(text);
    let card = card(&material, material.model().name, host, false).unwrap();
    let name = card.lines().next().unwrap().split_once("NAME=").unwrap().1;
    findings(&format!("{BRICK}{card}{options}*SOLID SECTION, ELSET=ALL, MATERIAL={name}\n{steps}"))
}

#[test]
fn the_hosts_expansion_is_an_error_only_beside_the_phases_own() {
    for (metal, is_wrong) in [("75e3\nexpansion = 2e-5", true), (&table(75e3, 4e4), false)] {
        for host in [Host::Abaqus, Host::Calculix] {
            let composite = spheres("variational", 0.3, LUDWIK, [metal, "4e5"]);
            let found = judged(&composite, host, "*EXPANSION\n2e-5\n", &format!("{WARM}{STATIC}"));
            let is_reported =
                |line: &str| line.contains("error") && line.contains("count it twice");
            assert_eq!(found.lines().any(is_reported), is_wrong, "{found}");
        }
    }
}

#[test]
fn heat_that_counts_twice_or_not_at_all_draws_a_warning() {
    let (given, kept) = ("heat = { fraction = 0.9 }", "heat = { fraction = 0.9, capacity = 3.6 }");
    let own = "*INELASTIC HEAT FRACTION\n0.9\n";
    for (keys, host, options, step, expected) in [
        (kept, Host::Abaqus, own, EXPLICIT, Some("adds it once more")),
        (given, Host::Abaqus, own, EXPLICIT, Some("passes over the fraction")),
        (given, Host::Abaqus, "", EXPLICIT, Some("takes no RPL")),
        (given, Host::Calculix, "", STATIC, Some("takes no heat")),
        (kept, Host::Abaqus, "", EXPLICIT, None),
        (given, Host::Abaqus, "", STATIC, None),
    ] {
        let found = judged(&one_phase(keys, "2e5", LUDWIK), host, options, step);
        assert!(expected.map_or(!found.contains("`heat`"), |it| found.contains(it)), "{found}");
    }
}

#[test]
fn a_deck_without_temperatures_draws_a_warning() {
    let steel = one_phase("", &table(2e5, 1e5), LUDWIK);
    assert!(judged(&steel, Host::Abaqus, "", STATIC).contains("which passes 0"));
    assert!(!judged(&steel, Host::Abaqus, "", &format!("{WARM}{STATIC}")).contains("temperature"));
}

#[test]
fn moduli_that_calculix_interpolates_need_room_in_depvar() {
    let deck =
        fs::read_to_string(project("tests/calculix/twins/modulus-with-temperature.inp")).unwrap();
    let with = |count: u32| deck.replace("*DEPVAR\n15", &format!("*DEPVAR\n{count}"));
    assert!(findings(&with(5)).contains("only if *DEPVAR is at least 6"));
    assert!(!findings(&with(6)).contains("error"));
    let given = "*INITIAL CONDITIONS, TYPE=SOLUTION\n1, 1, 0., 0., 0., 0., 5., 0.\n*STEP";
    assert!(findings(&with(6).replacen("*STEP", given, 1)).contains("4 to 6 start at 0"));
    let same_moduli = with(3)
        .replace("100000.0", "200000.0")
        .replace("200.0, 1000.0, 0.0, 520", "90.0, 1000.0, 0.0, 520");
    assert!(!findings(&same_moduli).contains("error"));
}
