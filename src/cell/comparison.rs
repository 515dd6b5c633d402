//! How far a cell is from a model, from a coarser cell, and from the cells of other seeds.

use super::history::Moment;
use crate::numerics::{Sym, peak};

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

/// How much the means of a cell change on a grid of half the resolution, which estimates the error
/// of its own grid.
#[derive(Clone, Debug, Default)]
pub struct GridError {
    /// The fine cell's strain and stress in each row.
    fine: Vec<[Sym; 2]>,
    /// The rows of the coarse cell so far.
    compared: usize,
    pub strain: Deviation,
    pub stress: Deviation,
}

impl GridError {
    /// The share of the peak, in percent, above which a grid is too coarse to be trusted.
    const TOLERANCE: f64 = 10.0;

    pub fn add_fine(&mut self, moment: &Moment) {
        self.fine.push([moment.means.strain, moment.means.stress]);
    }

    /// Takes the coarse cell's rows, after all those of the fine one.
    pub fn add_coarse(&mut self, Moment { time, prescribed, means, .. }: &Moment) {
        let [strain, stress] = self.fine[self.compared];
        // A prescribed stress differs only by what the iteration has left.
        let found: [f64; 6] =
            std::array::from_fn(|i| if prescribed[i] { 0.0 } else { means.stress[i] - stress[i] });
        self.strain.add(*time, &strain.0, &(means.strain - strain).0);
        self.stress.add(*time, &stress.0, &found);
        self.compared += 1;
    }

    pub fn is_too_large(&self) -> bool {
        self.stress.percent().max(self.strain.percent()) > Self::TOLERANCE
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
