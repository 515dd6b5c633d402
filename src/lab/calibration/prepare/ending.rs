//! The stages that find where a test ends: a lost extensometer, a break, a final unloading.

use super::draft::Draft;
use crate::lab::calibration::signal::{noise, rounding, without_spikes};
use crate::numerics::peak;

/// The fewest rows in which a gauge's jump can be told from a coarse record's step.
const LEAST_ROWS: usize = 25;
/// The fewest rows that show a gauge to stand still.
const STILL_ROWS: usize = 4;

/// Leaves out the rows in which the strain no longer is the specimen's.
pub(super) fn lost_gauge(draft: &mut Draft) {
    let Some(curve) = Curve::of(draft).filter(|it| it.strain.len() >= LEAST_ROWS) else { return };
    let jump = [curve.falls_back(), curve.leaps()].into_iter().flatten().min();
    draft.end_at(
        jump,
        "the strain jumps under load, as when the extensometer is taken off (`ending keep`)",
    );
    let still = Curve::of(draft).and_then(|curve| curve.freezes(draft.timed));
    draft.end_unless_heated(still, "the strain stands still while the test goes on, as when the extensometer is taken off (`ending keep`)");
}

/// Leaves out the fall of the force with which a test without cycles ends.
///
/// It tells nothing of the hardening, and an extensometer often sticks or springs back in it.
pub(super) fn final_unloading(draft: &mut Draft) {
    let Some(curve) = Curve::of(draft).filter(|curve| !curve.has_cycles()) else { return };
    let time = draft.record.time.as_deref().filter(|_| draft.timed);
    let last = curve.last_under_load().and_then(|last| match time {
        Some(time) => curve.end_of_relaxation(last, time),
        None => Some(last),
    });
    draft.end_unless_heated(last, "the test ends by unloading or breaking (`ending keep`)");
}

/// A record whose first loading is counted positive.
struct Curve {
    strain: Vec<f64>,
    stress: Vec<f64>,
    strain_noise: f64,
    stress_noise: f64,
    peak: f64,
    /// The elastic slope.
    slope: f64,
    /// The first row that bears a good part of the peak.
    loaded: usize,
}

impl Curve {
    fn of(draft: &Draft) -> Option<Self> {
        let (record, stress) = (&draft.record, draft.record.stress.as_ref()?);
        let most = peak(stress);
        let loaded = stress.iter().position(|it| it.abs() > 0.25 * most)?;
        let forward =
            |values: &[f64]| values.iter().map(|it| it * stress[loaded].signum()).collect();
        Some(Self {
            strain: forward(&record.strain),
            stress: forward(stress),
            strain_noise: noise(None, &record.strain).max(rounding(&record.strain)),
            stress_noise: noise(None, stress),
            peak: most,
            slope: draft.straight.as_ref().map_or(draft.modulus, |line| line.slope),
            loaded,
        })
    }

    /// The last row before the strain goes back by more than unloading explains.
    fn falls_back(&self) -> Option<usize> {
        let (strain, stress) = (without_spikes(&self.strain), &self.stress);
        let (mut far, mut has_unloaded) = (self.loaded, false);
        for row in self.loaded..strain.len() {
            let is_loaded = stress[row] > 0.9 * stress[far];
            // A reloading may reach the old stress before the old strain.
            if strain[row] >= strain[far] || has_unloaded && is_loaded {
                (far, has_unloaded) = (row, false);
            } else if stress[row] < 0.0 {
                // From here on the specimen may rightly be shorter under any stress.
                return None;
            } else if is_loaded {
                let before = far.saturating_sub(2)..=far;
                let fall = peak(&stress[before.clone()]) - stress[row];
                let explained = 3.0 * fall.max(0.0) / self.slope + 10.0 * self.strain_noise;
                if strain[far] - strain[row] > explained + 0.03 * strain[far].abs() + 3e-4 {
                    return before.max_by(|&a, &b| self.strain[a].total_cmp(&self.strain[b]));
                }
            } else {
                has_unloaded |= stress[row] < 0.6 * stress[far];
            }
        }
        None
    }

    /// The last row before the strain takes one step like none around it, which the stress lacks.
    fn leaps(&self) -> Option<usize> {
        let (strain, stress) = (without_spikes(&self.strain), &self.stress);
        let step = |values: &[f64], row: usize| (values[row + 1] - values[row]).abs();
        let around = |values: &[f64], row: usize| {
            let others =
                (row - 4..(row + 6).min(values.len() - 1)).filter(|it| it.abs_diff(row) > 1);
            others.map(|it| step(values, it)).fold(0.0, f64::max)
        };
        (self.loaded.max(5)..strain.len() - 2).find(|&row| {
            let leap = strain[row + 1] - strain[row];
            leap > 0.004 + 10.0 * self.strain_noise
                && strain[row] > 5.0 * stress[row].abs() / self.slope
                && leap > 8.0 * around(&strain, row)
                && step(stress, row) <= 3.0 * around(stress, row) + 3.0 * self.stress_noise
        })
    }

    /// The last row before the strain stands still for good, although the force does not relax.
    fn freezes(&self, timed: bool) -> Option<usize> {
        let (strain, stress, rows) = (&self.strain, &self.stress, self.strain.len());
        let band = 6.0 * self.strain_noise + 2e-4 * peak(strain);
        let moving = strain.iter().rposition(|it| (it - strain[rows - 1]).abs() > band)?;
        let still = stress.get(moving + 1..).filter(|it| it.len() >= STILL_ROWS)?;
        // A dense record spends many rows in that band as it passes through.
        let approach = strain[moving] - strain[moving.saturating_sub(still.len())];
        let settled = &still[still.len() / 4..];
        let rise = settled.iter().fold(0.0, |most, it| (it - settled[0]).max(most));
        let rises = rise > 6.0 * self.stress_noise + 0.002 * self.peak;
        let holds = still[still.len().min(3 * STILL_ROWS) - 1] > 0.98 * still[0];
        (approach > 8.0 * band && (rises || !timed && holds)).then_some(moving)
    }

    /// Whether the stress reverses, or the specimen is reloaded more than once or near the end.
    fn has_cycles(&self) -> bool {
        let (swing, far) = (0.2 * self.peak + 8.0 * self.stress_noise, peak(&self.strain));
        let (mut high, mut low, mut reach, mut loops) = (0.0_f64, 0.0_f64, 0.0_f64, 0);
        for (&stress, &strain) in self.stress.iter().zip(&self.strain).skip(self.loaded) {
            reach = reach.max(strain);
            if high - low > swing && stress > low + swing {
                loops += if reach > 0.8 * far { 2 } else { 1 };
                (high, low) = (stress, stress);
            } else if stress > high {
                (high, low) = (stress, stress);
            } else {
                low = low.min(stress);
            }
        }
        loops > 1 || self.stress[self.loaded..].iter().any(|&it| it < -0.2 * self.peak)
    }

    /// The last row before the force falls for good while the strain hardly goes on.
    fn last_under_load(&self) -> Option<usize> {
        let (strain, stress) = (&self.strain, &self.stress);
        let far = strain.iter().copied().fold(0.0, f64::max);
        let near = strain.iter().position(|&it| it >= 0.98 * far - 4.0 * self.strain_noise)?;
        let level = stress[near..].iter().copied().fold(0.0, f64::max);
        let band = 4.0 * self.stress_noise + 0.005 * self.peak;
        let last = stress.iter().rposition(|&it| it >= level - band)?;
        (stress[stress.len() - 1] < level - 0.1 * self.peak - band && level > 0.3 * self.peak)
            .then_some(last)
    }

    /// The same for a rate-dependent material, whose relaxation and recovery are worth keeping.
    fn end_of_relaxation(&self, from: usize, time: &[f64]) -> Option<usize> {
        let (strain, stress) = (&self.strain, &self.stress);
        if self.peak / self.slope > 0.1 * peak(strain) {
            return None;
        }
        let unloaded = (from..stress.len()).find(|&row| stress[row] < 0.05 * self.peak);
        let end = unloaded.unwrap_or(stress.len() - 1);
        let fall = stress[from] - stress[end];
        let above_chord = |row: usize| {
            let share = (time[row] - time[from]) / (time[end] - time[from]);
            (stress[row] - stress[from]) / fall + share
        };
        let halfway =
            from + time[from..=end].partition_point(|&it| 2.0 * it < time[from] + time[end]);
        let retreat = strain[from] - strain[end];
        let is_held = retreat < 0.1 * fall / self.slope + 6.0 * self.strain_noise;
        if is_held && above_chord(halfway.min(end)) < -0.1 {
            return None;
        }
        let knee = (from..end).max_by(|&a, &b| above_chord(a).total_cmp(&above_chord(b)))?;
        Some(if above_chord(knee) > 0.2 { knee } else { from })
    }
}
