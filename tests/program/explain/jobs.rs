//! Whole jobs: parts and sets, initial states, thinning, restarts and imports.

use phasemat::cli::card::{Host, card};
use phasemat::material::Material;

use super::support::{
    assert_draws, assert_sound, complaints, deck, edited, example, explain_in, folder, remarks,
};
use crate::common::{self, fail, succeed};

/// As CAE writes it: both parts number their elements from 1, and call their set the same.
const FROM_CAE: &str = r#"*Part, name=Sheet
*Element, type=S4R
1, 1, 2, 3, 4
2, 2, 5, 6, 3
*Elset, elset=Set-1, generate
 1,  2,  1
*Shell Section, elset=Set-1, material="Nphase soft PStress"
1., 5
*Transverse Shear
64000., 64000., 0.
*End Part
*Part, name="Thick block"
*Element, type=C3D8R
1, 1, 2, 3, 4, 5, 6, 7, 8
*Elset, elset=Set-1, generate
 1,  1,  1
*Solid Section, elset=Set-1, material="Nphase hard"
,
*End Part
*Assembly, name=Assembly
*Instance, name=Sheet-1, part=Sheet
*End Instance
*Instance, name="Thick block-1", part="Thick block"
*End Instance
*Elset, elset=Corner, instance="Thick block-1"
 1,
*End Assembly
*Material, name="Nphase soft PStress"
*Density
 7.8e-09,
*Depvar
      3,
*User Material, constants=11
1., 1., 1., 1., 1., 200000., 0.3, 2.
200., 1000., 0.
*Material, name="Nphase hard"
*Density
 7.8e-09,
*Depvar
      3,
*User Material, constants=11
1., 1., 1., 1., 1., 200000., 0.3, 2.
900., 1000., 0.
*Step, name=Step-1, nlgeom=YES
*Dynamic, Explicit
, 0.001
*End Step
"#;

#[test]
fn each_part_has_its_own_numbers_and_sets() {
    assert_sound(FROM_CAE);
    assert_draws(
        &FROM_CAE.replace("soft PStress", "soft"),
        "7: error: the section of Set-1: for S4R",
    );
    assert_draws(
        &FROM_CAE.replace("hard", "hard_PSTRESS"),
        "17: error: the section of Set-1: for C3D8R",
    );
    let unplaced = [("*Instance, name=Sheet-1, part=Sheet\n*End Instance\n", "")];
    assert_draws(&edited(FROM_CAE, &unplaced), "no element has the material NPHASE SOFT PSTRESS");

    // An independent instance has its mesh and its section to itself.
    let (mesh, _) = FROM_CAE["*Part, name=Sheet\n".len()..].split_once("*End Part").unwrap();
    let independent =
        edited(FROM_CAE, &[(mesh, ""), ("*End Instance", &format!("{mesh}*End Instance"))]);
    assert_sound(&independent);
    assert_draws(&independent.replace("soft PStress", "soft"), "for S4R");

    for (target, material) in
        [("Corner", "HARD"), ("Sheet-1.2", "SOFT"), ("\"Thick block-1\".Set-1", "HARD")]
    {
        let initial = format!("*Initial Conditions, type=SOLUTION\n{target}, 0., -0.5\n*Step");
        assert_draws(
            &edited(FROM_CAE, &[("*Step", &initial)]),
            &format!("material NPHASE {material}"),
        );
    }
}

#[test]
fn sets_are_followed_through_other_sets_ranges_and_files() {
    let mesh = "*ELEMENT, TYPE=C3D20R\n1, 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,\n2,17,18,19,20\n\
        *ELEMENT, TYPE=C3D8R\n3, 1,2,3,4,5,6,7,8,\n4, 1,2,3,4,5,6,7,8,\n";
    let job = |sets: &str| {
        let element = "*ELEMENT, TYPE=C3D8, ELSET=BODY\n1, 1, 2, 3, 4, 5, 6, 7, 8\n";
        edited(&deck("short-keyword.twin"), &[(element, &format!("{mesh}{sets}\n"))])
    };
    for with_reduced in [
        "*ELSET, ELSET=BODY\n1, 4",
        "*ELSET, ELSET=BODY\n1\n*ELSET, ELSET=body\n3",
        "*ELSET, ELSET=A\n4, BODY\n*ELSET, ELSET=BODY,\nA",
        "*ELSET, ELSET=BODY,\nGENERATE\n1, 4000000000, 3",
        "*ELGEN, ELSET=BODY\n4, 10",
    ] {
        assert_draws(&job(with_reduced), "the C3D8R elements of BODY");
    }
    assert_sound(&job("*ELSET, ELSET=BODY, GENERATE\n1, 9, 4"));
    // 2 is a node on the first element's second line.
    assert_draws(&job("*ELSET, ELSET=BODY\n2"), "set BODY is empty or not defined");
    let taken = "*SOLID SECTION, ELSET=BODY, MATERIAL=TOOL\n*MATERIAL, NAME=TOOL\n*MATERIAL";
    assert_draws(
        &edited(&deck("short-keyword.twin"), &[("*MATERIAL", taken)]),
        "later sections take",
    );

    let job = job("*ELEMENT, TYPE=CPE4R, ELSET=FAR, INPUT=far.inp\n*INCLUDE, INPUT=sets.inp");
    let files = [
        ("job.inp", job.as_bytes()),
        ("far.inp", b"7, 1,2,3,4"),
        ("sets.inp", b"*ELSET, ELSET=BODY\nFAR"),
    ];
    assert!(succeed(&mut explain_in(&folder(&files))).1.contains("the CPE4R elements of BODY"));
}

/// A deck of tests/program/explain/decks with another material in place of its first.
fn with_material(name: &str, material: &Material, host: Host) -> String {
    let (text, model) = (deck(name), material.model().name.to_uppercase());
    let (head, rest) = text.split_once("*MATERIAL").unwrap();
    let tail = &rest[rest.find("*DEPVAR\n3\n").unwrap() + "*DEPVAR\n3\n".len()..];
    let card = card(material, &model, host, false).unwrap();
    format!("{head}{card}{tail}").replace("NPHASE_MILD", &model)
}

#[test]
fn a_viscous_material_needs_automatic_increments_in_a_visco_step() {
    let job = |model, procedure| {
        let text = with_material("short-keyword.twin", &example(model), Host::Abaqus);
        edited(&text, &[("*STATIC", procedure)])
    };
    assert_draws(&job("propellant", "*VISCO"), "without CETOL the increments are fixed");
    assert_sound(&job("propellant", "*VISCO, CETOL=1e-3"));
    assert_sound(&job("div", "*VISCO"));
}

#[test]
fn an_initial_state_is_read_as_each_host_does() {
    let job = |name, host, lines: &str| {
        let initial = format!("*INITIAL CONDITIONS, TYPE=SOLUTION\n{lines}\n*STEP");
        edited(&with_material(name, &example("trip"), host), &[("*STEP", &initial)])
    };
    let eighth = &example("trip").prepare().state_names()[7];
    let refusal = format!("will refuse this initial state: STATEV(8), {eighth} = -0.5");
    let abaqus = |lines| job("short-keyword.twin", Host::Abaqus, lines);
    assert_sound(&abaqus("BODY, 0,0,0,0,0,0,0\n0,0,0,0,0,0,0,0\n0\n1, 0."));
    assert_draws(&abaqus("1, 0.\nBODY, 0,0,0,0,0,0,0\n-0.5"), &refusal);

    let calculix = |lines| job("step-crashes-calculix.buckle.twin", Host::Calculix, lines);
    assert_sound(&calculix("1, 1, 0,0,0,0,0,0\n0,0,0,0,0,0,0,0\n0,0"));
    assert_draws(&calculix("1, 1, 0\n0\n0\n1, 2, 0\n0, -0.5\n0"), &refusal);
    assert_draws(&calculix("1, 1, 0,0,0,0,0,0\n1, 2, 0,0,0,0,0,0"), "reads 3 lines for each point");
}

#[test]
fn a_sheet_with_voids_is_warned_of_its_thinning() {
    let warns = |material: &Material, edits: &[(&str, &str)]| {
        let deck = with_material("section-stiffness.shell.twin", material, Host::Abaqus);
        complaints(&edited(&deck, edits)).concat().contains("SHEET at constant volume")
    };
    let (large, poisson) = (("*STEP", "*STEP, NLGEOM"), ("SECTION,", "SECTION, POISSON=0.4,"));
    for porous in [example("propellant"), common::read_case("examples/mrp/voids.toml").material] {
        assert!(
            warns(&porous, &[large]) && !warns(&porous, &[]) && !warns(&porous, &[large, poisson])
        );
    }
    assert!(["div", "mrp", "trip"].iter().all(|dense| !warns(&example(dense), &[large])));
}

#[test]
fn an_import_is_warned_of_where_tensors_change_their_frame() {
    let import = |name, model| {
        format!("*IMPORT, UPDATE=NO\nBODY\n{}", with_material(name, &example(model), Host::Abaqus))
    };
    for model in ["propellant", "div", "mrp"] {
        let solid = import("short-keyword.twin", model);
        assert_draws(&solid, "1: warning: material ");
        assert_sound(&edited(&solid, &[("UPDATE=NO", "UPDATE=YES, STATE=NO")]));
        assert_sound(&edited(&solid, &[("SECTION,", "SECTION, ORIENTATION=AXES,")]));
        assert_sound(&import("section-stiffness.shell.twin", model));
    }
    for model in ["nphase", "trip"] {
        assert_sound(&import("short-keyword.twin", model));
    }
    assert!(
        remarks("*IMPORT, STATE=YES\nBLANK\n*STEP\n*STATIC\n").contains("if the imported job has")
    );
}

#[test]
fn a_deck_without_our_materials_passes_as_a_restart_or_a_check() {
    assert!(
        remarks("*RESTART, READ\n*STEP\n*STATIC\n*END STEP\n").contains("note: job.inp takes its")
    );
    let built_in = folder(&[("job.inp", b"*MATERIAL, NAME=A\n*ELASTIC\n1., 0.\n*STEP\n*BUCKLE\n")]);
    assert!(fail(&mut explain_in(&built_in)).contains("has no *USER MATERIAL"));
    let check = succeed(explain_in(&built_in).args(["--check", "--host", "calculix"]));
    assert_eq!(check, (String::new(), String::new()));
    let wrong = folder(&[("job.inp", deck("delete-flag").as_bytes())]);
    assert!(fail(explain_in(&wrong).arg("--check")).contains("DELETE=1"));
}

#[test]
fn calculix_keeps_either_initial_stresses_or_initial_strains() {
    let job = |model: &str, steps: &str| {
        edited(&deck("step-crashes-calculix.buckle.twin"), &[("*STEP", &format!("{model}*STEP"))])
            + steps
    };
    let [stress, strain] =
        ["STRESS", "PLASTIC STRAIN"].map(|it| format!("*INITIAL CONDITIONS, TYPE={it}\n"));
    let add =
        |how| format!("*STEP\n*STATIC\n*MODEL CHANGE, TYPE=ELEMENT, {how}\nBODY\n*END STEP\n");
    let modes = "*STEP, PERTURBATION\n*FREQUENCY\n3\n*END STEP\n";
    assert_sound(&job(&stress, &add("ADD=WITH STRAIN")));
    assert_sound(&job(&strain, &(add("ADD") + modes)));
    assert_draws(&job(&stress, &add("ADD")), "takes these initial stresses for strains");
    assert_draws(&job(&(stress + &strain), ""), "takes these initial stresses for strains");
    assert_draws(&job(&strain, &format!("{modes}*STEP\n*DYNAMIC\n")), "has forgotten the strains");
}

#[test]
fn a_section_that_would_misuse_a_model_is_refused() {
    let section = |name, keyword| edited(&deck(name), &[("*SOLID SECTION", keyword)]);
    let (abaqus, calculix) = ("short-keyword.twin", "step-crashes-calculix.buckle.twin");
    assert_draws(&section(abaqus, "*SHELL GENERAL SECTION"), "takes only elastic materials");
    let cohesive = "*COHESIVE SECTION, RESPONSE=TRACTION SEPARATION";
    assert_draws(&section(abaqus, cohesive), "separations for strains");
    // CalculiX expands these beams to solids.
    assert_sound(&section(calculix, "*BEAM GENERAL SECTION, SECTION=PIPE"));
}

#[test]
fn what_a_job_needs_of_calculix_is_read_from_its_deck_and_its_restart_file() {
    let needs = |deck: &str, restart: &[u8]| {
        let files = folder(&[("job.inp", deck.as_bytes()), ("job.rin", restart)]);
        succeed(explain_in(&files).arg("--needs")).0.replace('\n', " ")
    };
    let tube = deck("explicit-hourglass");
    assert_eq!(needs(&tube, b""), "loading nlgeom fixed-increments explicit ");
    let twice = format!("{tube}*STEP\n*DYNAMIC\n*RESTART, WRITE\n*END STEP\n");
    assert_eq!(
        needs(&twice, b""),
        "loading nlgeom fixed-increments restart-later explicit dynamic "
    );
    assert_eq!(needs(&tube.replace("@ABAQUSNL_PHASEMAT_UMAT@NPHASE", "OTHER"), b""), "");

    let restart = "*RESTART, READ\n*STEP\n*STATIC\n*END STEP\n";
    assert_eq!(needs(restart, b"\0@\xff@ABAQUS_PHASEMAT_UMAT@DIV  @"), "loading restart ");
    assert_eq!(needs(restart, b"\0@STEEL"), "");
}
