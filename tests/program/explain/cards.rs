//! Cards for ABAQUS/Explicit, sections with their stiffnesses, and the rule for deletion.

use std::process::Command;

use phasemat::models::REGISTRY;
use tempfile::TempDir;

use super::support::{assert_draws, assert_sound, edited, explain_in, folder};
use crate::common::{fail, program, succeed};

/// The shear modulus is 80000.
const STEEL: &str = r#"[material]
model = "nphase"
scheme = "upper"
[[material.phase]]
fraction = 1.0
young = 200000.0
poisson = 0.25
hardening = { law = "linear", yield = 200.0, slope = 1000.0 }
"#;
const EXPLICIT_STEP: &str = "*STEP\n*DYNAMIC, EXPLICIT\n";

fn card_command(toml: &str, flags: &str) -> (Command, TempDir) {
    let (folder, mut command) = (folder(&[("steel.toml", toml.as_bytes())]), program());
    command.current_dir(&folder).args(["card", "steel.toml"]).args(flags.split_whitespace());
    (command, folder)
}

#[track_caller]
fn card(toml: &str, flags: &str) -> (String, String) {
    succeed(&mut card_command(toml, flags).0)
}

#[test]
fn a_card_holds_all_that_its_elements_need() {
    let elements = ["C3D8R", "CPE4R", "CAX4R", "CPS4R", "S4R", "M3D4R", "T3D2"];
    for model in REGISTRY {
        for (flags, step) in
            [("--explicit --density 7.8e-9", EXPLICIT_STEP), ("", "*STEP\n*STATIC\n")]
        {
            for element in elements {
                let flags = format!("{flags} --element {element} --elset ALL --thickness 2");
                let (card, remarks) = card(model.example, &flags);
                assert_eq!(remarks, "");
                assert_sound(&format!("*ELEMENT, TYPE={element}, ELSET=ALL\n1\n{card}{step}"));
            }
        }
        assert_sound(&card(model.example, "--explicit --density 1 --element shell").0);
    }
}

#[test]
fn a_card_for_calculix_has_layers_or_a_warning_of_bending() {
    let with = |element| card(STEEL, &format!("--host calculix --element {element}"));
    for (element, better) in [("S4R", "S8R"), ("S4", "S8R"), ("B31", "B32R")] {
        let warning = with(element).1;
        assert!(warning.starts_with(&format!("warning: CalculiX gives {element} ")), "{warning}");
        assert!(warning.contains(&format!("use {better}")), "{warning}");
    }
    assert_eq!(with("B32R").1, "");
    let (layered, remarks) = with("S8R --elset SHEET --thickness 1.2");
    assert_eq!(layered.matches("\n0.3, , @ABAQUS_PHASEMAT_UMAT@NPHASE").count(), 4, "{layered}");
    assert_eq!(remarks, "");
    assert_sound(&format!("*ELEMENT, TYPE=S8R, ELSET=SHEET\n1\n{layered}"));
}

/// ABAQUS's defaults for its own materials are 5/6 G t, 0.005 G and, in bending, 0.00375 G.
#[test]
fn the_stiffnesses_follow_from_the_shear_modulus() {
    let shell = card(STEEL, "--element shell --elset SHEET --thickness 1.5").0;
    let expected = "*SHELL SECTION, ELSET=SHEET, MATERIAL=NPHASE\n1.5\n\
        *TRANSVERSE SHEAR STIFFNESS\n100000.0, 100000.0, 0.0\n*HOURGLASS STIFFNESS\n400.0, , 300.0\n";
    assert!(shell.ends_with(expected), "{shell}");
    assert!(card(STEEL, "--element solid").0.ends_with("** *HOURGLASS STIFFNESS\n** 400.0\n"));
    assert!(!card(STEEL, "--element c3d20r").0.contains("HOURGLASS"));
}

/// Users' decks hold these constants, so their order and meaning never change.
#[test]
fn the_rule_for_deletion_keeps_its_stored_form() {
    let stored = "*MATERIAL, NAME=NPHASE\n*USER MATERIAL, CONSTANTS=16\n\
        1.0, 2.0, 1.0, 1.0, 1.0, 200000.0, 0.25, 2.0\n200.0, 1000.0, 0.0, -999.0, 5.0, 1.0, 1.0, 0.6\n\
        *DEPVAR, DELETE=5\n5\n1, PEEQ\n2, PEEQ_1\n3, STRAIN_RATIO_1\n4, STARTED\n5, ACTIVE\n*DENSITY\n1.0\n";
    let flags = "--explicit --density 1";
    assert_eq!(card(STEEL, &format!("{flags} --delete peeq --above 0.6")).0, stored);

    let toml = succeed(&mut explain_in(&folder(&[("job.inp", stored.as_bytes())]))).0;
    assert!(toml.ends_with("[deletion]\nvariable = \"PEEQ\"\nabove = 0.6\n"), "{toml}");
    assert_eq!(card(&toml, flags).0, stored);
    assert!(
        card(&toml, &format!("{flags} --delete PEEQ_1 --above 2"))
            .0
            .contains("5.0, 2.0, 1.0, 2.0\n")
    );
    let signed = format!("{flags} --delete VISCOUS_VOLUME --below -1");
    let propellant = include_str!("../../stored/propellant-recovery.toml");
    assert!(card(propellant, &signed).0.replace('\n', ", ").contains("14.0, 6.0, 2.0, -1.0,"));
    assert_eq!(card(&toml, "").0, card(STEEL, "").0);

    let job = |edits| edited(stored, edits) + EXPLICIT_STEP;
    assert_sound(&job(&[("=16", "=18"), ("0.6\n", "0.6\n0., 0.\n")]));
    assert_draws(&job(&[(", DELETE=5", "")]), "write *DEPVAR, DELETE=5");
    assert_draws(&job(&[("=5\n5", "=5\n4")]), "must be at least 5");
    assert_draws(&job(&[("5.0, 1.0, 1.0", "5.0, 4.0, 1.0")]), "one of the material's 3 state");
    assert_draws(&job(&[("1.0, 0.6", "2.0, 0.6")]), "every point would be deleted at once");
    assert_draws(&format!("{stored}*STEP\n*STATIC\n"), "only ABAQUS/Explicit applies");
}

#[test]
fn a_card_that_cannot_be_right_is_refused() {
    let propellant = REGISTRY.iter().find(|it| it.name == "propellant").unwrap().example;
    let misspelt = format!("{STEEL}[deletion]\nvariable = \"PEEQ\"\nabov = 1\n");
    for (toml, flags, expected) in [
        (STEEL, "--explicit --host calculix", "--explicit is for ABAQUS"),
        (STEEL, "--explicit --element shell --name NPHASE_AXIS", "must hold _PSTRESS"),
        (STEEL, "--explicit --element beam", "does not support B31"),
        (STEEL, "--element brick", "one of solid, plane-strain"),
        (STEEL, "--element shell --elset A", "needs their thickness"),
        (STEEL, "--element solid --elset A,B", "the set's name"),
        (STEEL, "--density 0", "above 0"),
        (STEEL, "--delete PEEQ --above 1", "--explicit"),
        (STEEL, "--explicit --delete PEEQ", "--above"),
        (STEEL, "--explicit --delete PEEQ --above nan", "a finite number"),
        (STEEL, "--explicit --delete POROSITY --above 1", "a state variable: PEEQ, PEEQ_1"),
        (propellant, "--explicit --delete POROSITY --above 1e-9", "deleted at once"),
        (propellant, "--explicit --delete POROSITY --above 60", "would ever be deleted"),
        (&misspelt, "--explicit", "steel.toml:11: deletion.abov: is not a key here"),
    ] {
        let message = fail(&mut card_command(toml, flags).0);
        assert!(message.contains(expected), "{flags}: {message}");
    }
}

#[test]
fn a_card_warns_of_what_it_lacks_and_of_what_cae_refuses() {
    assert!(card(STEEL, "--explicit").1.contains("warning: ABAQUS/Explicit needs a *DENSITY"));
    let named = |length: usize| card(STEEL, &format!("--name NPHASE_{}", "A".repeat(length - 7))).1;
    assert!(named(38).is_empty() && named(39).contains("warning: ABAQUS/CAE will not take"));

    let blank = succeed(card_command(STEEL, "").0.args(["--name", "nphase dp 600"])).0;
    assert!(blank.starts_with("*MATERIAL, NAME=\"NPHASE DP 600\"\n"), "{blank}");
}

#[test]
fn card_and_explain_pass_on_a_models_warning_once() {
    let (card, remarks) = card(include_str!("../../stored/mrp-secant.toml"), "");
    assert_eq!(remarks.matches("variational").count(), 1, "{remarks}");
    assert_draws(&card, "variational");
}
