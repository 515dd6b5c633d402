//! `card` and `explain`: decks as people and preprocessors save them, and the mistakes in them.

mod cards;
mod faults;
mod jobs;
mod support;

use std::fs;

use crate::common::{fail, succeed};
use phasemat::cli::card::{Host, card, number};
use phasemat::cli::explain::explain;
use phasemat::models::REGISTRY;
use proptest::prelude::*;
use support::{example, explain_in, folder, refusal, remarks};

fn div_card(host: Host, nlgeom: bool) -> String {
    card(&example("div"), "DIV_A", host, nlgeom).unwrap()
}

#[test]
fn card_then_explain_gives_the_same_material() {
    for model in REGISTRY {
        let material = example(model.name);
        for (host, nlgeom) in
            [(Host::Abaqus, false), (Host::Calculix, false), (Host::Calculix, true)]
        {
            let deck = card(&material, &format!("{}_x-1", model.name), host, nlgeom).unwrap();
            let (toml, remarks) =
                succeed(&mut explain_in(&folder(&[("job.inp", deck.as_bytes())])));
            assert_eq!(crate::common::material(&toml).props(), material.props());
            assert!(!remarks.contains("warning"), "{remarks}");
        }
    }
}

#[test]
fn a_deck_from_windows_with_includes_and_other_materials_is_read() {
    let job = b"\xef\xbb\xbf*Heading\r\n*Parameter\r\nfraction = 0.17 # by volume\r\n*material, name=Steel\r\n*Elastic\r\n2.1e5, .3\r\n\
        *Material, name=Rubber\r\n*User Material, constants=1\r\n5.\r\n*include, input=\"parts\\my Material.inp\"\r\n";
    let part = b"** M\xfcller, 20 \xb0C\r\n*Material,\r\n name = \"div_Cast\"\r\n*Depvar\r\n     40,\r\n\
        *User  Material, Constants = 11,\r\n1., <fraction>, 1.6368D+4, .4999,\t8184.6, 4999-4, +1d2, 5,\r\n\r\n\
        ** the law\r\n*INCLUDE,INPUT=rest.inp";
    let files = folder(&[
        ("job.inp", job),
        ("parts/my Material.inp", part),
        ("parts/rest.inp", b"100, 2.E3, 26.d-2,,\r"),
    ]);
    let (toml, remarks) = succeed(&mut explain_in(&files));
    assert_eq!(crate::common::material(&toml).props(), example("div").props());
    assert!(
        toml.starts_with("# DIV_CAST\n")
            && remarks.starts_with("job.inp:7: note: RUBBER is another"),
        "{remarks}"
    );
}

#[test]
fn mistakes_in_a_card_are_reported_by_file_and_line() {
    let good = div_card(Host::Abaqus, false);
    for (from, to, expected) in [
        (
            "0.17",
            "1.7",
            "job.inp:3: error: material DIV_A: PROPS(2), particle.fraction = 1.7: must be at least 0 and below 1",
        ),
        (
            "0.26",
            "-0.26",
            "job.inp:4: error: material DIV_A: PROPS(11), matrix.hardening.b = -0.26",
        ),
        ("0.26", "0.2b", "job.inp:4: error: material DIV_A: \"0.2b\" is not a number"),
        (
            "2000.0, 0.26",
            "2000 26",
            "job.inp:4: error: material DIV_A: \"2000 26\" is not a number",
        ),
        ("0.26", "0,26", "job.inp:4: error: material DIV_A: this line has 4 numbers"),
        ("0.26", "<b>", "job.inp:4: error: material DIV_A: <b> is not a *PARAMETER"),
        (", 5.0\n", "\n5.0, ", "job.inp:3: error: material DIV_A: this line has 7 numbers"),
        (
            "=11",
            "=12",
            "job.inp:4: error: material DIV_A: CONSTANTS=12, but the constants end here after 11",
        ),
        ("=11", "=99999999999", "job.inp:2: error: material DIV_A: *USER MATERIAL needs CONSTANTS"),
        (
            "\n34\n",
            "\n33\n",
            "job.inp:6: error: material DIV_A: *DEPVAR is 33, but must be at least 34",
        ),
        (
            "\n34\n",
            "\n4000000000\n",
            "job.inp:6: error: material DIV_A: *DEPVAR must be a whole number",
        ),
        ("*DEPVAR", "*DENSITY", "job.inp:1: error: material DIV_A has no *DEPVAR"),
        ("=11", "=11, HYBRID FORMULATION=TOTAL", "job.inp:2: error: this library fills only"),
        ("DIV_A", "DIVA", "has no *USER MATERIAL that is one of ours"),
    ] {
        let message = refusal(&good.replacen(from, to, 1));
        assert!(message.contains(expected), "{message}");
    }
    assert!(
        refusal(&good.repeat(2))
            .contains("job.inp:41: error: a material named DIV_A is already defined")
    );
}

#[test]
fn a_missing_unsymm_is_reported_unless_the_job_is_explicit() {
    let deck = card(&example("trip"), "TRIP", Host::Abaqus, false).unwrap().replace(", UNSYMM", "");
    assert!(remarks(&deck).starts_with(
        "job.inp:2: warning: this material's tangent is not symmetric; without UNSYMM"
    ));
    let step = "*Step\n*Dynamic, Explicit\n";
    assert_eq!(remarks(&format!("{deck}*Density\n7.8e-9\n{step}")), "");
    assert!(refusal(&format!("{deck}{step}")).contains("job.inp:1: error: ABAQUS/Explicit needs"));
}

#[test]
fn the_traps_of_calculix_are_reported() {
    let (small, finite) = (div_card(Host::Calculix, false), div_card(Host::Calculix, true));
    let section =
        "*SOLID SECTION, ELSET=A, MATERIAL=@abaqusnl_phasemat_umat@div_a, ORIENTATION=B\n";
    let second_set =
        "0.26, 20.\n1, 0.17, 16368, 0.4999, 8184.6, 0.4999, 100, 3\n100, 2000, 0.26, 300.";
    for (deck, expected) in [
        (format!("{small}*STEP, NLGEOM\n*STATIC\n"), "job.inp:42: error: this step has NLGEOM"),
        (format!("{finite}*STEP\n*STATIC\n"), "job.inp:42: error: this step has no NLGEOM"),
        (small.replace("_UMAT@", "@"), "job.inp:1: error: CalculiX takes the _ in DIV_A"),
        (
            small.replace("_PHASEMAT_UMAT@", "_PHASMAT@"),
            "job.inp:1: error: CalculiX would not find",
        ),
        (
            small.replace("@ABAQUS_PHASEMAT_UMAT@", "ABAQUS"),
            "job.inp:1: error: this name would call a sample",
        ),
        (
            small.replace("DIV_A", "STEEL"),
            "job.inp:1: error: material @ABAQUS_PHASEMAT_UMAT@STEEL: the name must",
        ),
        (
            small.replace("2000.0", "2.000000000000000e+03"),
            "job.inp:4: error: 2.000000000000000e+03 is longer",
        ),
        (
            small.replace("0.26", second_set),
            "job.inp:5: error: material @ABAQUS_PHASEMAT_UMAT@DIV_A: these constants",
        ),
        (
            small.replace("=11", "=16").replace("0.26", "0.26, 0, 0, 0, 0, 0"),
            "needs a line of its own",
        ),
    ] {
        let message = refusal(&deck);
        assert!(message.contains(expected), "{message}");
    }
    let right = format!(
        "{finite}*STEP, NLGEOM\n*STATIC\n*END STEP\n*STEP\n*STATIC\n*END STEP\n*STEP, NLGEOM=NO\n*FREQUENCY\n"
    );
    assert_eq!(remarks(&right), "");
    // `build-ccx` mends these two.
    assert_eq!(remarks(&format!("{finite}{section}*INITIAL CONDITIONS, TYPE=SOLUTION\n")), "");
    let doubtful =
        remarks(&format!("{small}*ELEMENT, TYPE=C3D8\n1\n2\n3\n*STEP\n*STATIC, DIRECT\n"));
    assert!(
        doubtful.contains("job.inp:42: warning: C3D8 elements lock")
            && doubtful.contains("job.inp:47: warning: under DIRECT")
    );
}

#[test]
fn include_loops_and_absurd_sizes_are_refused() {
    let looped = folder(&[
        ("job.inp", b"*INCLUDE, INPUT=a.inp"),
        ("a.inp", b"**\n*INCLUDE, INPUT=./job.inp"),
    ]);
    assert!(
        fail(&mut explain_in(&looped)).contains("a.inp:2: *INCLUDE of \"./job.inp\" makes a loop")
    );
    assert!(refusal("*INCLUDE, INPUT=.").contains("is not a file"));

    let bomb = folder(&[("job.inp", b"*INCLUDE, INPUT=0"), ("20", b"")]);
    for level in 0..20 {
        fs::write(
            bomb.path().join(level.to_string()),
            format!("*INCLUDE, INPUT={}\n", level + 1).repeat(10),
        )
        .unwrap();
    }
    assert!(fail(&mut explain_in(&bomb)).contains("more than 10000 uses of *INCLUDE"));

    fs::File::create(bomb.path().join("job.inp")).unwrap().set_len(5 << 30).unwrap();
    assert!(fail(&mut explain_in(&bomb)).contains("larger than the limit"));
}

#[test]
fn a_name_that_would_break_the_deck_or_select_another_model_is_refused() {
    for name in ["STEEL", "TRIP_1", "DIV_A\n*STEP", "DIV_A,B", &format!("DIV_{}", "A".repeat(60))] {
        assert!(card(&example("div"), name, Host::Calculix, true).is_err(), "{name}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(2016),
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_number_fits_the_hosts_width(value in prop::num::f64::NORMAL) {
        let text = number(value);
        prop_assert!(text.len() <= 20 && (text.parse::<f64>().unwrap() / value - 1.0).abs() < 1e-12, "{text}");
    }

    #[test]
    fn a_damaged_deck_causes_no_panic_and_no_silent_loss(
        model in 0..REGISTRY.len(),
        calculix: bool,
        edits in prop::collection::vec((0..400_usize, 0..6_usize, r#"[,*=@<>"\r\n +\-.0-9DEé]{0,4}|\n\*(STEP|DEPVAR|INCLUDE|MATERIAL)"#), 1..5),
    ) {
        let (name, host) = (REGISTRY[model].name, if calculix { Host::Calculix } else { Host::Abaqus });
        let mut deck = card(&example(name), name, host, false).unwrap().into_bytes();
        for (at, length, text) in edits {
            let at = at.min(deck.len());
            deck.splice(at..deck.len().min(at + length), text.bytes());
        }
        if let Ok((materials, findings)) = explain(&folder(&[("job.inp", &deck)]).path().join("job.inp"), None) {
            let has_card = String::from_utf8_lossy(&deck).contains("\n*USER MATERIAL,");
            prop_assert!(!has_card || !materials.is_empty() || !findings.lines.is_empty());
        }
    }
}
