//! Forming limits of a sheet with a thinner band, after Marciniak and Kuczynski.
//!
//! The sheet is stretched in plane stress at a fixed ratio of strains. Its limit is the least major
//! strain at which the band necks, over all the angles that the band may have.

mod band;
mod neck;
mod tables;

use std::iter::once;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::declare::{Prepared, Progress, Range, Shape, Short};
use crate::material::Material;
use crate::numerics::Failure;
pub use neck::Conditions;
use neck::{Ending, Specimen};

/// The ratios ε2/ε1 for which ε1 is the major strain and the sheet does not thicken.
pub const RATIOS: Range = Range::at_least(-1.0).at_most(1.0);
/// The imperfections that stand clear of the rounding in the band's equilibrium.
pub const IMPERFECTIONS: Range = Range::POSITIVE.at_most(0.999_999);

/// The spacing of the scan, in degrees. For ρ < 0 only a valley a few degrees wide necks at all.
const SCAN_SPACING: i32 = 2;
/// The moves by which the scan's best angle is improved, in degrees.
const MOVES: [f64; 3] = [1.0, 0.5, 0.25];
/// The increments of strain for the scan, for the moves, and for the answer.
const SCAN_INCREMENT: f64 = 4e-3;
const MOVE_INCREMENT: f64 = 1e-3;
const FINAL_INCREMENT: f64 = 2.5e-4;
/// A limit that smaller increments raise by more than this has slipped out of its valley.
const SLIP: f64 = 0.02;
/// A limit that is lower by less than this is not worth a warning.
const NOTICEABLE: f64 = 1e-3;
/// Limits closer than this share of the increment are the same, and the earlier angle stands.
const TIE: f64 = 0.05;

/// One point of a forming-limit curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limit {
    /// The sheet's logarithmic strain along axis 1 when the band necks.
    pub major: f64,
    /// The initial angle from axis 1 to the band's normal, in degrees.
    pub angle: f64,
}

/// A material that gave no answer before any band had necked.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "at ratio {} the material fails at a major strain of {strain:.4}, before any neck: {failure}",
    Short(*.ratio)
)]
pub struct Breakdown {
    /// The ratio of strains.
    pub ratio: f64,
    /// The major strain that was reached.
    pub strain: f64,
    /// Why the material went no further.
    pub failure: Failure,
}

/// The limit for each ratio within [`RATIOS`], or `None` where no band necks. It uses all cores,
/// and gives the same numbers on any count of them.
pub fn curve<'m>(
    material: &'m Prepared<'m>,
    conditions: Conditions,
    ratios: &[f64],
    progress: Progress,
) -> Result<Vec<Option<Limit>>, Breakdown> {
    let angles = scanned_angles(material);
    // The refinement takes about as long as the scan.
    let (done, total) = (AtomicUsize::new(0), 2 * angles.len() * ratios.len());
    let tick = |work| progress((done.fetch_add(work, Relaxed) + work) as f64 / total as f64);
    let limits = ratios.par_iter().map(|&ratio| {
        let specimen =
            Specimen { material, conditions, ratio, angle: 0.0, increment: SCAN_INCREMENT };
        let rough = earliest(specimen, &angles, f64::INFINITY, &|| tick(1))?;
        let limit = rough.map(|rough| refine(specimen, rough)).transpose()?;
        tick(angles.len());
        Ok(limit.flatten().filter(|limit| limit.major <= conditions.max_strain))
    });
    limits.collect::<Vec<_>>().into_iter().collect()
}

/// A warning for each hardening table that ends too early for this curve of `(ratio, limit)`.
///
/// A table is flat past its last row, so a band necks as soon as it gets there. That is the cause
/// of a limit if the same band lasts longer once the table's last slope goes on.
pub fn short_tables(
    material: &Material,
    conditions: Conditions,
    curve: &[(f64, Limit)],
) -> Vec<String> {
    let warnings = tables::each_continued(material).into_iter().filter_map(|table| {
        let prepared = table.material.prepare();
        let lasts = |&&(ratio, Limit { major, angle }): &&(f64, Limit)| {
            let specimen =
                Specimen { material: &prepared, conditions, ratio, angle, increment: FINAL_INCREMENT };
            let bound = major + NOTICEABLE;
            !matches!(specimen.stretch(|| bound), Ending::Neck(strain) if strain < bound)
        };
        let ratios: Vec<_> = curve.par_iter().filter(lasts).map(|it| Short(it.0).to_string()).collect();
        (!ratios.is_empty()).then(|| {
            format!(
                "{}: the hardening table ends at a plastic strain of {} and is flat beyond, which \
                 makes the limit too low at ratio {}; continue the table, or use a law such as swift",
                table.key,
                Short(table.end),
                ratios.join(", ")
            )
        })
    });
    warnings.collect()
}

/// Only a material with axes of its own tells a band from its mirror image.
fn is_isotropic(material: &Prepared) -> bool {
    material.turning.iter().all(|&(_, shape)| shape != Shape::Rotation)
}

fn scanned_angles(material: &Prepared) -> Vec<f64> {
    let sides: &[f64] = if is_isotropic(material) { &[1.0] } else { &[1.0, -1.0] };
    let sizes = (SCAN_SPACING..=90).step_by(SCAN_SPACING as usize).map(f64::from);
    once(0.0).chain(sizes.flat_map(|size| sides.iter().map(move |side| side * size))).collect()
}

/// Improves the angle of a rough limit, then finds its strain with small increments.
fn refine(specimen: Specimen, rough: Limit) -> Result<Option<Limit>, Breakdown> {
    let Some(better) = descend(Specimen { increment: MOVE_INCREMENT, ..specimen }, rough)? else {
        return Ok(None);
    };
    let fine = Specimen { increment: FINAL_INCREMENT, ..specimen };
    match earliest(fine, &[better.angle], better.major + SLIP, &|| ())? {
        None => descend(fine, better),
        limit => Ok(limit),
    }
}

/// Finds the valley of a limit that larger increments gave, and goes down it in ever smaller moves.
fn descend(specimen: Specimen, rough: Limit) -> Result<Option<Limit>, Breakdown> {
    let among = |angles: &[f64], bound| earliest(specimen, angles, bound, &|| ());
    let around = |angle: f64, size: f64| {
        let mut angles = vec![angle - size, angle + size];
        angles.retain(|angle| !is_isotropic(specimen.material) || (0.0..=90.0).contains(angle));
        angles
    };
    let near = [vec![rough.angle], around(rough.angle, f64::from(SCAN_SPACING))].concat();
    let found = match among(&near, rough.major + SLIP)? {
        None => among(&scanned_angles(specimen.material), f64::INFINITY)?,
        found => found,
    };
    let Some(mut best) = found else { return Ok(None) };
    for size in MOVES {
        let bound = best.major - TIE * specimen.increment;
        best = among(&around(best.angle, size), bound)?.unwrap_or(best);
    }
    Ok(Some(best))
}

/// The earliest neck below `bound` among bands at these angles; of equals, the first.
fn earliest(
    specimen: Specimen,
    angles: &[f64],
    bound: f64,
    tick: &(dyn Fn() + Sync),
) -> Result<Option<Limit>, Breakdown> {
    let tie = TIE * specimen.increment;
    // Coarse increments may put a neck beyond the largest strain that fine ones put within it.
    let bound = bound.min(specimen.conditions.max_strain + SLIP);
    // Positive numbers are ordered as their bits are.
    let record = AtomicU64::new(bound.max(0.0).to_bits());
    // A band that outlasts the record cannot win, so those near Hill's angle go first.
    let likely = ((-specimen.ratio).max(0.0).sqrt() * 0.6).atan().to_degrees();
    let mut queue: Vec<_> = angles.iter().copied().enumerate().collect();
    queue.sort_by(|a, b| (a.1 - likely).abs().total_cmp(&(b.1 - likely).abs()));
    let endings = queue.into_iter().par_bridge().map(|(index, angle)| {
        let ending =
            Specimen { angle, ..specimen }.stretch(|| f64::from_bits(record.load(Relaxed)) + tie);
        if let Ending::Neck(major) = ending {
            record.fetch_min(major.to_bits(), Relaxed);
        }
        tick();
        (index, ending)
    });
    let mut endings: Vec<_> = endings.collect();
    endings.sort_by_key(|&(index, _)| index);

    let record = f64::from_bits(record.into_inner());
    let mut limit = None;
    for (index, ending) in endings {
        match ending {
            Ending::Failed(strain, failure) if strain < record => {
                return Err(Breakdown { ratio: specimen.ratio, strain, failure });
            }
            Ending::Neck(major) if major <= bound.min(record + tie) => {
                limit.get_or_insert(Limit { major, angle: angles[index] });
            }
            _ => {}
        }
    }
    Ok(limit)
}
