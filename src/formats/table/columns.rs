//! Chooses the columns of time, strain, stress and state.

use anyhow::{Context, Result, bail, ensure};

use super::grid::Grid;
use super::label::{Label, Role};
use super::layout::Layout;
use super::numeral::Cell;
use super::{Options, quoted};
use crate::lab::calibration::Measure;

/// The most state variables that are matched without being asked for.
const MOST_MEASURED: usize = 2;

/// One column of the file.
#[derive(Clone, Debug)]
pub(super) struct Column {
    /// Its place, from 0.
    pub index: usize,
    pub label: Label,
}

impl std::fmt::Display for Column {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "column {}", self.index + 1)?;
        if self.label.text.is_empty() { Ok(()) } else { write!(f, " {}", quoted(&self.label.text)) }
    }
}

/// The columns that make the test.
#[derive(Debug)]
pub(super) struct Columns {
    pub time: Option<Column>,
    pub strain: Column,
    pub stress: Option<Column>,
    /// The index and name of each state variable to match, and its column.
    pub states: Vec<(usize, String, Column)>,
    /// A simulation's other components of stress, which a uniaxial test leaves at zero.
    pub crosswise: Vec<Column>,
    pub notes: Vec<String>,
}

/// Whether a sheet has what a test needs, even if it takes a flag to tell which columns.
pub(super) fn could_be_test(layout: &Layout, options: &Options, states: &[String]) -> bool {
    let has = |role, flags: [&Option<String>; 2]| match flags.into_iter().flatten().next() {
        Some(wanted) => named(layout, wanted, "").is_ok(),
        None => !best(layout, role, states).is_empty(),
    };
    let has_state = || layout.labels.iter().any(|it| states.iter().any(|state| it.is_state(state)));
    layout.rows.len() > 2
        && has(Role::Strain, [&options.strain, &options.travel])
        && (has(Role::Stress, [&options.stress, &options.force])
            || has_state()
            || !options.states.is_empty())
}

pub(super) fn choose(
    grid: &Grid,
    layout: &Layout,
    options: &Options,
    names: &[String],
) -> Result<Columns> {
    let pick = |role, flags: &[(&Option<String>, &str)], measure: Option<Measure>| {
        let given: Vec<_> =
            flags.iter().filter_map(|(it, flag)| Some((it.as_deref()?, *flag))).collect();
        match given[..] {
            [] => only(grid, layout, best(layout, role, names), measure, flags[0].1),
            [("none", _)] => Ok(None),
            [(wanted, flag)] => named(layout, wanted, flag).map(Some),
            _ => bail!("give either {} or {}, not both", given[0].1, given[1].1),
        }
    };
    let strain_flags = [(&options.strain, "--strain"), (&options.travel, "--travel")];
    let strain = pick(Role::Strain, &strain_flags, options.measure)?.with_context(|| {
        format!(
            "no column of strain or travel; name it with --strain or --travel. {}",
            inventory(layout)
        )
    })?;
    let stress_flags = [(&options.stress, "--stress"), (&options.force, "--force")];
    let stress = pick(Role::Stress, &stress_flags, options.measure.or(strain.label.measure()))?;
    let time = pick(Role::Time, &[(&options.time, "--time")], None)?;
    // A column of dates is no time, which matters only if the material asks for one.
    let has_numbers = |column: &Column| {
        layout.rows.clone().take(50).any(|row| Cell::is_number(grid.cell(row, column.index)))
    };
    let time = time.filter(|column| options.time.is_some() || has_numbers(column));

    let mut notes = Vec::new();
    let states = states(layout, options, names, &mut notes)?;
    ensure!(
        stress.is_some() || !states.is_empty(),
        "no column of stress or force; name it with --stress or --force, or a state variable with --state. {}",
        inventory(layout)
    );
    let simulated = stress.as_ref().filter(|it| it.label.is_component());
    let is_crosswise = |column: &Column| {
        let Column { index, label } = column;
        simulated.is_some_and(|it| it.index != *index)
            && label.is_component()
            && label.name.starts_with('s')
    };
    let crosswise = all(layout).filter(is_crosswise).collect();
    let mut taken: Vec<_> = time.iter().chain(&stress).chain([&strain]).collect();
    taken.extend(states.iter().map(|state| &state.2));
    taken.sort_by_key(|column| column.index);
    if let Some(pair) = taken.windows(2).find(|pair| pair[0].index == pair[1].index) {
        bail!(
            "{} stands for two quantities; name each with --time, --strain and --stress",
            pair[0]
        );
    }
    Ok(Columns { time, strain, stress, states, crosswise, notes })
}

fn all(layout: &Layout) -> impl Iterator<Item = Column> {
    layout.labels.iter().cloned().enumerate().map(|(index, label)| Column { index, label })
}

fn inventory(layout: &Layout) -> String {
    let named = all(layout).filter(|column| !column.label.text.is_empty()).take(30);
    match named.map(|column| column.to_string()).collect::<Vec<_>>() {
        names if names.is_empty() => {
            "The file has no heading over two or more columns, so give numbers, from 1.".into()
        }
        names => format!("The file has {}.", names.join(", ")),
    }
}

/// The columns of the best rank for a role.
fn best(layout: &Layout, role: Role, states: &[String]) -> Vec<Column> {
    let rank = |column: &Column| {
        let (dimension, rank) = column.label.likely_quantity()?;
        let is_state = states.iter().any(|state| column.label.is_state(state));
        (Role::of(dimension) == Some(role) && !is_state).then_some(rank)
    };
    let least = all(layout).filter_map(|column| rank(&column)).min();
    all(layout).filter(|column| least.is_some() && rank(column) == least).collect()
}

/// The one candidate. Copies count as one, and of two measures the engineering one is the raw one.
fn only(
    grid: &Grid,
    layout: &Layout,
    mut candidates: Vec<Column>,
    measure: Option<Measure>,
    flag: &str,
) -> Result<Option<Column>> {
    let is_true = |column: &Column| column.label.measure() == Some(Measure::True);
    let suits = |column: &Column| is_true(column) == (measure == Some(Measure::True));
    if candidates.iter().any(suits) {
        candidates.retain(suits);
    }
    let Some((first, others)) = candidates.split_first() else { return Ok(None) };
    let differs = |other: &&Column| {
        other.label.unit != first.label.unit
            || layout
                .rows
                .clone()
                .any(|row| grid.cell(row, first.index) != grid.cell(row, other.index))
    };
    match others.iter().find(differs) {
        Some(other) => bail!(
            "both {first} and {other} could be the {}; choose with {flag} NAME or {flag} NUMBER",
            &flag[2..]
        ),
        None => Ok(Some(first.clone())),
    }
}

fn named(layout: &Layout, wanted: &str, flag: &str) -> Result<Column> {
    let mut called: Vec<_> = all(layout).filter(|it| it.label.is_called(wanted)).collect();
    match (called.len(), wanted.trim().parse::<usize>()) {
        (_, Ok(number @ 1..)) => {
            let label = layout.labels.get(number - 1).cloned().unwrap_or_default();
            Ok(Column { index: number - 1, label })
        }
        (0, _) => bail!("{flag}: no column is called {}. {}", quoted(wanted), inventory(layout)),
        (1, _) => Ok(called.remove(0)),
        _ => bail!("{flag}: both {} and {} have that name; give the number", called[0], called[1]),
    }
}

fn states(
    layout: &Layout,
    options: &Options,
    names: &[String],

    notes: &mut Vec<String>,
) -> Result<Vec<(usize, String, Column)>> {
    let column_of = |name: &str| {
        let mut found = all(layout).filter(|column| column.label.is_state(name));
        match (found.next(), found.next()) {
            (Some(one), Some(other)) => {
                bail!("both {one} and {other} could be {name}; choose with --state {name}=NUMBER")
            }
            (one, _) => Ok(one),
        }
    };
    let mut states = Vec::new();
    if options.states.is_empty() {
        for (index, name) in names.iter().enumerate() {
            states.extend(column_of(name)?.map(|column| (index, name.clone(), column)));
        }
        // More are a simulation's output, with first guesses and components that are only rounding.
        if states.len() > MOST_MEASURED {
            notes.push("the state variables are not matched; --state NAME adds one".into());
            states.clear();
        }
    }
    for request in options.states.iter().filter(|it| *it != "none") {
        let (name, wanted) =
            request.split_once('=').map_or((&**request, None), |it| (it.0, Some(it.1)));
        let index = state_index(name, names)?;
        let name = &names[index];
        let column = match wanted {
            Some(wanted) => named(layout, wanted, "--state")?,
            None => column_of(name)?.with_context(|| {
                format!("no column holds {name}; use --state {name}=COLUMN. {}", inventory(layout))
            })?,
        };
        states.push((index, name.clone(), column));
    }
    Ok(states)
}

fn state_index(name: &str, names: &[String]) -> Result<usize> {
    names.iter().position(|it| it.eq_ignore_ascii_case(name)).with_context(|| {
        format!(
            "--state: the model has no state variable {}; it has {}",
            quoted(name),
            names.join(", ")
        )
    })
}
