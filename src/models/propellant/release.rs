//! Falling moduli release stress once the elastic strain is large.
//!
//! The paper's rate law keeps the stress while dewetting lowers the moduli, so the elastic strain
//! grows with no work done. That opens the voids faster, and the porosity reaches 1 in a finite time.

use crate::numerics::{Moduli, Sym, Tangent};

/// The elastic strain up to which the paper's law holds. Its own cases stay below half of it.
const LARGE_STRAIN: f64 = 0.3;

/// e² = |s|²/(9μ²) + p²/(3κμ), for the elastic strain e of a stress.
#[derive(Clone, Copy, Debug)]
struct Square {
    shear: f64,
    bulk: f64,
}

impl Square {
    #[inline]
    fn of(stress: Sym, moduli: Moduli) -> Self {
        let deviator = stress.deviator();
        Self {
            shear: deviator.dot(deviator) / (6.0 * moduli.shear.powi(2)),
            bulk: stress.mean().powi(2) / (3.0 * moduli.bulk * moduli.shear),
        }
    }

    #[inline]
    fn sum(self) -> f64 {
        self.shear + self.bulk
    }

    /// The gradient of ln e by the stress.
    fn log_gradient(self, stress: Sym, moduli: Moduli) -> Sym {
        let deviator = (1.0 / (6.0 * moduli.shear.powi(2))) * stress.deviator();
        (1.0 / self.sum()) * deviator.plus_mean(stress.mean() / (9.0 * moduli.bulk * moduli.shear))
    }
}

/// The fall of the whole stress by one factor, which keeps plane stress plane.
#[derive(Clone, Copy, Debug)]
pub struct Release {
    /// φ, below 1.
    pub factor: f64,
    stress: Sym,
    start: Moduli,
    end: Moduli,
}

impl Release {
    /// `None` unless the change of the moduli takes a large elastic strain further.
    #[inline]
    pub fn new(stress: Sym, start: Moduli, end: Moduli) -> Option<Self> {
        let square = Square::of(stress, end).sum();
        if square <= LARGE_STRAIN.powi(2) {
            return None;
        }
        let allowed = Square::of(stress, start).sum().max(LARGE_STRAIN.powi(2));
        (allowed < square).then(|| Self { factor: (allowed / square).sqrt(), stress, start, end })
    }

    /// Makes the tangent that of the released stress. `softening` holds the gradients of ln κ and
    /// ln μ at the end by the strain.
    #[cold]
    pub fn adapt(&self, tangent: &mut Tangent, [log_bulk, log_shear]: [Sym; 2]) {
        let (before, after) =
            (Square::of(self.stress, self.start), Square::of(self.stress, self.end));
        let mut by_stress = -after.log_gradient(self.stress, self.end);
        if before.sum() > LARGE_STRAIN.powi(2) {
            by_stress += before.log_gradient(self.stress, self.start);
        }
        let by_moduli = 0.5 * after.bulk * (log_bulk + log_shear) + after.shear * log_shear;
        let log_factor = Sym(tangent.0.map(|column| by_stress.dot(Sym(column))))
            + (1.0 / after.sum()) * by_moduli;
        tangent.add_outer(self.stress, log_factor);
        tangent.0.as_flattened_mut().iter_mut().for_each(|entry| *entry *= self.factor);
    }
}
