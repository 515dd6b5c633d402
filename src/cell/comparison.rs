//! How far a model is from a cell, and the cells of several seeds from one another.

use crate::numerics::peak;

/// The largest of some differences in any component of a tensor, against that tensor's peak.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deviation {
    largest: f64,
    peak: f64,
    /// The component in which it is largest.
    pub component: usize,
    /// The time at which it is.
    pub time: f64,
}

impl Deviation {
    /// Takes the cell's components at one time, and the differences from them. NaN is left out.
    pub fn add(&mut self, time: f64, cell: &[f64], differences: &[f64]) {
        self.peak = self.peak.max(peak(cell));
        for (component, &difference) in differences.iter().enumerate() {
            if difference.abs() > self.largest.abs() {
                (self.largest, self.component, self.time) = (difference, component, time);
            }
        }
    }

    /// Its size, in percent of the largest component that the cell has had.
    pub fn percent(&self) -> f64 {
        if self.largest == 0.0 { 0.0 } else { 100.0 * self.largest.abs() / self.peak }
    }
}

/// The mean and the spread of several histories, each of which is rows of numbers.
#[derive(Clone, Debug, Default)]
pub struct Ensemble {
    rows: Vec<Moments>,
}

#[derive(Clone, Debug)]
struct Moments {
    count: f64,
    means: Vec<f64>,
    /// The sums of the squared differences from the means.
    squares: Vec<f64>,
}

impl Ensemble {
    /// Takes one row of a history, whose rows come in order. Returns the means of that row so far,
    /// and the standard deviations of one history from them.
    pub fn add(&mut self, index: usize, row: &[f64]) -> (Vec<f64>, Vec<f64>) {
        if index == self.rows.len() {
            self.rows.push(Moments {
                count: 0.0,
                means: row.to_vec(),
                squares: vec![0.0; row.len()],
            });
        }
        let Moments { count, means, squares } = &mut self.rows[index];
        *count += 1.0;
        // Welford's update, which leaves a column that is the same in all histories exact.
        for ((mean, squares), value) in means.iter_mut().zip(&mut *squares).zip(row) {
            let step = value - *mean;
            *mean += step / *count;
            *squares += step * (value - *mean);
        }
        (means.clone(), squares.iter().map(|it| (it / (*count - 1.0).max(1.0)).sqrt()).collect())
    }
}
