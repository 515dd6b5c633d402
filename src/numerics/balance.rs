//! Solves R(ε) = load for a strain ε > 0, where the resistance R grows roughly as a power of ε.
//!
//! A von Mises return is the usual case: R = 3G Δp + the rise of the flow stress.

use super::Failure;

const MAX_ITERATIONS: usize = 300;

/// A resistance at one strain. It vanishes with the strain.
#[derive(Clone, Copy, Debug)]
pub struct Resistance {
    /// The resistance itself.
    pub value: f64,
    /// ε dR/dε, which is finite even where the slope of p^n is not.
    pub growth: f64,
}

/// The equation `resistance = load`, for a strain from `floor` to `ceiling`.
#[derive(Clone, Copy, Debug)]
pub struct Balance {
    /// What the resistance has to meet; above 0.
    pub load: f64,
    /// The difference between the two that counts as none.
    pub tolerance: f64,
    /// The least strain; above 0.
    pub floor: f64,
    /// The greatest strain.
    pub ceiling: f64,
}

impl Balance {
    /// A better strain than this one; NaN where the resistance falls.
    #[inline]
    pub fn improve(&self, strain: f64, Resistance { value, growth }: Resistance) -> f64 {
        let newton = (self.load - value) / growth;
        if growth <= 0.0 {
            f64::NAN
        } else if newton.abs() < 0.1 || value <= 0.0 {
            strain + strain * newton
        } else {
            // Newton's step in logarithms, which is exact for a power.
            strain * (self.load / value).powf(value / growth)
        }
    }

    /// The root, or the end of the range beyond which it lies. It is the strain evaluated last.
    #[inline]
    pub fn solve(
        &self,
        guess: f64,
        mut resistance: impl FnMut(f64) -> Resistance,
    ) -> Result<f64, Failure> {
        let (mut below, mut above) = (0.0, f64::INFINITY);
        let mut last_excess = f64::INFINITY;
        let mut strain = guess.min(self.ceiling).max(self.floor);
        for _ in 0..MAX_ITERATIONS {
            let here = resistance(strain);
            let excess = here.value - self.load;
            // Where the resistance is steep, the rounding of the strain sets the tolerance.
            if excess.abs() <= self.tolerance.max(f64::EPSILON * here.growth) {
                return Ok(strain);
            }
            if excess.is_nan() {
                return Err(Failure::NotFinite);
            }
            *(if excess < 0.0 { &mut below } else { &mut above }) = strain;
            if above <= self.floor || below >= self.ceiling || above - below <= 1e-15 * below {
                return Ok(strain);
            }
            let mut next = self.improve(strain, here);
            let stalled = excess.abs() > 0.7 * last_excess && below > 0.0 && above.is_finite();
            last_excess = excess.abs();
            if stalled || !(below < next && next < above) {
                next = if below > 0.0 {
                    below.sqrt() * above.sqrt()
                } else if next == 0.0 {
                    self.floor
                } else {
                    0.25 * above
                };
            }
            strain = next.min(self.ceiling).max(self.floor);
        }
        Err(Failure::NoConvergence)
    }
}
