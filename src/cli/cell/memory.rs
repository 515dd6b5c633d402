//! Whether a cell fits. Linux grants more memory than it has, and kills the process that uses it.

use std::fs::read_to_string;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::cell;

/// Refuses a resolution at which the cell, and so many `extra` bytes to a voxel, cannot be held.
pub fn admit(resolution: usize, extra: usize) -> Result<()> {
    let bytes = |n: usize| cell::memory(n) + extra as f64 * (n as f64).powi(3);
    let (needed, available) = (bytes(resolution), available().unwrap_or(f64::INFINITY));
    let need = format!("a resolution of {resolution} needs {:.1} GB of memory", needed / 1e9);
    let most =
        || (1..).map(|it| 8 * it).take_while(|&it| bytes(it) <= available).last().unwrap_or(4);
    ensure!(
        needed <= available,
        "{need}, but {:.1} GB are free; use at most {}",
        available / 1e9,
        most()
    );
    let mut trial = Vec::<u8>::new();
    let is_granted = trial.try_reserve_exact(needed as usize).is_ok();
    std::hint::black_box(trial);
    ensure!(is_granted, "{need}, which this process cannot get; use a lower one");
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
