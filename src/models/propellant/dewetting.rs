//! Dewetting: particles turn into voids, at strains that are normally distributed [23].

use std::f64::consts::TAU;

use super::composite::Fractions;
use super::normal::{NormalArea, density};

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
    /// ρ - (ρ0 - ρN) c/c0: the bonded particles that can still dewet.
    cap: f64,
}

/// The particles that dewet in one increment.
#[derive(Clone, Copy, Debug)]
pub struct Dewetted {
    /// d = ∫η dεe: their volume fraction.
    pub fraction: f64,
    /// η: its derivative by the strain.
    pub rate: f64,
}

/// ω: the share of an increment's dewetting that is implicit in its flow law.
///
/// Dewetting raises the binder's stress, and so the flow. Where that outruns the relaxation, a fully
/// implicit increment has several roots, and the stress would jump from one to another. The rest of
/// the dewetting acts from the next increment on.
#[derive(Clone, Copy, Debug)]
pub struct ImplicitShare {
    pub value: f64,
    /// dω/dr.
    pub slope: f64,
}

impl Dewetting {
    pub fn new(fraction: f64, mean_strain: f64, deviation: f64, initial: Fractions) -> Self {
        let Fractions { particles, binder, .. } = initial;
        let lasting = particles - fraction;
        let softening = Fractions { voids: 0.0, particles: lasting, binder }.softening();
        Self { fraction, mean_strain, deviation, lasting: lasting / binder, softening }
    }

    /// ω = 2/(B r), or `None` where that is 1 or more. The increment starts from εe = `strain` and adds
    /// at most r = `bound` to it. B is the steepest fall of ln b with εe in that range.
    #[inline]
    pub fn implicit_share(&self, strain: f64, bound: f64) -> Option<ImplicitShare> {
        // B r/2 is `scale` times the normal density over sN.
        let scale = 0.5 * self.softening * self.fraction * bound;
        if scale * TAU.sqrt().recip() <= self.deviation {
            return None;
        }
        let score =
            (self.mean_strain.max(strain).min(strain + bound) - self.mean_strain) / self.deviation;
        let share = self.deviation / (scale * density(score));
        let steepening = (-score).max(0.0) / self.deviation;
        (share < 1.0)
            .then_some(ImplicitShare { value: share, slope: -share * (1.0 / bound + steepening) })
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
            self.fraction * self.per_deviation * self.normal.first_density()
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
