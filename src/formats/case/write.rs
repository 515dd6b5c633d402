//! Writes a material file.

use std::fmt::Write;

use crate::material::Value;

/// A material's keys as the text of a material file.
pub fn material_toml(keys: &Value) -> String {
    let entries = |table: &Value| {
        if let Value::Table(entries) = table { entries.clone() } else { Vec::new() }
    };
    let (mut text, mut sections) = (String::from("[material]\n"), String::new());
    let mut section = |header: String, table: &Value| {
        let _ = writeln!(sections, "\n{header}");
        entries(table)
            .iter()
            .for_each(|(key, value)| sections += &format!("{key} = {}\n", inline(value)));
    };
    for (key, value) in entries(keys) {
        match &value {
            Value::Table(_) if value.get("value").is_none() => {
                section(format!("[material.{key}]"), &value)
            }
            Value::List(items) if matches!(items.first(), Some(Value::Table(_))) => {
                items.iter().for_each(|item| section(format!("[[material.{key}]]"), item));
            }
            _ => text += &format!("{key} = {}\n", inline(&value)),
        }
    }
    text + &sections
}

fn inline(value: &Value) -> String {
    match value {
        Value::Number(number) => format!("{number:?}"),
        Value::Word(word) => toml_edit::Value::from(word).to_string(),
        Value::List(items) => {
            format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", "))
        }
        Value::Table(entries) => {
            let pairs: Vec<_> =
                entries.iter().map(|(key, value)| format!("{key} = {}", inline(value))).collect();
            format!("{{ {} }}", pairs.join(", "))
        }
    }
}
