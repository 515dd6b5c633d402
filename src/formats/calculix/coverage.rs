//! Whether the .dat file of a finished job holds all that the job printed. Unlike the .frd file,
//! it has no last line by which to tell.

use super::dat::{CONTACT, Table};
use super::frd::Stamp;
use super::number::Rounded;
use super::sta::Increment;
use super::timeline::printouts;
use crate::declare::Short;
use crate::formats::deck::Printing;

/// What is missing at the end of the tables. `steps` tells what each step prints; without a deck,
/// a job that has printed is taken to go on doing so.
pub fn shortfall(
    tables: &[Table],
    increments: &[Increment],
    stamps: &[Stamp],
    steps: Option<&[Printing]>,
) -> Option<String> {
    let printing = |step: u32| match steps {
        Some(steps) => steps.get(step.checked_sub(1)? as usize).copied(),
        None => (!tables.is_empty()).then_some(Printing::AsBefore),
    };
    let listed = increments.iter().map(|it| (it.step, it.time));
    let framed = stamps.iter().filter(|it| !it.is_mode).map(|it| (it.step as u32, it.time));
    let due = listed.chain(framed).filter(|it| printing(it.0).is_some_and(|it| it != Printing::No));
    let due: Vec<(u32, Rounded)> = due.collect();
    let &(last_step, end) = due.iter().max_by_key(|it| it.0)?;

    let printouts = printouts(tables);
    let Some((last, earlier)) = printouts.split_last() else {
        return Some(format!("has no tables, though step {last_step} prints some"));
    };
    let time = last[0].time;
    if time.value < end.value && !time.overlaps(end) {
        let (time, end) = (Short(time.value), Short(end.value));
        return Some(format!("ends at time {time}, though the job printed until {end}"));
    }
    let before = earlier.last()?;
    let has_changed = printing(last_step) == Some(Printing::Anew)
        && due.iter().any(|&(step, time)| step < last_step && time.overlaps(before[0].time));
    (!has_changed && is_start_of(last, before))
        .then(|| format!("ends within the tables of time {}", Short(time.value)))
}

/// Whether a printout has only the first tables or rows of the one before it.
fn is_start_of(last: &[Table], before: &[Table]) -> bool {
    // The elements in contact come and go.
    let sizes = |tables: &[Table]| -> Vec<usize> {
        let fixed = tables.iter().filter(|it| it.set != CONTACT);
        fixed.map(|it| it.rows.iter().map(|row| row.values.len()).sum()).collect()
    };
    last.iter().zip(before).all(|(a, b)| a.is_like(b)) && sizes(last) < sizes(before)
}
