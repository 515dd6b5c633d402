//! Merrill's search for a fixed point, which needs no more than a continuous, bounded map.
//!
//! Two layers of a grid of simplices carry labels: x - start below, and the residual above. The
//! zeros of their linear interpolant form a path from the start, which can only end in the upper
//! layer. It passes folds and kinks that stop any method that follows slopes.

use std::array::from_fn;

use arrayvec::ArrayVec;
use nalgebra::Vector2;

use super::jacobian::eliminate;
use crate::models::mrp::zone::MAX_ZONES;
use crate::numerics::Failure;

/// The most simplices that one search crosses.
const MAX_PIVOTS: usize = 50_000;

#[derive(Clone, Copy, Debug)]
struct Vertex {
    /// Its offset from the start, in meshes.
    offset: [f64; MAX_ZONES],
    /// 0 below and 1 above.
    layer: i32,
    label: [f64; MAX_ZONES],
}

/// Moves `x` to a zero of the linear interpolant of `residuals` on a grid with this mesh.
///
/// `residuals` replaces a point by its residuals, which must be that point less a bounded map.
pub fn search(
    x: &mut [f64],
    mesh: f64,
    mut residuals: impl FnMut(&mut [f64]) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let n = x.len();
    // Kuhn's simplex over a face of the lower layer, whose centre is the start.
    let vertex = |k: usize| {
        let offset = from_fn(|i| f64::from(i < k) - (n as f64 - i as f64) / (n + 1) as f64);
        Vertex { offset, layer: i32::from(k > n), label: offset }
    };
    let mut simplex: ArrayVec<_, { MAX_ZONES + 2 }> = (0..n + 2).map(vertex).collect();
    let mut newest = n + 1;
    for _ in 0..MAX_PIVOTS {
        let Vertex { offset, layer, label } = &mut simplex[newest];
        *label = *offset;
        if *layer == 1 {
            label.iter_mut().zip(&*x).for_each(|(it, start)| *it = start + mesh * *it);
            residuals(&mut label[..n])?;
            label.iter_mut().for_each(|it| *it /= mesh);
        }
        // The weights of the zero in the opposite face, and how fast the new vertex takes them.
        let face = |j: usize| (newest + 1 + j) % (n + 2);
        let entry = |i: usize, k: usize| if i < n { simplex[k].label[i] } else { 1.0 };
        let mut weights: ArrayVec<_, { MAX_ZONES + 1 }> =
            (0..=n).map(|i| Vector2::new(f64::from(i == n), entry(i, newest))).collect();
        eliminate(|i, j| entry(i, face(j)), &mut weights);
        if simplex[newest].layer > 1 {
            for (i, x) in x.iter_mut().enumerate() {
                *x +=
                    mesh * (0..=n).map(|j| weights[j].x * simplex[face(j)].offset[i]).sum::<f64>();
            }
            return Ok(());
        }
        let lifetime = |j: &usize| weights[*j].x / weights[*j].y;
        let falling = (0..=n).filter(|&j| weights[j].y > 1e-12);
        let first_to_vanish = falling.min_by(|a, b| lifetime(a).total_cmp(&lifetime(b)));
        newest = face(first_to_vanish.ok_or(Failure::NoConvergence)?);
        // The next simplex has that vertex mirrored through the middle of its two neighbours.
        let [before, old, after] = [n + 1, 0, 1].map(|shift| simplex[(newest + shift) % (n + 2)]);
        simplex[newest].offset = from_fn(|i| before.offset[i] + after.offset[i] - old.offset[i]);
        simplex[newest].layer = before.layer + after.layer - old.layer;
    }
    Err(Failure::NoConvergence)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_fixed_point_that_repels_in_a_spiral() {
        let mut x = [0.9, -0.8, 0.5];
        for mesh in [0.5, 0.1, 0.01] {
            let residuals = |x: &mut [f64]| {
                let [u, v, w] = [x[0] - 0.3, x[1] + 0.1, x[2]];
                let image = [0.3 + 3.0 * u - 9.0 * v, -0.1 + 9.0 * u + 3.0 * v, u + 0.5 * w];
                x.iter_mut().zip(image).for_each(|(x, image)| *x -= image.clamp(-1.0, 1.0));
                Ok(())
            };
            search(&mut x, mesh, residuals).unwrap();
        }
        approx::assert_abs_diff_eq!(x[..], [0.3, -0.1, 0.0][..], epsilon = 1e-12);
    }
}
