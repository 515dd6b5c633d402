//! Signs that a fit makes no sense, however small its misfit.

use super::outcome::{Estimate, Fit};
use super::prepare::{Specimen, Straight};
use super::test::Signal;
use crate::declare::Unit;
use crate::numerics::peak;

/// The plastic strain that defines the proof stress.
const PROOF_STRAIN: f64 = 0.002;
/// The factors by which the elastic slope and the proof stress may differ from the record's.
const SLOPE_MARGIN: f64 = 1.2;
const PROOF_MARGIN: f64 = 1.1;
/// The number of stretches of a rising test that are compared.
const STRETCHES: usize = 12;

/// Something about a fit that no engineer would accept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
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
}

/// The flaws of a fit to these specimens.
pub fn flaws(fit: &Fit, specimens: &[Specimen]) -> Vec<Flaw> {
    let stress = specimens.iter().filter_map(|it| it.peak_stress).reduce(f64::max);
    let estimates = fit.estimates.iter().enumerate();
    let mut flaws: Vec<_> = estimates.filter_map(|(i, it)| of_constant(i, it, stress)).collect();
    for (test, (specimen, comparisons)) in specimens.iter().zip(&fit.comparisons).enumerate() {
        let channel = &specimen.test.channels()[0];
        if channel.signal == Signal::Stress {
            let strain = &specimen.test.record().strain;
            let curves = Curves { test, strain, both: [&channel.values, &comparisons[0].response] };
            if let Some(line) = &specimen.straight {
                flaws.extend(curves.slope(line).into_iter().chain(curves.proof_stress(line)));
            }
            flaws.extend(curves.falls());
        }
    }
    flaws
}

/// A poor guess moves far too, so a stress is also judged beside the tests' own.
fn of_constant(i: usize, estimate: &Estimate, stress: Option<f64>) -> Option<Flaw> {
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
        .then_some(Flaw::Collapsed(i))
        .or(large.then_some(Flaw::RanAway(i)))
}

struct Curves<'a> {
    test: usize,
    strain: &'a [f64],
    /// The measured stress and the computed one.
    both: [&'a [f64]; 2],
}

impl Curves<'_> {
    fn slope(&self, line: &Straight) -> Option<Flaw> {
        let rows = line.rows.start..line.rows.end.min(self.strain.len());
        let middle = rows.start + rows.len() / 2;
        let halves = [rows.start..middle, middle..rows.end];
        let rise = |values: &[f64]| {
            let [early, late] = halves.clone().map(|half| values.get(half).map_or(f64::NAN, mean));
            late - early
        };
        let [measured, computed] = self.both.map(|stress| rise(stress) / rise(self.strain));
        let flaw = Flaw::Slope { test: self.test, measured, computed };
        differ(measured, computed, SLOPE_MARGIN).then_some(flaw)
    }

    /// Where each curve crosses the record's elastic line, moved by 0.2% (ISO 6892-1).
    fn proof_stress(&self, line: &Straight) -> Option<Flaw> {
        let crossing = |stress: &[f64]| {
            let plastic =
                |row: usize| line.sense * (self.strain[row] - line.foot - stress[row] / line.slope);
            let row =
                (line.rows.start + 1..stress.len()).find(|&row| plastic(row) > PROOF_STRAIN)?;
            let back = (plastic(row) - PROOF_STRAIN) / (plastic(row) - plastic(row - 1));
            Some(stress[row] + back.clamp(0.0, 1.0) * (stress[row - 1] - stress[row]))
        };
        let (measured, computed) = (crossing(self.both[0])?, crossing(self.both[1])?);
        let flaw = Flaw::ProofStress { test: self.test, measured, computed };
        differ(measured, computed, PROOF_MARGIN).then_some(flaw)
    }

    fn falls(&self) -> Option<Flaw> {
        let length = self.strain.len().div_ceil(STRETCHES);
        let means = |values: &[f64]| values.chunks(length).map(mean).collect::<Vec<_>>();
        let (strain, [measured, computed]) = (means(self.strain), self.both.map(means));
        let least = 0.01 * peak(&measured);
        let falls_from = |&from: &usize| {
            let sense = measured[from].signum();
            let rise = |values: &[f64], from: usize, to: usize| sense * (values[to] - values[from]);
            let mut onward =
                (from + 1..strain.len()).take_while(|&to| rise(&strain, to - 1, to) > 0.0);
            onward.any(|to| rise(&computed, from, to) < -least && rise(&measured, from, to) > least)
        };
        let from = (0..strain.len()).find(falls_from)?;
        Some(Flaw::Falls { test: self.test, strain: strain[from] })
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn differ(measured: f64, computed: f64, margin: f64) -> bool {
    let ratio = computed / measured;
    ratio > margin || ratio < 1.0 / margin
}
