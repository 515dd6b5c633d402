//! The particles in a matrix: how many there are of each phase, how large, and where.

use fastrand::Rng;
use nalgebra::Matrix3;

use super::packing::{self, Crowding};
use super::particle::{Particle, Shape, any_axes, anywhere, wrapped};
use crate::declare::Short;
use crate::material::KeyError;

/// Above this fraction, random particles of one size come close to jamming.
const DENSE: f64 = 0.55;
const USUAL_GAP: f64 = 0.1;
/// The least width of a particle, in voxels, that draws no warning.
const LEAST_WIDTH: f64 = 4.0;

/// What the material says of the geometry of one phase.
#[derive(Clone, Copy, Debug)]
pub struct Constituent {
    /// Its volume fraction.
    pub fraction: f64,
    /// The shape of its particles, if that is known.
    pub shape: Option<Shape>,
    /// Their axes as columns, unless they are random.
    pub axes: Option<Matrix3<f64>>,
}

/// A sphere in the matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sphere {
    /// Its centre. It wraps around the faces of the unit cube.
    pub centre: [f64; 3],
    /// Its radius.
    pub radius: f64,
    /// Its phase, from 0.
    pub phase: u8,
}

/// An error at a key of `[cell]`, or at the table itself.
pub fn refusal(key: &str, problem: String) -> KeyError {
    KeyError { key: if key.is_empty() { "cell".into() } else { format!("cell.{key}") }, problem }
}

/// A warning, if a grid of this resolution does not resolve the particles.
pub fn coarseness(n: usize, particles: &[Particle]) -> Option<String> {
    let width = 2.0 * particles.iter().map(Particle::waist).reduce(f64::min)?;
    (width * (n as f64) < LEAST_WIDTH).then(|| {
        format!(
            "the thinnest particle is only {:.1} voxels wide, so the result is coarse; use a \
             resolution of {} or more, or fewer particles",
            width * n as f64,
            (LEAST_WIDTH / width).ceil()
        )
    })
}

/// The particles that these spheres are, unless they overlap.
pub fn given(spheres: &[Sphere]) -> Result<Vec<Particle>, KeyError> {
    let particle = |&Sphere { centre, radius, phase }| Particle {
        phase,
        shape: Shape::SPHERE,
        centre: wrapped(centre.into()),
        radius,
        axes: Matrix3::identity(),
    };
    let particles: Vec<_> = spheres.iter().map(particle).collect();
    for index in 0..particles.len() {
        let (clearance, other) = packing::clearance(&particles[..=index], index);
        // Spheres that touch are typed to a few digits.
        if clearance < -1e-6 {
            let other = if other == index {
                "its own periodic image".into()
            } else {
                format!("sphere {}", other + 1)
            };
            let problem =
                format!("overlaps {other} by {:.2e}; move it, or make it smaller", -clearance);
            return Err(refusal(&format!("spheres.{}", index + 1), problem));
        }
    }
    Ok(particles)
}

/// So many random particles of the phases after the first.
pub fn drawn(
    count: usize,
    gap: Option<f64>,
    phases: &[Constituent],
    random: &mut Rng,
    warnings: &mut Vec<String>,
) -> Result<Vec<Particle>, KeyError> {
    let total: f64 = phases[1..].iter().map(|phase| phase.fraction).sum();
    if gap.is_none() && total > DENSE + 1e-9 {
        let problem = format!(
            "is missing, but particles that fill {total:.3} of the cell, more than {DENSE}, leave \
             no room for the usual one; try `gap = 0`, or give `spheres` or an `image`"
        );
        return Err(refusal("gap", problem));
    }
    let mut particles = Vec::new();
    for ((phase, own), count) in (1..).zip(&phases[1..]).zip(counts(count, &phases[1..], total)) {
        let Some(shape) = own.shape else {
            let problem = "\"polynomial\" has no geometry from which to build a cell; give an `image` in [cell]";
            return Err(KeyError {
                key: format!("material.particles.{phase}.shape"),
                problem: problem.into(),
            });
        };
        let radius = libm::cbrt(own.fraction / (count as f64 * shape.volume()));
        particles.extend((0..count).map(|_| {
            let (centre, axes) = (anywhere(random), own.axes.unwrap_or_else(|| any_axes(random)));
            Particle { phase, shape, centre, radius, axes }
        }));
    }
    let usual = (libm::cbrt(DENSE / total) - 1.0).clamp(0.0, USUAL_GAP);
    let mut tried = gap.unwrap_or(usual);
    while let Err(crowding) = packing::arrange(&mut particles, tried, random) {
        if gap.is_some() || tried == 0.0 {
            return Err(crowded(crowding, count, total, tried));
        }
        // Shapes that pack less densely than spheres get a half of it, a quarter, and none.
        tried = if tried > 0.3 * usual { 0.5 * tried } else { 0.0 };
    }
    if gap.is_none() && tried < usual {
        warnings.push(format!(
            "the particles fit only with a gap of {tried:.3}; where they nearly touch, a coarse \
             cell is too strong"
        ));
    }
    Ok(particles)
}

fn crowded(crowding: Crowding, count: usize, fraction: f64, gap: f64) -> KeyError {
    let remedy = if gap > 0.0 { "a smaller `gap`" } else { "another `seed`" };
    match crowding {
        Crowding::OwnImage(phase) => refusal(
            "particles",
            format!(
                "with {count} of them, one of phase {} meets its own periodic image; use more, \
                 which are smaller",
                phase + 1
            ),
        ),
        Crowding::Jam => refusal(
            "gap",
            format!(
                "the particles jam at a fraction of {fraction:.3} and a gap of {}; try {remedy}, \
                 or give `spheres` or an `image`",
                Short(gap)
            ),
        ),
    }
}

/// Shares the count by fraction, with at least one for each phase that is present.
fn counts(count: usize, phases: &[Constituent], total: f64) -> Vec<usize> {
    let mut counts: Vec<_> = phases.iter().map(|phase| usize::from(phase.fraction > 0.0)).collect();
    for _ in counts.iter().sum()..count {
        let lack =
            |phase: &usize| count as f64 * phases[*phase].fraction / total - counts[*phase] as f64;
        let present = (0..phases.len()).filter(|&phase| counts[phase] > 0);
        if let Some(phase) = present.max_by(|a, b| lack(a).total_cmp(&lack(b))) {
            counts[phase] += 1;
        }
    }
    counts
}
