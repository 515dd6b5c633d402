//! A microstructure on a grid.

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

/// The periodic unit cube, as n³ voxels.
#[derive(Clone, Debug, PartialEq)]
pub struct Microstructure {
    /// n.
    pub resolution: usize,
    /// The voxel (x, y, z) is at (x n + y) n + z.
    pub voxels: Vec<Voxel>,
    /// Whether hosts surround their guests, as a matrix does. Grains do not.
    pub has_matrix: bool,
}

impl Microstructure {
    /// The volume fraction of each of so many phases.
    pub fn fractions(&self, phases: usize) -> Vec<f64> {
        let mut volumes = vec![0.0; phases];
        for voxel in &self.voxels {
            volumes[usize::from(voxel.host)] += 1.0 - f64::from(voxel.share);
            volumes[usize::from(voxel.guest)] += f64::from(voxel.share);
        }
        volumes.into_iter().map(|volume| volume / self.voxels.len() as f64).collect()
    }
}
