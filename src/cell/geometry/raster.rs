//! From particles to cut voxels.
//!
//! Phases at equal stress make a voxel as weak as the weaker of them. A band of cut voxels that is
//! narrower than one voxel, and shifted to keep the volume, makes up for that.

use nalgebra::Matrix3;

use super::design::Mesh;
use super::particle::{Particle, Point};
use crate::cell::law::Law;
use crate::cell::voxels::{Voxel, index};

/// The width of the band between phases of like strength, in voxels.
pub const NARROW_BAND: f64 = 0.2;
const WIDE_BAND: f64 = 0.8;

/// The width of the band around a particle at a resolution. It grows with the contrast to the
/// matrix, and is narrow around a slender particle, which would otherwise have few whole voxels.
fn band(particle: &Particle, laws: &[Law], resolution: usize) -> f64 {
    let [matrix, own] = [0, particle.phase].map(|it| laws[usize::from(it)].typical_strength());
    let by_contrast = matrix.zip(own).map_or(WIDE_BAND, |(a, b)| {
        (WIDE_BAND * libm::log(b / a).abs() / libm::log(2.5)).clamp(NARROW_BAND, WIDE_BAND)
    });
    let thickness = 2.0 * particle.waist() * resolution as f64;
    let slenderness = particle.reach() / particle.waist();
    by_contrast.min((0.1 * thickness).max(WIDE_BAND - 0.05 * (slenderness - 1.0)))
}

/// The shift within ±2 at which `volume`, which rises with it, is the wanted one.
pub fn shift_for(wanted: f64, volume: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (-2.0, 2.0);
    for _ in 0..32 {
        let middle = 0.5 * (low + high);
        *(if volume(middle) < wanted { &mut low } else { &mut high }) = middle;
    }
    0.5 * (low + high)
}

/// Particles in a matrix of the first phase, with the bands that suit the resolution `banded_as`.
pub fn particles(
    mesh: &Mesh,
    particles: &[Particle],
    laws: &[Law],
    banded_as: usize,
) -> Vec<Voxel> {
    // For each voxel: all its shares, and the largest with its phase.
    let mut claims = vec![(0.0_f32, 0.0_f32, 0); mesh.counts.iter().product()];
    for particle in particles {
        let near = distances(mesh, particle);
        let width = band(particle, laws, banded_as);
        let share = |distance: f64, shift: f64| match distance {
            ..=-1.0 => 1.0,
            _ => (0.5 - (distance - shift) / width).clamp(0.0, 1.0),
        };
        let surface: Vec<_> = near.iter().map(|it| it.1).filter(|&it| it > -1.0).collect();
        let wanted =
            particle.volume() * mesh.density().product() - (near.len() - surface.len()) as f64;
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
fn distances(mesh: &Mesh, particle: &Particle) -> Vec<(usize, f64)> {
    let (size, density) = (mesh.resolution as f64, mesh.density());
    let [centre, extent] =
        [particle.centre, particle.extent()].map(|it| it.component_mul(&density));
    let range = |axis: usize, [from, to]: [f64; 2]| {
        let reach = extent[axis] + 2.0;
        (centre[axis] + from.max(-reach)).floor() as i64
            ..(centre[axis] + to.min(reach)).ceil() as i64
    };
    // They all lie in the particle's spheroids, if those are enlarged by a voxel at their waist.
    let radius = particle.radius * (1.0 + 1.01 / (size * particle.waist()));
    let around = Particle { radius, ..particle.clone() }.spheroids();
    let around: Vec<_> = around.iter().filter_map(|it| it.try_inverse()).collect();
    let (mut near, all) = (Vec::new(), [f64::NEG_INFINITY, f64::INFINITY]);
    for x in range(0, all) {
        for y in range(1, all) {
            let offset = |z: f64| {
                (Point::new(x as f64, y as f64, z).add_scalar(0.5) - centre).component_div(&density)
            };
            let chords = around.iter().filter_map(|it| chord(it, offset(centre.z - 0.5)));
            let Some(ends) = chords.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]) else {
                continue;
            };
            for z in range(2, ends.map(|it| it * density.z)) {
                let distance = size * particle.distance(offset(z as f64));
                if distance < 1.0 {
                    let place =
                        [0, 1, 2].map(|i| [x, y, z][i].rem_euclid(mesh.counts[i] as i64) as usize);
                    near.push((index(mesh.counts, place), distance));
                }
            }
        }
    }
    near
}

/// How far from a point the line along z enters and leaves the spheroid x·M⁻¹x ≤ 1.
fn chord(inverse: &Matrix3<f64>, point: Point) -> Option<[f64; 2]> {
    let normal = inverse * point;
    let (middle, curvature) = (-normal.z / inverse.m33, inverse.m33);
    let half = (middle * middle + (1.0 - normal.dot(&point)) / curvature).sqrt();
    (half >= 0.0).then_some([middle - half, middle + half])
}
