//! The materials and the steps that these tests share.

use phasemat::material::{Material, Value};

pub use crate::common::assert_close;
use crate::common::{self, History};

/// One stored material of PROPS version 2 for each model, and for MRP's paper scheme.
pub const STORED: [&str; 6] = ["nphase", "trip", "propellant", "div", "mrp", "mrp-tangent"];

pub fn stored(name: &str) -> Material {
    common::read_case(&format!("tests/stored/{name}-thermal.toml")).material
}

pub fn run(material: &str, steps: &str) -> History {
    History::of(&common::case(&format!("{material}\n{steps}")))
}

/// A table from 20 to 520 degrees.
pub fn table(cold: f64, hot: f64) -> String {
    format!("{{ temperature = [20.0, 520.0], value = [{cold:?}, {hot:?}] }}")
}

/// Von Mises plasticity. `keys` go to `[material]`.
pub fn one_phase(keys: &str, young: &str, hardening: &str) -> String {
    format!(
        "[material]\nmodel = 'nphase'\nscheme = 'matrix'\n{keys}\n[[material.phase]]\n\
         fraction = 1.0\nyoung = {young}\npoisson = 0.3\nhardening = {{ {hardening} }}\n"
    )
}

/// The hardening of the metal in Table 1 of Majewski's paper.
pub const LUDWIK: &str = "law = 'ludwik', yield = 75.0, k = 416.0, n = 0.3895";

/// 30% of that table's ceramic spheres in its metal. Each phase gets its `young` and further keys.
pub fn spheres(
    linearization: &str,
    packing: f64,
    hardening: &str,
    [metal, ceramic]: [&str; 2],
) -> String {
    format!(
        "[material]\nmodel = 'mrp'\nlinearization = '{linearization}'\n\
         [material.matrix]\npoisson = 0.3\nhardening = {{ {hardening} }}\nyoung = {metal}\n\
         [[material.particles]]\nfraction = 0.3\npoisson = 0.2\npacking = {packing:?}\n\
         shape = 'sphere'\nyoung = {ceramic}\n"
    )
}

/// The material with each key's value replaced by what `change` makes of it; `None` removes it.
pub fn changed(material: &Material, change: &dyn Fn(&str, Value) -> Option<Value>) -> Material {
    fn visit(value: Value, change: &dyn Fn(&str, Value) -> Option<Value>) -> Value {
        match value {
            Value::Table(entries) => {
                let each = |(key, value): (String, Value)| {
                    Some((key.clone(), visit(change(&key, value)?, change)))
                };
                Value::Table(entries.into_iter().filter_map(each).collect())
            }
            Value::List(items) => {
                Value::List(items.into_iter().map(|it| visit(it, change)).collect())
            }
            other => other,
        }
    }
    Material::from_keys(&visit(material.to_keys(), change), &|_| ()).unwrap()
}

pub fn numbers(list: &Value) -> Vec<f64> {
    let Value::List(items) = list else { panic!("{list:?} is no list") };
    items.iter().map(|it| if let Value::Number(it) = it { *it } else { f64::NAN }).collect()
}

/// Linear interpolation in rising `xs`, flat outside.
pub fn interpolate(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    match xs.iter().position(|&it| it > x) {
        Some(0) => ys[0],
        Some(i) => (ys[i - 1] * (xs[i] - x) + ys[i] * (x - xs[i - 1])) / (xs[i] - xs[i - 1]),
        None => ys[ys.len() - 1],
    }
}

/// Without heat, time shift and expansion.
pub fn tables_only(material: &Material) -> Material {
    changed(material, &|key, value| {
        (!["heat", "time_shift", "expansion"].contains(&key)).then_some(value)
    })
}

/// The material of PROPS version 1 with the constants of a temperature, interpolated here.
pub fn frozen(material: &Material, temperature: f64) -> Material {
    changed(&tables_only(material), &|key, value| {
        Some(match (value.get("temperature"), value.get("value"), &value) {
            (Some(xs), Some(ys), _) => {
                Value::Number(interpolate(&numbers(xs), &numbers(ys), temperature))
            }
            (.., Value::List(rows)) if key == "points" => frozen_points(rows, temperature),
            _ => value,
        })
    })
}

fn frozen_points(rows: &[Value], temperature: f64) -> Value {
    let rows: Vec<_> = rows.iter().map(numbers).collect();
    let column =
        |rows: &[Vec<f64>], index: usize| rows.iter().map(|row| row[index]).collect::<Vec<_>>();
    let mut strains = column(&rows, 1);
    strains.sort_by(f64::total_cmp);
    strains.dedup();
    let row = |strain: f64| {
        let curves = rows.chunk_by(|a, b| a[2] == b[2]);
        let (temperatures, stresses): (Vec<_>, Vec<_>) = curves
            .map(|it| (it[0][2], interpolate(&column(it, 1), &column(it, 0), strain)))
            .unzip();
        Value::List(
            [interpolate(&temperatures, &stresses, temperature), strain].map(Value::Number).into(),
        )
    };
    Value::List(strains.into_iter().map(row).collect())
}
