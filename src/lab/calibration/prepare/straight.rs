//! The straight part of the first loading, wherever it lies and whatever the zero of strain.

use std::ops::Range;

use crate::lab::calibration::signal::{median, noise, rounding};
use crate::numerics::peak;

/// The first loading is the one that first bears this share of the peak.
const BEGUN: f64 = 0.25;
/// The fewest rows that show a straight line.
const LEAST_ROWS: usize = 4;
/// A line is sought below each of so many stresses, each this share of the one before.
const LEVELS: (i32, f64) = (16, 0.83);
/// From each, it is sought down to these shares of that stress.
const DEPTHS: [f64; 4] = [0.75, 0.55, 0.3, -0.05];
/// Besides its scatter, a row may be off the line by this share of the elastic strain.
const WAVINESS: f64 = 0.004;

/// The straight line with which a curve begins.
#[derive(Clone, Debug, PartialEq)]
pub struct Straight {
    /// The rows on it.
    pub rows: Range<usize>,
    /// Its slope, which is negative if stress and strain have opposite signs.
    pub slope: f64,
    /// The strain at which it meets zero stress.
    pub foot: f64,
    /// The standard error of that.
    pub foot_error: f64,
    /// The sign of its stress.
    pub sense: f64,
    /// The magnitude of the stress at its upper end.
    pub top: f64,
    /// Whether the rows before it are a toe: slack, seating or waiting, and not the material's own.
    pub has_toe: bool,
}

impl Straight {
    /// Finds it. The material's `modulus` only helps to tell linear hardening from elasticity.
    pub fn find(strain: &[f64], stress: &[f64], modulus: f64) -> Option<Self> {
        let loading = Loading::first(strain, stress)?;
        let tops = (0..LEVELS.0).map(|i| 0.97 * loading.level * LEVELS.1.powi(i));
        let windows = tops.flat_map(|top| DEPTHS.map(|depth| (depth * top, top)));
        let lines = windows.filter_map(|(low, top)| loading.line_through(loading.window(low, top)));
        // A stuck gauge is steeper, but over little stress. Hardening may span more, but is flat.
        let merit = |line: &Regression| {
            let span = loading.stress[line.rows.end - 1] - loading.stress[line.rows.start].max(0.0);
            span / line.compliance.abs().sqrt()
        };
        let elastic = lines.filter(|line| !loading.has_yielded(line, modulus));
        let line = elastic.max_by(|a, b| merit(a).total_cmp(&merit(b)))?;
        Some(Self {
            slope: loading.sense / line.compliance,
            foot: line.foot,
            foot_error: line.foot_error,
            sense: loading.sense,
            top: loading.stress[line.rows.end - 1],
            has_toe: loading.has_toe(&line),
            rows: line.rows,
        })
    }
}

/// The rows up to the top of the first loading, whose stress is counted positive.
struct Loading<'a> {
    strain: &'a [f64],
    stress: Vec<f64>,
    sense: f64,
    /// The greatest stress.
    level: f64,
    /// The noise of the stress.
    jitter: f64,
}

/// A least-squares line of the strain over the stress.
struct Regression {
    rows: Range<usize>,
    compliance: f64,
    compliance_error: f64,
    foot: f64,
    foot_error: f64,
    /// The standard deviation of the strain about it.
    scatter: f64,
}

impl Regression {
    fn strain_at(&self, stress: f64) -> f64 {
        self.foot + self.compliance * stress
    }
}

impl<'a> Loading<'a> {
    fn first(strain: &'a [f64], stress: &[f64]) -> Option<Self> {
        let most = peak(stress);
        let begun = stress.iter().position(|it| it.abs() > BEGUN * most)?;
        let (sense, jitter) = (stress[begun].signum(), noise(None, stress));
        let mut top = begun;
        for row in begun..stress.len() {
            let fall = sense * (stress[top] - stress[row]);
            if fall > 0.2 * most + 6.0 * jitter {
                break;
            }
            top = if fall < 0.0 { row } else { top };
        }
        let stress: Vec<_> = stress[..=top].iter().map(|it| sense * it).collect();
        Some(Self { strain, level: stress[top], stress, sense, jitter })
    }

    /// The rows of the last rise from one stress to the first arrival at another.
    fn window(&self, low: f64, top: f64) -> Range<usize> {
        let end = self.stress.iter().position(|&it| it > top).unwrap_or(self.stress.len());
        self.stress[..end].iter().rposition(|&it| it < low).map_or(0, |row| row + 1)..end
    }

    fn regression(&self, rows: Range<usize>) -> Option<Regression> {
        let count = rows.len() as f64;
        let (stress, strain) = (&self.stress[rows.clone()], &self.strain[rows.clone()]);
        let [x, y] = [stress, strain].map(|values| values.iter().sum::<f64>() / count);
        let (mut xx, mut xy, mut yy) = (0.0, 0.0, 0.0);
        for (dx, dy) in stress.iter().zip(strain).map(|(stress, strain)| (stress - x, strain - y)) {
            (xx, xy, yy) = (xx + dx * dx, xy + dx * dy, yy + dy * dy);
        }
        let compliance = xy / xx;
        let scatter = ((yy - compliance * xy).max(0.0) / (count - 2.0).max(1.0)).sqrt();
        compliance.is_finite().then(|| Regression {
            rows,
            compliance,
            compliance_error: scatter / xx.sqrt(),
            foot: y - compliance * x,
            foot_error: scatter * (1.0 / count + x * x / xx).sqrt(),
            scatter,
        })
    }

    /// Whether the rows rise clearly, and their two halves alike.
    fn is_straight(&self, line: &Regression) -> bool {
        let Range { start, end } = line.rows;
        let middle = (start + end) / 2;
        let halves = self.regression(start..middle).zip(self.regression(middle..end));
        let alike = halves.is_some_and(|(early, late)| {
            let error = early.compliance_error.min(late.compliance_error) * 2_f64.sqrt();
            let size = line.compliance.abs();
            (early.compliance - late.compliance).abs() < 0.08 * size + (2.0 * error).min(0.3 * size)
        });
        alike && line.compliance.abs() > 8.0 * line.compliance_error && self.is_smooth(line)
    }

    /// Whether the rows scatter about the line, and do not wind around it from a toe into yield.
    fn is_smooth(&self, line: &Regression) -> bool {
        let off = |row: usize| self.strain[row] - line.strain_at(self.stress[row]);
        let Range { start, end } = line.rows;
        let steps = (start + 1..end).map(|row| (off(row) - off(row - 1)).abs()).collect();
        // The median step of white noise is about its standard deviation.
        let noise = median(steps).unwrap_or(0.0).max(rounding(&self.strain[start..end]));
        let rise = (line.compliance * (self.stress[end - 1] - self.stress[start])).abs();
        line.scatter < 1.5 * noise + 1.5 * WAVINESS * rise
    }

    /// The line through these rows if they are straight, with all rows that continue it.
    fn line_through(&self, rows: Range<usize>) -> Option<Regression> {
        let mut line = self.regression(Some(rows).filter(|it| it.len() >= LEAST_ROWS)?)?;
        if !self.is_straight(&line) {
            return None;
        }
        let scatter = line.scatter.max(self.jitter * line.compliance.abs());
        for _ in 0..2 {
            let elastic = line.compliance.abs() * self.stress[line.rows.end - 1];
            let off = |row: usize| (self.strain[row] - line.strain_at(self.stress[row])).abs();
            let is_on = |row: usize| off(row) <= 3.0 * scatter + WAVINESS * elastic;
            // A stray row or two do not end the line.
            let furthest = |rows: &mut dyn Iterator<Item = usize>, from: usize| {
                let mut last = from;
                while let Some(row) = (&mut *rows).take(3).find(|&row| is_on(row)) {
                    last = row;
                }
                last
            };
            let middle = (line.rows.start + line.rows.end) / 2;
            let start = furthest(&mut (0..middle).rev(), middle);
            let end = furthest(&mut (middle + 1..self.stress.len()), middle) + 1;
            // Both ends bend away, so the slope comes from the rows between them.
            let (low, top) = (self.stress[start], self.stress[end - 1]);
            let inner = self.window(low + 0.08 * (top - low), top - 0.08 * (top - low));
            let inner = inner.start.max(start)..inner.end.min(end);
            let used = if inner.len() >= 2 * LEAST_ROWS { inner } else { start..end };
            line = Regression { rows: start..end, ..self.regression(used)? };
        }
        let span = self.stress[line.rows.end - 1] - self.stress[line.rows.start];
        let is_long = line.rows.len() >= LEAST_ROWS && span > 0.05 * self.level;
        (is_long && self.is_smooth(&line)).then_some(line)
    }

    /// The compliance up to the line's start from half its stress, over the line's own.
    fn approach(&self, line: &Regression) -> Option<f64> {
        let start = line.rows.start;
        let low = self.stress[start];
        let from = self.stress[..start].iter().rposition(|&it| it < 0.5 * low);
        let from = from.or((self.stress[0] < 0.8 * low).then_some(0))?;
        let rise = Some(low - self.stress[from]).filter(|&it| it > 0.03 * self.level)?;
        Some((self.strain[start] - self.strain[from]) / rise / line.compliance)
    }

    /// Whether it is a line of hardening: soft, and reached by a steeper way.
    fn has_yielded(&self, line: &Regression, modulus: f64) -> bool {
        let softness = line.compliance.abs() * modulus;
        let (low, top) = (self.stress[line.rows.start], self.stress[line.rows.end - 1]);
        match self.approach(line) {
            Some(approach) => (-0.2..0.5).contains(&approach) && softness > 1.5,
            None => low > 0.15 * top && softness > 20.0,
        }
    }

    /// A material's own curve grows flatter, but gently, unlike a gauge that comes unstuck. An earlier
    /// cycle is no toe either.
    fn has_toe(&self, line: &Regression) -> bool {
        let (before, top) = (&self.stress[..line.rows.start], self.stress[line.rows.end - 1]);
        let was_loaded = before.iter().any(|&it| it < -0.1 * self.level || it > 0.9 * top);
        let flattens = self.approach(line).is_some_and(|it| (0.4..1.0).contains(&it));
        !before.is_empty() && !was_loaded && !flattens
    }
}
