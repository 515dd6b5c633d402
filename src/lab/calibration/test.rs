//! A test that a material can be put through, and compared with.

use super::conditions::{Conditions, Mode};
use super::feature::{Feature, Neck};
use super::record::{Control, Measure, Record};
use super::schedule::{Knot, RowSum, Schedule, turning_rows};
use crate::declare::Prepared;
use crate::lab::{Driver, Goal};
use crate::numerics::{Failure, peak};

/// A longer channel is averaged over runs of rows, which bounds the cost of each trial.
const MAX_RESIDUALS: usize = 2000;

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

/// A point of a computed tensile curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tension {
    /// The strain, in the record's measure.
    pub strain: f64,
    /// The Cauchy stress.
    pub stress: f64,
    /// The force over the initial area.
    pub force: f64,
    /// The logarithmic change of volume.
    pub dilatation: f64,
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
    runs: Vec<Vec<(RowSum, f64)>>,
    /// The temperature of each row, if it varies.
    ramp: Option<Vec<f64>>,
    /// Whether the user or the record gave a temperature.
    pub(super) knows_temperature: bool,
    pub(super) neck: Option<Neck>,
    pub(super) relaxation_peak: Option<Feature>,
    /// Each of the [`Self::features`] as a sum over the knots.
    feature_sums: Vec<RowSum>,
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
        Self::with_ramp(record, conditions, mode, None)
    }

    /// The same, with the temperature of each row if it varies.
    pub(super) fn with_ramp(
        record: Record,
        conditions: Conditions,
        mode: Mode,
        ramp: Option<Vec<f64>>,
    ) -> Result<Self, &'static str> {
        let timed = record.time.as_ref().is_some_and(|time| time.first() < time.last());
        let loaded = record.stress.as_deref().is_some_and(|stress| peak(stress) > 0.0);
        let by_time = conditions.rate_dependent && conditions.rate.is_none();
        if peak(&record.strain) == 0.0 && ramp.is_none() {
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
            let test = Self::checked(record, conditions, mode, ramp);
            if test.channels.is_empty() { Err("there is nothing to match") } else { Ok(test) }
        }
    }

    fn checked(record: Record, conditions: Conditions, mode: Mode, ramp: Option<Vec<f64>>) -> Self {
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
        let schedule = Schedule::new(&record, &conditions, ramp.as_deref());
        let runs = |Channel { rows, values, .. }: &Channel| {
            let length = rows.len().div_ceil(MAX_RESIDUALS);
            let runs = rows.chunks(length).zip(values.chunks(length));
            runs.map(|(rows, values)| {
                (schedule.row_sum(rows.iter().map(|&row| (row, 1.0))), values.iter().sum())
            })
            .collect()
        };
        let runs = channels.iter().map(runs).collect();
        Self {
            record,
            conditions,
            mode,
            schedule,
            channels,
            runs,
            ramp,
            knows_temperature: false,
            neck: None,
            relaxation_peak: None,
            feature_sums: Vec::new(),
        }
    }

    /// Looks for the features that a fit should meet. `may_neck` says whether its end may be one.
    pub(super) fn find_features(&mut self, may_neck: bool) {
        if self.channels[0].signal != Signal::Stress {
            return;
        }
        let is_tension = matches!(self.mode, Mode::Uniaxial | Mode::PlaneStrain);
        if may_neck && is_tension && !self.record.simulated {
            self.neck = Neck::find(&self.record);
        }
        if self.conditions.rate_dependent {
            self.relaxation_peak = Feature::relaxation_peak(&self.record);
        }
        let sum = |it: &Feature| self.schedule.row_sum(it.weights.iter().copied());
        self.feature_sums = self.features().map(sum).collect();
    }

    fn features(&self) -> impl Iterator<Item = &Feature> {
        self.neck.iter().map(|neck| &neck.slope).chain(&self.relaxation_peak)
    }

    pub(super) fn under_strain_control(&self) -> Self {
        let conditions = Conditions { control: Control::Strain, ..self.conditions };
        Self::checked(self.record.clone(), conditions, self.mode, self.ramp.clone())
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

    /// The temperature at its start, if one is known.
    pub(super) fn temperature(&self) -> Option<f64> {
        Some(self.conditions.temperature).filter(|_| self.knows_temperature)
    }

    /// The rate of strain that was given, or else the record's mean one.
    pub(super) fn rate(&self) -> Option<f64> {
        let (time, strain) = (self.record.time.as_deref().unwrap_or_default(), &self.record.strain);
        let turns = turning_rows(&self.record, strain);
        let travel = turns.iter().scan(0.0, |from, &row| {
            Some((strain[row] - std::mem::replace(from, strain[row])).abs())
        });
        self.conditions.rate.or_else(|| {
            Some(travel.sum::<f64>() / (time.get(*turns.last()?)? - time[0]))
                .filter(|it| it.is_normal())
        })
    }

    /// Whether the material takes its rate from the record's time.
    pub(super) fn is_timed(&self) -> bool {
        self.conditions.rate_dependent && self.conditions.rate.is_none()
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

    /// Residuals whose squares sum, for each channel, to its (misfit / peak)², and then the
    /// deviation of each feature beyond its tolerance.
    pub(super) fn residuals(&self, material: &Prepared) -> Result<[Vec<f64>; 2], Stall> {
        let histories = self.histories(&self.schedule, material)?;
        let mut residuals = Vec::new();
        for ((history, channel), runs) in histories.iter().zip(&self.channels).zip(&self.runs) {
            residuals.extend(runs.iter().map(|(run, measured)| {
                let rows = (run.rows * channel.rows.len()) as f64;
                (run.sum(history) - measured) / (rows.sqrt() * channel.peak)
            }));
        }
        let deviations = self.features().zip(&self.feature_sums).map(|(feature, sum)| {
            let deviation = sum.sum(&histories[0]) - feature.measured;
            deviation - deviation.clamp(-feature.tolerance, feature.tolerance)
        });
        Ok([residuals, deviations.collect()])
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

    /// Each channel's response at the knots. In torsion, a state variable is that at the surface.
    fn histories(&self, schedule: &Schedule, material: &Prepared) -> Result<Vec<Vec<f64>>, Stall> {
        let mut histories = vec![vec![0.0; schedule.knots.len()]; self.channels.len()];
        for (share, weight) in self.mode.integration_points() {
            self.replay(&schedule.knots, share, material, |i, driver| {
                for (history, Channel { signal, .. }) in histories.iter_mut().zip(&self.channels) {
                    let value = self.observe(driver, signal);
                    history[i] =
                        if *signal == Signal::Stress { history[i] + weight * value } else { value };
                }
            })?;
        }
        Ok(histories)
    }

    /// A tensile test that goes on through these further strains, as far as the material can.
    pub(super) fn continued(
        &self,
        strains: impl Iterator<Item = f64>,
        material: &Prepared,
    ) -> Vec<Tension> {
        let (knots, mut curve) = (self.schedule.continued(strains), Vec::new());
        let _may_stall = self.replay(&knots, 1.0, material, |i, driver| {
            let stress = driver.point.stress[0];
            let dilatation = driver.strain.trace();
            curve.push(Tension {
                strain: knots[i].load,
                stress,
                force: stress * area(driver),
                dilatation,
            });
        });
        curve
    }

    /// Takes a virgin point through a share of the knots' loads, and shows it to `visit` at each.
    fn replay(
        &self,
        knots: &[Knot],
        share: f64,
        material: &Prepared,
        mut visit: impl FnMut(usize, &Driver),
    ) -> Result<(), Stall> {
        let (mut driver, mut station) = (Driver::new(material), knots[0].station);
        // The virgin knot is an increment too: it shows initial values, such as phase fractions.
        for (i, &Knot { station: next, load, temperature }) in knots.iter().enumerate() {
            let dt = (next - station) * self.schedule.pace;
            let stall = |failure| Stall { control: self.control(), load, failure };
            self.advance(&mut driver, share * load, dt, temperature).map_err(stall)?;
            station = next;
            visit(i, &driver);
        }
        Ok(())
    }

    /// The measures of strain and stress.
    fn measures(&self) -> (Measure, Measure) {
        if self.mode.shears() {
            (Measure::True, Measure::True)
        } else {
            (self.record.strain_measure, self.record.stress_measure)
        }
    }

    fn advance(
        &self,
        driver: &mut Driver,
        load: f64,
        dt: f64,
        temperature: f64,
    ) -> Result<(), Failure> {
        let goal = match (self.control(), self.measures()) {
            (Control::Strain, (measure, _)) => Goal::Strain(measure.to_true(load)),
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
            (Signal::Strain, (measure, _)) => measure.of_true(strain),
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
