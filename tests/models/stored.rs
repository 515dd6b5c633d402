//! What users have stored keeps its meaning.
//!
//! `tests/stored` holds cards of each version of PROPS, with the keys that they stood for when that
//! version was released, and `tests/stored/plans` holds calibration plans. Never write them anew: a
//! failure here means that users' decks, restart files or plans would be misread.

// The released form of a plan converts from the present one, so this holds both.
#![allow(deprecated)]

use phasemat::cli::case::Case;
use phasemat::cli::explain::explain;
use phasemat::formats::calibration::{Plan, Settings};
use phasemat::formats::table::{Decimal, Delimiter, Unit};
use phasemat::lab::calibration::prepare::Sign;
use phasemat::lab::calibration::{Control, Measure, Mode};
use phasemat::models::REGISTRY;

use crate::common::{self, program, succeed};

#[test]
fn stored_cards_give_the_same_keys_and_the_same_state() {
    let mut models = Vec::new();
    for deck in common::files("tests/stored", "inp") {
        let (materials, findings) = explain(&deck, None).unwrap();
        assert_eq!(findings.errors, 0, "{:?}", findings.lines);
        let stored = &materials[0].1;
        let written = Case::read(&deck.with_extension("toml")).unwrap().material;
        assert_eq!(stored.to_keys(), written.to_keys());
        let [old, new] = [stored, &written].map(|it| (it.props()[0], it.props().len()));
        assert_eq!(old, new, "the keys of {} get another card", deck.display());

        let text = std::fs::read_to_string(&deck).unwrap();
        let lines = text.split_once("*DEPVAR\n").unwrap().1.lines().skip(1);
        let names: Vec<_> = lines.map(|line| line.split_once(", ").unwrap().1).collect();
        assert_eq!(stored.prepare().state_names(), names, "{}", deck.display());
        models.push(stored.model().name);
    }
    assert!(
        REGISTRY.iter().all(|model| models.contains(&model.name)),
        "a model has no stored card"
    );
}

#[test]
fn a_stored_plan_gives_the_constants_of_its_records() {
    let plan = common::project("tests/stored/plans/two-bars.toml");
    let fitted = common::material(&succeed(program().arg("fit").arg(plan)).0);
    let law = fitted.table().list("phase").next().unwrap().table("hardening");
    for (key, exact) in [("yield", 300.0), ("slope", 2000.0)] {
        assert!((law.number(key) / exact - 1.0).abs() < 1e-4, "{key} = {}", law.number(key));
    }
}

#[test]
fn each_setting_of_a_stored_plan_keeps_its_meaning() {
    let folder = common::project("tests/stored/plans");
    let plan = Plan::read(&folder.join("every-setting.toml")).unwrap().unwrap();
    let name = |unit: Option<Unit>| unit.unwrap().name;
    assert_eq!(plan.start, folder.join("start.toml"));
    let free: Vec<_> = plan.free.iter().map(|it| (&*it.pattern, it.low, it.high)).collect();
    let [young, poisson] =
        [("phase.1.young", Some(1e5), Some(3e5)), ("phase.1.poisson", None, Some(0.4))];
    assert_eq!(free, [("phase.*.hardening", None, None), young, poisson]);
    assert_eq!(name(plan.material_unit), "GPa");
    assert_eq!((plan.effort.max_iterations, plan.effort.starts, plan.refinement), (50, Some(3), 2));

    let [(bar_file, bar), (tube_file, tube)] = &plan.tests[..] else { panic!("{:?}", plan.tests) };
    assert_eq!(
        [bar_file, tube_file],
        [&folder.join("bar.csv"), &folder.join("tubes/torsion.xlsx")]
    );
    let Settings { request, choices, .. } = bar;
    let options = &request.options;
    assert_eq!([options.area, options.gauge_length], [9.0, 25.0].map(Some));
    assert_eq!(options.states, ["PEEQ=Plastic"]);
    let columns = [&options.time, &options.strain, &options.stress].map(Option::as_deref);
    assert_eq!(columns, ["Zeit", "2", "Spannung"].map(Some));
    let units = [options.time_unit, options.strain_unit, options.stress_unit];
    assert_eq!(units.map(name), ["min", "%", "ksi"]);
    assert_eq!(request.encoding.unwrap().name(), "windows-1250");
    assert_eq!(options.delimiter, Some(Delimiter::Semicolon));
    assert_eq!(options.decimal, Some(Decimal::Comma));
    assert_eq!(options.measure, Some(Measure::Engineering));
    assert_eq!(request.mode, Some(Mode::PlaneStrain));
    assert_eq!((choices.sign, choices.control), (Some(Sign::Compression), Some(Control::Stress)));
    assert_eq!((choices.lines, choices.times), ([5, 500].map(Some), [1.5, 120.0].map(Some)));
    let numbers = [choices.rate, choices.temperature, choices.weight, choices.max_strain];
    assert_eq!(numbers, [1e-3, 400.0, 2.0, 0.4].map(Some));
    assert!(choices.keep_toe && choices.keep_zero && choices.correct_slope);
    assert!(choices.keep_ending && choices.keep_necking);

    let (request, options) = (&tube.request, &tube.request.options);
    assert!(matches!(request.mode, Some(Mode::Torsion { .. })));
    assert_eq!([request.diameter, request.bore, options.gauge_length], [10.0, 6.0, 40.0].map(Some));
    let names = [&options.sheet, &options.travel, &options.force].map(Option::as_deref);
    assert_eq!(names, ["Run 2", "Twist", "Torque"].map(Some));
    assert_eq!(options.states, ["PEEQ_1=Phase"]);
}
