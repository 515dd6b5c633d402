//! Chooses the columns of time, strain, stress and state.

use anyhow::{Context, Result, bail};

use super::grid::Grid;
use super::label::{Direction, Label, Role};
use super::layout::Layout;
use super::numeral::Cell;
use super::reader::{Reader, quoted};
use super::units::Unit;
use crate::lab::calibration::{Measure, Mode, Need};

/// The most other gauges that are offered.
const MOST_GAUGES: usize = 8;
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
    pub mode: Mode,
    pub time: Option<Column>,
    /// None only if it is among the needs.
    pub strain: Option<Column>,
    pub stress: Option<Column>,
    /// Other columns that could be the strain, unless the user has chosen.
    pub gauges: Vec<Column>,
    /// The index and name of each state variable to match, and its column.
    pub states: Vec<(usize, String, Column)>,
    /// The columns that could be the specimen's temperature.
    pub temperatures: Vec<Column>,
    /// The same strain and stress in the other measure, true or engineering.
    pub counterparts: [Option<Column>; 2],
    /// A simulation's other components of stress.
    pub crosswise: Vec<Column>,
    pub notes: Vec<String>,
    pub needs: Vec<Need>,
}

/// Whether a sheet has what a test needs, even if it takes a setting to tell which columns.
pub(super) fn could_be_test(layout: &Layout, reader: &Reader) -> bool {
    let (states, mode) = (&reader.state_names, mode(layout, reader));
    let has = |role, asked: [&Option<String>; 2]| match asked.into_iter().flatten().next() {
        Some(wanted) => named(layout, wanted, "").is_ok(),
        None => !best(layout, role, mode, states).is_empty(),
    };
    let has_state = || layout.labels.iter().any(|it| states.iter().any(|state| it.is_state(state)));
    layout.rows.len() > 2
        && has(Role::Strain, [&reader.strain, &reader.travel])
        && (has(Role::Stress, [&reader.stress, &reader.force])
            || has_state()
            || !reader.states.is_empty())
}

/// The state of stress that is asked for, or else shear or torsion if only they have a load.
fn mode(layout: &Layout, reader: &Reader) -> Mode {
    let loads = |mode| best(layout, Role::Stress, mode, &reader.state_names);
    let is_named = reader.stress.is_some() || reader.force.is_some();
    reader.mode.unwrap_or_else(|| match loads(Mode::Shear).first() {
        Some(load) if !is_named && loads(Mode::Uniaxial).is_empty() => {
            let is_torque = load.label.unit.is_some_and(Unit::is_rotary);
            if is_torque { Mode::Torsion { bore: 0.0 } } else { Mode::Shear }
        }
        _ => Mode::Uniaxial,
    })
}

pub(super) fn choose(grid: &Grid, layout: &Layout, reader: &Reader) -> Result<Columns> {
    let (names, mode) = (&reader.state_names, mode(layout, reader));
    let mut needs = Vec::new();
    let mut pick = |role, settings: &[(&Option<String>, &'static str)], measure| {
        let given: Vec<_> =
            settings.iter().filter_map(|(it, key)| Some((it.as_deref()?, *key))).collect();
        match given[..] {
            [] => {
                let candidates = best(layout, role, mode, names);
                let (column, need) = only(grid, layout, candidates, measure, settings[0].1);
                needs.extend(need);
                Ok(column)
            }
            [("none", _)] => Ok(None),
            [(wanted, key)] => named(layout, wanted, key).map(Some),
            _ => bail!("give either `{}` or `{}`, not both", given[0].1, given[1].1),
        }
    };
    let strain_settings = [(&reader.strain, "strain"), (&reader.travel, "travel")];
    let strain = pick(Role::Strain, &strain_settings, reader.measure)?;
    let measure = reader.measure.or(strain.as_ref().and_then(|it| it.label.measure()));
    let stress =
        pick(Role::Stress, &[(&reader.stress, "stress"), (&reader.force, "force")], measure)?;
    let time = pick(Role::Time, &[(&reader.time, "time")], None)?;
    // A column of dates is no time, which matters only if the material asks for one.
    let has_numbers = |column: &Column| {
        layout.rows.iter().take(50).any(|&row| Cell::is_number(grid.cell(row, column.index)))
    };
    let time = time.filter(|column| reader.time.is_some() || has_numbers(column));

    let mut notes = Vec::new();
    let states = states(layout, reader, names, &mut notes)?;
    let mut lacks = |setting, value, what: &str| needs.push(Need::new(setting, value, what));
    let lacks_stress = stress.is_none() && states.is_empty();
    if strain.is_none() {
        let list = if lacks_stress { String::new() } else { format!(". {}", inventory(layout)) };
        lacks(
            "strain",
            "COLUMN",
            &format!("no column of strain or travel; name it with `strain` or `travel`{list}"),
        );
    }
    if lacks_stress {
        lacks(
            "stress",
            "COLUMN",
            &format!(
                "no column of stress or force; name it with `stress` or `force`, or a state variable with `state`. {}",
                inventory(layout)
            ),
        );
    }
    if reader.needs_time && time.is_none() {
        lacks(
            "rate",
            "PER_S",
            "this material depends on the rate, but the file has no column of time; name it with `time`, or give the strain rate with `rate`",
        );
    }
    let simulated = stress.as_ref().filter(|it| it.label.is_component());
    let is_crosswise = |column: &Column| {
        let Column { index, label } = column;
        simulated.is_some_and(|it| it.index != *index)
            && label.is_component()
            && label.name.starts_with('s')
    };
    let crosswise = all(layout).filter(is_crosswise).collect();
    let mut taken: Vec<_> = time.iter().chain(&stress).chain(&strain).collect();
    taken.extend(states.iter().map(|state| &state.2));
    taken.sort_by_key(|column| column.index);
    if let Some(pair) = taken.windows(2).find(|pair| pair[0].index == pair[1].index) {
        bail!(
            "{} stands for two quantities; name each with `time`, `strain` and `stress`",
            pair[0]
        );
    }
    let is_gauge = |Column { index, label }: &Column| {
        reader.strain.is_none()
            && reader.travel.is_none()
            && label.could_be_gauge()
            && strain.as_ref().is_some_and(|it| it.label.direction() == label.direction())
            && taken.iter().all(|it| it.index != *index)
            && !names.iter().any(|state| label.is_state(state))
    };
    let gauges = all(layout).filter(is_gauge).take(MOST_GAUGES).collect();
    let temperatures = temperatures(layout, reader)?;
    let counterparts = [&strain, &stress].map(|own| counterpart(layout, own.as_ref()?));
    Ok(Columns {
        mode,
        time,
        strain,
        stress,
        gauges,
        states,
        temperatures,
        counterparts,
        crosswise,
        notes,
        needs,
    })
}

/// The column that is asked for, or else those of the best rank.
fn temperatures(layout: &Layout, reader: &Reader) -> Result<Vec<Column>> {
    let least = layout.labels.iter().filter_map(Label::temperature_rank).min();
    let is_best = |column: &Column| least.is_some() && column.label.temperature_rank() == least;
    Ok(match reader.temperature.as_deref() {
        Some("none") => Vec::new(),
        Some(wanted) => vec![named(layout, wanted, "temperature-column")?],
        None => all(layout).filter(is_best).take(MOST_GAUGES).collect(),
    })
}

/// The best column of the same role that is true where this one is not, or the reverse.
fn counterpart(layout: &Layout, own: &Column) -> Option<Column> {
    let is_true = |column: &Column| column.label.measure() == Some(Measure::True);
    let role = |column: &Column| Role::of(column.label.quantity()?.0);
    let is_other = |column: &Column| {
        role(column).is_some_and(|it| Some(it) == role(own))
            && is_true(column) != is_true(own)
            && column.label.direction() == own.label.direction()
    };
    all(layout).filter(is_other).min_by_key(|column| column.label.quantity().map(|it| it.1))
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
fn best(layout: &Layout, role: Role, mode: Mode, states: &[String]) -> Vec<Column> {
    let directions: &[_] = match (role, mode) {
        (Role::Time, _) => &[Direction::Axial, Direction::Shear],
        (Role::Strain, Mode::Equibiaxial) => &[Direction::Axial, Direction::Thickness],
        _ if mode.shears() => &[Direction::Shear, Direction::Axial],
        _ => &[Direction::Axial],
    };
    let rank = |Column { label, .. }: &Column| {
        let (dimension, rank) = label.likely_quantity()?;
        let direction = directions.iter().position(|&it| it == label.direction())?;
        let is_state = states.iter().any(|state| label.is_state(state));
        (Role::of(dimension) == Some(role) && !is_state).then_some((direction, rank))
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
    setting: &'static str,
) -> (Option<Column>, Option<Need>) {
    let is_true = |column: &Column| column.label.measure() == Some(Measure::True);
    let suits = |column: &Column| is_true(column) == (measure == Some(Measure::True));
    if candidates.iter().any(suits) {
        candidates.retain(suits);
    }
    let Some((first, others)) = candidates.split_first() else { return (None, None) };
    let differs = |other: &&Column| {
        other.label.unit != first.label.unit
            || layout
                .rows
                .iter()
                .any(|&row| grid.cell(row, first.index) != grid.cell(row, other.index))
    };
    // Of two gauges, the specimen's own moves less.
    let movement = |column: &Column| {
        let values = layout.rows.iter().take(2000).filter_map(|&row| {
            match Cell::of(grid.cell(row, column.index)) {
                Cell::Number(numeral) => numeral.with_point.or(numeral.with_comma),
                _ => None,
            }
        });
        let start = values.clone().next().unwrap_or(0.0);
        values.map(|it| (it - start).abs()).sum::<f64>()
            * column.label.unit.map_or(1.0, |it| it.size)
    };
    let need = others.iter().find(differs).map(|other| {
        let reason = format!(
            "both {first} and {other} could be the {setting}; choose with `{setting} NAME` or `{setting} NUMBER`"
        );
        let likely = if setting == "strain" && movement(other) < movement(first) { other } else { first };
        Need::new(setting, likely.index + 1, reason)
    });
    (Some(first.clone()), need)
}

fn named(layout: &Layout, wanted: &str, setting: &str) -> Result<Column> {
    let mut called: Vec<_> = all(layout).filter(|it| it.label.is_called(wanted)).collect();
    match (called.len(), wanted.trim().parse::<usize>()) {
        // A number beyond the last column may be a sensor's name.
        (count, Ok(number @ 1..)) if count == 0 || number <= layout.labels.len() => {
            let label = layout.labels.get(number - 1).cloned().unwrap_or_default();
            Ok(Column { index: number - 1, label })
        }
        (0, _) => {
            bail!("`{setting}`: no column is called {}. {}", quoted(wanted), inventory(layout))
        }
        (1, _) => Ok(called.remove(0)),
        _ => bail!(
            "`{setting}`: both {} and {} have that name; give the number",
            called[0],
            called[1]
        ),
    }
}

fn states(
    layout: &Layout,
    reader: &Reader,
    names: &[String],
    notes: &mut Vec<String>,
) -> Result<Vec<(usize, String, Column)>> {
    let column_of = |name: &str| {
        let mut found = all(layout).filter(|column| column.label.is_state(name));
        match (found.next(), found.next()) {
            (Some(one), Some(other)) => {
                bail!("both {one} and {other} could be {name}; choose with `state {name}=NUMBER`")
            }
            (one, _) => Ok(one),
        }
    };
    let mut states = Vec::new();
    if reader.states.is_empty() {
        for (index, name) in names.iter().enumerate() {
            states.extend(column_of(name)?.map(|column| (index, name.clone(), column)));
        }
        // More are a simulation's output, with first guesses and components that are only rounding.
        if states.len() > MOST_MEASURED {
            notes.push("the state variables are not matched; `state NAME` adds one".into());
            states.clear();
        }
    }
    for reader in reader.states.iter().filter(|it| *it != "none") {
        let (name, wanted) =
            reader.split_once('=').map_or((&**reader, None), |it| (it.0, Some(it.1)));
        let index = state_index(name, names)?;
        let name = &names[index];
        let column = match wanted {
            Some(wanted) => named(layout, wanted, "state")?,
            None => column_of(name)?.with_context(|| {
                format!("no column holds {name}; use `state {name}=COLUMN`. {}", inventory(layout))
            })?,
        };
        states.push((index, name.clone(), column));
    }
    Ok(states)
}

fn state_index(name: &str, names: &[String]) -> Result<usize> {
    names.iter().position(|it| it.eq_ignore_ascii_case(name)).with_context(|| {
        format!(
            "`state`: the model has no state variable {}; it has {}",
            quoted(name),
            names.join(", ")
        )
    })
}
