//! From the rows of a record to the increments of a simulation.
//!
//! A test machine logs thousands of noisy rows. Following each would be slow, and every backward
//! jitter of the extensometer would unload the material. So the material follows a few hundred
//! knots, the ends of its increments, and its response is interpolated to every row.

use super::conditions::Conditions;
use super::record::{Control, Record};
use super::signal::{noise, range, smoothed};
use crate::numerics::peak;

/// A record of up to this many rows has a knot at each.
const FEW_ROWS: usize = 500;
/// So has a simulation of up to this many, which is then repeated exactly.
const FEW_INCREMENTS: usize = 2000;
/// Otherwise a knot comes when strain, stress or time has moved by this share of its range.
const SPACING: f64 = 0.0125;
/// A row between two knots is a corner, and a knot too, if it is this far off their chord.
const CORNER: f64 = 0.002;

/// The end of an increment.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Knot {
    /// Its place along the test: the time, or where that is of no use, the strain travelled.
    pub station: f64,
    /// The strain or stress to reach, in the record's measure.
    pub load: f64,
    pub temperature: f64,
}

/// The path of a test.
#[derive(Clone, Debug)]
pub(super) struct Schedule {
    /// The knots, by rising station. The first is the virgin state.
    pub knots: Vec<Knot>,
    /// The station of each row.
    stations: Vec<f64>,
    /// For each row, a knot and the share of the way back from it to the one before.
    places: Vec<(usize, f64)>,
    /// The time that one unit of station takes.
    pub pace: f64,
}

/// A weighted sum over rows, as the weights with which the knots enter it.
#[derive(Clone, Debug)]
pub(super) struct RowSum {
    /// The number of rows.
    pub rows: usize,
    first_knot: usize,
    weights: Vec<f64>,
}

impl RowSum {
    /// The sum over its rows of values that are given at the knots.
    pub fn sum(&self, values: &[f64]) -> f64 {
        self.weights.iter().zip(&values[self.first_knot..]).map(|(a, b)| a * b).sum()
    }
}

/// Every row as a possible knot.
struct Candidates {
    origin: f64,
    stations: Vec<f64>,
    loads: Vec<f64>,
    temperatures: Vec<f64>,
    /// Rows at which the load turns, in order.
    turns: Vec<usize>,
}

impl Schedule {
    /// The schedule of a record with at least one row. `ramp` is the temperature of each, if it varies.
    pub fn new(record: &Record, conditions: &Conditions, ramp: Option<&[f64]>) -> Self {
        let rows = record.strain.len();
        let temperatures = ramp.map_or_else(|| vec![conditions.temperature; rows], <[f64]>::to_vec);
        let time = record.time.as_deref().and_then(rising);
        let driver = match (conditions.control, &record.stress) {
            (Control::Stress, Some(stress)) => stress,
            _ => &record.strain,
        };
        let loads = time.as_ref().map_or_else(|| driver.clone(), |time| smoothed(time, driver));
        let by_time = conditions.rate_dependent && conditions.rate.is_none();
        // The temperature may change while the strain stands still, so then the rows set the order.
        let by_row = ramp.is_some() && !conditions.rate_dependent;
        let time = if by_row {
            Some((0..rows).map(|row| row as f64).collect())
        } else {
            time.filter(|_| by_time)
        };
        let (candidates, pace) = match time {
            Some(time) => (Candidates::in_time(record, time, loads, temperatures), 1.0),
            None => (
                Candidates::in_travel(record, loads, temperatures),
                conditions.rate.unwrap_or(1.0).recip(),
            ),
        };
        let mut knots = candidates.knots(record);
        if !record.simulated {
            // Sparse points, as of a phase fraction, say nothing of how fine a path must be.
            let share = if candidates.loads.len() < 40 { 0.01 } else { 0.05 };
            let longest_load = share * range(&candidates.loads);
            let duration = knots[knots.len() - 1].station - candidates.origin;
            knots = split(&knots, |from, to| {
                let by_load = (to.load - from.load).abs() / longest_load;
                by_load.max((to.station - from.station) / (share * duration)).ceil() as usize
            });
        }
        Self::through(split(&knots, |_, _| conditions.refinement), candidates.stations, pace)
    }

    fn through(knots: Vec<Knot>, stations: Vec<f64>, pace: f64) -> Self {
        let place = |&station: &f64| {
            let next = knots.partition_point(|knot| knot.station < station);
            if next == 0 || next == knots.len() {
                return (next.saturating_sub(1), 0.0);
            }
            let (from, to) = (knots[next - 1].station, knots[next].station);
            (next, (to - station) / (to - from))
        };
        Self { places: stations.iter().map(place).collect(), knots, stations, pace }
    }

    /// The same path with each increment halved.
    pub fn halved(&self) -> Self {
        Self::through(split(&self.knots, |_, _| 2), self.stations.clone(), self.pace)
    }

    /// The path, and after it these further loads at its last rate and temperature.
    pub fn continued(&self, loads: impl Iterator<Item = f64>) -> Vec<Knot> {
        let (end, earlier) =
            (self.knots[self.knots.len() - 1], self.knots[self.knots.len() * 9 / 10 - 1]);
        let slowness = ((end.station - earlier.station) / (end.load - earlier.load)).abs();
        let further = loads.map(|load| Knot {
            station: end.station + slowness * (load - end.load),
            load,
            ..end
        });
        self.knots.iter().copied().chain(further).collect()
    }

    /// The sum over rows, each with its weight.
    pub fn row_sum(&self, rows: impl Iterator<Item = (usize, f64)> + Clone) -> RowSum {
        let knots = rows.clone().map(|(row, _)| self.places[row].0);
        let first_knot = knots.clone().min().unwrap_or(0).saturating_sub(1);
        let mut weights = vec![0.0; knots.clone().max().unwrap_or(0) + 1 - first_knot];
        for (row, weight) in rows {
            let (knot, back) = self.places[row];
            weights[knot - first_knot] += weight * (1.0 - back);
            weights[knot.saturating_sub(1) - first_knot] += weight * back;
        }
        RowSum { rows: knots.count(), first_knot, weights }
    }

    /// Interpolates values at the knots to a row.
    pub fn at_row(&self, row: usize, values: &[f64]) -> f64 {
        let (knot, back) = self.places[row];
        values[knot] + back * (values[knot.saturating_sub(1)] - values[knot])
    }
}

impl Candidates {
    fn in_time(record: &Record, time: Vec<f64>, loads: Vec<f64>, temperatures: Vec<f64>) -> Self {
        let (start, duration) = (record.time.as_ref().map_or(0.0, |it| it[0]), peak(&time));
        // The clock starts with the load, unless it plainly tells the time of day.
        let origin = if start > 0.0 && start < duration { -start } else { -1e-6 * time[1] };
        let turns = turning_rows(record, &loads);
        Self { origin, stations: time, loads, temperatures, turns }
    }

    fn in_travel(record: &Record, loads: Vec<f64>, temperatures: Vec<f64>) -> Self {
        let turns = turning_rows(record, &loads);
        let (mut stations, mut travelled, mut from) = (Vec::with_capacity(loads.len()), 0.0, 0.0);
        for &turn in &turns {
            let leg = loads[turn] - from;
            let along = |load: &f64| (leg.signum() * (load - from)).max(0.0).min(leg.abs());
            stations.extend(loads[stations.len()..=turn].iter().map(|it| travelled + along(it)));
            (travelled, from) = (travelled + leg.abs(), loads[turn]);
        }
        stations.resize(loads.len(), travelled);
        Self { origin: 0.0, stations, loads, temperatures, turns }
    }

    fn knots(&self, record: &Record) -> Vec<Knot> {
        let rows = self.loads.len();
        let few = rows <= if record.simulated { FEW_INCREMENTS + 1 } else { FEW_ROWS };
        let columns = [&self.stations, &record.strain].into_iter().chain(&record.stress);
        let heating: Vec<_> =
            self.temperatures.iter().map(|it| it - self.temperatures[0]).collect();
        let columns = columns.chain(Some(&heating).filter(|it| range(it) > 0.0));
        let columns: Vec<_> = columns.map(|it| (it, range(it), 5.0 * noise(None, it))).collect();
        let moved = |from: usize, to: usize| {
            let distance = |column: &[f64]| (column[to] - column[from]).abs();
            columns
                .iter()
                .any(|&(column, range, noise)| distance(column) > noise.max(SPACING * range))
        };
        let corner = |from: usize, to: usize| {
            let stations = &self.stations;
            let sharpness = |row: usize| {
                let share = (stations[row] - stations[from]) / (stations[to] - stations[from]);
                let off_chord = |&(column, range, noise): &(&Vec<f64>, f64, f64)| {
                    let chord = column[from] + share * (column[to] - column[from]);
                    (column[row] - chord).abs() / noise.max(CORNER * range)
                };
                columns.iter().map(off_chord).fold(0.0, f64::max)
            };
            let sharpest = (from + 1..to).max_by(|&a, &b| sharpness(a).total_cmp(&sharpness(b)));
            sharpest.filter(|&row| sharpness(row) > 1.0)
        };
        let mut knots =
            vec![Knot { station: self.origin, load: 0.0, temperature: self.temperatures[0] }];
        let mut last = 0;
        for row in 0..rows {
            // Looking one row ahead keeps both ends of a jump.
            let is_end = row == 0 || row + 1 == rows || self.turns.binary_search(&row).is_ok();
            if few || is_end || moved(last, row + 1) {
                for row in corner(last, row).into_iter().chain([row]) {
                    if self.stations[row] > knots[knots.len() - 1].station {
                        knots.push(Knot {
                            station: self.stations[row],
                            load: self.loads[row],
                            temperature: self.temperatures[row],
                        });
                    }
                }
                last = row;
            }
        }
        knots
    }
}

/// The row at the end of each monotonic leg of the load.
///
/// The stress must confirm it: a true reversal unloads the specimen, and jitter does not.
pub(super) fn turning_rows(record: &Record, loads: &[f64]) -> Vec<usize> {
    let (response, least) = record.stress.as_deref().map_or((loads, 0.02), |it| (it, 0.01));
    let gate = (least * peak(response)).max(7.0 * noise(None, response)).min(0.25 * peak(response));
    let far = 0.2 * range(loads);
    let begun = |&row: &usize| response[row].abs() > gate && response[row] * loads[row] > 0.0;
    let Some(mut extreme) = (0..loads.len()).find(|row| begun(row) || loads[*row].abs() > far)
    else {
        return Vec::new();
    };
    let (mut turns, mut sense) = (Vec::new(), loads[extreme].signum());
    for row in extreme + 1..loads.len() {
        let retreat = sense * (loads[extreme] - loads[row]);
        if retreat <= 0.0 {
            extreme = row;
        } else if sense * (response[extreme] - response[row]) > gate || retreat > far {
            turns.push(extreme);
            sense = -sense;
            let onward = |a: &usize, b: &usize| (sense * loads[*a]).total_cmp(&(sense * loads[*b]));
            extreme = (extreme + 1..=row).max_by(onward).unwrap_or(row);
        }
    }
    turns.push(extreme);
    turns
}

/// The time since the first row, rising strictly; none if the clock stands still.
///
/// Where many rows share a reading the clock is coarse, and they are spread over its tick. A few
/// such rows are a sudden load.
fn rising(time: &[f64]) -> Option<Vec<f64>> {
    let ticks: Vec<_> = time.chunk_by(|a, b| a == b).collect();
    let [.., before, last] = ticks[..] else { return None };
    let spread = if 5 * ticks.len() < 4 * time.len() { 1.0 } else { 1e-6 };
    let spread_tick = |(i, tick): (usize, &&[f64])| {
        let length = ticks.get(i + 1).map_or(last[0] - before[0], |next| next[0] - tick[0]);
        let (start, step) = (tick[0] - time[0], spread * length / tick.len() as f64);
        (0..tick.len()).map(move |row| start + row as f64 * step)
    };
    Some(ticks.iter().enumerate().flat_map(spread_tick).collect())
}

fn split(knots: &[Knot], parts: impl Fn(Knot, Knot) -> usize) -> Vec<Knot> {
    let mut finer = vec![knots[0]];
    for pair in knots.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let parts = parts(from, to).clamp(1, 1000);
        finer.extend((1..parts).map(|part| part as f64 / parts as f64).map(|share| Knot {
            station: from.station + share * (to.station - from.station),
            load: from.load + share * (to.load - from.load),
            temperature: from.temperature + share * (to.temperature - from.temperature),
        }));
        finer.push(to);
    }
    finer
}
