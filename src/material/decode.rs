//! From checked PROPS to keys.

use super::Value;
use crate::declare::{Key, Kind, Presence, Table};
use crate::numerics::{Hardening, Varying};

/// Which keys are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    /// All, as they were given.
    Whole,
    /// Those of PROPS version 1, with the values that they have at the table's temperature.
    Isothermal,
}

pub(super) fn material(model: &str, table: Table, reading: Reading) -> Value {
    let mut entries = vec![("model".into(), Value::Word(model.into()))];
    let thermal = table.thermal().filter(|_| reading == Reading::Whole);
    [table].into_iter().chain(thermal).for_each(|table| add_keys(&mut entries, table, reading));
    Value::Table(entries)
}

fn add_keys(entries: &mut Vec<(String, Value)>, table: Table, reading: Reading) {
    table.for_each_key(&mut |key| {
        entries.extend(value(key, table, reading).map(|value| (key.name.into(), value)))
    });
}

fn numbers<'a>(values: impl IntoIterator<Item = &'a f64>) -> Value {
    Value::List(values.into_iter().copied().map(Value::Number).collect())
}

fn value(key: &Key, table: Table, reading: Reading) -> Option<Value> {
    let keys = |table| {
        let mut entries = Vec::new();
        add_keys(&mut entries, table, reading);
        Value::Table(entries)
    };
    Some(match (key.presence, key.kind) {
        (Presence::Derived, _) => return None,
        _ if key.is_thermal() && reading == Reading::Isothermal => return None,
        (Presence::Optional, _) if !table.has(key.name) => return None,
        (Presence::Or(word), _) if !table.has(key.name) => Value::Word(word.into()),
        (_, Kind::Number(_)) => match table.varying(key.name) {
            Varying::Rows(rows) if reading == Reading::Whole => Value::Table(vec![
                ("temperature".into(), numbers(rows.iter().map(|row| &row[1]))),
                ("value".into(), numbers(rows.iter().map(|row| &row[0]))),
            ]),
            _ => Value::Number(table.number(key.name)),
        },
        (_, Kind::Numbers(_)) => numbers(table.values(key.name)),
        (_, Kind::Rows { .. }) if key.may_vary() => Value::List(points(key.name, table, reading)),
        (_, Kind::Rows { columns, .. }) => {
            Value::List(table.values(key.name).chunks(columns.len()).map(numbers).collect())
        }
        (_, Kind::Choice(_)) => Value::Word(table.choice(key.name).into()),
        (_, Kind::Table(_)) => keys(table.table(key.name)),
        (_, Kind::List { .. }) => Value::List(table.list(key.name).map(keys).collect()),
    })
}

/// The rows of a hardening table.
fn points(name: &str, table: Table, reading: Reading) -> Vec<Value> {
    let isotherms: Vec<_> = table.isotherms(name).collect();
    if reading == Reading::Whole || isotherms[0].temperature.is_none() {
        let rows = isotherms.iter().flat_map(|it| it.rows.iter().map(move |row| (row, it)));
        return rows.map(|(row, it)| numbers(row.iter().chain(&it.temperature))).collect();
    }
    let hotter = isotherms.partition_point(|it| it.temperature <= Some(table.temperature()));
    let around = &isotherms[hotter.saturating_sub(1)..isotherms.len().min(hotter + 1)];
    let mut strains: Vec<_> = around.iter().flat_map(|it| it.rows).map(|row| row[1]).collect();
    strains.sort_by(f64::total_cmp);
    strains.dedup();
    let mut last = 0.0;
    let rises = around.iter().all(|it| it.rows.is_sorted_by_key(|row| row[0]));
    let row = |strain: f64| {
        let stresses = around.iter().map(|it| {
            [Hardening::Table(it.rows).at(strain).stress, it.temperature.unwrap_or_default()]
        });
        let stress = Varying::Rows(&stresses.collect::<Vec<_>>()).at(table.temperature());
        // Rounding must not turn a plateau into a fall.
        last = if rises { stress.max(last) } else { stress };
        numbers(&[last, strain])
    };
    strains.into_iter().map(row).collect()
}
