//! Trilinear voxels with one integration point (Willot, C. R. Mécanique 343, 2015): from the
//! corners' displacements to the voxels' strains, and from their stresses to the corners' forces.

use super::grid::{Field, Grid, in_parallel};
use super::lanes::{LANES, Lanes, Real, Single, Tensors};
use crate::numerics::Sym;
use crate::numerics::fast::processor::vectorized;

type Vectors<T> = [Lanes<T>; 3];

/// The strains of one plane of voxels.
pub struct Strains<T> {
    grid: Grid,
    mean: Tensors<T>,
    /// A quarter of the displacements of the planes of corners on both sides, with one more row
    /// and one more block to a row, which repeat the first.
    sides: [Vec<Vectors<T>>; 2],
}

impl<T: Real> Strains<T> {
    fn new(grid: Grid) -> Self {
        let side = vec![Vectors::default(); (grid.ny + 1) * (grid.blocks + 1)];
        Self { grid, mean: Tensors::default(), sides: [side.clone(), side] }
    }

    /// Moves on by one plane, up to these corners.
    #[inline(always)]
    fn advance(&mut self, corners: &[Lanes<T>]) {
        let Grid { ny, nz, blocks, .. } = self.grid;
        self.sides.swap(0, 1);
        let (last_block, last_lane) = self.grid.place(nz - 1);
        let rows = corners.as_chunks::<3>().0.chunks_exact(blocks).take(ny);
        let quarter = T::of(0.25);
        for (row, given) in self.sides[1].chunks_exact_mut(blocks + 1).zip(rows) {
            for (own, given) in row.iter_mut().zip(given) {
                *own = [given[0] * quarter, given[1] * quarter, given[2] * quarter];
            }
            for (i, Lanes([a, b, c, d, e, f, g, h])) in row[0].into_iter().enumerate() {
                row[blocks][i] = Lanes([b, c, d, e, f, g, h, a]);
                if nz < LANES * blocks {
                    row[last_block + 1][i][last_lane] = a;
                }
            }
        }
        self.sides[1].copy_within(..blocks + 1, ny * (blocks + 1));
    }

    /// The strains of a block of the row y.
    #[inline(always)]
    pub fn at(&self, y: usize, block: usize) -> Tensors<T> {
        let stride = self.grid.blocks + 1;
        let first = y * stride + block;
        let near = &self.sides[0][first..first + stride + 2];
        let far = &self.sides[1][first..first + stride + 2];
        let mut gradient = [Vectors::<T>::default(); 3];
        for (i, gradient) in gradient.iter_mut().enumerate() {
            // The differences along the four diagonals of the voxel.
            let a = far[stride + 1][i] - near[0][i];
            let b = far[stride][i] - near[1][i];
            let c = far[1][i] - near[stride][i];
            let d = far[0][i] - near[stride + 1][i];
            *gradient = [(a + b) + (c + d), (a + b) - (c + d), (a - b) + (c - d)];
        }
        let ([u, v, w], mean, half) = (gradient, &self.mean, T::of(0.5));
        [
            mean[0] + u[0],
            mean[1] + v[1],
            mean[2] + w[2],
            mean[3] + (u[1] + v[0]) * half,
            mean[4] + (u[2] + w[0]) * half,
            mean[5] + (v[2] + w[1]) * half,
        ]
    }
}

/// The stresses of one plane of voxels.
pub struct Stresses<T> {
    grid: Grid,
    /// With a row before the first and a block before each row, which repeat the last.
    values: Vec<Tensors<T>>,
    /// The forces of the last plane on the corners beyond it.
    beyond: Vec<Vectors<T>>,
    /// For each block of a row, 1 in the lanes that are not padding.
    inside: Vec<Lanes<T>>,
}

impl<T: Real> Stresses<T> {
    fn new(grid: Grid) -> Self {
        let inside = |block| {
            Lanes(std::array::from_fn(|lane| T::of(f64::from(grid.z(block, lane) < grid.nz))))
        };
        Self {
            grid,
            values: vec![Tensors::default(); (grid.ny + 1) * (grid.blocks + 1)],
            beyond: vec![Vectors::default(); grid.ny * grid.blocks],
            inside: (0..grid.blocks).map(inside).collect(),
        }
    }

    /// The stresses of a block of the row y.
    #[inline(always)]
    pub fn at(&mut self, y: usize, block: usize) -> &mut Tensors<T> {
        &mut self.values[(y + 1) * (self.grid.blocks + 1) + block + 1]
    }

    /// Repeats the last row and block, and returns the sum of the stresses.
    #[inline(always)]
    fn close(&mut self) -> Sym {
        let Grid { ny, nz, blocks, .. } = self.grid;
        let (last_block, last_lane) = self.grid.place(nz - 1);
        let mut sum = Tensors::<T>::default();
        for row in self.values.chunks_exact_mut(blocks + 1).skip(1) {
            for (i, Lanes([a, b, c, d, e, f, g, _])) in row[blocks].into_iter().enumerate() {
                row[0][i] = Lanes([row[last_block + 1][i][last_lane], a, b, c, d, e, f, g]);
            }
            for stress in &row[1..] {
                for i in 0..6 {
                    sum[i] += stress[i];
                }
            }
        }
        self.values.copy_within(ny * (blocks + 1).., 0);
        Sym(sum.map(Lanes::sum))
    }

    /// Sets the forces on the corners before this plane, times `scale`, from it and the last one.
    #[inline(always)]
    fn push(&mut self, forces: &mut [Single], scale: f64) {
        const ROWS: [[usize; 3]; 3] = [[0, 3, 4], [3, 1, 5], [4, 5, 2]];
        let (blocks, stride) = (self.grid.blocks, self.grid.blocks + 1);
        let forces = forces.as_chunks_mut::<3>().0.chunks_exact_mut(blocks);
        for (y, (forces, beyond)) in forces.zip(self.beyond.chunks_exact_mut(blocks)).enumerate() {
            for (block, (force, beyond)) in forces.iter_mut().zip(beyond).enumerate() {
                let around = &self.values[y * stride + block..][..stride + 2];
                let (a, b, c, d) = (&around[0], &around[1], &around[stride], &around[stride + 1]);
                let scale = self.inside[block] * T::of(0.25 * scale);
                for (i, [x, y, z]) in ROWS.into_iter().enumerate() {
                    let normal = (a[x] + d[x]) + (b[x] + c[x]);
                    let along = ((a[y] - d[y]) + (b[y] - c[y])) + ((a[z] - d[z]) - (b[z] - c[z]));
                    force[i] = ((along - normal) * scale + beyond[i]).cast();
                    beyond[i] = (along + normal) * scale;
                }
            }
        }
    }
}

/// What one task needs to go through its slab.
struct Workspace<T> {
    strains: Strains<T>,
    stresses: Stresses<T>,
    /// The stresses of the slab's first plane, whose forces need the slab before it.
    first: Vec<Tensors<T>>,
}

/// The loop over all voxels, in one precision.
pub struct Stencil<T> {
    slab: usize,
    workspaces: Vec<Workspace<T>>,
}

impl<T: Real> Stencil<T> {
    pub fn new(grid: Grid) -> Self {
        let slab = grid.slab();
        let workspace = |_| {
            let stresses = Stresses::new(grid);
            Workspace { strains: Strains::new(grid), first: stresses.values.clone(), stresses }
        };
        Self { slab, workspaces: (0..grid.nx.div_ceil(slab)).map(workspace).collect() }
    }

    /// Shows each of `planes` its strains, and returns what `visit` makes of them.
    pub fn visit<P: Send, R: Send>(
        &mut self,
        (displacement, mean): (&Field<T>, Sym),
        planes: &mut [P],
        visit: impl Fn(&mut P, &Strains<T>) -> R + Sync,
    ) -> Vec<R> {
        let slabs = (0..).step_by(self.slab).zip(planes.chunks_mut(self.slab));
        let results = in_parallel(slabs.zip(&mut self.workspaces), |((first, planes), space)| {
            space.strains.mean = mean.0.map(Lanes::splat);
            advance(&mut space.strains, displacement.plane(first));
            let results = (first + 1..).zip(planes).map(|(far, plane)| {
                advance(&mut space.strains, displacement.plane(far));
                visit(plane, &space.strains)
            });
            results.collect::<Vec<_>>()
        });
        results.into_iter().flatten().collect()
    }

    /// Sets `forces` to `scale` times those of the stresses that `respond` gives for each of
    /// `planes`. Returns the means over the voxels of the stress and of what `respond` sums up.
    pub fn sweep<P: Send, const N: usize>(
        &mut self,
        (displacement, mean): (&Field<T>, Sym),
        planes: &mut [P],
        (forces, scale): (&mut Field<f32>, f64),
        respond: impl Fn(&mut P, &Strains<T>, &mut Stresses<T>) -> [f64; N] + Sync,
    ) -> (Sym, [f64; N]) {
        let (grid, len) = (forces.grid, forces.grid.plane_len());
        let slabs = planes.chunks_mut(self.slab).zip(forces.values.chunks_mut(self.slab * len));
        let tasks = (0..).step_by(self.slab).zip(slabs).zip(&mut self.workspaces);
        let sums = in_parallel(tasks, |((first, (planes, forces)), space)| {
            let Workspace { strains, stresses, first: kept } = space;
            strains.mean = mean.0.map(Lanes::splat);
            advance(strains, displacement.plane(first));
            let mut sums = Vec::with_capacity(planes.len());
            for (x, (plane, forces)) in (first..).zip(planes.iter_mut().zip(forces.chunks_mut(len)))
            {
                advance(strains, displacement.plane(x + 1));
                let extra = respond(plane, strains, stresses);
                sums.push((close_and_push(stresses, forces, scale), extra));
                if x == first {
                    std::mem::swap(kept, &mut stresses.values);
                }
            }
            sums
        });
        self.join_slabs(forces, scale);
        let planes = sums.iter().flatten();
        let stress = planes.clone().fold(Sym::ZERO, |sum, plane| sum + plane.0);
        let mean = |i: usize| planes.clone().map(|plane| plane.1[i]).sum::<f64>() / grid.volume();
        (grid.volume().recip() * stress, std::array::from_fn(mean))
    }

    /// Computes the first plane of each slab again, now that the one before it is known. The
    /// arithmetic is that of any other plane, so the slabs leave no trace in the result.
    fn join_slabs(&mut self, forces: &mut Field<f32>, scale: f64) {
        for later in 1..self.workspaces.len() {
            let [a, b] = self.workspaces.get_disjoint_mut([0, later]).expect("two slabs");
            std::mem::swap(&mut a.stresses.beyond, &mut b.stresses.beyond);
        }
        let slabs = forces.values.chunks_mut(self.slab * forces.grid.plane_len());
        in_parallel(slabs.zip(&mut self.workspaces), |(forces, space)| {
            std::mem::swap(&mut space.first, &mut space.stresses.values);
            close_and_push(&mut space.stresses, forces, scale)
        });
    }
}

#[inline(never)]
fn advance<T: Real>(strains: &mut Strains<T>, corners: &[Lanes<T>]) {
    vectorized(
        #[inline(always)]
        || strains.advance(corners),
    );
}

#[inline(never)]
fn close_and_push<T: Real>(stresses: &mut Stresses<T>, forces: &mut [Single], scale: f64) -> Sym {
    vectorized(
        #[inline(always)]
        || {
            let sum = stresses.close();
            stresses.push(forces, scale);
            sum
        },
    )
}
