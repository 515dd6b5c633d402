//! Noise in a measured column: its size, and its removal from the column that drives a test.

/// Fewer rows than this cannot tell noise from shape.
const LEAST_ROWS: usize = 30;
/// The most rows on either side that smooth one.
const MAX_REACH: usize = 64;
/// The half-width of a confidence interval, in standard deviations.
const CONFIDENCE: f64 = 2.5;

/// The width of the least interval that holds the values and zero.
pub(super) fn range(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max) - values.iter().copied().fold(0.0, f64::min)
}

/// The middle value, if there is any.
pub(super) fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// The standard deviation of the white noise on a smooth curve, or 0 if none can be seen.
///
/// It comes from third differences, which a curve hardly enters. `time` rises strictly; without it
/// the rows count as evenly spaced.
pub(super) fn noise(time: Option<&[f64]>, values: &[f64]) -> f64 {
    if values.len() < LEAST_ROWS {
        return 0.0;
    }
    let off_chord = |i: usize| {
        let share = time.map_or(0.5, |t| (t[i] - t[i - 1]) / (t[i + 1] - t[i - 1]));
        values[i] - values[i - 1] - share * (values[i + 1] - values[i - 1])
    };
    let third: Vec<_> = (2..values.len() - 1).map(|i| off_chord(i) - off_chord(i - 1)).collect();
    // Those of white noise change sign three times in four, those of a coarse curve seldom.
    let changes = third.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count();
    // Their variance is 5 times the noise's, and a normal variable's median size is 0.6745.
    let deviation =
        median(third.iter().map(|it| it.abs()).collect()).unwrap_or(0.0) / (0.6745 * 5_f64.sqrt());
    if 2 * changes > third.len() && deviation < 0.1 * range(values) { deviation } else { 0.0 }
}

/// The standard deviation that comes of rounding, in a column whose rows often repeat a value.
pub(super) fn rounding(values: &[f64]) -> f64 {
    let steps = || values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).filter(|&it| it > 0.0);
    let repeats = 4 * steps().count() < 3 * values.len().saturating_sub(1);
    steps().reduce(f64::min).filter(|_| repeats).unwrap_or(0.0) / 12_f64.sqrt()
}

/// The values without their noise, and with their corners.
///
/// Each comes from a straight line through the widest window of rows whose confidence interval
/// meets those of all the narrower ones.
pub(super) fn smoothed(time: &[f64], values: &[f64]) -> Vec<f64> {
    let noise = noise(Some(time), values);
    if noise < 1e-7 * range(values) || noise == 0.0 {
        return values.to_vec();
    }
    let smooth = |centre: usize| {
        let mut best = values[centre];
        let (mut low, mut high) = (best - CONFIDENCE * noise, best + CONFIDENCE * noise);
        let mut line = Line::default();
        line.add(0.0, best);
        for reach in 1..=MAX_REACH {
            let rows = centre.checked_sub(reach).into_iter().chain([centre + reach]);
            for row in rows.filter(|&row| row < values.len()) {
                line.add(time[row] - time[centre], values[row]);
            }
            if reach.is_power_of_two() {
                let (value, variance) = line.at_zero();
                let margin = CONFIDENCE * noise * variance.sqrt();
                (low, high) = (low.max(value - margin), high.min(value + margin));
                if low > high || !(value + margin).is_finite() {
                    break;
                }
                best = value.clamp(low, high);
            }
        }
        best
    };
    (0..values.len()).map(smooth).collect()
}

/// Each value replaced by the middle one of five: spikes go, while ramps and steps stay.
pub(super) fn without_spikes(values: &[f64]) -> Vec<f64> {
    let middle = |row: usize| {
        let reach = row.min(values.len() - 1 - row).min(2);
        let mut window = [0.0; 5];
        let window = &mut window[..=2 * reach];
        window.copy_from_slice(&values[row - reach..=row + reach]);
        *window.select_nth_unstable_by(reach, f64::total_cmp).1
    };
    (0..values.len()).map(middle).collect()
}

/// The sums of a least-squares line.
#[derive(Default)]
pub(super) struct Line {
    count: f64,
    x: f64,
    xx: f64,
    y: f64,
    xy: f64,
}

impl Line {
    pub fn add(&mut self, x: f64, y: f64) {
        self.count += 1.0;
        self.x += x;
        self.xx += x * x;
        self.y += y;
        self.xy += x * y;
    }

    /// Its value at x = 0, and that value's variance over the noise's.
    pub fn at_zero(&self) -> (f64, f64) {
        let determinant = self.count * self.xx - self.x * self.x;
        ((self.xx * self.y - self.x * self.xy) / determinant, self.xx / determinant)
    }
}
