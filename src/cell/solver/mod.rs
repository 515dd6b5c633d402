//! Equilibrium on a periodic grid, by Newton's method and conjugate gradients with a Fourier
//! preconditioner. Sums are taken plane by plane, so no result depends on the number of threads.

mod fourier;
mod green;
mod grid;
mod lanes;
mod linear;
mod medium;
mod newton;
mod plane;
mod points;
mod spline;
mod stencil;

pub(super) use grid::in_parallel;
pub use medium::{Local, PhaseMeans};
pub use newton::{Cell, Effort, Increment, Means, Trouble};

/// About the most bytes that a cell of so many voxels takes, with its microstructure.
pub fn bytes_needed(counts: [usize; 3]) -> f64 {
    const BYTES_PER_VOXEL: f64 = 290.0;
    let grid::Grid { nx, ny, blocks, .. } = grid::Grid::new(counts);
    BYTES_PER_VOXEL * nx as f64 * ny as f64 * blocks as f64 * lanes::LANES as f64
}
