//! The increments that a .sta file lists.

use std::path::Path;

use super::lines::Lines;
use super::number::{Rounded, real};

/// An increment that converged.
#[derive(Clone, Copy, Debug)]
pub struct Increment {
    pub step: u32,
    /// The total time at its end.
    pub time: Rounded,
    /// The same, counted from the start of the step.
    pub step_time: f64,
    pub duration: f64,
}

/// The increments in their order. A missing file has none, and explicit steps list none.
pub fn read(path: &Path) -> Vec<Increment> {
    let Ok(mut lines) = Lines::open(path) else { return Vec::new() };
    std::iter::from_fn(|| lines.next().ok()?).filter_map(|line| converged(&line)).collect()
}

fn converged(line: &str) -> Option<Increment> {
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        [step, _, attempt, _, time, step_time, duration] if !attempt.ends_with('U') => {
            Some(Increment {
                step: step.parse().ok()?,
                time: Rounded::read(time)?,
                step_time: real(step_time)?,
                duration: real(duration)?,
            })
        }
        _ => None,
    }
}
