//! Dewetting: particles turn into voids, at strains that are normally distributed [23].

use std::array::from_fn;
use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use libm::erfc;

use super::composite::Fractions;

/// The terms of the series for a short step, and the step up to which they are exact to rounding.
const TERMS: usize = 8;
const SHORT_STEP: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub struct Dewetting {
    /// ρN.
    pub fraction: f64,
    /// εN.
    pub mean_strain: f64,
    /// sN.
    pub deviation: f64,
    /// (ρ0 - ρN)/c0: the particles that never dewet, per unit of binder.
    pub lasting: f64,
    /// The most that ln b falls per unit of dewetted volume.
    pub softening: f64,
}

/// What can dewet in one increment.
#[derive(Clone, Copy, Debug)]
pub struct Supply {
    fraction: f64,
    per_deviation: f64,
    normal: NormalArea,
    cap: f64,
}

/// The particles that dewet in one increment.
#[derive(Clone, Copy, Debug)]
pub struct Dewetted {
    /// d.
    pub fraction: f64,
    /// η: its derivative by the strain.
    pub rate: f64,
}

/// ω: the share of an increment's dewetting that its own flow feels.
///
/// Dewetting raises the binder's stress, and so the flow. Where that outruns the relaxation, the
/// increment has several roots, and the stress would jump from one to another.
#[derive(Clone, Copy, Debug)]
pub struct Felt {
    pub share: f64,
    /// Its derivative by the reach.
    pub slope: f64,
}

impl Dewetting {
    pub fn new(fraction: f64, mean_strain: f64, deviation: f64, initial: Fractions) -> Self {
        let Fractions { particles, binder, .. } = initial;
        let lasting = particles - fraction;
        let softening = Fractions { voids: 0.0, particles: lasting, binder }.softening();
        Self { fraction, mean_strain, deviation, lasting: lasting / binder, softening }
    }

    /// ω for an increment from `strain` that adds at most `reach` to it, unless it is 1.
    #[inline]
    pub fn felt(&self, strain: f64, reach: f64) -> Option<Felt> {
        // ω B r = 2, for the steepest fall B of ln b within the reach r.
        let swing = 0.5 * self.softening * self.fraction * reach;
        if swing * TAU.sqrt().recip() <= self.deviation {
            return None;
        }
        let score =
            (self.mean_strain.max(strain).min(strain + reach) - self.mean_strain) / self.deviation;
        let share = self.deviation / (swing * density(score));
        let steepening = (-score).max(0.0) / self.deviation;
        (share < 1.0).then_some(Felt { share, slope: -share * (1.0 / reach + steepening) })
    }

    #[inline]
    pub fn supply(&self, fractions: &Fractions, strain: f64) -> Supply {
        let per_deviation = 1.0 / self.deviation;
        Supply {
            fraction: self.fraction,
            per_deviation,
            normal: NormalArea::starting_at((strain - self.mean_strain) * per_deviation),
            cap: (fractions.particles - self.lasting * fractions.binder).max(0.0),
        }
    }
}

impl Supply {
    /// η at the start.
    #[inline]
    pub fn first_rate(&self) -> f64 {
        if self.cap > 0.0 {
            self.fraction * self.per_deviation * self.normal.series[0]
        } else {
            0.0
        }
    }

    /// The exact integral of η over a further strain.
    #[inline]
    pub fn after(&self, strain: f64) -> Dewetted {
        let (area, density) = self.normal.over(strain * self.per_deviation);
        let fraction = self.fraction * area;
        if fraction < self.cap {
            Dewetted { fraction, rate: self.fraction * self.per_deviation * density }
        } else {
            Dewetted { fraction: self.cap, rate: 0.0 }
        }
    }
}

/// The area under the standard normal density, to the right of a point.
///
/// Over a short step a difference of error functions would cancel, and its noise would swamp a
/// small porosity. The Taylor series keeps every digit there, and is also much cheaper.
#[derive(Clone, Copy, Debug)]
struct NormalArea {
    start: f64,
    /// The Taylor coefficients of the density.
    series: [f64; TERMS],
}

#[inline]
fn density(x: f64) -> f64 {
    (-0.5 * x * x).exp() * TAU.sqrt().recip()
}

/// By Estrin's scheme, whose products do not wait for one another.
#[inline(always)]
fn polynomial(terms: [f64; TERMS], x: f64) -> f64 {
    let (pair, x2) = (|k: usize| terms[k] + terms[k + 1] * x, x * x);
    (pair(0) + pair(2) * x2) + (pair(4) + pair(6) * x2) * (x2 * x2)
}

impl NormalArea {
    #[inline]
    fn starting_at(start: f64) -> Self {
        let mut series = [density(start); TERMS];
        series[1] *= -start;
        for k in 2..TERMS {
            series[k] = -(start * series[k - 1] + series[k - 2]) * (k as f64).recip();
        }
        Self { start, series }
    }

    /// The area over `step`, and the density at its end.
    #[inline(always)]
    fn over(&self, step: f64) -> (f64, f64) {
        if step * (self.start.abs() + 2.0) > SHORT_STEP {
            return self.over_long(step);
        }
        let mean = from_fn(|k| self.series[k] * (k as f64 + 1.0).recip());
        (polynomial(mean, step) * step, polynomial(self.series, step))
    }

    #[inline(never)]
    fn over_long(&self, step: f64) -> (f64, f64) {
        let end = self.start + step;
        // Measured from the nearer tail, where erfc is small and keeps its digits.
        let (near, far) = if self.start > 0.0 { (self.start, end) } else { (-end, -self.start) };
        (0.5 * (erfc(near * FRAC_1_SQRT_2) - erfc(far * FRAC_1_SQRT_2)), density(end))
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn the_series_meets_the_error_function_at_its_longest_step() {
        for start in [-8.0, -1.5, -0.01, 0.0, 0.7, 3.0, 8.0_f64] {
            let normal = NormalArea::starting_at(start);
            let step = 0.999 * SHORT_STEP / (start.abs() + 2.0);
            let (series, exact) = (normal.over(step), normal.over_long(step));
            assert_relative_eq!(series.0, exact.0, epsilon = 0.0, max_relative = 1e-12);
            assert_relative_eq!(series.1, exact.1, epsilon = 0.0, max_relative = 1e-13);
        }
    }
}
