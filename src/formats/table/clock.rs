//! Finds the rows of the test in a table whose clock is reset.

use std::ops::Range;

use crate::numerics::peak;

/// Rows that bear less than this share of the peak are no part of the loading.
const UNLOADED: f64 = 0.2;
/// Up to this share of the rows may follow the test under a falling load.
const SHORT_TAIL: f64 = 0.1;

/// The longest run of rows over which the time never falls, if the other rows hold no test: those
/// before it are unloaded, and those after it are what a machine logs after the break. Otherwise
/// the error is the first row whose time runs backwards.
pub(super) fn test_rows(time: &[f64], load: Option<&[f64]>) -> Result<Range<usize>, usize> {
    let resets = (1..time.len()).filter(|&row| time[row] < time[row - 1]);
    let cuts: Vec<_> = [0].into_iter().chain(resets).chain([time.len()]).collect();
    let runs = cuts.windows(2).map(|cut| cut[0]..cut[1]);
    let longest = runs.rev().max_by_key(Range::len).unwrap_or_default();
    if longest.len() == time.len() {
        return Ok(longest);
    }
    let load = load.ok_or(cuts[1])?;
    let (before, after) = (&load[..longest.start], &load[longest.end..]);
    let least = UNLOADED * peak(&load[longest.clone()]);
    let loaded_after = after.iter().filter(|it| it.abs() > least).count();
    let is_tail = loaded_after as f64 <= SHORT_TAIL * longest.len() as f64;
    if longest.len() > 1 && peak(before) < least && is_tail { Ok(longest) } else { Err(cuts[1]) }
}
