//! The materials file of `card --host kratos`, in calls like those of Kratos. Expected values are
//! those of a standard UMAT call. `scripts/test-solvers` runs the real solver.

use std::path::Path;

use phasemat::models::REGISTRY;

use crate::common::umat::{Element, UMAT};
use crate::common::{self, fail, program, project, succeed};
use crate::tools::{self, MISES};

/// RPL to DRPLDT, TEMP to DPRED, COORDS to DFGRD1, LAYER and KSPT.
pub const ABSENT: [usize; 16] = [7, 8, 9, 10, 15, 16, 17, 18, 26, 27, 28, 29, 30, 31, 34, 35];
/// The places of its components in a standard UMAT's arrays.
const ORDER: [usize; 6] = [0, 1, 2, 3, 5, 4];
const STRAIN: [f64; 6] = [0.003, -0.001, -0.0015, 0.001, 0.002, 0.004];
const THERMAL: &str = "tests/stored/div-thermal.toml";

fn card(file: &Path, flags: &[&str]) -> (String, String) {
    succeed(program().arg("card").arg(file).args(["--host", "kratos"]).args(flags))
}

/// A virgin point with the constants and the state of a card.
fn point_of(card: &str) -> Element {
    let list = |key: &str| -> Vec<f64> {
        let (_, rest) = card.split_once(&format!("\"{key}\": [")).unwrap();
        rest.split_once(']').unwrap().0.split(", ").map(|it| it.parse().unwrap()).collect()
    };
    let mut point = Element::raw("", &list("UMAT_PARAMETERS"), 0);
    point.statev = list("STATE_VARIABLES");
    point
}

fn assert_equals_the_umat(file: &Path, temperature: f64) {
    let mut point = point_of(&card(file, &["--temperature", &temperature.to_string()]).0);
    let mut expected = Element::new(&common::read_case(file.to_str().unwrap()).material);
    (expected.dstran, expected.temp) = (STRAIN.into(), temperature);
    point.dstran = ORDER.map(|at| STRAIN[at]).into();
    // The name is whatever lies on the stack.
    for name in ["\u{17}", "@ABAQUSNL@MRP", "DIV", "UMAT"] {
        point = point.named(name);
        tools::call_without(&mut point, *UMAT, &ABSENT);
        expected.pnewdt = common::umat::NO_CUT;
        expected.call(*UMAT);
        let tangent = ORDER.map(|column| ORDER.map(|row| expected.tangent(row, column)));
        assert_eq!(point.stress, ORDER.map(|at| expected.stress[at]), "{file:?}");
        assert_eq!(point.ddsdde, tangent.as_flattened(), "{file:?}");
        assert!(point.statev.starts_with(&expected.statev), "{file:?}");
    }
    assert!(common::largest(&point.stress) > 0.0);
}

#[test]
fn every_model_and_oblique_fibres_give_the_numbers_of_the_umat() {
    let folder = tools::workshop("kratos");
    for model in REGISTRY {
        let file = folder.join(model.name).with_extension("toml");
        std::fs::write(&file, model.example).unwrap();
        assert_equals_the_umat(&file, 23.0);
        assert_equals_the_umat(
            &project(&format!("tests/stored/{}-thermal.toml", model.name)),
            83.0,
        );
    }
    assert_equals_the_umat(&project("tests/materials/oblique.toml"), 23.0);
}

#[test]
fn a_sound_material_draws_no_message() {
    let messages = tools::standard_error_of(|| {
        let (card, log) = card(&project("tests/materials/oblique.toml"), &[]);
        let mut point = point_of(&card);
        point.dstran = STRAIN.into();
        tools::call_without(&mut point, *UMAT, &ABSENT);
        assert!(point.stress[0] > 0.0 && log.is_empty(), "{log}");
    });
    assert_eq!(messages.unwrap_or_default(), "");
}

#[test]
fn what_is_wrong_gives_nan_and_a_message_in_the_words_of_kratos() {
    let numbered = |first: f64| Element::raw("\u{17}", &[&[first], &MISES[..]].concat(), 40);
    let mut incompressible = numbered(-4.0);
    incompressible.props[6] = 0.5;
    let mut cold = point_of(&card(&project(THERMAL), &["--temperature", "-40"]).0);
    assert_eq!(cold.statev.pop(), Some(-40.0));
    let cases = [
        (incompressible, "(this is constant 7 of UMAT_PARAMETERS)"),
        (numbered(-6.0), "is -6, but must select the model: -1 NPHASE, -2 TRIP"),
        (Element::raw("\u{17}", &MISES, 40), "`phasemat card --host kratos` writes it"),
        (numbered(-4.0).with_layout(1, 2), "interface elements are not supported"),
        (cold, "of which the last is the temperature"),
    ];
    for (mut point, cause) in cases {
        tools::call_without(&mut point, *UMAT, &ABSENT);
        let message = tools::last_loaded_error();
        assert!(message.contains(cause), "{message}");
        assert!(point.stress.iter().all(|it| it.is_nan()), "{cause}");
    }
}

/// A caller that passes a name keeps the standard order, and one with PNEWDT is never taken for Kratos.
#[test]
fn other_callers_are_not_taken_for_kratos() {
    let mut named = Element::new(&common::read_case("tests/materials/oblique.toml").material);
    named.dstran = STRAIN.into();
    let mut expected = named.clone();
    tools::call_without(&mut named, *UMAT, &ABSENT);
    assert!(expected.umat());
    assert_eq!(named.stress, expected.stress);

    assert!(!Element::raw("", &[&[-4.0], &MISES[..]].concat(), 40).umat());
}

#[test]
fn the_card_has_what_the_flags_give_and_keeps_text_as_text() {
    let fibres = project("tests/materials/oblique.toml");
    let flags = ["--id=3", "--density=2.7e-9", "--elset=Job.Plate", "--element=CPE8", "--name"];
    let (text, _) = card(&fibres, &[&flags[..], &["a\"\\\nb"]].concat());
    let (library, _) = succeed(program().args(["where", "library"]));
    for part in [
        r#""properties_id": 3,"#,
        r#""DENSITY_SOLID": 2.7e-9,"#,
        r#""model_part_name": "Job.Plate","#,
        r#""SmallStrainUMAT2DPlaneStrainLaw""#,
        r#""name": "a\"\\\u000ab","#,
        &format!(r#""UDSM_NAME": "{}","#, library.trim_end()),
    ] {
        assert!(text.contains(part), "{part} is not in {text}");
    }

    let refusals = [
        (&fibres, "--id=matid", "whole number"),
        (&fibres, "--elset=Job..Plate", "no model part"),
        (&fibres, "--element=shell", "solid, plane-strain or axisymmetric"),
        (&fibres, "--nlgeom", "small strains"),
        (&fibres, "--temperature=nan", "must be a number"),
        (&project(THERMAL), "--id=1", "give --temperature"),
    ];
    for (file, flag, cause) in refusals {
        let message = fail(program().arg("card").arg(file).args(["--host=kratos", flag]));
        assert!(message.contains(cause), "{message}");
    }
    assert!(
        fail(program().arg("card").arg(&fibres).arg("--temperature=20")).contains("for Kratos")
    );
}
