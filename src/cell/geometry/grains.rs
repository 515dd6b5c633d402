//! Voronoi grains.

use fastrand::Rng;

use super::particle::{Point, anywhere, nearest};
use super::raster::NARROW_BAND;
use crate::cell::solver::in_parallel;
use crate::cell::voxels::Voxel;

/// A fraction that is missed by less is good enough.
const CLOSE: f64 = 1e-3;

/// So many grains, among which the phases have these fractions as nearly as may be.
pub fn voxels(n: usize, count: usize, fractions: &[f64], random: &mut Rng) -> Vec<Voxel> {
    let seeds: Vec<_> = (0..count).map(|_| anywhere(random)).collect();
    let planes = in_parallel(0..n, |x| {
        let centre =
            |index| Point::new(x as f64, (index / n) as f64, (index % n) as f64).add_scalar(0.5);
        (0..n * n).map(|index| owners(&seeds, centre(index) / n as f64, n)).collect::<Vec<_>>()
    });
    let mut volumes = vec![0.0; count];
    for &([own, next], share) in planes.iter().flatten() {
        volumes[usize::from(own)] += f64::from(1.0 - share) / (n * n * n) as f64;
        volumes[usize::from(next)] += f64::from(share) / (n * n * n) as f64;
    }
    let phases = deal(&volumes, fractions);
    let voxels = planes.into_iter().flatten().map(|(grains, share)| {
        let [own, next] = grains.map(|grain| phases[usize::from(grain)] as u8);
        Voxel::cut(own, next, share.into())
    });
    voxels.collect()
}

/// The two seeds nearest to a voxel's centre, and the second one's share of it.
fn owners(seeds: &[Point], centre: Point, n: usize) -> ([u16; 2], f32) {
    let mut best = [(f64::INFINITY, 0); 2];
    for (grain, seed) in (0..).zip(seeds) {
        let squared = nearest(seed - centre).norm_squared();
        if squared < best[1].0 {
            best = if squared < best[0].0 {
                [(squared, grain), best[0]]
            } else {
                [best[0], (squared, grain)]
            };
        }
    }
    let [own, next] = best.map(|it| nearest(seeds[usize::from(it.1)] - centre));
    let to_boundary = n as f64 * (best[1].0 - best[0].0) / (2.0 * (own - next).norm());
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
