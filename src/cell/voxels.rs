//! A microstructure on a grid.

use nalgebra::Matrix3;

use super::law::Law;

/// One voxel: a host phase, of which a guest may take a share. Phases count from 0 here.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Voxel {
    /// The phase that fills the rest.
    pub host: u8,
    /// The second phase of a cut voxel.
    pub guest: u8,
    /// The guest's share: 0 in a whole voxel, and always below 1.
    pub share: f32,
}

impl Voxel {
    /// A voxel of one phase.
    pub const fn whole(phase: u8) -> Self {
        Self { host: phase, guest: phase, share: 0.0 }
    }

    /// A voxel of two phases. Slivers are not worth their cost, and are rounded away.
    pub fn cut(host: u8, guest: u8, share: f64) -> Self {
        match share {
            _ if share < 0.005 || host == guest => Self::whole(host),
            _ if share > 0.995 => Self::whole(guest),
            _ => Self { host, guest, share: share as f32 },
        }
    }

    /// The share that a phase has of it.
    pub fn share_of(self, phase: usize) -> f32 {
        let part = |own: u8, share| if usize::from(own) == phase { share } else { 0.0 };
        part(self.host, 1.0 - self.share) + part(self.guest, self.share)
    }
}

/// A representative volume element: a periodic box of cubic voxels.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rve {
    /// The voxels along x, y and z. A flat image has one along z.
    pub counts: [usize; 3],
    /// The voxel (x, y, z) is at (x ny + y) nz + z.
    pub voxels: Vec<Voxel>,
    /// The phase that surrounds the others. Grains have none.
    pub matrix: Option<u8>,
    /// The load's axes in the cell's coordinates, as columns. Means are in the load's axes, and
    /// fields in the cell's.
    pub load_axes: Matrix3<f64>,
    /// The phases that are known to be spheres.
    pub(super) spherical: Vec<u8>,
}

impl Rve {
    /// The volume fraction of each of so many phases.
    pub fn fractions(&self, phases: usize) -> Vec<f64> {
        fractions(&self.voxels, phases)
    }

    /// The voxels along the shortest edge, not counting the depth of a flat image.
    pub fn resolution(&self) -> usize {
        resolution(self.counts)
    }

    /// Whether the phases of a cut voxel have one strain, rather than one stress.
    pub(super) fn shares_strain(&self, voxel: Voxel, laws: &[Law]) -> bool {
        let [host, guest] = [voxel.host, voxel.guest].map(|it| &laws[usize::from(it)]);
        self.matrix.is_some() && guest.shares_strain_with(host)
    }
}

pub fn fractions(voxels: &[Voxel], phases: usize) -> Vec<f64> {
    let mut volumes = vec![0.0; phases];
    for voxel in voxels {
        volumes[usize::from(voxel.host)] += 1.0 - f64::from(voxel.share);
        volumes[usize::from(voxel.guest)] += f64::from(voxel.share);
    }
    volumes.into_iter().map(|volume| volume / voxels.len() as f64).collect()
}

pub fn resolution(counts: [usize; 3]) -> usize {
    counts.into_iter().filter(|&count| count > 1).min().unwrap_or(1)
}

/// The x, y and z of each voxel of a box, in the order of [`Rve::voxels`].
pub fn places([nx, ny, nz]: [usize; 3]) -> impl Iterator<Item = [usize; 3]> + Clone {
    (0..nx).flat_map(move |x| (0..ny).flat_map(move |y| (0..nz).map(move |z| [x, y, z])))
}

/// The inverse of [`places`].
#[inline]
pub fn index([_, ny, nz]: [usize; 3], [x, y, z]: [usize; 3]) -> usize {
    (x * ny + y) * nz + z
}

/// Replaces each value of a periodic box by `mix` of its predecessor, itself and its successor,
/// along each axis in turn. The result draws on a voxel and its 26 neighbours.
pub fn filtered<T: Copy>(
    counts: [usize; 3],
    mut values: Vec<T>,
    mix: impl Fn([T; 3]) -> T,
) -> Vec<T> {
    let mut mixed = values.clone();
    for axis in 0..3 {
        let stride: usize = counts[axis + 1..].iter().product();
        let period = stride * counts[axis];
        for (from, to) in values.chunks_exact(period).zip(mixed.chunks_exact_mut(period)) {
            for (i, to) in to.iter_mut().enumerate() {
                let before = if i < stride { i + period - stride } else { i - stride };
                let after = if i + stride < period { i + stride } else { i + stride - period };
                *to = mix([from[before], from[i], from[after]]);
            }
        }
        std::mem::swap(&mut values, &mut mixed);
    }
    values
}
