//! Growth and closure of the voids in one increment, for a given compliance C [22, 25].
//!
//! The solids shrink by S = (2 - x)/(2 + x), which is exp(-x) to third order in the volume strain
//! x. The flow rule x (3 + 2f) = k f (p* - κx), with k = 6.75 C, is then a quadratic.

use super::composite::Fractions;

/// The volumetric part of an increment.
#[derive(Clone, Copy, Debug)]
pub struct Growth {
    /// x = Δεv.
    pub volume: f64,
    /// p.
    pub mean: f64,
    pub fractions: Fractions,
    /// S.
    pub shrink: f64,
    /// ∂f/∂x.
    opening: f64,
    /// k f.
    fluidity: f64,
    /// κ.
    bulk: f64,
    /// One over the slope of the flow rule in x.
    per_slope: f64,
}

/// A small change of a [`Growth`].
#[derive(Clone, Copy, Debug)]
pub struct GrowthChange {
    pub volume: f64,
    pub mean: f64,
    pub voids: f64,
}

/// x/p at a fixed porosity.
#[inline]
pub fn fluidity(voids: f64, compliance: f64) -> f64 {
    6.75 * compliance * voids / (3.0 + 2.0 * voids)
}

impl Growth {
    /// The one root with f > 0, from the fractions after dewetting.
    #[inline]
    pub fn solve(dewetted: Fractions, bulk: f64, trial_mean: f64, compliance: f64) -> Self {
        // Not ρ + c for 1 - f*: the rounding of their sum would grow by 1/(1 - f) in each increment.
        let (seed, solid) = (dewetted.voids, 1.0 - dewetted.voids);
        let k = 6.75 * compliance;
        let e = 1.0 - 0.5 * seed;
        // The quadratic is solved twice, in x and in v = f (1 + x/2) = f* + e x, each in the form
        // that does not cancel: neither follows from the other as f → 0 and κ → ∞.
        let q2 = 3.5 - seed + k * bulk * e;
        let q1 = 3.0 + 2.0 * seed + k * (bulk * seed - e * trial_mean);
        let q0 = -k * seed * trial_mean;
        let v1 = e * q1 - 2.0 * q2 * seed;
        let v0 = -3.0 * seed * solid;
        let w = (v1 * v1 - 4.0 * q2 * v0).sqrt();
        let upper_root = |linear: f64, constant: f64, root: f64| {
            if linear > 0.0 {
                -2.0 * constant / (linear + root)
            } else {
                (root - linear) / (2.0 * q2)
            }
        };
        let volume = upper_root(q1, q0, w / e);
        let per_midpoint = 1.0 / (1.0 + 0.5 * volume);
        let voids = upper_root(v1, v0, w) * per_midpoint;
        let shrink = (1.0 - 0.5 * volume) * per_midpoint;
        Self {
            volume,
            mean: volume * (3.0 + 2.0 * voids) / (k * voids),
            fractions: Fractions {
                voids,
                particles: dewetted.particles * shrink,
                binder: dewetted.binder * shrink,
            },
            shrink,
            opening: solid * per_midpoint.powi(2),
            fluidity: k * voids,
            bulk,
            per_slope: e * (1.0 + 0.5 * volume) / w,
        }
    }

    /// The change for small changes of ln C, of p* and of the dewetted fraction.
    ///
    /// Each has its own closed form, since dp = dp* - κ dx loses its digits when f is tiny.
    #[inline]
    pub fn vary(&self, log_compliance: f64, trial_mean: f64, dewetted: f64) -> GrowthChange {
        let Self { mean, opening, fluidity, bulk, per_slope, .. } = *self;
        // Of x (3 + 2f) = k f p: the slopes by x at a fixed f and p, and by f at a fixed x and p.
        let resistance = 3.0 + 2.0 * self.fractions.voids;
        let feedback = 3.0 * self.volume / self.fractions.voids;
        let drive = fluidity * (mean * log_compliance + trial_mean);
        let nucleated = self.shrink * dewetted;
        let relaxed = bulk * (fluidity * mean * log_compliance + feedback * nucleated);
        GrowthChange {
            volume: (drive + feedback * nucleated) * per_slope,
            mean: ((resistance - feedback * opening) * trial_mean - relaxed) * per_slope,
            voids: (opening * drive + (resistance + bulk * fluidity) * nucleated) * per_slope,
        }
    }
}
