//! From images to cut voxels: the steps of an interface are smoothed, and thin features are not.

use super::phase_map::{FULL, PhaseMap};
use super::raster::shift_for;
use crate::cell::law::Law;
use crate::cell::voxels::Voxel;
use crate::numerics::Sym;

/// The φ that a voxel or its neighbour has, unless it is thin: 0.75. Voids need 0.9, since cut
/// voxels that touch at a corner would bridge a crack that lies askew.
const THICK: u8 = 48;
const THICK_VOID: u8 = 58;
/// The share of a phase that may be thin without a warning.
const THIN_TOLERANCE: f64 = 0.1;
/// The least thickness in voxels of a stiff phase that runs through the cell. It is twice the
/// phase's voxels over its faces: that of a layer near the grid's axes, and 0.4 of a fibre's width.
const LEAST_THICKNESS: f64 = 10.0;
/// A load is along a prism if its normal component there is this part of the greatest load.
const AXIAL: f64 = 1.0 / 3.0;

/// How the interfaces of an image are cut. Its half keeps the same.
#[derive(Clone, Copy, Debug)]
pub enum Smoothing {
    /// It is used as it is. It has not two phases, or it is a prism that is loaded along its axis.
    /// The steps then do little harm, while whole voxels obey the rule of mixtures in flow too.
    None { phases: usize },
    TwoPhases {
        /// The host, and the guest.
        phases: [u8; 2],
        /// For each, the φ of a thick feature.
        thick: [u8; 2],
        /// The guest's share against its φ.
        slope: f64,
    },
}

impl Smoothing {
    /// `loads` are what the steps prescribe, in the cell's axes.
    pub fn new(map: &PhaseMap, has_matrix: bool, laws: &[Law], loads: &[Sym]) -> Self {
        let (present, faces) = (map.present(), map.faces());
        let greatest = loads.iter().fold(0.0, |most, it| it.norm().max(most));
        let is_axial =
            |i: usize| faces[i] == 0 && loads.iter().any(|it| it[i].abs() > AXIAL * greatest);
        let mut phases = match present[..] {
            [first, second] if !(0..3).any(is_axial) => [first, second],
            _ => return Self::None { phases: present.len() },
        };
        if !has_matrix && map.is_surrounded(phases[0], phases[1], laws) {
            phases.reverse();
        }
        let [host, guest] = phases.map(|phase| &laws[usize::from(phase)]);
        // A sphere's diameter is 6 times its volume over its surface.
        let width = 6.0 * map.volume(phases[1]) as f64 / faces.iter().sum::<usize>() as f64;
        let slope =
            if guest.shares_strain_with(host) { 2.0 } else { (16.0 / width).clamp(2.0, 4.0) };
        let thick = [host, guest].map(|law| if law.is_void() { THICK_VOID } else { THICK });
        Self::TwoPhases { phases, thick, slope }
    }

    pub fn matrix(&self) -> u8 {
        match self {
            Self::None { .. } => 0,
            Self::TwoPhases { phases: [host, _], .. } => *host,
        }
    }

    pub fn voxels(&self, map: &PhaseMap) -> Vec<Voxel> {
        let Self::TwoPhases { phases: [host, guest], thick, slope } = *self else {
            return map.phases.iter().copied().map(Voxel::whole).collect();
        };
        let levels = map.levels(guest);
        let stays_whole = map.around(map.thin(guest, &levels, thick));
        let (mut histogram, mut wanted) = ([0.0; FULL as usize + 1], 0.0);
        for i in (0..levels.len()).filter(|&i| !stays_whole[i]) {
            histogram[usize::from(levels[i])] += 1.0;
            wanted += f64::from(map.phases[i] == guest);
        }
        let share = |level: u8, shift: f64| {
            (0.5 + slope * (f64::from(level) / f64::from(FULL) - 0.5 + shift)).clamp(0.0, 1.0)
        };
        let volume = |shift| (0..).zip(histogram).map(|(it, count)| count * share(it, shift)).sum();
        let shift = shift_for(wanted, volume);
        let voxel = |i: usize| {
            if stays_whole[i] {
                Voxel::whole(map.phases[i])
            } else {
                Voxel::cut(host, guest, share(levels[i], shift))
            }
        };
        (0..levels.len()).map(voxel).collect()
    }

    /// A warning, if a thin, stiff phase runs through the cell, with some of these voxels cut. Their
    /// correction is for an elastic matrix, and falls short where that flows.
    pub fn rim_warning(&self, map: &PhaseMap, voxels: &[Voxel], laws: &[Law]) -> Option<String> {
        let Self::TwoPhases { phases: phases @ [_, guest], .. } = *self else { return None };
        let [matrix, own] = phases.map(|phase| &laws[usize::from(phase)]);
        let is_stiff =
            !own.shares_strain_with(matrix) && own.moduli.shear > 1.2 * matrix.moduli.shear;
        let thickness = 2.0 * map.volume(guest) as f64 / map.faces().iter().sum::<usize>() as f64;
        let is_coarse = thickness < LEAST_THICKNESS && voxels.iter().any(|it| it.share > 0.0);
        let core = || voxels.iter().map(|it| *it == Voxel::whole(guest)).collect::<Vec<_>>();
        (is_stiff && is_coarse && map.runs_through(&core())).then(|| {
            format!(
                "phase {} runs through the image, and is too thin for its grid, so the result is \
                 coarse: along that phase it can be 5% to 20% too soft; use a finer image",
                guest + 1
            )
        })
    }

    /// What the steps that stay in the image do to the result.
    pub fn step_warning(&self, map: &PhaseMap) -> Option<String> {
        let Self::TwoPhases { phases, .. } = *self else {
            return matches!(self, Self::None { phases: 3.. }).then(|| {
                "an image of more than two phases is used as it is; its stepped interfaces can \
                 make a coarse cell several percent too strong"
                    .into()
            });
        };
        let thin = map.thin(phases[1], &map.levels(phases[1]), [THICK; 2]);
        let shares = phases.map(|phase| {
            let own =
                thin.iter().zip(&map.phases).filter(|&(&is_thin, &it)| is_thin && it == phase);
            (phase + 1, own.count() as f64 / map.volume(phase) as f64)
        });
        let (phase, share) = if shares[0].1 > shares[1].1 { shares[0] } else { shares[1] };
        (share > THIN_TOLERANCE && !map.is_layered()).then(|| {
            format!(
                "{:.0}% of phase {phase} lies in features that are too thin for the image's grid, \
                 about two voxels or less, so the result is coarse; use a finer image",
                100.0 * share
            )
        })
    }
}
