//! The tables that `*NODE PRINT` and `*EL PRINT` write into a .dat file.

use std::path::Path;

use anyhow::Result;

use super::lines::Lines;
use super::number::{Rounded, real};

/// The quantity of the tables that hold SDV.
pub const STATE: &str = "internal state variables";
/// Stands for the set in the tables of all contact elements.
pub const CONTACT: &str = "CONTACT";

/// A line of a table.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The numbers of a node, of an element, or of an element and its point. A total has none.
    pub place: Vec<i32>,
    pub values: Vec<f64>,
}

/// One quantity of one set at one time.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// In CalculiX's words, such as `total force`.
    pub quantity: String,
    /// What the heading says of the columns, such as `elem, integ.pnt.,sxx,syy`.
    pub legend: String,
    pub set: String,
    pub time: Rounded,
    pub rows: Vec<Row>,
    /// Whether any row is in the axes of an `*ORIENTATION`, a `*TRANSFORM` or a shell.
    pub has_local_axes: bool,
}

/// The tables of a file, in their order.
#[derive(Clone, Debug, Default)]
pub struct Printed {
    pub tables: Vec<Table>,
    /// Whether there is more in the file, such as modes or the forces on sections.
    pub has_more: bool,
}

impl Printed {
    /// A job that is not finished may be in the middle of its last table, which is then left out.
    pub fn read(path: &Path, is_finished: bool) -> Result<Self> {
        let (mut lines, mut printed) = (Lines::open(path)?, Self::default());
        let (mut is_in_table, mut is_after_row) = (false, false);
        // Where the tables of the present mode begin. They bear a time, but are no history.
        let mut mode: Option<usize> = None;
        let tables = &mut printed.tables;
        while let Some(line) = lines.next()? {
            let was_after_row = std::mem::take(&mut is_after_row);
            let Some(first) = line.split_whitespace().next() else { continue };
            if real(first).is_some() {
                if let Some(table) = tables.last_mut().filter(|_| is_in_table) {
                    table.add(&line).ok_or_else(|| lines.damaged("a row of numbers"))?;
                    is_after_row = true;
                }
            } else if let Some(table) = Table::headed(&line) {
                let is_past = |it: &Table| {
                    it.time != table.time
                        || (&it.quantity, &it.set) == (&table.quantity, &table.set)
                };
                if let Some(start) = mode.take_if(|start| tables[*start..].iter().any(is_past)) {
                    tables.truncate(start);
                }
                tables.push(table);
                is_in_table = true;
            } else if was_after_row {
                return Err(lines.damaged("a row of numbers"));
            } else {
                (is_in_table, printed.has_more) = (false, true);
                if line.contains("E I G E N V A L U E    N U M B E R") {
                    tables.truncate(mode.unwrap_or(tables.len()));
                    mode = Some(tables.len());
                }
            }
        }
        if is_finished && lines.is_cut_short {
            return Err(lines.damaged("the rest of the line"));
        }
        tables.truncate(mode.unwrap_or(tables.len().saturating_sub(usize::from(!is_finished))));
        tables.retain(|table| !table.rows.is_empty());
        Ok(printed)
    }
}

impl Table {
    /// Reads `forces (fx,fy,fz) for set TOP and time 0.1E+01`.
    fn headed(line: &str) -> Option<Self> {
        let (subject, time) = line.rsplit_once(" time")?;
        let (subject, members) = subject.rsplit_once("for")?;
        let members = members.trim_end_matches(" and").trim();
        let (quantity, legend) = subject.split_once('(').unwrap_or((subject, ""));
        Some(Self {
            quantity: quantity.trim().into(),
            legend: legend.into(),
            set: members.strip_prefix("set ").unwrap_or(CONTACT).into(),
            time: Rounded::read(time.trim())?,
            ..Self::default()
        })
    }

    /// Whether both answer the same request.
    pub fn is_like(&self, other: &Self) -> bool {
        self.quantity == other.quantity
            && self.set == other.set
            && self.has_local_axes == other.has_local_axes
    }

    /// The count of values in a row of a tensor or a vector. What follows them names local axes,
    /// and may look like a number.
    fn components(&self) -> Option<usize> {
        match self.legend.rsplit_once("pnt.,").map_or(&*self.legend, |(_, rest)| rest) {
            tensor if tensor.starts_with("sxx,") || tensor.starts_with("exx,") => Some(6),
            vector if vector.starts_with("qx,") || vector.starts_with("fx,") => Some(3),
            _ => None,
        }
    }

    fn add(&mut self, line: &str) -> Option<()> {
        let mut words = line.split_whitespace().peekable();
        let mut place = Vec::new();
        while let Some(label) = words.peek().and_then(|word| word.parse().ok()) {
            place.push(label);
            words.next();
        }
        let mut words: Vec<_> = words.collect();
        let components = self.components();
        // An L marks a node that has local axes.
        if words.last() == Some(&"L") || components.is_some_and(|it| words.len() == it + 1) {
            words.pop();
            self.has_local_axes = true;
        }
        if components.is_some_and(|it| words.len() != it) {
            return None;
        }
        let values: Vec<f64> = words.into_iter().map(real).collect::<Option<_>>()?;
        match self.rows.last_mut() {
            // A long row goes on in the next line.
            Some(row) if place.is_empty() => row.values.extend(values),
            _ if values.is_empty() => {
                self.rows.push(Row {
                    values: place.into_iter().map(f64::from).collect(),
                    ..Row::default()
                });
            }
            _ => self.rows.push(Row { place, values }),
        }
        Some(())
    }
}
