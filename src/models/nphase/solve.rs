//! The root of f and h: Newton's method, with nested bracketing searches in reserve.

use nalgebra::Vector2;

use super::equations::{Flow, Loading, Residual};
use super::member::Member;
use crate::numerics::Failure;
use crate::numerics::roots::{Sample, Search, Stop};

const TOLERANCE: f64 = 1e-12;
const NEWTON_ITERATIONS: usize = 12;
const LONGEST_NEWTON_STEP: f64 = 3.0;
/// The range of x and z, which reaches far beyond the k of negligible flow.
const RANGE: Search = Search { low: -200.0, high: 100.0, max_step: 16.0, tolerance: TOLERANCE };

/// Solves f = h = 0 from `guess`, and leaves each α in `members`.
pub fn implicit_flow(
    loading: &Loading,
    members: &mut [Member],
    guess: Vector2<f64>,
) -> Result<Flow, Failure> {
    let root =
        newton(loading, members, guess).map_or_else(|| bracket(loading, members, guess), Ok)?;
    let slope = root.mises_slope(loading.trial);
    if !slope.is_finite() {
        return Err(Failure::NotFinite);
    }
    let (mut gap, mut work, mut creep_work) = (0.0, 0.0, 0.0);
    for member in members.iter() {
        gap += member.fraction * member.split.gap;
        work += member.fraction * member.work;
        if member.law.is_viscous() {
            creep_work += member.fraction * member.work;
        }
    }
    for member in members {
        member.concentration.mean = member.split.gap / gap;
    }
    let creep_share = if creep_work > 0.0 { creep_work / work } else { 0.0 };
    Ok(Flow::new(root.mises.value, slope, gap / root.stiffness, creep_share))
}

/// Newton's method in (x, z); `None` if it does not converge. `at` holds their exponentials.
#[inline]
fn newton(loading: &Loading, members: &mut [Member], guess: Vector2<f64>) -> Option<Residual> {
    let (mut at, mut polished) = (guess, false);
    for _ in 0..NEWTON_ITERATIONS {
        let residual = loading.residual(members, at).ok()?;
        let (f, h) = (residual.f.value, residual.h.value);
        let step = residual.cancel(f, h);
        if f.abs() <= TOLERANCE && h.abs() <= TOLERANCE {
            // Where hard grains are about to percolate, f is small even some way from its root.
            let error = residual.mises.gradient.dot(&step).abs();
            if polished || error <= 10.0 * TOLERANCE * residual.mises.value || !error.is_finite() {
                return Some(residual);
            }
            polished = true;
        }
        let length = step.x.abs() + step.y.abs();
        if !length.is_finite() {
            return None;
        }
        // A short step needs its exponential only to the order that keeps convergence quadratic.
        at.component_mul_assign(&if length < 0.01 {
            step.map(|step| 1.0 + step * (1.0 + 0.5 * step))
        } else {
            (step * (LONGEST_NEWTON_STEP / length).min(1.0)).map(f64::exp)
        });
    }
    None
}

/// Finds x from f within a search for z from h, both bracketed.
#[cold]
fn bracket(
    loading: &Loading,
    members: &mut [Member],
    guess: Vector2<f64>,
) -> Result<Residual, Failure> {
    let mut x = guess.x.ln();
    let root = RANGE.rising_root(guess.y.ln(), |z| {
        let inner = Search { tolerance: 0.01 * TOLERANCE, ..RANGE }.rising_root(x, |x| {
            let residual = loading.residual(members, Vector2::new(x.exp(), z.exp()))?;
            Ok(Sample { value: residual.f.value, slope: residual.f.gradient.x, detail: residual })
        })?;
        let detail @ Residual { f, h, .. } = inner.sample.detail;
        if inner.stop == Stop::AtLimit {
            // Where the phases cannot flow enough at any x, z is too small.
            return Ok(Sample { value: f64::INFINITY.copysign(f.value), slope: 0.0, detail });
        }
        x = inner.x;
        let slope = -f.gradient.perp(&h.gradient) / f.gradient.x;
        Ok(Sample { value: -h.value, slope, detail })
    })?;
    let residual = root.sample.detail;
    // Rounding can keep h above the tolerance round a thin matrix, whose stress hardly counts.
    if residual.f.value.abs() <= 1e-8 && residual.h.value.abs() <= 1e-6 {
        return Ok(residual);
    }
    Err(Failure::NoConvergence)
}
