//! Signs that a fit makes no sense, however small its misfit.

use std::ops::Range;

use super::necking::{Extrapolation, Necking, necking};
use super::outcome::{Estimate, Fit};
use super::prepare::{Specimen, Straight};
use super::schedule::turning_rows;
use super::signal::median;
use super::test::{Signal, Test};
use crate::declare::Unit;
use crate::numerics::peak;

/// The plastic strain that defines the proof stress.
const PROOF_STRAIN: f64 = 0.002;
/// The factors by which the elastic slope and the proof stress may differ from the record's.
const SLOPE_MARGIN: f64 = 1.2;
const PROOF_MARGIN: f64 = 1.1;
/// The share by which the strain at the neck, and the peak before a relaxation, may differ.
const FEATURE_MARGIN: f64 = 0.1;
/// The share by which the stress at a large strain may fall short of a power law's.
const EXTRAPOLATION_MARGIN: f64 = 0.05;
/// The number of equal intervals of strain in which each loading is compared.
const INTERVALS: usize = 12;
/// Tests whose rates differ by this factor, or temperatures by so many degrees, may differ for that.
const OTHER_RATE: f64 = 9.0;
const OTHER_TEMPERATURE: f64 = 20.0;
/// That is a likely cause of a misfit above this share of the peak.
const UNEXPLAINED: f64 = 0.005;

/// Something about a fit that no engineer would accept.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum FitWarning {
    /// The estimate of this index must be positive, and has all but vanished.
    Collapsed(usize),
    /// The estimate of this index has grown beyond all reason.
    RanAway(usize),
    /// The model begins with another slope than the record.
    Slope {
        /// The index of the test.
        test: usize,
        /// The record's slope.
        measured: f64,
        /// The model's, over the same rows.
        computed: f64,
    },
    /// The model yields at another stress than the record.
    ProofStress {
        /// The index of the test.
        test: usize,
        /// The record's stress at a plastic strain of 0.2%.
        measured: f64,
        /// The model's.
        computed: f64,
    },
    /// The model's stress falls where the record's rises.
    Falls {
        /// The index of the test.
        test: usize,
        /// The strain at which it begins to.
        strain: f64,
    },
    /// The model misses the peak before a relaxation.
    Peak {
        /// The index of the test.
        test: usize,
        /// The record's peak stress.
        measured: f64,
        /// The model's stress in that row.
        computed: f64,
    },
    /// The model necks at another strain than the test of this index.
    Necking(usize, Necking),
    /// The model all but stops hardening beyond the test of this index, which shows no sign of that.
    Saturates(usize, Extrapolation),
    /// The tests' least and greatest rate of strain, on which the material does not depend.
    RatesIgnored([f64; 2]),
    /// Their least and greatest temperature, likewise.
    TemperaturesIgnored([f64; 2]),
}

/// The warnings about a fit to these specimens.
pub fn fit_warnings(fit: &Fit, specimens: &[Specimen]) -> Vec<FitWarning> {
    let stress = specimens.iter().filter_map(|it| it.peak_stress).reduce(f64::max);
    let estimates = fit.estimates.iter().enumerate();
    let mut warnings: Vec<_> = estimates.filter_map(|(i, it)| of_constant(i, it, stress)).collect();
    for (test, (specimen, comparisons)) in specimens.iter().zip(&fit.comparisons).enumerate() {
        let channel = &specimen.test.channels()[0];
        if channel.signal == Signal::Stress {
            let strain = &specimen.test.record().strain;
            let curves = Curves { test, strain, both: [&channel.values, &comparisons[0].response] };
            if let Some(line) = &specimen.straight {
                warnings.extend(curves.slope(line).into_iter().chain(curves.proof_stress(line)));
            }
            warnings.extend(
                curves.falls(&specimen.test).into_iter().chain(curves.peak(&specimen.test)),
            );
        }
    }
    let tests: Vec<_> = specimens.iter().map(|it| &it.test).collect();
    let furthest = tests.iter().map(|it| peak(&it.record().strain)).fold(0.0, f64::max);
    for (test, necking) in necking(fit, tests.iter().copied()).into_iter().enumerate() {
        let Some(necking) = necking else { continue };
        warnings.extend(
            necking.is_missed(FEATURE_MARGIN).then_some(FitWarning::Necking(test, necking)),
        );
        // Another test, such as a bulge, may have measured what lies beyond.
        let beyond = necking.extrapolation.filter(|_| furthest < 2.0 * necking.measured);
        let is_low = |it: &Extrapolation| it.computed < (1.0 - EXTRAPOLATION_MARGIN) * it.power_law;
        warnings.extend(
            beyond
                .filter(|it| it.fades_early && is_low(it))
                .map(|it| FitWarning::Saturates(test, it)),
        );
    }
    warnings.extend(ignored_conditions(fit, &tests));
    warnings
}

/// The conditions in which the tests differ and the material does not, if it fits them poorly.
fn ignored_conditions(fit: &Fit, tests: &[&Test]) -> impl Iterator<Item = FitWarning> {
    let misfits =
        tests.iter().zip(&fit.comparisons).map(|(test, it)| it[0].misfit / test.channels()[0].peak);
    let is_poor = misfits.fold(0.0, f64::max) > UNEXPLAINED;
    let span = |of: fn(&Test) -> Option<f64>| {
        let values = tests.iter().filter_map(|test| of(test)).map(|it| [it, it]);
        values.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).filter(|_| is_poor)
    };
    let material = fit.material.prepare();
    let rates = span(Test::rate)
        .filter(|it| it[1] > OTHER_RATE * it[0] && !material.model.traits().rate_dependent);
    let temperatures = span(Test::temperature)
        .filter(|it| it[1] - it[0] > OTHER_TEMPERATURE && !material.model.reads_temperature());
    rates
        .map(FitWarning::RatesIgnored)
        .into_iter()
        .chain(temperatures.map(FitWarning::TemperaturesIgnored))
}

/// A constant also moves far from a poor guess, so a stress is compared with the tests' peak too.
fn of_constant(i: usize, estimate: &Estimate, stress: Option<f64>) -> Option<FitWarning> {
    let Estimate { constant, value, .. } = estimate;
    let growth = (value / constant.start).abs();
    let (small, large) = match (constant.unit(), stress) {
        _ if constant.start == 0.0 => return None,
        (Unit::Stress, Some(stress)) => {
            (growth < 0.1 && *value < 0.02 * stress, growth > 30.0 && value.abs() > 30.0 * stress)
        }
        (Unit::None | Unit::Stress, _) => (growth < 0.01, growth > 30.0),
        _ => (growth < 1e-5, growth > 1e5),
    };
    (small && constant.is_positive())
        .then_some(FitWarning::Collapsed(i))
        .or(large.then_some(FitWarning::RanAway(i)))
}

struct Curves<'a> {
    test: usize,
    strain: &'a [f64],
    /// The measured stress and the computed one.
    both: [&'a [f64]; 2],
}

impl Curves<'_> {
    fn slope(&self, line: &Straight) -> Option<FitWarning> {
        let rows = line.rows.start..line.rows.end.min(self.strain.len());
        let middle = rows.start + rows.len() / 2;
        let halves = [rows.start..middle, middle..rows.end];
        let rise = |values: &[f64]| {
            let [early, late] = halves.clone().map(|half| values.get(half).map_or(f64::NAN, mean));
            late - early
        };
        let [measured, computed] = self.both.map(|stress| rise(stress) / rise(self.strain));
        let warning = FitWarning::Slope { test: self.test, measured, computed };
        differ(measured, computed, SLOPE_MARGIN).then_some(warning)
    }

    /// Where each curve crosses the record's elastic line, moved by 0.2% (ISO 6892-1).
    fn proof_stress(&self, line: &Straight) -> Option<FitWarning> {
        let crossing = |stress: &[f64]| {
            let plastic =
                |row: usize| line.sense * (self.strain[row] - line.foot - stress[row] / line.slope);
            let row =
                (line.rows.start + 1..stress.len()).find(|&row| plastic(row) > PROOF_STRAIN)?;
            let back = (plastic(row) - PROOF_STRAIN) / (plastic(row) - plastic(row - 1));
            Some(stress[row] + back.clamp(0.0, 1.0) * (stress[row - 1] - stress[row]))
        };
        let (measured, computed) = (crossing(self.both[0])?, crossing(self.both[1])?);
        let warning = FitWarning::ProofStress { test: self.test, measured, computed };
        differ(measured, computed, PROOF_MARGIN).then_some(warning)
    }

    fn peak(&self, test: &Test) -> Option<FitWarning> {
        let peak = test
            .relaxation_peak
            .as_ref()
            .filter(|it| it.is_missed(self.both[1], FEATURE_MARGIN))?;
        let [measured, computed] = self.both.map(|stress| stress[peak.weights[0].0]);
        Some(FitWarning::Peak { test: self.test, measured, computed })
    }

    /// Looks at each loading between two reversals on its own.
    fn falls(&self, test: &Test) -> Option<FitWarning> {
        let time = test.record().time.as_deref().filter(|_| test.is_timed());
        let (least, mut start) = (0.01 * peak(self.both[0]), 0);
        turning_rows(test.record(), self.strain).into_iter().find_map(|end| {
            let strain = self.falls_within(std::mem::replace(&mut start, end), end, time, least)?;
            Some(FitWarning::Falls { test: self.test, strain })
        })
    }

    /// The strain from which the computed stress falls by `least`, while the measured one rises by as
    /// much. Both are means over intervals of strain, so that noise does not count.
    fn falls_within(
        &self,
        start: usize,
        end: usize,
        time: Option<&[f64]>,
        least: f64,
    ) -> Option<f64> {
        let travel = self.strain[end] - self.strain[start];
        // The last interval ends just short of the reversal, before any hold there.
        let arrival = |interval: usize| {
            let share = 0.98 * interval as f64 / INTERVALS as f64;
            (start..=end).find(|&row| (self.strain[row] - self.strain[start]) / travel >= share)
        };
        let mut bounds: Vec<_> = (0..=INTERVALS).filter_map(arrival).collect();
        bounds.dedup();
        let intervals: Vec<_> = bounds.windows(2).map(|it| it[0] + 1..it[1] + 1).collect();
        // In an interval that holds or slows the strain, a viscous stress rightly relaxes.
        let duration =
            |rows: &Range<usize>| time.map_or(0.0, |it| it[rows.end - 1] - it[rows.start - 1]);
        let usual = median(intervals.iter().map(duration).collect())?;
        let rise = |curve: usize, from: &Range<usize>, to: &Range<usize>| {
            travel.signum()
                * (mean(&self.both[curve][to.clone()]) - mean(&self.both[curve][from.clone()]))
        };
        intervals.split(|it| duration(it) > 2.0 * usual).find_map(|steady| {
            let falls = |&(i, from): &(usize, &Range<usize>)| {
                steady[i..].iter().any(|to| rise(1, from, to) < -least && rise(0, from, to) > least)
            };
            steady.iter().enumerate().find(falls).map(|(_, rows)| mean(&self.strain[rows.clone()]))
        })
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn differ(measured: f64, computed: f64, margin: f64) -> bool {
    let ratio = computed / measured;
    ratio > margin || ratio < 1.0 / margin
}
