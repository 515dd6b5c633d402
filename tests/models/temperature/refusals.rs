//! A wrong table is refused by its line, its key and its row.

use phasemat::material::Material;

use super::support::*;
use crate::common::{material, try_case};

const PERFECT: &str = "law = 'perfect', yield = 300.0";

#[track_caller]
fn assert_refused(text: &str, expected: &str) {
    let message = try_case(text).expect_err("a refusal");
    assert!(message.contains(expected), "{message}");
}

#[test]
fn a_wrong_table_is_named_with_its_row() {
    let long = format!("{:?}", (1..=201).collect::<Vec<_>>());
    for (young, expected) in [
        (
            "{ temperature = [20, 400, 300], value = [3, 2, 1] }",
            "young.temperature.3: must be above 400, the temperature of the row before",
        ),
        ("{ temperature = [20, 20], value = [3, 2] }", "young.temperature.2: must be above 20"),
        ("{ temperature = [20, nan], value = [3, 2] }", "young.temperature.2: must be above 20"),
        (
            "{ temperature = [20, 400, 700], value = [3, 2] }",
            "young.value: has no row 3: the table has 3 temperatures and 2 values",
        ),
        ("{ temperature = [20], value = [3, 2] }", "young.temperature: has no row 2"),
        (
            "{ temperature = [20, 700], value = [3, -2] }",
            "young.value.2: must be above 0, at the temperature 700 (found -2)",
        ),
        ("{ temperature = [20, 700], value = [3, 'x'] }", "young.value.2: must be a number"),
        ("{ temperature = [], value = [] }", "young: has no row"),
        (
            "{ temperature = [20], values = [1] }",
            "young.values: is not a key here; did you mean `value`?",
        ),
        ("{ value = [1] }", "young.temperature: is missing"),
        (
            &format!("{{ temperature = {long}, value = {long} }}"),
            "young: must have at most 200 rows",
        ),
    ] {
        assert_refused(
            &one_phase("", young, PERFECT),
            &format!("case.toml:7: material.phase.1.{expected}"),
        );
    }
}

#[test]
fn a_wrong_hardening_table_is_named_with_its_row() {
    for (points, expected) in [
        (
            "[[300, 0, 20], [400, 0.1]]",
            "points.2: must be [stress, p, temperature], as the first row is",
        ),
        ("[[300, 0, 400], [400, 0.1, 400], [350, 0, 20]]", "points.3.3: must be above 400"),
        (
            "[[300, 0, 20], [200, 0.1, 400]]",
            "points.2.2: must be 0: rows are [stress, plastic strain], from first yield, at the temperature 400",
        ),
        (
            "[[300, 0, 20], [200, 0, 400], [-1, 0.1, 400]]",
            "points.3.1: must be above 0, at the temperature 400",
        ),
    ] {
        assert_refused(
            &one_phase("", "2e5", &format!("law = 'table', points = {points}")),
            expected,
        );
    }
}

#[test]
fn constants_that_do_not_suit_one_another_at_some_temperature_are_refused() {
    let voce = format!("law = 'voce', q = -100.0, b = 5.0, yield = {}", table(300.0, 80.0));
    let expected =
        "hardening.q: must be above -80, to keep the flow stress positive, at the temperature 520";
    assert_refused(&one_phase("", "2e5", &voce), expected);
    let softening = format!("law = 'swift', yield = 75.0, e0 = 0.1, n = {}", table(0.2, -0.1));
    assert_refused(
        &spheres("variational", 0.3, &softening, ["75e3", "4e5"]),
        "hardening.n.value.2: must be at least 0",
    );
}

#[test]
fn what_cannot_depend_on_temperature_says_so() {
    let composite = spheres("variational", 0.3, LUDWIK, [&table(75e3, 4e4), "4e5"]);
    for key in ["fraction", "packing"] {
        let text =
            composite.replace(&format!("{key} = 0.3"), &format!("{key} = {}", table(0.3, 0.2)));
        assert_refused(&text, &format!("particles.1.{key}: must be a number, as it cannot change"));
    }
    let drilled = composite.replace("'sphere'", "'drilled'\norientation = 'random'");
    assert_refused(&drilled, "matrix.young.value.1: cannot be a table against temperature");
    let tangent = spheres("tangent", 0.3, LUDWIK, ["75e3\nexpansion = 1e-5", "4e5"]);
    assert_refused(
        &tangent,
        "matrix.expansion: is a key only in the matrix and the families of MRP",
    );
    let shift = "time_shift = { law = 'arrhenius', reference = 20.0, activation = 9e3 }";
    assert_refused(
        &one_phase(shift, "2e5", PERFECT),
        "time_shift: must be left out, since time does not matter",
    );
    assert_refused(
        &one_phase(&shift.replace("20.0", "-300.0"), "2e5", PERFECT),
        "time_shift.reference: must be above -273.15",
    );
    assert_refused(
        &one_phase("heat = { fraction = 90 }", "2e5", PERFECT),
        "heat.fraction: must be at least 0 and at most 1",
    );
}

/// The constants are those of the example in docs/temperature.md.
#[test]
fn props_written_by_hand_give_the_keys() {
    #[rustfmt::skip]
    let props = [
        2.0, 0.0, 1.0, 0.9, 0.0, 1.0, 0.0, 1.0,
        1.0, 1.0, 2.0, 2e5, 20.0, 1e5, 520.0, 0.0,
        0.3, 1.0, 0.0, 300.0, 0.0,
    ];
    let expected = material(&one_phase("heat = { fraction = 0.9 }", &table(2e5, 1e5), PERFECT));
    assert_eq!(expected.props(), props);
    assert_eq!(
        Material::from_props(expected.model(), &props).unwrap().to_keys(),
        expected.to_keys()
    );
}

#[test]
fn dips_are_levelled_at_each_temperature() {
    let points = "[[100, 0, 20], [120, 0.1, 20], [80, 0, 400], [78, 0.01, 400], [90, 0.1, 400]]";
    let levelled = material(&spheres(
        "variational",
        0.3,
        &format!("law = 'table', points = {points}"),
        ["75e3", "4e5"],
    ));
    assert!(levelled.warnings()[0].contains("dips are levelled"));
}
