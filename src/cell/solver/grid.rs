//! Where each voxel and corner is stored, and how the work is shared among threads.

use nalgebra::Matrix3;
use rayon::prelude::*;

use super::lanes::{LANES, Lanes, Real, Single};
use crate::numerics::fast::processor::vectorized;

/// Planes are stored in whole strips of so many vectors, which the transform along x takes at once.
pub const STRIP: usize = 8;

/// The box as nx planes of constant x, each of ny rows of constant y.
///
/// A row is a few blocks of eight lanes, with z = lane × blocks + block. The neighbours along z of
/// one block are then the next block. The lanes from z = nz on are padding, and hold zeros.
///
/// The grid's x is the cell's longest edge and its y the shortest. A flat image thus fills the
/// lanes, and has planes enough for all threads.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub nx: usize,
    pub ny: usize,
    pub nz: usize,
    /// The blocks in a row.
    pub blocks: usize,
    /// The cell's axis along each of the grid's.
    axes: [usize; 3],
    /// How far a step along each of the grid's axes goes among the cell's voxels.
    strides: [usize; 3],
}

impl Grid {
    /// For a cell with so many voxels along its own axes.
    pub fn new(counts: [usize; 3]) -> Self {
        let mut axes = [0, 1, 2];
        axes.sort_by_key(|&axis| std::cmp::Reverse(counts[axis]));
        if counts[axes[1]] > counts[axes[2]] {
            axes.swap(1, 2);
        }
        let [nx, ny, nz] = axes.map(|axis| counts[axis]);
        let strides = axes.map(|axis| [counts[1].saturating_mul(counts[2]), counts[2], 1][axis]);
        Self { nx, ny, nz, blocks: nz.div_ceil(LANES), axes, strides }
    }

    pub fn volume(self) -> f64 {
        (self.nx * self.ny * self.nz) as f64
    }

    /// The index among the cell's voxels of each in the plane at x, row by row.
    pub fn voxels(self, x: usize) -> impl Iterator<Item = usize> {
        let [along_x, along_y, along_z] = self.strides;
        (0..self.ny)
            .flat_map(move |y| (0..self.nz).map(move |z| x * along_x + y * along_y + z * along_z))
    }

    /// The cell's axes in the grid's coordinates, as columns.
    pub fn cell_axes(self) -> Matrix3<f64> {
        Matrix3::from_fn(|own, cell| f64::from(self.axes[own] == cell))
    }

    /// The z of a lane of a row's block.
    #[inline(always)]
    pub fn z(self, block: usize, lane: usize) -> usize {
        lane * self.blocks + block
    }

    /// The block and the lane of a z.
    #[inline(always)]
    pub fn place(self, z: usize) -> (usize, usize) {
        (z % self.blocks, z / self.blocks)
    }

    /// The length of a plane of a [`Field`].
    pub fn plane_len(self) -> usize {
        (3 * self.ny * self.blocks).next_multiple_of(STRIP)
    }

    /// The planes that one task takes. No result depends on it.
    pub fn slab(self) -> usize {
        // Each slab has a workspace of some planes, so thin ones would cost more than they hold.
        self.nx.div_ceil(tasks().min(24)).max(4)
    }
}

/// Into how many parts to divide a loop: enough for a thread that ends early to find more.
pub fn tasks() -> usize {
    match rayon::current_num_threads() {
        1 => 1,
        threads => 2 * threads,
    }
}

/// Does `work` on each item, on all threads. The results are in the order of the items.
pub fn in_parallel<T: Send, R: Send>(
    items: impl Iterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    // Rayon is compiled once, for this erased form, instead of once for each loop.
    fn run(jobs: &mut [&mut (dyn FnMut() + Send)]) {
        jobs.par_iter_mut().with_max_len(1).for_each(|job| job());
    }
    let work = &work;
    let mut slots: Vec<_> = items.map(|item| (Some(item), None)).collect();
    let mut jobs: Vec<_> =
        slots.iter_mut().map(|(item, result)| move || *result = item.take().map(work)).collect();
    run(&mut jobs.iter_mut().map(|job| job as _).collect::<Vec<_>>());
    slots.into_iter().filter_map(|(_, result)| result).collect()
}

/// A vector at each corner: for each plane, row and block, its three components.
#[derive(Clone, Debug)]
pub struct Field<T> {
    pub grid: Grid,
    pub values: Vec<Lanes<T>>,
}

impl<T: Real> Field<T> {
    pub fn zero(grid: Grid) -> Self {
        Self { grid, values: vec![Lanes::default(); grid.nx * grid.plane_len()] }
    }

    /// The plane at x, which may be nx.
    pub fn plane(&self, x: usize) -> &[Lanes<T>] {
        let len = self.grid.plane_len();
        &self.values[x % self.grid.nx * len..][..len]
    }

    /// Changes each vector by that of another field.
    pub fn combine<U: Real>(
        &mut self,
        other: &Field<U>,
        change: impl Fn(Lanes<T>, Lanes<U>) -> Lanes<T> + Sync,
    ) {
        let len = self.grid.slab() * self.grid.plane_len();
        in_parallel(self.values.chunks_mut(len).zip(other.values.chunks(len)), |(own, other)| {
            vectorized(
                #[inline(always)]
                || {
                    for (own, other) in own.iter_mut().zip(other) {
                        *own = change(*own, *other);
                    }
                },
            );
        });
    }
}

impl Field<f32> {
    /// The mean over the corners of the scalar product.
    pub fn dot(&self, other: &Self) -> f64 {
        let len = self.grid.plane_len();
        let planes =
            in_parallel(self.values.chunks(len).zip(other.values.chunks(len)), |(a, b)| {
                a.iter().zip(b).fold(Single::default(), |sum, (a, b)| sum + *a * *b).sum()
            });
        planes.iter().sum::<f64>() / self.grid.volume()
    }
}
