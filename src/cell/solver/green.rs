//! The preconditioner: the displacement that forces cause in a uniform medium.
//!
//! The real forces are transformed along x first. Each plane of one frequency is then transformed
//! along y and z, multiplied and transformed back while it is in the cache. The transform along z
//! takes eight rows at once: those of one plane, or in a flat cell the only rows of eight planes.

use std::f64::consts::PI;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x4};

use super::fourier::{Complex, Transform};
use super::grid::{Field, Grid, STRIP, in_parallel, tasks};
use super::lanes::{LANES, Lanes, Single};
use crate::numerics::Moduli;
use crate::numerics::fast::processor::vectorized;

/// Two real columns are transformed as one complex column.
const PAIRS: usize = STRIP / 2;

pub struct Green {
    waves: Waves,
    /// For each frequency along x up to nx/2, a plane like a field's. Padding brings the rows
    /// to a multiple of eight.
    spectrum: Vec<Complex>,
}

struct Waves {
    grid: Grid,
    x: Axis,
    y: Axis,
    z: Axis,
    /// The row that holds each frequency along x.
    rows: Vec<usize>,
}

struct Axis {
    transform: Transform,
    /// The sine and cosine of π k/n, for the frequency k of each row, and zeros for the padding.
    angles: Vec<[f32; 2]>,
}

impl Axis {
    fn new(n: usize) -> Self {
        let transform = Transform::new(n);
        let mut angles = vec![[0.0; 2]; n.next_multiple_of(LANES)];
        for (angles, &k) in angles.iter_mut().zip(&transform.frequencies) {
            let (sin, cos) = libm::sincos(PI * k as f64 / n as f64);
            // The hourglass modes strain nothing, and rounding must not make them seem to.
            *angles = [sin as f32, if 2 * k == n { 0.0 } else { cos as f32 }];
        }
        Self { transform, angles }
    }
}

impl Green {
    pub fn new(grid: Grid) -> Self {
        let [x, y, z] = [grid.nx, grid.ny, grid.nz].map(Axis::new);
        let mut rows = vec![0; grid.nx];
        x.transform.frequencies.iter().enumerate().for_each(|(row, &k)| rows[k] = row);
        let waves = Waves { grid, x, y, z, rows };
        let planes = waves.planes().next_multiple_of(waves.planes_at_once());
        Self { spectrum: vec![Complex::default(); planes * waves.plane_len()], waves }
    }

    /// Forgets the last forces.
    pub fn clear(&mut self) {
        self.spectrum.fill(Complex::default());
    }

    /// Solves for these forces in a medium, and returns their mean work on the displacement.
    pub fn solve(&mut self, forces: &Field<f32>, medium: Moduli) -> f64 {
        let (waves, grid) = (&self.waves, forces.grid);
        let width = waves.task_width();
        let planes = &mut self.spectrum[..waves.planes() * waves.plane_len()];
        let tasks = columns(planes, waves.plane_len(), grid.plane_len(), width);
        in_parallel((0..).step_by(width).zip(tasks), |(first, mut spectrum)| {
            vectorized(
                #[inline(always)]
                || waves.analyse(forces, first, &mut spectrum),
            );
        });
        let (compliance, count) = (Compliance::new(medium, grid), waves.planes_at_once());
        let tasks = (0..).step_by(count).zip(self.spectrum.chunks_mut(count * waves.plane_len()));
        let works = in_parallel(tasks, |(kx, planes)| match count {
            1 => waves.filter_plane(planes, kx, compliance),
            _ => waves.filter_flat(planes, kx, compliance),
        });
        works.iter().sum::<f64>() / (2.0 * grid.volume())
    }

    /// Sets `field` to the displacement of the last [`Self::solve`], plus `keep` times itself.
    pub fn add_to(&self, field: &mut Field<f32>, keep: f32) {
        let (len, width) = (field.grid.plane_len(), self.waves.task_width());
        let tasks = columns(&mut field.values, len, len, width);
        in_parallel((0..).step_by(width).zip(tasks), |(first, mut planes)| {
            vectorized(
                #[inline(always)]
                || self.waves.synthesize(&self.spectrum, first, &mut planes, keep),
            );
        });
    }
}

/// Cuts the `used` part of each plane into pieces of this width, and lists those of one place.
fn columns<T>(planes: &mut [T], len: usize, used: usize, width: usize) -> Vec<Vec<&mut [T]>> {
    let count = planes.len() / len;
    let mut columns: Vec<_> =
        (0..used.div_ceil(width)).map(|_| Vec::with_capacity(count)).collect();
    for plane in planes.chunks_mut(len) {
        columns.iter_mut().zip(plane[..used].chunks_mut(width)).for_each(|(all, it)| all.push(it));
    }
    columns
}

impl Waves {
    /// The frequencies along x that are stored.
    fn planes(&self) -> usize {
        self.grid.nx / 2 + 1
    }

    fn planes_at_once(&self) -> usize {
        if self.grid.ny == 1 { LANES } else { 1 }
    }

    fn plane_len(&self) -> usize {
        match self.grid {
            Grid { ny: 1, .. } => self.grid.plane_len(),
            Grid { ny, blocks, .. } => 3 * blocks * ny.next_multiple_of(LANES),
        }
    }

    /// For how many frequencies a stored one stands, since -kx is not stored.
    fn multiplicity(&self, kx: usize) -> f64 {
        if kx == 0 || 2 * kx == self.grid.nx { 1.0 } else { 2.0 }
    }

    fn task_width(&self) -> usize {
        self.grid.plane_len().div_ceil(tasks()).next_multiple_of(STRIP)
    }

    /// The rows of the frequencies k and -k.
    #[inline(always)]
    fn opposite_rows(&self, k: usize) -> (usize, usize) {
        (self.rows[k], self.rows[if k == 0 { 0 } else { self.grid.nx - k }])
    }

    /// Twice the transform along x, of the columns from `first` on.
    #[inline(always)]
    fn analyse(&self, field: &Field<f32>, first: usize, spectrum: &mut [&mut [Complex]]) {
        let mut rows = vec![[Complex::default(); PAIRS]; self.grid.nx];
        for strip in (0..spectrum[0].len()).step_by(STRIP) {
            for (row, plane) in rows.iter_mut().zip(field.values.chunks(self.grid.plane_len())) {
                let given = &plane[first + strip..][..STRIP];
                for i in 0..PAIRS {
                    row[i] = Complex { re: given[2 * i], im: given[2 * i + 1] };
                }
            }
            self.x.transform.forward(rows.as_flattened_mut(), PAIRS);
            for (k, plane) in spectrum.iter_mut().enumerate() {
                let ((plus, minus), out) = (self.opposite_rows(k), &mut plane[strip..][..STRIP]);
                for i in 0..PAIRS {
                    let (a, b) = (rows[plus][i], rows[minus][i]);
                    out[2 * i] = Complex { re: a.re + b.re, im: a.im - b.im };
                    out[2 * i + 1] = Complex { re: a.im + b.im, im: b.re - a.re };
                }
            }
        }
    }

    /// The transform back along x, of the columns from `first` on.
    #[inline(always)]
    fn synthesize(
        &self,
        spectrum: &[Complex],
        first: usize,
        field: &mut [&mut [Single]],
        keep: f32,
    ) {
        let mut rows = vec![[Complex::default(); PAIRS]; self.grid.nx];
        for strip in (0..field[0].len()).step_by(STRIP) {
            for (k, plane) in spectrum.chunks(self.plane_len()).take(self.planes()).enumerate() {
                let ((plus, minus), given) =
                    (self.opposite_rows(k), &plane[first + strip..][..STRIP]);
                for i in 0..PAIRS {
                    let (a, b) = (given[2 * i], given[2 * i + 1]);
                    rows[minus][i] = Complex { re: a.re + b.im, im: b.re - a.im };
                    rows[plus][i] = Complex { re: a.re - b.im, im: b.re + a.im };
                }
            }
            self.x.transform.backward(rows.as_flattened_mut(), PAIRS);
            for (row, plane) in rows.iter().zip(&mut *field) {
                let out = &mut plane[strip..][..STRIP];
                for i in 0..PAIRS {
                    out[2 * i] = row[i].re + out[2 * i] * keep;
                    out[2 * i + 1] = row[i].im + out[2 * i + 1] * keep;
                }
            }
        }
    }

    /// Turns the forces of the frequency `kx` into displacements, and returns their work.
    fn filter_plane(&self, plane: &mut [Complex], kx: usize, compliance: Compliance) -> f64 {
        let (width, [sin_x, cos_x]) = (3 * self.grid.blocks, self.x.angles[self.rows[kx]]);
        let mut along_z = vec![Complex::default(); LANES * width];
        let mut work = Single::default();
        self.y.transform.forward(plane, width);
        for (rows, angles) in plane.chunks_mut(LANES * width).zip(self.y.angles.as_chunks().0) {
            let [sin_y, cos_y] = [0, 1].map(|i| Lanes(angles.map(|it| it[i])));
            let wave = [cos_y * sin_x, sin_y * cos_x, cos_y * cos_x];
            self.filter_rows(rows, &mut along_z, &wave, compliance, &mut work);
        }
        self.y.transform.backward(plane, width);
        self.multiplicity(kx) * work.sum()
    }

    /// The same for eight frequencies from `first` on, in a cell that has one row to a plane.
    fn filter_flat(&self, planes: &mut [Complex], first: usize, compliance: Compliance) -> f64 {
        let angle = |kx: usize, i: usize| {
            if kx < self.planes() { self.x.angles[self.rows[kx]][i] } else { 0.0 }
        };
        let [sin_x, cos_x] =
            [0, 1].map(|i| Lanes(std::array::from_fn(|lane| angle(first + lane, i))));
        let mut along_z = vec![Complex::default(); LANES * 3 * self.grid.blocks];
        let (wave, mut work) = ([sin_x, Single::default(), cos_x], Single::default());
        self.filter_rows(planes, &mut along_z, &wave, compliance, &mut work);
        (0..LANES).map(|lane| self.multiplicity(first + lane) * f64::from(work[lane])).sum()
    }

    /// Finishes eight rows that are transformed along x and y. `along_z` is scratch space.
    fn filter_rows(
        &self,
        rows: &mut [Complex],
        along_z: &mut [Complex],
        wave: &[Single; 3],
        compliance: Compliance,
        work: &mut Single,
    ) {
        transpose(rows, along_z);
        self.z.transform.forward(along_z, 3);
        compliance.apply_along_z(wave, &self.z.angles, along_z, work);
        self.z.transform.backward(along_z, 3);
        transpose(along_z, rows);
    }
}

/// Exchanges the lanes of eight rows with the rows. Since z = lane × blocks + block, rows whose
/// lanes run along z become one row for each z, whose lanes run along y, and the reverse.
/// Where the rows of one side are the longer, their ends are padding.
#[inline(never)]
fn transpose(from: &[Complex], to: &mut [Complex]) {
    // Shuffles are the one thing that the compiler does not find by itself.
    dispatch!(Level::new(), simd => {
        let (width, new_width) = (from.len() / LANES, to.len() / LANES);
        for column in 0..width.min(new_width) {
            for [half, other] in [[0, 0], [0, 4], [4, 0], [4, 4]] {
                let (from, to) = (&from[half * width + column..], &mut to[other * new_width + column..]);
                let rows = [&from[0], &from[width], &from[2 * width], &from[3 * width]];
                let re = transposed(simd, [&rows[0].re, &rows[1].re, &rows[2].re, &rows[3].re], other);
                let im = transposed(simd, [&rows[0].im, &rows[1].im, &rows[2].im, &rows[3].im], other);
                for i in 0..4 {
                    to[i * new_width].re.0[half..half + 4].copy_from_slice(&re[i]);
                    to[i * new_width].im.0[half..half + 4].copy_from_slice(&im[i]);
                }
            }
        }
    });
}

/// The transpose of the four lanes from `first` on, of four rows.
#[inline(always)]
fn transposed<S: Simd>(simd: S, [a, b, c, d]: [&Single; 4], first: usize) -> [[f32; 4]; 4] {
    let load = |row: &Single| f32x4::from_slice(simd, &row.0[first..first + 4]);
    let ((low, high), (next_low, next_high)) =
        (load(a).interleave(load(c)), load(b).interleave(load(d)));
    let ((a, b), (c, d)) = (low.interleave(next_low), high.interleave(next_high));
    [a.into(), b.into(), c.into(), d.into()]
}

/// A uniform medium's answer to a plane wave of force.
#[derive(Clone, Copy)]
struct Compliance {
    /// Across a wave of unit length.
    transverse: f32,
    /// Along a wave, over across it.
    ratio: f32,
}

impl Compliance {
    fn new(medium: Moduli, grid: Grid) -> Self {
        Self {
            // The forces come doubled, and the transforms back multiply by the volume.
            transverse: (4.0 * medium.shear * 2.0 * grid.volume()).recip() as f32,
            ratio: (medium.shear / (medium.bulk + 4.0 / 3.0 * medium.shear)) as f32,
        }
    }

    /// Applies it at each frequency along z, and adds to `work`. `wave` lacks only their factors.
    #[inline(never)]
    fn apply_along_z(
        self,
        wave: &[Single; 3],
        angles: &[[f32; 2]],
        rows: &mut [Complex],
        work: &mut Single,
    ) {
        vectorized(
            #[inline(always)]
            || {
                for (vector, &[sin, cos]) in rows.as_chunks_mut().0.iter_mut().zip(angles) {
                    *work += self.apply([wave[0] * cos, wave[1] * cos, wave[2] * sin], vector);
                }
            },
        );
    }

    /// Turns a force into its displacement, and returns the work. The two parts are kept apart,
    /// so that the work stays positive in a medium that is nearly incompressible.
    #[inline(always)]
    fn apply(self, wave: [Single; 3], vector: &mut [Complex; 3]) -> Single {
        let squared = wave[0] * wave[0] + wave[1] * wave[1] + wave[2] * wave[2];
        let inverse =
            (Single::splat(1.0) / squared).map(|it| if it < f32::INFINITY { it } else { 0.0 });
        let scale = inverse * self.transverse;
        let mut work = Single::default();
        let [x, y, z] = vector;
        for force in [[&mut x.re, &mut y.re, &mut z.re], [&mut x.im, &mut y.im, &mut z.im]] {
            let projection = wave[0] * *force[0] + wave[1] * *force[1] + wave[2] * *force[2];
            let along = projection * inverse;
            work += projection * along * self.ratio;
            for i in 0..3 {
                let across = *force[i] - wave[i] * along;
                work += across * across;
                *force[i] = (across + wave[i] * (along * self.ratio)) * scale;
            }
        }
        work * scale
    }
}
