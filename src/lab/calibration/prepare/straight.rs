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
/// Under a preload, heating and seating add less strain than this.
const LONGEST_WAIT: f64 = 0.05;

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
        let windows = tops.flat_map(|top| {
            let by_depth = DEPTHS.map(|depth| loading.window(depth * top, top));
            by_depth.into_iter().chain(loading.rise_after_wait(top, modulus))
        });
        let lines = windows.filter_map(|rows| loading.line_through(rows));
        // The merit is the span of stress times √slope. A stuck gauge gives a steep but short line,
        // and hardening a long but flat one.
        let merit = |line: &Regression| {
            let span = loading.stress[line.rows.end - 1] - loading.stress[line.rows.start].max(0.0);
            span / line.compliance.abs().sqrt()
        };
        let elastic = lines.filter(|line| !loading.has_yielded(line, modulus));
        let line = elastic.max_by(|a, b| merit(a).total_cmp(&merit(b)));
        let line = line.or_else(|| loading.first_step_after_wait(modulus))?;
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

    /// The rows over which the stress rises without a pause to its first arrival at `top`, if the
    /// strain has drifted before them, as while a specimen is heated under a preload.
    fn rise_after_wait(&self, top: f64, modulus: f64) -> Option<Range<usize>> {
        let end = self.stress.iter().position(|&it| it > top).unwrap_or(self.stress.len());
        let pauses = |&row: &usize| self.stress[row] - self.stress[row - 1] <= 3.0 * self.jitter;
        let start = (LEAST_ROWS..end).rfind(pauses)?;
        let drift = 0.25 * self.level / modulus;
        let has_drifted = |strain: &f64| (strain - self.strain[start]).abs() > drift;
        let is_unloaded = self.stress[..=start].iter().all(|it| it.abs() < 0.5 * top);
        (is_unloaded && self.strain[..start].iter().any(has_drifted)).then_some(start..end)
    }

    /// The first step of that rise, if it has about the material's modulus. A fast test may have too
    /// few elastic rows to show a line.
    fn first_step_after_wait(&self, modulus: f64) -> Option<Regression> {
        let start = self.rise_after_wait(0.5 * self.level, modulus)?.start;
        let line =
            self.regression(Some(start..start + 2).filter(|it| it.end < self.stress.len())?)?;
        let is_steep = self.stress[start + 1] - self.stress[start] > 0.1 * self.level;
        let is_elastic = (0.6..1.6).contains(&(line.compliance.abs() * modulus));
        (is_steep && is_elastic && !self.follows_plateau(&line, modulus)).then_some(line)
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
        let is_reached_steeply = match self.approach(line) {
            Some(approach) => (-0.2..0.5).contains(&approach) && softness > 1.5,
            None => low > 0.15 * top && softness > 20.0,
        };
        is_reached_steeply || self.follows_plateau(line, modulus)
    }

    /// Whether the rows before the line are an elastic rise and a plateau, as of a foam or a drawn
    /// polymer. Slack has no such rise, and a wait under load is shorter and leads to an elastic line.
    fn follows_plateau(&self, line: &Regression, modulus: f64) -> bool {
        let gained = |row: usize| line.compliance.signum() * (self.strain[row] - self.strain[0]);
        let length = gained(line.rows.start);
        let Some(halfway) = (0..line.rows.start).find(|&row| gained(row) > 0.5 * length) else {
            return false;
        };
        let plateau = self.stress[halfway];
        let risen = self.stress.iter().position(|&it| it > 0.7 * plateau).unwrap_or(0);
        let is_loaded =
            plateau > 6.0 * self.jitter + 0.01 * self.level && self.stress[0] < 0.5 * plateau;
        let softness = gained(risen) / (self.stress[risen] - self.stress[0]) * modulus;
        let line_is_soft = line.compliance.abs() * modulus > 1.5 * softness.max(1.0);
        is_loaded
            && gained(risen) < 0.25 * length
            && (0.3..4.0).contains(&softness)
            && (line_is_soft || length > LONGEST_WAIT)
    }

    /// Whether the rows before the line are a toe. They are the material's own if they hold an earlier
    /// cycle, or are up to 2.5 times as steep as the line; a stuck gauge is steeper still.
    fn has_toe(&self, line: &Regression) -> bool {
        let (before, top) = (&self.stress[..line.rows.start], self.stress[line.rows.end - 1]);
        let was_loaded = before.iter().any(|&it| it < -0.1 * self.level || it > 0.9 * top);
        let flattens = self.approach(line).is_some_and(|it| (0.4..1.0).contains(&it));
        !before.is_empty() && !was_loaded && !flattens
    }
}
