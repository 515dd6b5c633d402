//! Time-temperature superposition: the pace 1/a_T at which a material's own time passes.

use std::f64::consts::LN_10;

/// Beyond this |ln a_T| nothing flows, or all has flowed, and a time would leave the numbers' range.
const MOST_LOG: f64 = 300.0;
/// The part of a ramp where ln(1/a_T) is this far below its greatest value adds only rounding.
const FORGOTTEN: f64 = 40.0;
/// Gauss's nodes above 0 with their weights, for a mean over -1 to 1.
const TWO_POINTS: [[f64; 2]; 1] = [[0.577_350_269_189_625_8, 0.5]];
const SIX_POINTS: [[f64; 2]; 3] = [
    [0.238_619_186_083_196_9, 0.233_956_967_286_345_5],
    [0.661_209_386_466_264_5, 0.180_380_786_524_069_3],
    [0.932_469_514_203_152, 0.085_662_246_189_585_2],
];

/// ln(1/a_T) = limit (T - reference)/(T - frozen). Both usual laws have this form.
#[derive(Clone, Copy, Debug)]
pub struct TimeShift {
    reference: f64,
    /// The temperature at and below which no time passes.
    frozen: f64,
    limit: f64,
}

impl TimeShift {
    /// The law of Williams, Landel and Ferry, with positive constants.
    pub fn wlf(reference: f64, c1: f64, c2: f64) -> Self {
        Self { reference, frozen: reference - c2, limit: LN_10 * c1 }
    }

    /// The law of Arrhenius, with a positive Q/R.
    pub fn arrhenius(reference: f64, activation: f64, absolute_zero: f64) -> Self {
        Self { reference, frozen: absolute_zero, limit: activation / (reference - absolute_zero) }
    }

    /// ln(1/a_T), within ±300.
    #[inline]
    pub fn log_pace(&self, temperature: f64) -> f64 {
        if temperature <= self.frozen {
            return -MOST_LOG;
        }
        let log = self.limit * (temperature - self.reference) / (temperature - self.frozen);
        log.clamp(-MOST_LOG, MOST_LOG)
    }

    /// The mean of 1/a_T while the temperature goes linearly from one value to another.
    pub fn pace(&self, from: f64, to: f64) -> f64 {
        let (cold, hot) = (from.min(to), from.max(to));
        let (slowest, fastest) = (self.log_pace(cold), self.log_pace(hot));
        if fastest == -MOST_LOG {
            return 0.0;
        }
        if fastest == slowest {
            return fastest.exp();
        }
        if fastest - slowest < 0.02 && hot - cold < 0.003 * (cold - self.frozen) {
            return self.mean(&TWO_POINTS, cold, hot);
        }
        // Panels from the hot end, over each of which 1/a_T changes by a factor of at most e.
        let steepness = self.limit * (self.reference - self.frozen);
        let (mut sum, mut upper) = (0.0, hot);
        while upper > cold && self.log_pace(upper) > (fastest - FORGOTTEN).max(-MOST_LOG) {
            let distance = upper - self.frozen;
            let step = distance * (distance / (steepness + distance)).min(0.25);
            let lower = (upper - step.max(1e-4 * distance)).min(upper.next_down()).max(cold);
            sum += (upper - lower) * self.mean(&SIX_POINTS, lower, upper);
            upper = lower;
        }
        sum / (hot - cold)
    }

    #[inline]
    fn mean(&self, rule: &[[f64; 2]], low: f64, high: f64) -> f64 {
        let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
        let pace = |node: f64| self.log_pace(middle + node * half).exp();
        rule.iter().map(|&[node, weight]| weight * (pace(-node) + pace(node))).sum()
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::TimeShift;

    /// Against the midpoint rule on the laws as they are usually printed.
    #[test]
    fn the_pace_is_the_mean_over_the_ramp() {
        let wlf = |t: f64| if t > -80.0 { -8.86 * (t - 20.0) / (80.0 + t) } else { f64::INFINITY };
        let arrhenius = |t: f64| 9e3 * (1.0 / (t + 273.15) - 1.0 / 293.15) / 10_f64.ln();
        let laws: [(_, &dyn Fn(f64) -> f64); 2] = [
            (TimeShift::wlf(20.0, 8.86, 100.0), &wlf),
            (TimeShift::arrhenius(20.0, 9e3, -273.15), &arrhenius),
        ];
        for (shift, log) in laws {
            for (from, to) in [(20.0, 20.05), (21.0, 19.0), (60.0, -100.0), (-50.0, 300.0)] {
                let temperatures =
                    (0..200_000).map(|k| from + (to - from) * (k as f64 + 0.5) / 2e5);
                let mean = temperatures.map(|it| 10_f64.powf(-log(it))).sum::<f64>() / 2e5;
                assert_relative_eq!(shift.pace(from, to), mean, max_relative = 1e-8);
            }
            assert_eq!([shift.pace(20.0, 20.0), shift.pace(-280.0, -300.0)], [1.0, 0.0]);
        }
    }
}
