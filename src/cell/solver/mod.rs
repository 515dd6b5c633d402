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

/// About the most bytes that a cell of this resolution takes, with its microstructure.
pub fn memory(resolution: usize) -> f64 {
    const BYTES_PER_VOXEL: f64 = 280.0;
    let n = resolution as f64;
    BYTES_PER_VOXEL * n * n * (n / lanes::LANES as f64).ceil() * lanes::LANES as f64
}
