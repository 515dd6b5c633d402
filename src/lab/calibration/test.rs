//! A test that a material can be put through, and compared with.

use super::conditions::{Conditions, Mode};
use super::record::{Control, Measure, Record};
use super::schedule::{Run, Schedule};
use crate::declare::Prepared;
use crate::lab::{Driver, Goal};
use crate::numerics::{Failure, peak};

/// A longer channel is averaged over runs of rows, which bounds the cost of each trial.
const MAX_RUNS: usize = 2000;

/// What a channel measures.
#[derive(Clone, Debug, PartialEq)]
pub enum Signal {
    /// The stress, in the record's measure.
    Stress,
    /// The strain, in the record's measure.
    Strain,
    /// A state variable, by index and name.
    State(usize, String),
}

impl Signal {
    /// What it is called.
    pub fn name(&self) -> &str {
        match self {
            Self::Stress => "stress",
            Self::Strain => "strain",
            Self::State(_, name) => name,
        }
    }
}

/// A measured column that the material is to match.
#[derive(Clone, Debug)]
pub struct Channel {
    /// What it measures.
    pub signal: Signal,
    /// The rows of the record that have a value.
    pub rows: Vec<usize>,
    /// Those values.
    pub values: Vec<f64>,
    /// Their largest magnitude, above 0, to which the misfit is referred.
    pub peak: f64,
}

/// A material's response beside one channel of a test.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// The response at each of the channel's rows.
    pub response: Vec<f64>,
    /// The root-mean-square difference from the measured values.
    pub misfit: f64,
    /// The root-mean-square change of the response when every increment is halved.
    pub step_error: Option<f64>,
}

/// The place at which a material could not go on.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the material cannot reach a {} of {load:.5}: {failure}", match control {
    Control::Strain => "strain",
    Control::Stress => "stress",
})]
pub struct Stall {
    control: Control,
    load: f64,
    failure: Failure,
}

/// A record with its path and its channels.
#[derive(Clone, Debug)]
pub struct Test {
    record: Record,
    conditions: Conditions,
    mode: Mode,
    schedule: Schedule,
    channels: Vec<Channel>,
    /// For each channel, its runs of rows and the sum of the values in each.
    runs: Vec<Vec<(Run, f64)>>,
}

impl Test {
    /// Takes a uniaxial record, or says what it lacks.
    pub fn new(record: Record, conditions: Conditions) -> Result<Self, &'static str> {
        Self::in_mode(record, conditions, Mode::Uniaxial)
    }

    /// Takes a record of any state of stress, or says what it lacks.
    pub fn in_mode(
        record: Record,
        conditions: Conditions,
        mode: Mode,
    ) -> Result<Self, &'static str> {
        let timed = record.time.as_ref().is_some_and(|time| time.first() < time.last());
        let loaded = record.stress.as_deref().is_some_and(|stress| peak(stress) > 0.0);
        let by_time = conditions.rate_dependent && conditions.rate.is_none();
        if peak(&record.strain) == 0.0 {
            Err("the strain is zero in every row")
        } else if record.stress.is_some() && !loaded {
            Err("the stress is zero in every row")
        } else if by_time && !timed {
            Err("the time does not advance, and this material depends on the rate")
        } else if conditions.control == Control::Stress && !(by_time && loaded) {
            Err("following the stress needs a stress, a time column and a rate-dependent material")
        } else if matches!(mode, Mode::Torsion { bore } if !(0.0..1.0).contains(&bore)) {
            Err("the bore must be narrower than the bar")
        } else if matches!(mode, Mode::Torsion { .. }) && conditions.control == Control::Stress {
            Err("torsion follows the strain; creep of a thin tube is a test of shear")
        } else {
            let test = Self::checked(record, conditions, mode);
            if test.channels.is_empty() { Err("there is nothing to match") } else { Ok(test) }
        }
    }

    fn checked(record: Record, conditions: Conditions, mode: Mode) -> Self {
        let all = |values: &[f64]| values.iter().copied().map(Some).collect::<Vec<_>>();
        let response = match conditions.control {
            Control::Strain => record.stress.as_deref().map(|it| (Signal::Stress, all(it))),
            Control::Stress => Some((Signal::Strain, all(&record.strain))),
        };
        let states = (record.states.iter())
            .map(|state| (Signal::State(state.index, state.name.clone()), state.values.clone()));
        let channel = |(signal, column): (Signal, Vec<Option<f64>>)| {
            let given = column.iter().enumerate().filter_map(|(row, it)| Some((row, (*it)?)));
            let (rows, values): (Vec<_>, Vec<_>) = given.unzip();
            let peak = peak(&values);
            (peak > 0.0).then_some(Channel { signal, rows, values, peak })
        };
        let channels: Vec<_> = response.into_iter().chain(states).filter_map(channel).collect();
        let schedule = Schedule::new(&record, &conditions);
        let runs = |Channel { rows, values, .. }: &Channel| {
            let length = rows.len().div_ceil(MAX_RUNS);
            let runs = rows.chunks(length).zip(values.chunks(length));
            runs.map(|(rows, values)| (schedule.run(rows), values.iter().sum())).collect()
        };
        let runs = channels.iter().map(runs).collect();
        Self { record, conditions, mode, schedule, channels, runs }
    }

    pub(super) fn under_strain_control(&self) -> Self {
        let conditions = Conditions { control: Control::Strain, ..self.conditions };
        Self::checked(self.record.clone(), conditions, self.mode)
    }

    /// The measurements.
    pub fn record(&self) -> &Record {
        &self.record
    }

    /// The columns to match. A state variable that is zero throughout is none of them.
    pub fn channels(&self) -> &[Channel] {
        &self.channels
    }

    /// The state of stress.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The column that is followed.
    pub fn control(&self) -> Control {
        self.conditions.control
    }

    /// The weight of each channel's squared misfit.
    pub fn weight(&self) -> f64 {
        self.conditions.weight
    }

    /// The number of increments in one simulation.
    pub fn increments(&self) -> usize {
        self.schedule.knots.len() - 1
    }

    /// A material's response at the rows of each channel.
    pub fn respond(&self, material: &Prepared) -> Result<Vec<Vec<f64>>, Stall> {
        self.follow(&self.schedule, material)
    }

    /// The number of residuals of each channel.
    pub(super) fn lengths(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().map(Vec::len)
    }

    /// Residuals whose squares sum, for each channel, to its (misfit / peak)².
    pub(super) fn residuals(&self, material: &Prepared) -> Result<Vec<f64>, Stall> {
        let histories = self.histories(&self.schedule, material)?;
        let mut residuals = Vec::new();
        for ((history, channel), runs) in histories.iter().zip(&self.channels).zip(&self.runs) {
            residuals.extend(runs.iter().map(|(run, measured)| {
                let rows = (run.rows * channel.rows.len()) as f64;
                (run.sum(history) - measured) / (rows.sqrt() * channel.peak)
            }));
        }
        Ok(residuals)
    }

    pub(super) fn compare(&self, material: &Prepared) -> Result<Vec<Comparison>, Stall> {
        let responses = self.respond(material)?;
        let finer = (!self.record.simulated)
            .then(|| self.follow(&self.schedule.halved(), material).ok())
            .flatten();
        let comparison = |(i, response): (usize, Vec<f64>)| Comparison {
            misfit: distance(&response, &self.channels[i].values),
            step_error: finer.as_ref().map(|finer| distance(&response, &finer[i])),
            response,
        };
        Ok(responses.into_iter().enumerate().map(comparison).collect())
    }

    fn follow(&self, schedule: &Schedule, material: &Prepared) -> Result<Vec<Vec<f64>>, Stall> {
        let at_rows = |(history, channel): (&Vec<f64>, &Channel)| {
            channel.rows.iter().map(|&row| schedule.at_row(row, history)).collect()
        };
        Ok(self.histories(schedule, material)?.iter().zip(&self.channels).map(at_rows).collect())
    }

    /// Each channel's response at the knots. A state variable is that of the outermost fibre.
    fn histories(&self, schedule: &Schedule, material: &Prepared) -> Result<Vec<Vec<f64>>, Stall> {
        let mut histories = vec![vec![0.0; schedule.knots.len()]; self.channels.len()];
        for (share, weight) in self.mode.fibres() {
            let mut driver = Driver::new(material);
            let mut station = schedule.knots[0].station;
            // The virgin knot is an increment too: it shows initial values, such as phase fractions.
            for (i, knot) in schedule.knots.iter().enumerate() {
                let (load, dt) = (knot.load, (knot.station - station) * schedule.pace);
                let stall = |failure| Stall { control: self.control(), load, failure };
                self.advance(&mut driver, share * load, dt).map_err(stall)?;
                station = knot.station;
                for (history, Channel { signal, .. }) in histories.iter_mut().zip(&self.channels) {
                    let value = self.observe(&driver, signal);
                    history[i] =
                        if *signal == Signal::Stress { history[i] + weight * value } else { value };
                }
            }
        }
        Ok(histories)
    }

    /// The measures of strain and stress.
    fn measures(&self) -> (Measure, Measure) {
        if self.mode.shears() {
            (Measure::True, Measure::True)
        } else {
            (self.record.strain_measure, self.record.stress_measure)
        }
    }

    fn advance(&self, driver: &mut Driver, load: f64, dt: f64) -> Result<(), Failure> {
        let temperature = self.conditions.temperature;
        let goal = match (self.control(), self.measures()) {
            (Control::Strain, (Measure::True, _)) => Goal::Strain(load),
            (Control::Strain, (Measure::Engineering, _)) => Goal::Strain(load.ln_1p()),
            (Control::Stress, (_, Measure::True)) => Goal::Stress(load),
            (Control::Stress, (_, Measure::Engineering)) => {
                // A dead load acts on the area at the end of the increment, which a trial finds.
                let mut trial = driver.clone();
                trial.load_to(
                    self.mode.goals(Goal::Stress(load / area(driver))),
                    dt,
                    temperature,
                )?;
                Goal::Stress(load / area(&trial))
            }
        };
        driver.load_to(self.mode.goals(goal), dt, temperature)
    }

    fn observe(&self, driver: &Driver, signal: &Signal) -> f64 {
        let (own, multiple) = self.mode.component();
        let (strain, stress) = (multiple * driver.strain[own], driver.point.stress[own]);
        match (signal, self.measures()) {
            (Signal::Stress, (_, Measure::True)) => stress,
            (Signal::Stress, (_, Measure::Engineering)) => stress * area(driver),
            (Signal::Strain, (Measure::True, _)) => strain,
            (Signal::Strain, (Measure::Engineering, _)) => strain.exp_m1(),
            (Signal::State(index, _), _) => driver.point.state[*index],
        }
    }
}

/// The cross-section over the initial one. It is the model's own, so a change of volume counts.
fn area(driver: &Driver) -> f64 {
    (driver.strain[1] + driver.strain[2]).exp()
}

/// The root-mean-square difference.
fn distance(a: &[f64], b: &[f64]) -> f64 {
    (a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / a.len() as f64).sqrt()
}
