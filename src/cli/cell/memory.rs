//! Whether a cell fits. Linux grants more memory than it has, and kills the process that uses it.

use std::fs::read_to_string;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::cell::bytes_needed;
use crate::cell::geometry::{Morphology, RveDesign};

/// Refuses a cell that cannot be held, with so many `extra` bytes to a voxel.
pub fn admit(design: &RveDesign, extra: usize) -> Result<()> {
    let counts @ [x, y, z] = design.counts();
    let needed = bytes_needed(counts) + extra as f64 * x as f64 * y as f64 * z as f64;
    let available = available().unwrap_or(f64::INFINITY);
    let (cell, remedy) = match design.morphology {
        Morphology::Image { .. } => {
            (format!("an image of {x} × {y} × {z} voxels"), "crop it, or scale it down".into())
        }
        _ => {
            let most = design.resolution as f64 * (available.min(needed) / needed).cbrt();
            let most = ((most / 8.0).ceil() * 8.0 - 8.0).max(4.0);
            (format!("a resolution of {}", design.resolution), format!("use at most {most}"))
        }
    };
    let need = format!("{cell} needs {:.1} GB of memory", needed / 1e9);
    ensure!(needed <= available, "{need}, but {:.1} GB are free; {remedy}", available / 1e9);
    let mut trial = Vec::<u8>::new();
    let is_granted = trial.try_reserve_exact(needed as usize).is_ok();
    std::hint::black_box(trial);
    ensure!(is_granted, "{need}, which this process cannot get; use fewer voxels");
    Ok(())
}

/// The free memory, or the limit of this process's container or batch job if that is less.
fn available() -> Option<f64> {
    let summary = read_to_string("/proc/meminfo").ok()?;
    let kilobytes = summary.split_once("MemAvailable:")?.1.split_whitespace().next()?;
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let groups = groups.lines().filter_map(|line| line.split_once(":/"));
    let limits = groups.flat_map(|(_, group)| Path::new(group).ancestors()).flat_map(|group| {
        [("/sys/fs/cgroup", "memory.max"), ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")]
            .map(|(root, file)| Path::new(root).join(group).join(file))
    });
    let limits = limits.filter_map(|file| read_to_string(file).ok()?.trim().parse().ok());
    Some(limits.fold(1024.0 * kilobytes.parse::<f64>().ok()?, f64::min))
}
