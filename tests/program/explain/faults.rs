//! Each deck of tests/program/explain/decks with its correct twin, and others of its kind.

use phasemat::cli::card::{Host, card};
use phasemat::cli::explain::explain;
use phasemat::models::REGISTRY;
use proptest::prelude::*;

use super::support::{
    assert_draws, assert_sound, complaints, deck, edited, example, explain_in, folder, refusal,
};
use crate::common::{self, succeed};

/// Each wrong deck, with the start of its first complaint.
const FAULTS: [(&str, &str); 20] = [
    ("vumat-word.shell", "15: error: the section of SHEET: for S4R elements"),
    ("vumat-word.plane", "15: error: the section of SLAB: for CPE4R elements"),
    ("vumat-word.missing", "15: error: the section of SHEET: for S4R elements"),
    (
        "temperature-scale.kelvin",
        "36: warning: the deck's temperatures, from 323.15, seem to be in kelvin",
    ),
    (
        "temperature-scale.none",
        "22: warning: material TRIP_780 takes its temperature from the host",
    ),
    ("section-stiffness.brick", "27: warning: the C3D8R elements of BODY need enhanced hourglass"),
    ("section-stiffness.plane", "15: warning: the CPS4R elements of PLATE need enhanced hourglass"),
    (
        "section-stiffness.shell",
        "15: warning: the S4 elements of SHEET need after this section a *TRANSVERSE",
    ),
    ("delete-flag", "26: error: material NPHASE_MILD: DELETE=1 names its own variable PEEQ"),
    (
        "old-law-left.calculix",
        "33: error: material @ABAQUS_PHASEMAT_UMAT@NPHASE_NEW has this *ELASTIC",
    ),
    ("old-law-left.abaqus", "23: error: material NPHASE_MILD has this *ELASTIC"),
    ("material-not-assigned.unused", "29: warning: no element has the material NPHASE_MILD"),
    (
        "material-not-assigned.unknown",
        "28: error: the section of GRIP names the material NPHASE_HARD",
    ),
    (
        "step-crashes-calculix.buckle",
        "33: error: with a user material, CalculiX crashes in a *BUCKLE",
    ),
    ("step-crashes-calculix.modal", "37: error: with a user material, CalculiX crashes in *MODAL"),
    ("fixed-increments", "33: warning: under DIRECT"),
    (
        "old-options-left",
        "23: warning: material NPHASE_PSTRESS gets no anisotropy from this *POTENTIAL",
    ),
    ("initial-hardening", "23: warning: material NPHASE_PSTRESS gets nothing of TYPE=HARDENING"),
    (
        "shell-bending",
        "48: warning: the section of STRIP: CalculiX gives S4R elements one integration",
    ),
    ("explicit-hourglass", "55: warning: CAX4R elements have one integration point"),
];

#[test]
fn each_fault_is_found_and_its_twin_is_sound_in_any_letter_case() {
    for (name, expected) in FAULTS {
        for spell in [str::to_owned, str::to_lowercase] {
            let found = complaints(&spell(&deck(name)));
            let first = found.first().map(|it| it.to_lowercase()).unwrap_or_default();
            assert!(first.starts_with(&expected.to_lowercase()), "{name}: {found:#?}");
            assert_sound(&spell(&deck(&format!("{name}.twin"))));
        }
    }
}

#[test]
fn short_keywords_and_blanks_in_a_name_give_the_twins_material() {
    let material = |deck: &str| {
        assert_sound(deck);
        common::material(&succeed(&mut explain_in(&folder(&[("job.inp", deck.as_bytes())]))).0)
    };
    for name in ["short-keyword", "cae-name"] {
        assert_eq!(material(&deck(name)).props(), material(&deck(&format!("{name}.twin"))).props());
    }
    let short = [
        ("*ELEMENT, TYPE=C3D8R, ELSET", "*ELEM, TY=C3D8R, ELS"),
        ("*SOLID SECTION, ELSET=BODY, MATERIAL", "*SOLID SEC, ELS=BODY, MAT"),
        ("*MATERIAL, NAME", "*MATER, NAM"),
        ("*USER MATERIAL", "*USER MAT"),
        ("*DEPVAR, DELETE", "*DEPV, DEL"),
        ("*DENSITY", "*DENS"),
        ("*DYNAMIC, EXPLICIT", "*DYN, EXPL"),
    ];
    assert_sound(&edited(&deck("delete-flag.twin"), &short));
    assert_draws(&edited(&deck("delete-flag"), &short), "DELETE=1 names");

    let calculix = deck("short-keyword.calculix");
    assert!(refusal(&calculix).contains("needs CONSTANTS=n"));
    assert_draws(&edited(&calculix, &[("MATERIAL, CONST=", "MAT, CONSTANTS=")]), "spelled in full");
    for other in ["TRIPLEX", "TRIP 780"] {
        assert!(
            refusal(&deck("cae-name").replace("\"TRIP 780\"", other)).contains("another library's")
        );
    }
}

#[test]
fn the_word_of_the_name_must_suit_each_family_of_elements() {
    let families = [
        (
            "PSTRESS",
            &["CPS3", "CPS4R", "CPS6M", "M3D3", "M3D4R", "S3R", "S4RS", "SC8R", "SAX1"][..],
        ),
        ("PSTRAIN", &["CPE3", "CPE4RT", "CPE6M", "CAX4R"]),
        ("AXIS", &["CAX3", "CAX4R", "CAX6M"]),
    ];
    let job = |element: &str, word: &str| {
        deck("vumat-word.shell").replace("S4R", element).replace("PSTRAIN", word)
    };
    for (word, elements) in families {
        let other = if word == "PSTRESS" { "AXIS" } else { "PSTRESS" };
        for element in elements {
            assert_sound(&job(element, word));
            for wrong in [other, "MILD", "PSTRESS_PSTRAIN"] {
                assert_draws(&job(element, wrong), "must hold _");
            }
        }
    }
    assert_sound(&job("T3D2", "MILD"));
    assert_draws(&job("C3D10M", "PSTRESS"), "must not hold _PSTRESS");
    assert_draws(&job("B31", "PSTRAIN"), "does not support B31");
}

#[test]
fn only_the_elements_that_need_a_stiffness_are_asked_for_it() {
    let job =
        |element| deck("section-stiffness.plane").replace("TYPE=CPS4R", &format!("TYPE={element}"));
    for element in ["C3D8RH", "C3D10M", "CPE4R", "CPEG4R", "CAX4RT", "CGAX4R", "CPE6MH", "M3D4R"] {
        assert_draws(&job(element), "*HOURGLASS STIFFNESS");
    }
    for element in ["S3R", "S8R", "SAX1", "SC6R", "B31", "B22", "PIPE31"] {
        assert_draws(&job(element), "*TRANSVERSE SHEAR STIFFNESS");
    }
    assert_eq!(complaints(&job("S4R")).len(), 2);
    for element in
        ["C3D8I", "C3D20R", "C3D10", "CPE8R", "CAX8R", "CPS4", "M3D4", "STRI3", "B33", "T2D2"]
    {
        assert_sound(&job(element));
    }
    // CAE writes the keyword with empty values for the defaults.
    assert_draws(
        &edited(&deck("section-stiffness.brick.twin"), &[("385.", " , , 0., 0.")]),
        "BODY",
    );
    assert_draws(
        &edited(&deck("section-stiffness.plane.twin"), &[("NAME=STIFF", "NAME=OTHER")]),
        "PLATE",
    );
    let moved = [(
        "*SOLID SECTION, ELSET=GRIP, MATERIAL=TOOL",
        "*SOLID SECTION, ELSET=GRIP, MATERIAL=TOOL\n*HOURGLASS STIFFNESS\n385.",
    )];
    assert_draws(&edited(&deck("section-stiffness.brick"), &moved), "BODY");
}

#[test]
fn a_wrong_scale_of_temperature_is_found_either_way_round() {
    let celsius = deck("temperature-scale.kelvin");
    let kelvin = edited(&celsius, &[("15.0, 80.0", "288.15, 353.15")]);
    let for_calculix = |deck: &str| deck.replace("=TRIP", "=@ABAQUS_PHASEMAT_UMAT@TRIP");
    for host in [str::to_owned, for_calculix] {
        let at = |deck: &str, temperature| host(&deck.replace("NALL, 323.15", temperature));
        for right in ["NALL, 0.", "NALL, -60.", "NALL, 150.", "NALL, 900.", "1, 20.\n2, 300."] {
            assert_sound(&at(&celsius, right));
        }
        for right in ["NALL, 323.15", "NALL, 200.", "NALL, 700."] {
            assert_sound(&at(&kelvin, right));
        }
        assert_draws(&at(&celsius, "NALL, 233."), "seem to be in kelvin");
        assert_draws(&at(&kelvin, "NALL, 50."), "seem to be in Celsius");
        assert_draws(&at(&kelvin, "NALL, -40."), "seem to be in Celsius");
        assert_draws(&host(&deck("temperature-scale.none")), "the deck gives none");
    }
    assert_sound(&format!("*PHYSICAL CONSTANTS, ABSOLUTE ZERO=-273.15\n{celsius}"));
    assert_draws(&format!("*PHYSICAL CONSTANTS, ABSOLUTE ZERO=-273.15\n{kelvin}"), "in Celsius");
    let in_step = |line| edited(&deck("temperature-scale.none"), &[("*END STEP", line)]);
    assert_sound(&in_step("*TEMPERATURE, AMPLITUDE=HEAT\nNALL, 300.\n*END STEP"));
    assert_draws(&in_step("*TEMPERATURE\nNALL, 300.\n*END STEP"), "in kelvin");
}

#[test]
fn no_model_may_have_another_law_or_a_flag_among_its_own_variables() {
    for model in REGISTRY {
        let material = example(model.name);
        let good = card(&material, model.name, Host::Abaqus, false).unwrap();
        for law in ["*Elastic\n1., 0.3\n", "*PLASTIC\n1., 0.\n", "*CREEP\n1., 1., 0.\n"] {
            assert_draws(&format!("{good}{law}"), "only one of them can hold");
            assert_draws(&edited(&good, &[("*USER", &format!("{law}*USER"))]), "only one of them");
        }
        let names = material.prepare().state_names();
        let flag = |at: usize| edited(&good, &[("*DEPVAR", &format!("*DEPVAR, DELETE={at}"))]);
        assert_draws(&flag(names.len()), &format!("own variable {}", names[names.len() - 1]));
        assert_draws(&flag(names.len() + 1), "within *DEPVAR's count");
        assert_draws(&edited(&good, &[(", CONSTANTS", ", EFFMOD, CONSTANTS")]), "EFFMOD");
    }
}

#[test]
fn no_model_is_extended_by_the_options_of_a_built_in_law() {
    assert_eq!(complaints(&deck("old-options-left")).len(), 3);
    let damage = "*DAMAGE INITIATION, CRITERION=MAXS\n1., 1., 1.\n";
    for model in REGISTRY {
        let good = card(&example(model.name), model.name, Host::Abaqus, false).unwrap();
        for (option, effect) in [
            ("*Shear Failure", "no damage or failure from this *SHEAR FAILURE"),
            ("*DAMAGE EVOL, TYPE=ENERGY", "no damage or failure"),
            ("*RATE DEP", "no rate effect"),
            ("*TRS", "no effect of temperature"),
            ("*DRUCKER PRAGER HARDENING", "no hardening"),
        ] {
            assert_draws(&format!("{good}{option}\n1., 2.\n"), effect);
        }
        for owner in ["*SURFACE INTERACTION, NAME=GLUE", "*ENRICHMENT, NAME=CRACK, ELSET=ALL"] {
            assert_sound(&format!("{good}{owner}\n{damage}"));
        }
    }
}

#[test]
fn only_elements_of_a_built_in_material_may_start_from_its_initial_conditions() {
    let given = "TYPE=HARDENING\nSHEET, 0.15";
    let alone = |lines: &str| edited(&deck("initial-hardening"), &[(given, lines)]);
    let tool = "*ELEMENT, TYPE=C3D8, ELSET=TOOL\n2, 1, 2, 3, 4, 5, 6, 7, 8\n\
        *SOLID SECTION, ELSET=TOOL, MATERIAL=HARD\n*MATERIAL, NAME=HARD\n*PLASTIC\n900.\n*INITIAL";
    let beside_a_tool = |lines: &str| edited(&alone(lines), &[("*INITIAL", tool)]);
    for lines in ["TYPE=HARDENING, USER", "TYPE=RELATIVE DENSITY\n1, 0.9"] {
        assert_draws(&alone(lines), "TYPE=SOLUTION");
        assert_sound(&beside_a_tool(lines));
    }
    for kind in ["HARD", "PLASTIC STRAIN", "DAMAGE INITIATION"] {
        assert_draws(&beside_a_tool(&format!("TYPE={kind}\nTOOL, 0.1\n1, 0.1")), "TYPE=SOLUTION");
        assert_sound(&beside_a_tool(&format!("TYPE={kind}\nTOOL, 0.1\n2, 0.1")));
    }
    assert_sound(&beside_a_tool("TYPE=HARDENING, NUMBER BACKSTRESSES=2\nTOOL, 0.1, 5\n1, 0, 0"));
}

#[test]
fn calculix_is_warned_of_each_shell_and_beam_with_too_few_points() {
    let job = |element: &str| deck("shell-bending").replace("S4R", element);
    for element in ["S3", "S4", "S6", "S8", "S8R"] {
        assert_draws(&job(element), &format!("gives {element} elements"));
        assert_draws(&job(element), "use S8R or S6 with *SHELL SECTION, COMPOSITE");
    }
    for element in ["B31", "B31R", "B32"] {
        assert_draws(&job(element), "use B32R");
    }
    for element in ["B32R", "M3D8R", "T3D2"] {
        assert_sound(&job(element));
    }
    assert_sound(&deck("shell-bending.twin").replace("S8R", "S6"));

    for (element, better) in [("C3D8R", "C3D20R"), ("CPE4R", "CPE8R"), ("CPS4R", "CPS8R")] {
        let solid = deck("explicit-hourglass").replace("CAX4R", element);
        assert_draws(&solid, &format!("or use {better}"));
        let linear = [("*STEP, NLGEOM", "*STEP"), ("*DYNAMIC, EXPLICIT", "*STATIC")];
        assert_sound(&edited(&solid, &linear).replace("ABAQUSNL", "ABAQUS"));
    }
}

#[test]
fn calculix_needs_the_whole_name_and_crashes_in_its_linear_solvers() {
    let modes = deck("step-crashes-calculix.modal.twin");
    let unprefixed = edited(&modes, &[("MATERIAL=@ABAQUS_PHASEMAT_UMAT@", "MATERIAL=")]);
    assert!(
        refusal(&unprefixed).contains("write its whole name, @ABAQUS_PHASEMAT_UMAT@NPHASE_MILD")
    );

    let then = |step: &str| format!("{modes}{step}\n*END STEP\n");
    for step in [
        "*STEP\n*STATIC",
        "*STEP, PERTURBATION\n*STATIC",
        "*STEP\n*STEADY STATE DYNAMICS\n1., 2.\n*EL FILE\nS",
        "*STEP\n*MODAL DYNAMIC\n1., 2.\n*NODE PRINT, NSET=X1\nU, RF",
    ] {
        assert_draws(&then(step), "CalculiX crashes");
    }
    let displacements = "*STEP\n*MODAL DYNAMIC\n1., 2.\n*NODE PRINT, NSET=X1\nU";
    for step in ["*STEP, NLGEOM, NLGEOM=NO\n*STATIC", "*STEP\n*DYNAMIC\n1., 2.", displacements] {
        assert_sound(&then(step));
    }
    let inherited = [("STORAGE=YES\n3", "STORAGE=YES\n3\n*EL PRINT, ELSET=BODY\nS")];
    assert_draws(&edited(&then(displacements), &inherited), "CalculiX crashes");
}

#[test]
fn every_one_of_thousands_of_materials_is_checked() {
    let text = deck("many-materials");
    let (head, rest) = text.split_once("** BEGIN\n").unwrap();
    let (block, tail) = rest.split_once("** END\n").unwrap();
    // Each draws a note, and notes must not crowd out the error of the last.
    let block = block.replace("CONSTANTS=11", "CONSTANTS=11, UNSYMM");
    let blocks: String = (1..=4000).map(|it| block.replace("777", &it.to_string())).collect();
    assert_sound(&format!("{head}{blocks}{tail}"));
    let last = edited(&block.replace("777", "4001"), &[("*DEPVAR\n3", "*DEPVAR\n2")]);
    assert_draws(&format!("{head}{blocks}{last}{tail}"), "NPHASE_G4001: *DEPVAR is 2");
}

/// Lines that name one another, so that a random deck has loops, gaps and absurd numbers.
const LINE: &str = concat!(
    r"\*(PART|INSTANCE, PART=[AB]), NAME=[AB]|\*END (PART|INSTANCE|STEP)",
    r"|\*ELSET, ELSET=(A|B|BODY|1)(, GENERATE|, INSTANCE=[AB])?|\*ELGEN, ELSET=A",
    r"|\*ELEMENT, TYPE=(C3D20|S4R|B31|C3D99999999999999999999|é)?, ELSET=[AB]",
    r"|\*(SOLID|SHELL) SECTION, ELSET=(A|B|BODY|A\.B)(, COMPOSITE|, MATERIAL=NPHASE_MILD)?",
    r"|\*INITIAL CONDITIONS, TYPE=(SOLUTION|TEMPERATURE)|\*DEPVAR, DELETE=[-0-9e]{0,4}|\*IMPORT|\*STEP",
    r#"|((A|B|BODY|A\.[AB1]|0|1|2|-1|4294967295|1e308|-999|<a>|"|é)?,){0,9}[0-3]?"#,
);

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(2016),
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_shuffled_model_makes_the_reader_panic(
        fault in 0..FAULTS.len(),
        edits in prop::collection::vec((0..60_usize, 0..2_usize, prop::collection::vec(LINE, 0..4)), 1..12),
    ) {
        let mut lines: Vec<String> = deck(FAULTS[fault].0).lines().map(String::from).collect();
        for (at, length, new) in edits {
            let at = at.min(lines.len());
            lines.splice(at..lines.len().min(at + length), new);
        }
        let folder = folder(&[("job.inp", lines.join("\n").as_bytes())]);
        let (_, findings) = explain(&folder.path().join("job.inp"), None).unwrap();
        prop_assert_eq!(findings.errors, findings.lines.iter().filter(|it| it.contains(": error: ")).count());
    }
}
