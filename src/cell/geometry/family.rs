//! What the material says of the geometry of its phases, and how they share a count of particles.

use nalgebra::Matrix3;

use super::particle::Shape;
use crate::numerics::Sym;

/// Above this fraction, random particles of one size come close to jamming.
pub const DENSE: f64 = 0.55;
const USUAL_GAP: f64 = 0.1;

/// What the material's own keys say of the geometry of one phase.
#[derive(Clone, Copy, Debug)]
pub struct Constituent {
    /// Its volume fraction.
    pub fraction: f64,
    /// The shape of its particles, if that is known.
    pub shape: Option<Shape>,
    /// Their axes as columns, unless they are random.
    pub axes: Option<Matrix3<f64>>,
}

/// The particles of one phase. In a list of all phases, the first is the matrix.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub fraction: f64,
    pub shape: Option<Shape>,
    pub orientation: Orientation,
}

/// How particles lie, in the load's axes.
#[derive(Clone, Copy, Debug)]
pub enum Orientation {
    Random,
    /// Their axes as columns.
    Aligned(Matrix3<f64>),
    /// The mean of a⊗a over their axes a.
    Tensor(Sym),
}

impl From<Constituent> for Family {
    fn from(Constituent { fraction, shape, axes }: Constituent) -> Self {
        Self {
            fraction,
            shape,
            orientation: axes.map_or(Orientation::Random, Orientation::Aligned),
        }
    }
}

/// The fraction of all particles.
pub fn filled(families: &[Family]) -> f64 {
    families[1..].iter().map(|family| family.fraction).sum()
}

pub fn usual_gap(families: &[Family]) -> f64 {
    (libm::cbrt(DENSE / filled(families)) - 1.0).clamp(0.0, USUAL_GAP)
}

/// Shares a count by fraction, with none for the matrix and at least one for each other phase that
/// is present.
pub fn shares(count: usize, families: &[Family]) -> Vec<usize> {
    let total = filled(families);
    let mut counts: Vec<_> = families.iter().map(|it| usize::from(it.fraction > 0.0)).collect();
    counts[0] = 0;
    for _ in counts.iter().sum()..count {
        let lack = |phase: &usize| {
            count as f64 * families[*phase].fraction / total - counts[*phase] as f64
        };
        let present = (0..families.len()).filter(|&phase| counts[phase] > 0);
        if let Some(phase) = present.max_by(|a, b| lack(a).total_cmp(&lack(b))) {
            counts[phase] += 1;
        }
    }
    counts
}

/// The equatorial radius at which so many particles of a shape fill their fraction of a box.
pub fn radius(fraction: f64, shape: Shape, count: usize, edges: [f64; 3]) -> f64 {
    libm::cbrt(fraction * edges.iter().product::<f64>() / (count as f64 * shape.volume()))
}
