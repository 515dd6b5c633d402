//! The Markdown tables of keys, PROPS and state that follow from a model's declarations.

use anyhow::Result;

use crate::declare::common::HARDENING;
use crate::declare::{Alternative, Key, Kind, Presence, Quantity, Registration, Short};
use crate::formats::case::{Case, Source};
use crate::material::Material;

/// How PROPS holds the plain kinds, which the table of keys need not say each time.
const AS_NUMBER: &str = "the number";
const AS_TABLE: &str = "its keys";

/// What each position of a material's PROPS and STATEV holds.
pub fn material_tables(material: &Material) -> String {
    format!("{}\n{}", props_table(material), state_table(material))
}

/// A model's keys, and the state variables of its example.
pub fn model_tables(model: &Registration) -> Result<String> {
    let example = Case::from_source(Source::parse(model.name, model.example)?)?.material;
    Ok(format!(
        "PROPS(1) is the layout's version, 1. The keys follow in the order of this table, each as \
         its number unless the last column says more.\n\n{}\n\
         The state variables of `phasemat new {}`, in the order of STATEV:\n\n{}",
        keys_table(model.keys),
        model.name,
        state_table(&example)
    ))
}

fn table<const N: usize>(heads: [&str; N], rows: Vec<[String; N]>) -> String {
    let line = |cells: [String; N]| {
        format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
    };
    [heads.map(String::from), ["---"; N].map(String::from)]
        .into_iter()
        .chain(rows)
        .map(line)
        .collect()
}

/// Lets a row that says the same as an earlier one, after its `name` column, point to that.
fn refer_back<const N: usize>(rows: &mut [[String; N]], name: usize) {
    for index in (0..rows.len()).rev() {
        let (earlier, rest) = rows.split_at_mut(index);
        let text = &mut rest[0][name + 1..];
        if let Some(first) = earlier.iter().find(|row| row[name + 1..] == *text) {
            text.fill(String::new());
            text[0] = format!("as {}", first[name]);
        }
    }
}

/// Each key with its meaning, its range and its form in PROPS.
pub fn keys_table(keys: &[Key]) -> String {
    let mut rows = Vec::new();
    key_rows(keys, "", "", &mut rows);
    for [.., stored] in &mut rows {
        if [AS_NUMBER, AS_TABLE].contains(&stored.as_str()) {
            stored.clear();
        }
    }
    refer_back(&mut rows, 0);
    table(["Key", "Meaning", "Allowed", "In PROPS"], rows)
}

fn key_rows(keys: &[Key], prefix: &str, condition: &str, rows: &mut Vec<[String; 4]>) {
    for key in keys {
        let name = format!("{prefix}{}", key.name);
        let shared = key.name == HARDENING.name;
        let (allowed, stored) = if shared {
            ("any hardening law".into(), "the law's code, then its keys".into())
        } else {
            form(key.kind)
        };
        let (allowed, stored) = match key.presence {
            Presence::Required => (allowed, stored),
            Presence::Default(default) => {
                (format!("{allowed}; default {}", Short(default)), stored)
            }
            Presence::Optional if key.is_thermal() => {
                ("optional".into(), "only in [version 2](../temperature.md#props)".into())
            }
            Presence::Optional if key.is_added() => (
                format!("optional: {allowed}"),
                format!(
                    "only in [versions 3 and 4](../decks.md): 0 if left out, or 1 and {stored}"
                ),
            ),
            Presence::Optional => {
                (format!("optional: {allowed}"), format!("0 if left out, or 1 and {stored}"))
            }
            Presence::Or(word) => (
                format!("`\"{word}\"`, or {allowed}"),
                format!("0 for the word, or 1 and {stored}"),
            ),
            Presence::Derived => ("computed by `card` and `run`; not in files".into(), stored),
        };
        rows.push([format!("`{name}`{condition}"), key.meaning.into(), allowed, stored]);
        match key.kind {
            Kind::Table(keys) if !shared => key_rows(keys, &format!("{name}."), condition, rows),
            Kind::List { keys, .. } => key_rows(keys, &format!("{name}.N."), condition, rows),
            Kind::Choice(alternatives) => alternative_rows(alternatives, prefix, condition, rows),
            _ => {}
        }
    }
}

/// A key that all alternatives share is listed once, and any other with the one that it belongs to.
fn alternative_rows(
    alternatives: &[Alternative],
    prefix: &str,
    condition: &str,
    rows: &mut Vec<[String; 4]>,
) {
    let listed = |alternative: &Alternative, condition: &str| {
        let mut own = Vec::new();
        key_rows(alternative.keys, prefix, condition, &mut own);
        own
    };
    let plain: Vec<_> = alternatives.iter().map(|it| listed(it, condition)).collect();
    let is_shared = |row: &[String; 4]| plain.iter().all(|other| other.contains(row));
    let marked: Vec<_> =
        alternatives.iter().map(|it| listed(it, &format!(" ({})", it.name))).collect();
    // The rows must keep the order of PROPS for each alternative, so they advance together.
    let mut lists: Vec<_> = plain
        .iter()
        .zip(marked)
        .map(|(plain, marked)| plain.iter().zip(marked).peekable())
        .collect();
    loop {
        for list in &mut lists {
            while let Some((_, own)) = list.next_if(|(row, _)| !is_shared(row)) {
                rows.push(own);
            }
        }
        let shared = lists.iter_mut().fold(None, |first, list| first.or(list.next()));
        let Some((row, _)) = shared else { return };
        rows.push(row.clone());
    }
}

/// What a kind allows, and how PROPS holds it.
fn form(kind: Kind) -> (String, String) {
    let quantity = |Quantity { unit, range }: &Quantity| match unit.name() {
        "" => range.to_string(),
        unit => format!("{range} ({unit})"),
    };
    let list = |quantities: &[Quantity]| {
        let mut each: Vec<_> = quantities.iter().map(quantity).collect();
        each.dedup();
        format!("{} numbers: {}", quantities.len(), each.join("; "))
    };
    match kind {
        Kind::Number(number) => (quantity(&number), AS_NUMBER.into()),
        Kind::Numbers(quantities) => (list(quantities), "the numbers".into()),
        Kind::Rows { columns, count: (least, most) } => (
            format!("{least} to {most} rows of {}", list(columns)),
            "the count, then row after row".into(),
        ),
        Kind::Choice(alternatives) => {
            let words: Vec<_> = alternatives
                .iter()
                .map(|it| format!("`\"{}\"`: {}", it.name, it.meaning))
                .collect();
            let codes: Vec<_> =
                (1..).zip(alternatives).map(|(code, it)| format!("{code} {}", it.name)).collect();
            (words.join("<br>"), codes.join(", "))
        }
        Kind::Table(_) => ("a table".into(), AS_TABLE.into()),
        Kind::List { count: (least, most), .. } => {
            (format!("{least} to {most} tables"), "the count, then table after table".into())
        }
    }
}

fn props_table(material: &Material) -> String {
    let mut rows = Vec::new();
    material.for_each_slot(|slot| {
        let value = Short(material.props()[slot.index]);
        rows.push([(slot.index + 1).to_string(), format!("`{}`", slot.path), value.to_string()]);
    });
    table(["PROPS", "Key", "Value"], rows)
}

fn state_table(material: &Material) -> String {
    let (mut rows, mut used) = (Vec::new(), 0);
    material.prepare().model.state(&mut |variable| {
        let names: Vec<_> = variable.names().collect();
        let (place, name) = match &names[..] {
            [first, .., last] => (
                format!("{} to {}", used + 1, used + names.len()),
                format!("`{first}` to `{last}`"),
            ),
            _ => ((used + 1).to_string(), format!("`{}`", names[0])),
        };
        used += names.len();
        rows.push([place, name, variable.meaning.into()]);
    });
    refer_back(&mut rows, 1);
    table(["STATEV", "Name", "Meaning"], rows)
}
