//! Gaussian elimination in blocks. Nearly all its work is in matrix products, which makes it several
//! times faster than nalgebra's own at the size of the boundary elements.

use nalgebra::DMatrix;

/// The columns of one block.
const WIDTH: usize = 32;

/// `matrix⁻¹ loads`, with partial pivoting. A singular system gives NaN.
pub fn solve(matrix: DMatrix<f64>, loads: DMatrix<f64>) -> DMatrix<f64> {
    let (size, count) = loads.shape();
    let mut system = matrix.resize_horizontally(size + count, 0.0);
    system.columns_mut(size, count).copy_from(&loads);
    let blocks = || (0..size).step_by(WIDTH).map(|first| (first, WIDTH.min(size - first)));
    for (first, width) in blocks() {
        let (pivoting, lower, upper) =
            system.view((first, first), (size - first, width)).lu().unpack();
        system.view_mut((first, first), (width, width)).copy_from(&upper);
        let mut later = system.view_range_mut(first.., first + width..);
        later.column_iter_mut().for_each(|mut column| pivoting.permute_rows(&mut column));
        let (mut own, mut below) = later.rows_range_pair_mut(..width, width..);
        lower.rows(0, width).solve_lower_triangular_with_diag_mut(&mut own, 1.0);
        below.gemm(-1.0, &lower.rows_range(width..), &own, 1.0);
    }
    let mut solution = system.columns(size, count).into_owned();
    for (first, width) in blocks().rev() {
        let (mut above, mut own) = solution.rows_range_pair_mut(..first, first..first + width);
        if !system.view((first, first), (width, width)).solve_upper_triangular_mut(&mut own) {
            own.fill(f64::NAN);
        }
        above.gemm(-1.0, &system.view((0, first), (first, width)), &own, 1.0);
    }
    solution
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_recovers_a_known_solution_at_any_size_and_tells_a_singular_system() {
        let mut random = fastrand::Rng::with_seed(1);
        for (size, count) in [(1, 1), (WIDTH, 2), (2 * WIDTH + 1, 40), (100, 7)] {
            let mut filled = |columns| DMatrix::from_fn(size, columns, |_, _| random.f64() - 0.5);
            let (mut matrix, known) = (filled(size), filled(count));
            let loads = &matrix * &known;
            assert!((solve(matrix.clone(), loads.clone()) - known).norm() < 1e-10);
            matrix.column_mut(size / 2).fill(0.0);
            assert!(solve(matrix, loads).iter().any(|it| it.is_nan()));
        }
    }
}
