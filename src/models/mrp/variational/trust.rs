//! How far one step may move the multipliers.
//!
//! A zone's shear modulus g = G/(1 + 2Gλ) is how it acts on the others, so the linear model of a step
//! holds while no g changes by too large a factor. A move counts as that change, over the larger g.

use super::coupling::PerUnknown;
use super::surface::Surface;

/// The radius at first: a factor of 10.
const WIDEST: f64 = 0.9;
/// The share of a step that the next may take back without counting as a swing.
const SWING: f64 = 0.3;

/// A trust region, which shrinks while the steps swing to and fro.
pub struct Trust {
    pub radius: f64,
    widest: f64,
    has_swung: bool,
    last_moves: PerUnknown<f64>,
}

#[inline(always)]
fn movement(surface: &Surface, from: f64, to: f64) -> f64 {
    surface.modulus * (to - from) / (1.0 + surface.modulus * from.max(to))
}

/// The longest move of a step.
#[inline(always)]
pub fn length(surfaces: &[Surface], from: &[f64], to: &[f64]) -> f64 {
    let moves = surfaces.iter().zip(from).zip(to).map(|((it, &from), &to)| movement(it, from, to));
    // A singular step is NaN, and must count as too long.
    moves.fold(0.0, |longest, it| if it.is_nan() { f64::INFINITY } else { it.abs().max(longest) })
}

impl Trust {
    #[inline(always)]
    pub fn new() -> Self {
        Self { radius: WIDEST, widest: WIDEST, has_swung: false, last_moves: PerUnknown::new() }
    }

    /// Starts afresh from a narrower widest radius, which breaks a cycle and ends a crawl.
    #[inline(always)]
    pub fn restart(&mut self) {
        self.widest *= 0.75;
        self.radius = self.widest;
    }

    /// Moves `multipliers` to `target`, which is `length` away, as far as they may go.
    #[inline(always)]
    pub fn advance(
        &mut self,
        surfaces: &[Surface],
        multipliers: &mut [f64],
        target: &[f64],
        length: f64,
    ) {
        while self.last_moves.len() < multipliers.len() {
            self.last_moves.push(0.0);
        }
        // A long increment starts far from its solution, so no step is cut before one has swung.
        let is_cut = length > self.radius && self.has_swung;
        let (mut taken_back, mut last_square) = (0.0, 0.0);
        for (z, (multiplier, last)) in
            multipliers.iter_mut().zip(&mut self.last_moves[..surfaces.len()]).enumerate()
        {
            let mut to = target[z].max(0.0);
            if is_cut {
                let fall = self.radius * (*multiplier + 1.0 / surfaces[z].modulus);
                to = to.max(*multiplier - fall).min(*multiplier + fall / (1.0 - self.radius));
            }
            let moved = movement(&surfaces[z], *multiplier, to);
            taken_back -= moved * *last;
            last_square += *last * *last;
            (*multiplier, *last) = (to, moved);
        }
        self.radius = if taken_back > SWING * last_square {
            self.has_swung = true;
            0.5 * length.min(self.radius)
        } else {
            self.widest.min(1.7 * self.radius)
        };
    }
}
