//! The cost of a material of PROPS version 2 over that of the same material at fixed constants.

use phasemat::material::{Material, Value};

use crate::common::umat::{Element, Entry};
use crate::timing::{Path, Runner, ratio};

pub const COLUMNS: [&str; 4] = ["Tables, held", "Tables, warming", "Adiabatic", "Coupled"];

const POINTS: u32 = 16;

fn table(entries: &[(&str, Value)]) -> Value {
    Value::Table(entries.iter().map(|(key, value)| ((*key).into(), value.clone())).collect())
}

/// Makes every Young's modulus and yield stress a table of three rows.
fn tabulate(value: &mut Value) {
    let list = |values: [f64; 3]| Value::List(values.map(Value::Number).into());
    match value {
        Value::Table(entries) => entries.iter_mut().for_each(|(key, value)| match *value {
            Value::Number(cold) if key == "young" || key == "yield" => {
                let values = list([1.0, 0.9, 0.6].map(|share| share * cold));
                *value = table(&[("temperature", list([0.0, 200.0, 500.0])), ("value", values)]);
            }
            _ => tabulate(value),
        }),
        Value::List(items) => items.iter_mut().for_each(tabulate),
        _ => {}
    }
}

/// The material with tables, with a time shift and expansions if it takes them, and with this heat.
fn thermal(material: &Material, heat: Option<Value>) -> Material {
    let add = |table: Option<&mut Value>, key: &str, value: Option<Value>| {
        if let (Some(Value::Table(entries)), Some(value)) = (table, value) {
            entries.push((key.into(), value));
        }
    };
    let mut keys = material.to_keys();
    tabulate(&mut keys);
    if keys.get("linearization") == Some(&Value::Word("variational".into())) {
        add(keys.at_mut("matrix"), "expansion", Some(Value::Number(23e-6)));
        add(keys.at_mut("particles.1"), "expansion", Some(Value::Number(4e-6)));
    }
    let [reference, c1, c2] = [23.0, 3.0, 200.0].map(Value::Number);
    let wlf = table(&[
        ("law", Value::Word("wlf".into())),
        ("reference", reference),
        ("c1", c1),
        ("c2", c2),
    ]);
    let is_viscous = material.prepare().model.traits().rate_dependent;
    add(Some(&mut keys), "time_shift", is_viscous.then_some(wlf));
    add(Some(&mut keys), "heat", heat);
    Material::from_keys(&keys, &|_| ()).unwrap()
}

/// Points that each have a temperature of their own, and gain `warming` in every increment.
fn points(entry: Entry, material: &Material, warming: f64) -> Runner {
    let point = |index| {
        let mut element = Element::new(material);
        (element.temp, element.dtemp) = (10.0 + 1.7 * f64::from(index), warming);
        element
    };
    Runner::new(entry, (0..POINTS).map(point).collect(), &Path::tension(1e-4, 0.01, 0.012))
}

/// The ratio of each of [`COLUMNS`].
pub fn ratios(entry: Entry, material: &Material) -> [f64; 4] {
    let isothermal = points(entry, material, 0.0);
    let capacity = table(&[("capacity", Value::Number(3.6))]);
    [(None, 0.0), (None, 0.05), (Some(capacity), 0.0), (Some(table(&[])), 0.05)].map(
        |(heat, warming)| ratio(&points(entry, &thermal(material, heat), warming), &isothermal),
    )
}
