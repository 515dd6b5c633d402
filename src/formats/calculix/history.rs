//! The printed tables as CSV.

use std::collections::HashSet;
use std::io::{self, Write};

use super::dat::{Row, STATE, Table};
use super::states::States;
use crate::declare::Short;
use crate::numerics::Sym;

/// The name of the CSV file of all that has one row at a time.
pub const NAME: &str = "history";

/// The key by which a deck asks for each quantity.
const KEYS: [(&str, &str); 13] = [
    ("displacements", "U"),
    ("velocities", "V"),
    ("temperatures", "NT"),
    ("forces", "RF"),
    ("total force", "TOTAL_RF"),
    ("stresses", "S"),
    ("strains", "E"),
    ("mechanical strains", "ME"),
    ("equivalent plastic strain", "PEEQ"),
    ("internal energy density", "ENER"),
    ("global coordinates", "COORD"),
    ("volume", "EVOL"),
    (STATE, "SDV"),
];

/// The quantity and the set of each of some requests.
type Requests<'a> = HashSet<(&'a str, &'a str)>;

/// A table with named columns, in which a cell may be empty.
#[derive(Debug, Default)]
pub struct CsvTable {
    /// What sets it apart from the job's other CSV files, fit for a file's name.
    pub name: String,
    /// Whether any of its values are in local axes.
    pub has_local_axes: bool,
    columns: Vec<String>,
    rows: Vec<Vec<Option<f64>>>,
}

/// First the CSV file `history`, if anything has one row at a time, as a total or a single node has.
/// Then a CSV file for each other request.
pub fn csv_tables(tables: &[Table], states: &States) -> Vec<CsvTable> {
    let mut requests: Vec<Vec<&Table>> = Vec::new();
    for table in tables {
        match requests.iter_mut().find(|request| request[0].is_like(table)) {
            Some(request) => request.push(table),
            None => requests.push(vec![table]),
        }
    }
    requests
        .retain(|request| request.iter().any(|it| it.rows.len() > 1 || it.rows[0].place.len() > 1));
    let global = tables.iter().filter(|it| !it.has_local_axes);
    let global: Requests = global.map(|it| (&*it.quantity, &*it.set)).collect();
    let singles = tables.iter().filter(|it| !requests.iter().any(|many| many[0].is_like(it)));
    let history = Some(history(singles, &global)).filter(|csv| !csv.rows.is_empty());
    history
        .into_iter()
        .chain(requests.iter().map(|request| listing(request, &global, states)))
        .collect()
}

/// A row for each increment, and a column for each set and component.
fn history<'a>(tables: impl Iterator<Item = &'a Table>, global: &Requests) -> CsvTable {
    let mut csv =
        CsvTable { name: NAME.into(), columns: vec!["time".into()], ..CsvTable::default() };
    for table in tables {
        let (values, time) = (&table.rows[0].values, table.time.value);
        let (set, names) = (set_name(table, global), components(table, values.len()).into_iter());
        let columns: Vec<_> = names.map(|name| csv.column(format!("{set}.{name}"))).collect();
        csv.has_local_axes |= table.has_local_axes;
        // Two increments may differ by less than the printed digits of the time.
        let is_free = |row: &[Option<f64>]| row.get(columns[0]).is_none_or(Option::is_none);
        if !csv.rows.last().is_some_and(|row| row[0] == Some(time) && is_free(row)) {
            csv.rows.push(vec![Some(time)]);
        }
        let row = csv.rows.last_mut().expect("a row was just found or made");
        row.resize(csv.columns.len(), None);
        columns.iter().zip(values).for_each(|(&column, &value)| row[column] = Some(value));
    }
    csv
}

/// A row for each node, element or integration point at each time.
fn listing(tables: &[&Table], global: &Requests, states: &States) -> CsvTable {
    let first = tables[0];
    let rows = || tables.iter().flat_map(|it| it.rows.iter().map(|row| (it.time.value, row)));
    let count = rows().map(|(_, row)| row.values.len()).max().unwrap_or(0);
    let kind = |row: &Row| states.kind(states.origin_of_row(&row.place));
    let variables = (first.quantity == STATE).then(|| {
        let mut variables = states.variables(count);
        variables.retain(|variable| {
            let mut entries = rows().filter_map(|(_, row)| variable.within(kind(row), &row.values));
            entries.any(|it| variable.is_ours || it[0] != 0.0)
        });
        variables
    });

    let places: &[&str] = match first.rows[0].place.len() {
        1 if first.legend.starts_with("elem") => &["element"],
        1 => &["node"],
        _ if first.legend.contains("face") => &["element", "face"],
        _ => &["element", "point"],
    };
    let mut columns: Vec<String> = ["time"].iter().chain(places).map(|&it| it.into()).collect();
    match &variables {
        Some(variables) => columns.extend(variables.iter().flat_map(|it| it.components.clone())),
        None => columns.extend(components(first, count)),
    }
    let cells = |(time, row): (f64, &Row)| {
        let mut cells = vec![Some(time)];
        cells.extend((0..places.len()).map(|index| row.place.get(index).map(|&it| f64::from(it))));
        match &variables {
            Some(variables) => variables.iter().for_each(|variable| {
                let entry = variable.within(kind(row), &row.values);
                cells.extend((0..variable.components.len()).map(|index| Some(entry?[index])));
            }),
            None => cells.extend(row.values.iter().copied().map(Some)),
        }
        cells
    };
    let name = format!("{}-{}", set_name(first, global), key(first));
    CsvTable {
        name,
        has_local_axes: first.has_local_axes,
        columns,
        rows: rows().map(cells).collect(),
    }
}

/// A table's set, marked as local if the job prints the same in global axes too.
fn set_name(table: &Table, global: &Requests) -> String {
    let has_twin = table.has_local_axes && global.contains(&(&table.quantity, &table.set));
    plain(&table.set) + if has_twin { "-local" } else { "" }
}

fn key(table: &Table) -> String {
    let known = KEYS.iter().find(|it| it.0 == table.quantity);
    known.map_or_else(|| plain(&table.quantity.to_uppercase().replace(' ', "_")), |it| it.1.into())
}

fn components(table: &Table, count: usize) -> Vec<String> {
    let key = key(table);
    match count {
        1 => vec![key],
        6 if table.legend.contains("xx") => Sym::SUFFIXES.map(|ij| format!("{key}{ij}")).into(),
        _ => (1..=count).map(|index| format!("{key}{index}")).collect(),
    }
}

/// A user's name with nothing in it that a path or a spreadsheet would act on: the rest is %XX.
fn plain(name: &str) -> String {
    let letter = |(index, byte): (usize, u8)| {
        if byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-' && index > 0 {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    name.bytes().enumerate().map(letter).collect()
}

impl CsvTable {
    fn column(&mut self, name: String) -> usize {
        self.columns.iter().position(|it| *it == name).unwrap_or_else(|| {
            self.columns.push(name);
            self.columns.len() - 1
        })
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{}", self.columns.join(","))?;
        for row in &self.rows {
            for index in 0..self.columns.len() {
                out.write_all(if index == 0 { b"" } else { b"," })?;
                if let Some(Some(value)) = row.get(index) {
                    // Adding zero turns -0 into 0.
                    write!(out, "{}", Short(value + 0.0))?;
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }
}
