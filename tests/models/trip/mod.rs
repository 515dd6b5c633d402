//! TRIP against its paper, closed forms and an independent implementation's values.

mod checks;
mod equations;
mod inputs;

use crate::common::History;

const TRANSFORMING: &str = include_str!("../../../examples/trip/tension.toml");
const STABLE: &str = include_str!("../../../examples/trip/nontransforming.toml");

const PHASES: [&str; 4] = ["MARTENSITE", "AUSTENITE", "BAINITE", "FERRITE"];
const SHEAR: f64 = 220e3 / 2.6;
const BULK: f64 = 220e3 / 1.2;

/// The material of an example, with the first occurrence of each text replaced.
#[track_caller]
fn edited(example: &str, edits: &[(&str, &str)]) -> String {
    let material = example.split_once("[[step]]").unwrap().0.to_owned();
    edits.iter().fold(material, |text, (old, new)| {
        assert!(text.contains(old), "no {old} to replace");
        text.replacen(old, new, 1)
    })
}

/// A steel that does not transform, from the fraction and the other keys of each of [`PHASES`].
fn steel(phases: [(f64, &str); 4]) -> String {
    let tables = PHASES.iter().zip(phases).map(|(name, (fraction, keys))| {
        format!("[material.{}]\nfraction = {fraction:?}\n{keys}\n", name.to_lowercase())
    });
    let head = "[material]\nmodel = 'trip'\nyoung = 220e3\npoisson = 0.3\n";
    head.to_owned() + &tables.collect::<String>()
}

fn step(increments: usize, duration: f64, totals: &str) -> String {
    format!("\n[[step]]\nincrements = {increments}\nduration = {duration:?}\n{totals}\n")
}

#[track_caller]
fn replay(material: &str, steps: &[String]) -> History {
    History::of(&crate::common::case(&(material.to_owned() + &steps.concat())))
}
