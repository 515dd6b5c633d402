//! The deprecated forms still read a file and keep their settings.

#![allow(deprecated)]

use std::path::Path;

use phasemat::cli::table::{Options, parse};
use phasemat::formats::calibration::Plan;

#[test]
fn the_first_reader_gives_signs_and_flags_as_it_did() {
    let text = b"Compressive strain (%),Load (kN)\n0,0\n2.5,12.5\n";
    assert!(parse(text, &Options::default(), &[]).unwrap_err().to_string().contains("--area"));
    let reading = parse(text, &Options { area: Some(10.0), ..Options::default() }, &[]).unwrap();
    assert_eq!((reading.record.strain[1], reading.record.stress.unwrap()[1]), (-0.025, -1250.0));
}

#[test]
fn the_first_plan_refuses_what_it_cannot_hold() {
    let mut plan = Plan::new(Path::new("start.toml"), &["a.csv".into()]);
    plan.tests[0].1.set("area", "9").unwrap();
    plan.tests[0].1.set("diameter", "6").unwrap();
    plan.set("material-unit", "GPa").unwrap();
    assert!(plan.set("material-unit", "ms").is_err());
    let request = &plan.tests[0].1.request;
    assert_eq!((request.options.area, request.diameter), (Some(9.0), Some(6.0)));
    assert_eq!(plan.material_unit.unwrap().name, "GPa");
}
