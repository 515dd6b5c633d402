//! The elastic part of an increment, which lasts until the first zone yields.

use super::surface::{Invariants, Surface};
use crate::models::mrp::algebra::{Algebra, Matrix, Vector};
use crate::models::mrp::linear::Region;

/// The share t* of an increment that is elastic.
#[derive(Clone, Copy, Debug, Default)]
pub struct Onset {
    pub time: f64,
    /// The derivative of t* by the strain increment.
    gradient: Vector,
    /// The whole strain increment.
    strain: Vector,
}

impl Onset {
    /// `None` if the whole increment is elastic.
    #[inline]
    pub fn find<A: Algebra>(
        regions: &[Region<A>],
        surfaces: &[Surface],
        strain: &Vector,
    ) -> Option<Self> {
        let mut first: Option<Self> = None;
        for (surface, Region { concentration, .. }) in surfaces.iter().zip(regions) {
            let (n, d) = (surface.position, surface.step(concentration.apply(strain)));
            let step =
                Invariants { a: d.dot(&d), b: n.dot(&d), c: surface.room, ..Default::default() };
            let Some(exit) = step.exit() else { continue };
            if exit.time == 0.0 {
                return Some(Self::default());
            }
            if first.is_none_or(|first| exit.time < first.time) {
                let by = exit.gradient();
                let by_strain = surface.gain * (2.0 * by.a * d + by.b * n);
                let gradient = concentration.transposed().apply(&by_strain);
                first = Some(Self { time: exit.time, gradient, strain: *strain });
            }
        }
        first
    }

    /// The gradient of a number by the whole increment, from those by its plastic part and by its
    /// elastic part. Flow that goes on has no elastic part, and then that one is never computed.
    #[inline]
    pub fn chain(&self, plastic: Vector, elastic: impl FnOnce() -> Vector) -> Vector {
        if self.time == 0.0 {
            return plastic;
        }
        let exchange = elastic() - plastic;
        plastic + self.time * exchange + exchange.dot(&self.strain) * self.gradient
    }

    /// The same for a stress.
    #[inline]
    pub fn chain_stress(&self, plastic: &mut Matrix, elastic: impl FnOnce() -> Matrix) {
        if self.time > 0.0 {
            let exchange = elastic() - *plastic;
            *plastic += self.time * exchange + exchange * self.strain * self.gradient.transpose();
        }
    }
}
