//! The measurements of one test, and what their shape tells.

use super::signal::{Line, median, noise, range};
use crate::numerics::peak;

/// No test comes near this strain.
const MAX_STRAIN: f64 = 20.0;

/// What a stress or strain is referred to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The present shape: Cauchy stress and logarithmic strain.
    True,
    /// The initial shape: force over initial area, and extension over initial length.
    Engineering,
}

impl Measure {
    /// The adjective for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::True => "true",
            Self::Engineering => "engineering",
        }
    }

    /// The logarithmic strain of one in this measure.
    pub(super) fn to_true(self, strain: f64) -> f64 {
        if self == Self::True { strain } else { strain.ln_1p() }
    }

    /// A logarithmic strain in this measure.
    pub(super) fn of_true(self, strain: f64) -> f64 {
        if self == Self::True { strain } else { strain.exp_m1() }
    }
}

/// The column that the material is made to follow. The other one is compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// Tension, cycles and relaxation.
    Strain,
    /// Creep.
    Stress,
}

/// A measured state variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Observed {
    /// Its name in the model.
    pub name: String,
    /// Its index in the state.
    pub index: usize,
    /// Its value in each row that has one.
    pub values: Vec<Option<f64>>,
}

/// Finite columns of equal length, in the material's units, from a virgin specimen.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    /// The time, which never falls.
    pub time: Option<Vec<f64>>,
    /// The strain.
    pub strain: Vec<f64>,
    /// Its measure.
    pub strain_measure: Measure,
    /// The stress.
    pub stress: Option<Vec<f64>>,
    /// Its measure.
    pub stress_measure: Measure,
    /// State variables to be matched.
    pub states: Vec<Observed>,
    /// Whether the rows are the increments of a simulation, which neither necks nor breaks.
    pub simulated: bool,
}

impl Record {
    /// Keeps the first `rows` rows.
    pub fn truncate(&mut self, rows: usize) {
        let columns = self.time.iter_mut().chain(&mut self.stress).chain([&mut self.strain]);
        columns.for_each(|column| column.truncate(rows));
        self.states.iter_mut().for_each(|state| state.values.truncate(rows));
    }

    /// Leaves out the first `rows` rows.
    pub fn skip(&mut self, rows: usize) {
        let columns = self.time.iter_mut().chain(&mut self.stress).chain([&mut self.strain]);
        columns.for_each(|column| drop(column.drain(..rows)));
        self.states.iter_mut().for_each(|state| drop(state.values.drain(..rows)));
    }

    /// The first row whose strain no test reaches.
    pub fn impossible_strain(&self) -> Option<usize> {
        let least = if self.strain_measure == Measure::Engineering { -1.0 } else { -MAX_STRAIN };
        self.strain.iter().position(|&it| !(least < it && it <= MAX_STRAIN))
    }

    /// The strain of a first row that is far from zero although the specimen carries no load.
    pub fn strain_offset(&self) -> Option<f64> {
        let (stress, first) = (self.stress.as_ref()?, *self.strain.first()?);
        let travel = self.strain.iter().fold(0.0, |far, strain| (strain - first).abs().max(far));
        let load = stress[0].abs() / peak(stress);
        let jitter = noise(None, &self.strain);
        let explained = 5.0 * (load * travel + jitter) + 1e-4 * travel;
        // The first row's noise would shift every strain, so the elastic line's intercept corrects it.
        let (mut line, elastic) = (Line::default(), 0.3 * peak(stress));
        let rows = stress.iter().zip(&self.strain).take_while(|row| row.0.abs() < elastic);
        rows.for_each(|(&stress, strain)| line.add(stress, strain - first));
        let shift = Some(line.at_zero().0).filter(|it| it.abs() < 4.0 * jitter).unwrap_or(0.0);
        (load < 0.05 && first.abs() > explained).then_some(first + shift)
    }

    /// The secant modulus of the first few rows that bear a tenth of the peak: an order of magnitude.
    pub fn initial_slope(&self) -> Option<f64> {
        let rows = self.first_loading(0.5);
        secant(&rows[..rows.len().min(5)])
    }

    /// The slope of the straight line with which the curve begins, if its rows show one. In a coarse
    /// record, or one that hardens much, half of the peak lies beyond yield.
    pub fn elastic_slope(&self) -> Option<f64> {
        [0.5, 0.25, 0.125].into_iter().find_map(|top| {
            let rows = self.first_loading(top);
            let (early, late) = rows.split_at(rows.len() / 2);
            let is_wide = rows.last()?.0.abs() >= 2.0 * rows.first()?.0.abs();
            let is_straight = (secant(late)? / secant(early)? - 1.0).abs() < 0.15;
            secant(&rows).filter(|_| is_wide && is_straight)
        })
    }

    /// The stress and strain of the rows up to the share `top` of the peak, from a fifth of that.
    fn first_loading(&self, top: f64) -> Vec<(f64, f64)> {
        let stress = self.stress.as_deref().unwrap_or_default();
        let top = top * peak(stress);
        let rows = stress
            .iter()
            .copied()
            .zip(self.strain.iter().copied())
            .take_while(|row| row.0.abs() <= top);
        rows.filter(|&(stress, strain)| stress.abs() >= 0.2 * top && strain != 0.0).collect()
    }

    /// Replaces the elastic strain of one modulus by that of another. The inelastic strain stays.
    pub fn change_slope(&mut self, measured: f64, wanted: f64) {
        for (strain, stress) in self.strain.iter_mut().zip(self.stress.iter().flatten()) {
            *strain += stress / wanted - stress / measured;
        }
    }

    /// The last row before the stress vanishes at a stroke, and for good.
    pub fn fracture(&self) -> Option<usize> {
        let stress = self.stress.as_ref()?;
        let peak = peak(stress);
        let last = stress.iter().rposition(|it| it.abs() > 0.05 * peak)?;
        // A logger may catch a row or two on the way down.
        let held = (last.saturating_sub(2)..=last).rfind(|&row| stress[row] > 0.4 * peak)?;
        let unloaded =
            self.strain[held] - self.strain.get(last + 1)? > 5.0 * noise(None, &self.strain);
        (!unloaded).then_some(held)
    }

    /// The row of greatest force, if a tensile test goes on beyond it under a falling stress.
    pub fn necking(&self) -> Option<usize> {
        let (stress, strain) = (self.stress.as_ref()?, &self.strain);
        let highest = |values: &[f64], rows: std::ops::Range<usize>| {
            rows.rev().max_by(|&a, &b| values[a].total_cmp(&values[b]))
        };
        let end = highest(strain, 0..strain.len())?;
        let fall = (0.005 * peak(stress)).max(5.0 * noise(None, stress));
        let cyclic = stress[..end].iter().copied().fold(0.0, f64::min) < -0.2 * peak(stress);
        // Considère: the force peaks. True stress from a test machine assumes a constant volume.
        let force: Vec<_> = (stress.iter().zip(strain))
            .map(|(&stress, &strain)| match (self.stress_measure, self.strain_measure) {
                (Measure::Engineering, _) => stress,
                (Measure::True, Measure::Engineering) => stress / (1.0 + strain),
                (Measure::True, Measure::True) => stress * (-strain).exp(),
            })
            .collect();
        let mut top = highest(&force, 0..end + 1)?;
        // An upper yield point can be higher than the tensile strength.
        let later = (top..=end).find(|&row| strain[row] > 0.1 * strain[end])?;
        let second = highest(&force, later..end + 1)?;
        let is_loading = |row: &usize| strain[*row] >= strain[later];
        if later > top
            && (later..second).filter(is_loading).any(|row| force[row] < force[second] - 3.0 * fall)
        {
            top = second;
        }
        // In relaxation the stress falls too, but not while the specimen stretches.
        let stretch = strain[end] - strain[top];
        let halfway = (top..=end).find(|&row| strain[row] >= strain[top] + 0.5 * stretch)?;
        let before = stress[halfway.min(end.saturating_sub(1))];
        let stretches = stretch > (0.02 * range(strain)).max(8.0 * noise(None, strain));
        (!cyclic && stretches && stress[end] < before - fall).then_some(top)
    }

    /// Whether the strain stands still for most of the time, as in relaxation.
    pub fn mostly_holds(&self) -> bool {
        let Some(time) = &self.time else { return false };
        let band = (0.01 * range(&self.strain)).max(8.0 * noise(None, &self.strain));
        let (mut held, mut from) = (0.0, 0);
        let duration = time[time.len() - 1] - time[0];
        for row in 1..=time.len() {
            if self.strain.get(row).is_none_or(|it| (it - self.strain[from]).abs() > band) {
                let stay = time[row - 1] - time[from];
                held += if stay > 0.15 * duration { stay } else { 0.0 };
                from = row;
            }
        }
        held > 0.5 * duration
    }

    /// Whether a stress is applied quickly and then held while the strain grows.
    pub fn looks_like_creep(&self) -> bool {
        let (Some(time), Some(stress)) = (&self.time, &self.stress) else { return false };
        let (strain, Some(last)) = (&self.strain, time.len().checked_sub(1)) else { return false };
        let duration = time[last] - time[0];
        let late = time.partition_point(|&it| it < time[0] + 0.3 * duration).min(last);
        let Some(level) = median(stress[late..].to_vec()) else { return false };
        let (stress_noise, strain_noise) = (noise(None, stress), noise(None, strain));
        let band = (0.01 * level.abs()).max(5.0 * stress_noise);
        let is_held = |stress: &f64| (stress - level).abs() <= band;
        let Some(loaded) = stress.iter().position(is_held).filter(|&row| row <= late) else {
            return false;
        };
        let strays = stress[loaded..].iter().filter(|it| !is_held(it)).count();
        let (loading, creep) = (strain[loaded].abs(), (strain[last] - strain[loaded]).abs());
        // Steady flow in a tensile test holds its stress too, but its strain keeps its pace.
        let slows = loading * (time[last] - time[loaded]) >= 2.0 * creep * (time[loaded] - time[0]);
        // A strain far cleaner than the stress is the better column to follow.
        let clean_strain = 100.0 * strain_noise * peak(stress) < stress_noise * range(strain);
        level.abs() > 0.5 * peak(stress)
            && 20 * strays <= last - loaded
            && creep > (0.02 * range(strain)).max(5.0 * strain_noise)
            && slows
            && !clean_strain
    }
}

/// The median secant modulus of rows of stress and strain.
fn secant(rows: &[(f64, f64)]) -> Option<f64> {
    median(rows.iter().map(|(stress, strain)| stress / strain).collect())
}
