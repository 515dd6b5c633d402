//! Features of a curve that least squares hardly feels, although a finite-element job turns on them:
//! the hardening rate at which a tensile test necks, and the peak before a relaxation.

use nalgebra::{DMatrix, DVector};

use super::record::{Measure, Record};
use super::signal::{noise, range, without_spikes};
use crate::numerics::peak;

/// A deviation counts if it is this many standard errors of the record's own value.
const SIGNIFICANT: f64 = 3.0;
/// The last shares of the strain from which the slope at the neck may be taken.
const WINDOWS: [f64; 3] = [0.25, 0.35, 0.5];
/// The first of them is used in which the standard error of d ln F/dε is below this.
const PRECISE: f64 = 0.02;
/// The force is level where d ln F/dε is below this, apart from its error.
const LEVEL: f64 = 0.2;
/// The share of the neck's strain or of the peak that a fit need not meet.
const TOLERANCE: f64 = 0.03;
/// The fewest rows that show a slope and its error.
const LEAST_ROWS: usize = 6;

/// A weighted sum of the stress over some rows, scaled to be of order one.
#[derive(Clone, Debug)]
pub(super) struct Feature {
    /// Each row, and its weight.
    pub weights: Vec<(usize, f64)>,
    /// The sum of the measured stress.
    pub measured: f64,
    /// The deviation that the record's scatter explains.
    pub scatter: f64,
    /// The deviation that a fit need not avoid.
    pub tolerance: f64,
}

impl Feature {
    fn new(weights: Vec<(usize, f64)>, stress: &[f64], noise: f64) -> Self {
        let measured = weights.iter().map(|&(row, weight)| weight * stress[row]).sum();
        let gain = weights.iter().map(|it| it.1 * it.1).sum::<f64>().sqrt();
        Self { weights, measured, scatter: SIGNIFICANT * noise * gain, tolerance: TOLERANCE }
    }

    /// The sum of a computed stress, less the measured one.
    pub fn deviation(&self, stress: &[f64]) -> f64 {
        self.weights.iter().map(|&(row, weight)| weight * stress[row]).sum::<f64>() - self.measured
    }

    /// Whether a computed stress deviates by more than `margin`, and by more than the scatter.
    pub fn is_missed(&self, stress: &[f64], margin: f64) -> bool {
        self.deviation(stress).abs() > margin.max(self.scatter)
    }

    /// The peak stress over itself, if the strain is then held and the stress relaxes.
    pub fn relaxation_peak(record: &Record) -> Option<Self> {
        let (time, strain, stress) =
            (record.time.as_ref()?, &record.strain, record.stress.as_ref()?);
        let highest = |values: &[f64], rows: std::ops::Range<usize>| {
            rows.max_by(|&a, &b| values[a].abs().total_cmp(&values[b].abs()))
        };
        let near = highest(&without_spikes(stress), 0..stress.len())?;
        let top = highest(stress, near.saturating_sub(2)..stress.len().min(near + 3))?;
        let band = (0.01 * range(strain)).max(8.0 * noise(None, strain));
        let held =
            (top + 1..stress.len()).take_while(|&row| (strain[row] - strain[top]).abs() < band);
        let end = held.last()?;
        let is_hold = time[end] - time[top] > 0.04 * (time[time.len() - 1] - time[0]);
        let relaxes = stress[end] / stress[top] < 0.9;
        (is_hold && relaxes)
            .then(|| Self::new(vec![(top, stress[top].recip())], stress, noise(None, stress)))
    }
}

/// The end of a tensile test whose force F has stopped rising. There dσ/dε = σ (Considère).
///
/// The greatest force lies on so flat a curve that noise moves it far, and a crack may cut the curve
/// off before it. So the condition is put as the slope of a parabola through the last rows.
#[derive(Clone, Debug)]
pub(super) struct Neck {
    /// The strain of the last row, in the record's measure.
    pub strain: f64,
    /// d ln F/dε at the last row, which is about 0.
    pub slope: Feature,
    /// d² ln F/dε² over the later half of the strain, which says how fast the hardening fades.
    pub curvature: Feature,
}

impl Neck {
    pub fn find(record: &Record) -> Option<Self> {
        let strain = *record.strain.last().filter(|&&it| it > 0.9 * peak(&record.strain))?;
        let fits: Vec<_> = WINDOWS.iter().filter_map(|&share| parabola(record, share)).collect();
        let [_, curvature] = fits.last()?.clone();
        let precise = fits.iter().find(|it| it[0].scatter < SIGNIFICANT * PRECISE);
        let [mut slope, _] = precise.or(fits.last())?.clone();
        // A power law has the curvature -1/εᵤ, so there a slope moves the neck by that share.
        slope.tolerance *= (curvature.measured * strain).abs().min(1.0);
        let is_level = slope.measured.abs() < LEVEL + slope.scatter && slope.scatter < 1.0;
        is_level.then_some(Self { strain, slope, curvature })
    }
}

/// The slope at the end, and the curvature, of the force over its last value against the true strain.
/// They are those of a least-squares parabola through the last `share` of the strain.
fn parabola(record: &Record, share: f64) -> Option<[Feature; 2]> {
    let (stress, last) = (record.stress.as_ref()?, record.strain.len() - 1);
    let strain = |row: usize| record.strain_measure.to_true(record.strain[row]);
    let width = share * strain(last);
    let first = (0..last).rfind(|&row| strain(row) < strain(last) - width)? + 1;
    let count = Some(last + 1 - first).filter(|&it| it >= LEAST_ROWS && stress[last] > 0.0)?;
    // In a hold, or after a jump, the rows do not cover the window.
    let middle = strain(first + count / 2);
    if !(0.15..0.85).contains(&((strain(last) - middle) / width)) {
        return None;
    }
    // The force over its last value, for each unit of stress.
    let force = DVector::from_fn(count, |i, _| match record.stress_measure {
        Measure::Engineering => stress[last].recip(),
        Measure::True => (strain(last) - strain(first + i)).exp() / stress[last],
    });
    let regression = |degree: usize| {
        let powers = DMatrix::from_fn(count, degree + 1, |i, power| {
            ((strain(first + i) - strain(last)) / width).powi(power as i32)
        });
        Some((powers.tr_mul(&powers).try_inverse()? * powers.transpose(), powers))
    };
    // A cubic follows any smooth curve here, so what it leaves is scatter.
    let (measured, (cubic, powers)) =
        (DVector::from_column_slice(&stress[first..]), regression(3)?);
    let left = &measured - powers * (cubic * &measured);
    let neighbours = left.rows(1, count - 1).dot(&left.rows(0, count - 1));
    let correlation = (neighbours / left.norm_squared()).clamp(0.0, 1.0);
    // Serrations are correlated, and do not average out as fast as noise.
    let inflation = ((1.0 + correlation) / (1.0 - correlation)).min(0.2 * count as f64).max(1.0);
    let noise = (inflation * left.norm_squared() / (count - 4) as f64).sqrt();
    let (coefficients, _) = regression(2)?;
    Some([(1, width), (2, 0.5 * width * width)].map(|(power, divisor)| {
        let weights =
            (0..count).map(|i| (first + i, coefficients[(power, i)] * force[i] / divisor));
        Feature::new(weights.collect(), stress, noise)
    }))
}
