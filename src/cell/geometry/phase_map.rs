//! An image of phases: the measures of its geometry, and its half.

use crate::cell::law::Law;
use crate::cell::voxels::{filtered, index, places};

/// Three filters (1, 2, 1) leave a phase's indicator φ as a whole number up to this.
pub const FULL: u8 = 64;

/// The phase of each voxel of a box, from 0, in the order of an RVE's voxels.
#[derive(Clone, Debug, PartialEq)]
pub struct PhaseMap {
    pub counts: [usize; 3],
    pub phases: Vec<u8>,
}

impl PhaseMap {
    pub fn present(&self) -> Vec<u8> {
        let mut is_present = [false; 256];
        self.phases.iter().for_each(|&phase| is_present[usize::from(phase)] = true);
        (0..=u8::MAX).filter(|&phase| is_present[usize::from(phase)]).collect()
    }

    pub fn volume(&self, phase: u8) -> usize {
        self.phases.iter().filter(|&&it| it == phase).count()
    }

    /// The faces between unlike voxels that are normal to each axis.
    pub fn faces(&self) -> [usize; 3] {
        [0, 1, 2].map(|axis| {
            let stride: usize = self.counts[axis + 1..].iter().product();
            let lines = self.phases.chunks_exact(stride * self.counts[axis]).map(|line| {
                let next = line[stride..].iter().chain(&line[..stride]);
                line.iter().zip(next).filter(|(own, next)| own != next).count()
            });
            lines.sum()
        })
    }

    /// Whether it is layers along the grid, which whole voxels solve exactly.
    pub fn is_layered(&self) -> bool {
        self.faces().iter().filter(|&&faces| faces > 0).count() < 2
    }

    /// Whether some of these voxels touch in a chain that leads to its own periodic image, other
    /// than along the axis of a prism.
    pub fn runs_through(&self, members: &[bool]) -> bool {
        let counts = self.counts;
        let reach = self.faces().map(|faces| if faces > 0 { 3 } else { 1 });
        // For each voxel that has been reached: the periodic box in which the chain found it.
        let mut boxes: Vec<Option<[i8; 3]>> = vec![None; members.len()];
        for (first, place) in places(counts).enumerate() {
            if !members[first] || boxes[first].is_some() {
                continue;
            }
            boxes[first] = Some([0; 3]);
            let mut open = vec![place.map(|it| it as i32)];
            while let Some(from) = open.pop() {
                for step in places(reach) {
                    let to = [0, 1, 2].map(|i| from[i] + [0, 1, -1][step[i]]);
                    let within = [0, 1, 2].map(|i| to[i].rem_euclid(counts[i] as i32) as usize);
                    let image = [0, 1, 2].map(|i| to[i].div_euclid(counts[i] as i32) as i8);
                    let next = index(counts, within);
                    match members[next].then(|| boxes[next].replace(image)) {
                        Some(None) => open.push(to),
                        Some(Some(earlier)) if earlier != image => return true,
                        _ => (),
                    }
                }
            }
        }
        false
    }

    /// φ of a phase.
    pub fn levels(&self, phase: u8) -> Vec<u8> {
        let indicator = self.phases.iter().map(|&it| u8::from(it == phase)).collect();
        filtered(self.counts, indicator, |[a, b, c]| a + 2 * b + c)
    }

    /// These voxels and their neighbours.
    pub fn around(&self, voxels: Vec<bool>) -> Vec<bool> {
        filtered(self.counts, voxels, |[a, b, c]| a | b | c)
    }

    /// The voxels that neither have `thick` of their phase in φ, nor a neighbour that has.
    pub fn thin(&self, guest: u8, levels: &[u8], thick: [u8; 2]) -> Vec<bool> {
        let near_host = self.around(levels.iter().map(|&it| FULL - it >= thick[0]).collect());
        let near_guest = self.around(levels.iter().map(|&it| it >= thick[1]).collect());
        let is_thick =
            |i: usize| if self.phases[i] == guest { near_guest[i] } else { near_host[i] };
        (0..levels.len()).map(|i| !is_thick(i)).collect()
    }

    /// Whether one of two phases is islands in the other, so that fewer of its voxels touch the
    /// interface. Where that is not clear, as in grains or layers, the weaker phase is the host.
    pub fn is_surrounded(&self, phase: u8, other: u8, laws: &[Law]) -> bool {
        let levels = self.levels(phase);
        let [own_rim, other_rim] = [phase, other].map(|side| {
            let own = levels.iter().zip(&self.phases).filter(|it| *it.1 == side);
            own.filter(|it| (1..FULL).contains(it.0)).count() as f64
        });
        match own_rim / other_rim {
            ..0.95 => true,
            1.05.. => false,
            _ => laws[usize::from(other)].shares_strain_with(&laws[usize::from(phase)]),
        }
    }

    /// The image at half the resolution, with the same fractions as far as may be. None if it is
    /// layers, or if fewer than two of the edges along which it changes have `least` voxels.
    pub fn halved(&self, least: usize) -> Option<Self> {
        // Along an axis where nothing changes, one voxel gives the same as many.
        let faces = self.faces();
        let counts = [0, 1, 2].map(|i| if faces[i] == 0 { 1 } else { self.counts[i].div_ceil(2) });
        if (0..3).filter(|&i| faces[i] > 0 && self.counts[i] >= least).count() < 2 {
            return None;
        }
        let (present, len) = (self.present(), counts.iter().product());
        let (mut contents, mut sizes) = (vec![0.0_f32; present.len() * len], vec![0.0_f32; len]);
        let blocks = [0, 1, 2].map(|i| {
            (0..self.counts[i]).map(|at| at * counts[i] / self.counts[i]).collect::<Vec<_>>()
        });
        for (place, phase) in places(self.counts).zip(&self.phases) {
            let block = index(counts, [0, 1, 2].map(|i| blocks[i][place[i]]));
            contents[present.partition_point(|it| it < phase) * len + block] += 1.0;
            sizes[block] += 1.0;
        }
        // From the last phase on, each takes its fraction from the blocks that hold most of it.
        let (mut phases, mut free): (_, Vec<_>) = (vec![present[0]; len], (0..len).collect());
        for (&phase, contents) in present.iter().zip(contents.chunks_exact(len)).skip(1).rev() {
            let own: Vec<_> = contents.iter().zip(&sizes).map(|(it, size)| it / size).collect();
            let nearby = filtered(counts, own.clone(), |[a, b, c]| a + 2.0 * b + c);
            free.sort_by(|&a, &b| own[b].total_cmp(&own[a]).then(nearby[b].total_cmp(&nearby[a])));
            let wanted = len as f64 * self.volume(phase) as f64 / self.phases.len() as f64;
            free.drain(..free.len().min(wanted.round() as usize)).for_each(|it| phases[it] = phase);
        }
        Some(Self { counts, phases })
    }
}
