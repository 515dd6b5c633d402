//! Random arrangements of particles that do not overlap.

use std::f64::consts::PI;

use fastrand::Rng;

use super::contact::Hull;
use super::particle::{Particle, Point, Shape, anywhere, nearest};

/// Pairs are moved a little further than to where they touch, or the moves would never end.
const OVERSHOOT: f64 = 1.002;
/// The sweeps within which the overlap has to fall by a tenth.
const PATIENCE: usize = 300;
const SHAKES: usize = 200;
/// The stages in which crossed particles grow.
const GROWTHS: usize = 30;
/// The share of a shake's moves that should be kept.
const ACCEPTANCE: f64 = 0.4;

/// Why particles find no places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crowding {
    /// One of this phase meets its own periodic image.
    OwnImage(u8),
    Jam,
}

/// Moves the particles until they would not overlap even if they were larger by `1 + gap`.
pub fn arrange(
    particles: &mut [Particle],
    gap: f64,
    edges: Point,
    random: &mut Rng,
) -> Result<(), Crowding> {
    for particle in &*particles {
        // A needle many cells long may miss its images, but they are too many to look at.
        let hull = Hull::new(particle, 1.0 + gap, edges);
        if particle.reach() > 2.0 * edges.max() || hull.overlaps(&hull) {
            return Err(Crowding::OwnImage(particle.phase));
        }
    }
    // Arms that are put through one another stay locked, so such particles grow in their places.
    let stages = if particles.iter().any(|it| it.shape == Shape::Crossed) { GROWTHS } else { 1 };
    let waist = particles.iter().fold(1.0, |least, it| it.waist().min(least));
    for left in (0..stages).rev() {
        let size = 1.0 - 0.3 * (left * left) as f64 / (stages * stages) as f64;
        let mut hulls: Vec<_> =
            particles.iter().map(|it| Hull::new(it, size * (1.0 + gap), edges)).collect();
        separate(&mut hulls)?;
        let (sweeps, reach) =
            if left == 0 { (SHAKES, waist) } else { (SHAKES / 10, (1.0 - size).sqrt() * waist) };
        shake(&mut hulls, sweeps, reach, random);
        particles.iter_mut().zip(hulls).for_each(|(particle, hull)| particle.centre = hull.centre);
    }
    Ok(())
}

/// Pushes all overlapping pairs apart at once, again and again.
fn separate(hulls: &mut [Hull]) -> Result<(), Crowding> {
    let (mut least, mut stalled) = (f64::INFINITY, 0);
    while stalled < PATIENCE {
        let (mut moves, mut overlap) = (vec![Point::zeros(); hulls.len()], 0.0);
        for (i, own) in hulls.iter().enumerate() {
            for (j, other) in hulls[..i].iter().enumerate().filter(|it| own.is_near(it.1)) {
                for contact in own.contacts(other, OVERSHOOT * OVERSHOOT) {
                    let growth = contact.function.sqrt();
                    let push = 0.5 * (OVERSHOOT / growth - 1.0) * contact.separation;
                    (moves[i], moves[j]) = (moves[i] + push, moves[j] - push);
                    overlap += (1.0 - growth).max(0.0);
                }
            }
        }
        if overlap == 0.0 {
            return Ok(());
        }
        (least, stalled) = if overlap < 0.9 * least { (overlap, 0) } else { (least, stalled + 1) };
        hulls.iter_mut().zip(moves).for_each(|(hull, it)| hull.shift(it));
    }
    Err(Crowding::Jam)
}

/// Loosens the pairs that were left touching, by random moves that begin at this size.
fn shake(hulls: &mut [Hull], sweeps: usize, mut size: f64, random: &mut Rng) {
    for _ in 0..sweeps {
        let mut kept = 0;
        for i in 0..hulls.len() {
            let start = hulls[i].centre;
            hulls[i].shift(size * anywhere(random).add_scalar(-0.5));
            if hulls.iter().enumerate().any(|(j, other)| j != i && hulls[i].overlaps(other)) {
                hulls[i].centre = start;
            } else {
                kept += 1;
            }
        }
        size = (size * (1.0 + f64::from(kept) / hulls.len().max(1) as f64 - ACCEPTANCE)).min(1.0);
    }
}

/// The distance from the surface of one of some spheres to the nearest other, and that one's index.
pub fn clearance(spheres: &[Particle], index: usize, edges: Point) -> (f64, usize) {
    let own = &spheres[index];
    let clearances = spheres.iter().enumerate().map(|(j, other)| {
        let apart = if j == index { 1.0 } else { nearest(own.centre - other.centre, edges).norm() };
        (apart - own.radius - other.radius, j)
    });
    clearances.min_by(|a, b| a.0.total_cmp(&b.0)).expect("the sphere itself")
}

/// MRP's packing of the spheres of one phase: the share of the matrix that is in their coatings,
/// each of which reaches half way to the nearest surface.
pub fn coated_share(spheres: &[Particle], phase: u8, edges: Point) -> f64 {
    let coatings = spheres.iter().enumerate().filter(|it| it.1.phase == phase).map(|(i, it)| {
        4.0 / 3.0 * PI * (it.radius + 0.5 * clearance(spheres, i, edges).0).powi(3) - it.volume()
    });
    coatings.sum::<f64>() / (edges.product() - spheres.iter().map(Particle::volume).sum::<f64>())
}
