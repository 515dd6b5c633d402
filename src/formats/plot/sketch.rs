//! The plot of a run, gathered in constant memory.

use anyhow::Result;

use super::figure::{Figure, Series, Style};
use crate::formats::csv::run::{STATE, STRAIN, STRESS, TEMPERATURE, TIME, column};
use crate::lab::path::{LoadPath, Step, Target, Total};
use crate::numerics::peak;

/// Beyond this many rows, only every second, fourth, ... is kept.
const MAX_ROWS: usize = 8192;

/// Rows of a run, thinned out as they come.
pub struct Sketch<'a> {
    pub(super) columns: &'a [String],
    x: Option<usize>,
    y: Vec<usize>,
    /// The rows that are kept, and after them the latest.
    rows: Vec<Vec<f64>>,
    stride: u64,
    seen: u64,
}

impl<'a> Sketch<'a> {
    /// A plot of the columns named `y` over `x`. The load path chooses those that are not given.
    pub fn new(columns: &'a [String], x: Option<&str>, y: &[String]) -> Result<Self> {
        let x = x.map(|name| column(columns, name)).transpose()?;
        let y = y.iter().map(|name| column(columns, name)).collect::<Result<_>>()?;
        Ok(Self { columns, x, y, rows: Vec::new(), stride: 1, seen: 0 })
    }

    /// Takes the next row.
    pub fn add(&mut self, row: &[f64]) {
        let latest_is_kept = self.seen.saturating_sub(1).is_multiple_of(self.stride);
        match self.rows.last_mut() {
            Some(latest) if !latest_is_kept => latest.copy_from_slice(row),
            _ => self.rows.push(row.to_vec()),
        }
        self.seen += 1;
        // At this point the latest row is an even one, so it survives.
        if self.rows.len() > MAX_ROWS && (self.seen - 1).is_multiple_of(self.stride) {
            self.rows = self.rows.drain(..).step_by(2).collect();
            self.stride *= 2;
        }
    }

    fn peak(&self, column: usize) -> f64 {
        peak(self.rows.iter().map(|row| &row[column]))
    }

    /// The components that do a fair share of the work, the busiest first.
    fn loaded(&self) -> Vec<usize> {
        let work = |i: &usize| self.peak(STRAIN + i) * self.peak(STRESS + i);
        let mut components: Vec<_> = (0..6).collect();
        components.sort_by(|a, b| work(b).total_cmp(&work(a)));
        let least = 0.3 * work(&components[0]);
        components.truncate(components.iter().filter(|i| work(i) > least).count().max(1));
        components
    }

    /// The horizontal and the vertical column of each curve.
    pub(super) fn pairs(&self, path: &LoadPath) -> Vec<(usize, usize)> {
        let (loaded, hold) = (self.loaded(), first_hold(path));
        let creeps = hold.is_some_and(|step| matches!(step.target, Target::Mixed(it) if matches!(it[loaded[0]], Total::Stress(_))));
        let is_loaded = |step: &Step| {
            let is_zero = |total: &Total| {
                matches!(total, Total::Strain(0.0) | Total::Nominal(0.0) | Total::Stress(0.0))
            };
            !matches!(&step.target, Target::Mixed(totals) if totals.iter().all(is_zero))
        };
        // Where temperature is the only load, a held point answers with stress and a free one with strain.
        let only_heated = column(self.columns, TEMPERATURE)
            .ok()
            .filter(|_| !path.0.iter().flat_map(|block| &block.steps).any(is_loaded));
        let is_free = path
            .0
            .iter()
            .flat_map(|block| &block.steps)
            .all(|step| step.target == Target::Mixed([Total::Stress(0.0); 6]));
        let x = self.x.or(only_heated).or(hold.map(|_| TIME));
        if self.y.is_empty() {
            let response = if creeps && x == Some(TIME) || only_heated.is_some() && is_free {
                STRAIN
            } else {
                STRESS
            };
            loaded.iter().map(|i| (x.unwrap_or(STRAIN + i), response + i)).collect()
        } else {
            self.y.iter().map(|&y| (x.unwrap_or(STRAIN + loaded[0]), y)).collect()
        }
    }

    pub(super) fn points(&self, x: usize, y: usize) -> Vec<(f64, f64)> {
        self.rows.iter().map(|row| (row[x], row[y])).collect()
    }

    /// The plot of the rows so far, which followed `path`.
    pub fn figure(&self, title: String, path: &LoadPath) -> Figure {
        let pairs = self.pairs(path);
        let series = pairs.iter().enumerate().map(|(colour, &(x, y))| Series {
            label: self.columns[y].clone(),
            points: self.points(x, y),
            style: Style::Line,
            colour,
        });
        Figure {
            title,
            x_label: self.label(pairs.iter().map(|pair| pair.0).collect()),
            y_label: self.label(pairs.iter().map(|pair| pair.1).collect()),
            log_x: first_hold(path).is_some() && pairs[0].0 == TIME,
            series: series.collect(),
        }
    }

    fn label(&self, mut shown: Vec<usize>) -> String {
        shown.dedup();
        let all_in =
            |range: std::ops::Range<usize>| shown.iter().all(|column| range.contains(column));
        let names =
            shown.iter().map(|&column| &*self.columns[column]).collect::<Vec<_>>().join(", ");
        if all_in(STRAIN..STRESS) {
            format!("logarithmic strain {names}")
        } else if all_in(STRESS..STATE) {
            format!("Cauchy stress {names}")
        } else if names.len() > 45 {
            "see the legend".into()
        } else {
            names
        }
    }
}

/// The first step whose increments are spaced logarithmically.
fn first_hold(path: &LoadPath) -> Option<&Step> {
    path.0.iter().flat_map(|block| &block.steps).find(|step| step.first_increment.is_some())
}
