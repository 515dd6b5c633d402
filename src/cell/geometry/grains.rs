//! Voronoi grains.

use fastrand::Rng;

use super::design::Mesh;
use super::particle::{Point, anywhere, nearest};
use super::raster::NARROW_BAND;
use crate::cell::solver::in_parallel;
use crate::cell::voxels::Voxel;

/// A fraction that is missed by less is good enough.
const CLOSE: f64 = 1e-3;

/// The seed and the phase of each grain.
pub struct Grains {
    seeds: Vec<Point>,
    phases: Vec<usize>,
}

/// For each voxel of each plane: its own grain and the next, and the share of that.
type Owners = Vec<Vec<([u16; 2], f32)>>;

impl Grains {
    /// So many grains, among which the phases have these fractions of a mesh as nearly as may be,
    /// and the voxels of that mesh.
    pub fn draw(
        mesh: &Mesh,
        count: usize,
        fractions: &[f64],
        random: &mut Rng,
    ) -> (Self, Vec<Voxel>) {
        let seeds: Vec<_> =
            (0..count).map(|_| anywhere(random).component_mul(&mesh.edges)).collect();
        let (planes, total) =
            (all_owners(&seeds, mesh), mesh.counts.iter().product::<usize>() as f64);
        let mut volumes = vec![0.0; count];
        for &([own, next], share) in planes.iter().flatten() {
            volumes[usize::from(own)] += f64::from(1.0 - share) / total;
            volumes[usize::from(next)] += f64::from(share) / total;
        }
        let grains = Self { seeds, phases: deal(&volumes, fractions) };
        let voxels = grains.cut(planes);
        (grains, voxels)
    }

    /// The same grains on another mesh.
    pub fn voxels(&self, mesh: &Mesh) -> Vec<Voxel> {
        self.cut(all_owners(&self.seeds, mesh))
    }

    fn cut(&self, planes: Owners) -> Vec<Voxel> {
        let voxels = planes.into_iter().flatten().map(|(grains, share)| {
            let [own, next] = grains.map(|grain| self.phases[usize::from(grain)] as u8);
            Voxel::cut(own, next, share.into())
        });
        voxels.collect()
    }
}

fn all_owners(seeds: &[Point], mesh: &Mesh) -> Owners {
    let ([nx, ny, nz], density) = (mesh.counts, mesh.density());
    in_parallel(0..nx, |x| {
        let (mut plane, mut across) = (Vec::with_capacity(ny * nz), Vec::new());
        for y in 0..ny {
            let centre = |z: usize| {
                Point::new(x as f64, y as f64, z as f64).add_scalar(0.5).component_div(&density)
            };
            // Few seeds are so near to a row that they can be among the nearest two of its voxels.
            across.clear();
            across.extend(
                seeds.iter().map(|it| nearest(it - centre(0), mesh.edges).xy().norm_squared()),
            );
            plane.extend((0..nz).map(|z| owners(seeds, &across, centre(z), mesh)));
        }
        plane
    })
}

/// The two seeds nearest to a voxel's centre, and the second one's share of it. `across` has the
/// square of each seed's distance from the voxel's row.
fn owners(seeds: &[Point], across: &[f64], centre: Point, mesh: &Mesh) -> ([u16; 2], f32) {
    let mut best = [(f64::INFINITY, 0); 2];
    for (grain, (seed, &across)) in (0..).zip(seeds.iter().zip(across)) {
        if across >= best[1].0 {
            continue;
        }
        let squared = nearest(seed - centre, mesh.edges).norm_squared();
        if squared < best[1].0 {
            best = if squared < best[0].0 {
                [(squared, grain), best[0]]
            } else {
                [best[0], (squared, grain)]
            };
        }
    }
    let [own, next] = best.map(|it| nearest(seeds[usize::from(it.1)] - centre, mesh.edges));
    let to_boundary =
        mesh.resolution as f64 * (best[1].0 - best[0].0) / (2.0 * (own - next).norm());
    (best.map(|it| it.1), (0.5 - to_boundary / NARROW_BAND).max(0.0) as f32)
}

/// The phase of each grain. Each goes to the phase that lacks the largest part of its fraction,
/// and pairs are then exchanged while that brings the fractions nearer.
fn deal(volumes: &[f64], fractions: &[f64]) -> Vec<usize> {
    let mut lacks = fractions.to_vec();
    let deal = |volume: &f64| {
        let present = (0..lacks.len()).filter(|&phase| fractions[phase] > 0.0);
        let need = |phase: &usize| lacks[*phase] / fractions[*phase];
        let phase = present.max_by(|a, b| need(a).total_cmp(&need(b))).unwrap_or(0);
        lacks[phase] -= volume;
        phase
    };
    let mut phases: Vec<_> = volumes.iter().map(deal).collect();
    for i in 0..volumes.len() {
        for j in 0..i {
            let (gain, excess) = (volumes[j] - volumes[i], lacks[phases[i]] - lacks[phases[j]]);
            if excess.abs() > CLOSE && gain * (excess - gain) > 0.0 {
                lacks[phases[i]] -= gain;
                lacks[phases[j]] += gain;
                phases.swap(i, j);
            }
        }
    }
    phases
}
