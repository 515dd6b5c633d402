//! From particles and images to cut voxels.
//!
//! Phases at equal stress make a voxel as weak as the weaker of them. A band of cut voxels that is
//! narrower than one voxel, and shifted to keep the volume, makes up for that.

use super::particle::{Particle, Point};
use crate::cell::law::Law;
use crate::cell::voxels::Voxel;

/// The width of the band between phases of like strength, in voxels.
pub const NARROW_BAND: f64 = 0.2;
const WIDE_BAND: f64 = 0.8;

/// The width of the band around a particle, which grows with its contrast to the matrix.
fn band(matrix: &Law, particle: &Law) -> f64 {
    match matrix.flow_stress(0.01).zip(particle.flow_stress(0.01)) {
        Some((a, b)) => {
            (WIDE_BAND * libm::log(b / a).abs() / libm::log(2.5)).clamp(NARROW_BAND, WIDE_BAND)
        }
        None => WIDE_BAND,
    }
}

/// The shift within ±2 at which `volume`, which rises with it, is the wanted one.
fn shift_for(wanted: f64, volume: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (-2.0, 2.0);
    for _ in 0..32 {
        let middle = 0.5 * (low + high);
        *(if volume(middle) < wanted { &mut low } else { &mut high }) = middle;
    }
    0.5 * (low + high)
}

/// Particles in a matrix of the first phase.
pub fn particles(n: usize, particles: &[Particle], laws: &[Law]) -> Vec<Voxel> {
    // For each voxel: all its shares, and the largest with its phase.
    let mut claims = vec![(0.0_f32, 0.0_f32, 0); n * n * n];
    for particle in particles {
        let near = distances(n, particle);
        let width = band(&laws[0], &laws[usize::from(particle.phase)]);
        let share = |distance: f64, shift: f64| match distance {
            ..=-1.0 => 1.0,
            _ => (0.5 - (distance - shift) / width).clamp(0.0, 1.0),
        };
        let surface: Vec<_> = near.iter().map(|it| it.1).filter(|&it| it > -1.0).collect();
        let wanted = particle.volume() * (n * n * n) as f64 - (near.len() - surface.len()) as f64;
        let shift = shift_for(wanted, |shift| surface.iter().map(|&it| share(it, shift)).sum());
        for (index, distance) in near {
            let ((total, largest, phase), share) =
                (&mut claims[index], share(distance, shift) as f32);
            *total += share;
            if share > *largest {
                (*largest, *phase) = (share, particle.phase);
            }
        }
    }
    claims.into_iter().map(|(total, _, phase)| Voxel::cut(0, phase, total.into())).collect()
}

/// The voxels whose centres are less than one voxel outside a particle, and by how many.
fn distances(n: usize, particle: &Particle) -> Vec<(usize, f64)> {
    let (size, centre) = (n as f64, particle.centre * n as f64);
    let spheroids = particle.spheroids();
    let range = |axis: usize| {
        let extent = spheroids.iter().fold(0.0, |most, it| it[(axis, axis)].max(most)).sqrt();
        let reach = extent * size + 2.0;
        (centre[axis] - reach).floor() as i64..(centre[axis] + reach).ceil() as i64
    };
    let mut near = Vec::new();
    for x in range(0) {
        for y in range(1) {
            for z in range(2) {
                let from_centre = Point::new(x as f64, y as f64, z as f64).add_scalar(0.5) - centre;
                let distance = size * particle.distance(from_centre / size);
                if distance < 1.0 {
                    let [x, y, z] = [x, y, z].map(|it| it.rem_euclid(n as i64) as usize);
                    near.push(((x * n + y) * n + z, distance));
                }
            }
        }
    }
    near
}

/// An image of two phases, with the steps of their interface smoothed.
pub fn smoothed(n: usize, phases: &[u8], host: u8, guest: u8) -> Vec<Voxel> {
    // Three filters (1, 2, 1) leave whole numbers up to 64.
    let mut levels: Vec<u8> = phases.iter().map(|&phase| u8::from(phase == guest)).collect();
    let wanted = levels.iter().map(|&it| f64::from(it)).sum();
    for stride in [1, n, n * n] {
        let filtered = (0..levels.len()).map(|index| {
            let place = index / stride % n;
            let at = |step: usize| levels[index - place * stride + (place + step) % n * stride];
            at(n - 1) + 2 * at(0) + at(1)
        });
        levels = filtered.collect();
    }
    let mut counts = [0.0; 65];
    levels.iter().for_each(|&level| counts[usize::from(level)] += 1.0);
    let share = |level: u8, shift: f64| {
        (0.5 + 2.0 * (f64::from(level) / 64.0 - 0.5 + shift)).clamp(0.0, 1.0)
    };
    let shift = shift_for(wanted, |shift| {
        (0..).zip(counts).map(|(it, count)| count * share(it, shift)).sum()
    });
    levels.into_iter().map(|level| Voxel::cut(host, guest, share(level, shift))).collect()
}
