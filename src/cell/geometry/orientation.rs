//! Axes that have a given orientation tensor.
//!
//! Uniform axes are mapped by a ← A^½ Â^(-½) a and normalized, until their own tensor Â is A. That
//! draws from the angular central Gaussian (Tyler, Biometrika 74, 1987), with no sampling error in A.

use nalgebra::Matrix3;

use super::particle::Point;
use crate::numerics::Sym;

const TOLERANCE: f64 = 1e-6;
const MAX_ITERATIONS: usize = 5000;
/// An eigenvalue below this is zero.
const FLAT: f64 = 1e-7;

/// Turns uniform unit vectors until the mean of a⊗a is `tensor`. None if they are too few for it.
pub fn with_tensor(mut axes: Vec<Point>, tensor: Sym) -> Option<Vec<Point>> {
    let root = tensor.map_eigenvalues(|it| if it < FLAT { 0.0 } else { it.sqrt() }).to_matrix();
    // No axis has a part outside the tensor's range, so Â is completed there to have an inverse.
    let outside = tensor.map_eigenvalues(|it| f64::from(it < FLAT));
    let mut map = (Sym::IDENTITY - outside).to_matrix();
    for _ in 0..MAX_ITERATIONS {
        axes.iter_mut().for_each(|axis| *axis = (map * *axis).normalize());
        let sum: Matrix3<f64> = axes.iter().map(|axis| axis * axis.transpose()).sum();
        let own = Sym::from_matrix(&(sum / axes.len() as f64));
        match (own - tensor).norm() {
            error if error < TOLERANCE => return Some(axes),
            error if !error.is_finite() => return None,
            _ => map = root * (own + outside).map_eigenvalues(|it| it.sqrt().recip()).to_matrix(),
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::super::particle::any_axes;
    use super::*;

    fn uniform(count: usize, seed: u64) -> Vec<Point> {
        let mut random = fastrand::Rng::with_seed(seed);
        (0..count).map(|_| any_axes(&mut random).column(0).into()).collect()
    }

    #[test]
    fn twelve_axes_take_any_tensor() {
        for tensor in [
            [0.6, 0.35, 0.05, 0.3, 0.0, 0.0],
            [0.5, 0.5, 0.0, 0.0, 0.0, 0.0],
            [0.5, 0.5, 0.0, 0.5, 0.0, 0.0],
            [0.9989, 0.001, 0.0001, 0.0, 0.0, 0.0],
        ] {
            for seed in 0..30 {
                let axes = with_tensor(uniform(12, seed), Sym(tensor)).unwrap();
                let mean =
                    |i: usize, j: usize| axes.iter().map(|a| a[i] * a[j] / 12.0).sum::<f64>();
                let found =
                    [mean(0, 0), mean(1, 1), mean(2, 2), mean(0, 1), mean(0, 2), mean(1, 2)];
                assert!((Sym(found) - Sym(tensor)).norm() < 1e-6, "{tensor:?}");
            }
        }
    }

    #[test]
    fn two_axes_do_not_span_space() {
        assert!(with_tensor(uniform(2, 1), Sym([0.4, 0.3, 0.3, 0.0, 0.0, 0.0])).is_none());
    }

    /// In a plane, the angular central Gaussian has ⟨a₁² a₂²⟩ = A₁₁ A₂₂/2.
    #[test]
    fn many_axes_have_the_fourth_moment_of_the_angular_central_gaussian() {
        let axes = with_tensor(uniform(20_000, 1), Sym([0.8, 0.2, 0.0, 0.0, 0.0, 0.0])).unwrap();
        let moment = axes.iter().map(|a| (a[0] * a[1]).powi(2)).sum::<f64>() / 2e4;
        assert!((moment - 0.08).abs() < 0.002, "{moment}");
    }
}
