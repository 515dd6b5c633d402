//! Finds which frames and tables belong to which increment, and that increment's time.
//!
//! Only the total time links a job's files, and each rounds it: the .sta file to six digits, the
//! .dat file to seven, and the .frd file to six or ten. After a long hold, short increments share
//! one rounded time. The .sta file tells them apart, as it also counts from the start of each step.

use std::collections::BTreeMap;

use super::dat::{STATE, Table};
use super::frd::Stamp;
use super::number::Rounded;
use super::sta::Increment;

/// The best times that the files give.
pub struct Timeline {
    /// The time of each frame; of a mode, its frequency or buckling factor.
    pub frames: Vec<f64>,
    /// The time of each printed table.
    pub tables: Vec<f64>,
    /// The first time at which printed increments cannot be told apart.
    pub tie: Option<f64>,
}

impl Timeline {
    pub fn of(increments: &[Increment], stamps: &[Stamp], tables: &[Table]) -> Self {
        let printouts = printouts(tables);
        let mut printed: Vec<_> = printouts.iter().map(|it| it[0].time).collect();
        let mut framed: Vec<_> = stamps.iter().map(|it| it.time).collect();
        let mut listed: Vec<_> = increments.iter().map(|it| it.time).collect();

        let printout_frames = pair(printed.iter().copied().enumerate(), instants(stamps));
        let frame_increments = pair(instants(stamps), listed.iter().copied().enumerate());
        let printout_increments =
            pair(printed.iter().copied().enumerate(), listed.iter().copied().enumerate());
        share_digits(&printout_frames, &mut printed, &mut framed);
        share_digits(&frame_increments, &mut framed, &mut listed);
        share_digits(&printout_increments, &mut printed, &mut listed);

        let times = rising_times(increments, &listed);
        let mut frames: Vec<_> = framed.iter().map(|it| it.value).collect();
        frame_increments.iter().for_each(|&(frame, it)| frames[frame] = times[it]);
        let mut printed: Vec<_> = printed.iter().map(|it| it.value).collect();
        printout_frames.iter().for_each(|&(printout, it)| printed[printout] = frames[it]);
        printout_increments.iter().for_each(|&(printout, it)| printed[printout] = times[it]);

        let tie = printed.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0]);
        let tables = printouts.iter().zip(printed).flat_map(|(all, time)| vec![time; all.len()]);
        Self { frames, tables: tables.collect(), tie }
    }
}

/// The tables of each increment. The next begins where the time changes or a request comes again.
pub fn printouts(mut tables: &[Table]) -> Vec<&[Table]> {
    let mut printouts = Vec::new();
    while let Some(first) = tables.first() {
        let belongs = |&next: &usize| {
            tables[next].time == first.time
                && !tables[..next].iter().any(|it| it.is_like(&tables[next]))
        };
        let (printout, rest) = tables.split_at((0..tables.len()).take_while(belongs).count());
        printouts.push(printout);
        tables = rest;
    }
    printouts
}

/// For each frame, the tables of SDV that were printed with it.
pub fn state_tables<'a>(stamps: &[Stamp], tables: &'a [Table]) -> Vec<Vec<&'a Table>> {
    let mut by_set: BTreeMap<&str, Vec<_>> = BTreeMap::new();
    for (index, table) in tables.iter().enumerate().filter(|(_, it)| it.quantity == STATE) {
        by_set.entry(&table.set).or_default().push((index, table.time));
    }
    let mut of_frame = vec![Vec::new(); stamps.len()];
    for (table, frame) in by_set.into_values().flat_map(|set| pair(set, instants(stamps))) {
        of_frame[frame].push(&tables[table]);
    }
    of_frame
}

/// The index and the time of each frame that is no mode.
fn instants(stamps: &[Stamp]) -> impl Iterator<Item = (usize, Rounded)> {
    stamps.iter().enumerate().filter(|(_, it)| !it.is_mode).map(|(index, it)| (index, it.time))
}

/// Pairs the indices of two files' entries by their times. Where rounded times overlap, entries
/// pair in their order if both files have equally many there, and else stay single.
fn pair(
    left: impl IntoIterator<Item = (usize, Rounded)>,
    right: impl IntoIterator<Item = (usize, Rounded)>,
) -> Vec<(usize, usize)> {
    let span = |side: usize| {
        move |(index, time): (usize, Rounded)| {
            (time.value - time.error, time.value + time.error, side, index)
        }
    };
    let mut spans: Vec<_> =
        left.into_iter().map(span(0)).chain(right.into_iter().map(span(1))).collect();
    spans.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut pairs, mut spans) = (Vec::new(), spans.into_iter().peekable());
    while let Some(&(_, mut reach, ..)) = spans.peek() {
        let mut sides = [Vec::new(), Vec::new()];
        while let Some((_, end, side, index)) = spans.next_if(|next| next.0 <= reach) {
            reach = reach.max(end);
            sides[side].push(index);
        }
        sides.iter_mut().for_each(|side| side.sort_unstable());
        let [left, right] = sides;
        if left.len() == right.len() {
            pairs.extend(left.into_iter().zip(right));
        }
    }
    pairs
}

/// Gives both entries of each pair the time that has more digits.
fn share_digits(pairs: &[(usize, usize)], left: &mut [Rounded], right: &mut [Rounded]) {
    for &(a, b) in pairs {
        left[a] = left[a].finer(right[b]);
        right[b] = left[a];
    }
}

/// The total time of each increment: the start of its step plus its step time, where that rounds
/// to the time that was printed. Failing that it is the printed time, or the last plus its duration.
fn rising_times(increments: &[Increment], printed: &[Rounded]) -> Vec<f64> {
    let (mut step, mut start, mut last) = (0, 0.0, 0.0);
    let times = increments.iter().zip(printed).map(|(increment, printed)| {
        if std::mem::replace(&mut step, increment.step) != step {
            start = last;
        }
        // The start is rounded too. Where that matters, a right interval counts for more than a
        // right last digit.
        let slack =
            if printed.error > 0.01 * increment.duration { 2.0 * printed.error } else { 0.0 };
        let counted = decimal_sum(start, increment.step_time);
        let counted = printed.overlaps(Rounded { value: counted, error: slack }).then_some(counted);
        let stepped = decimal_sum(last, increment.duration);
        // `*STATIC, TIME RESET` and the like set the clock back.
        let is_reset = last - printed.value > 1e-5 * last;
        let mut candidates = counted.into_iter().chain([printed.value]);
        last = candidates.find(|&time| time > last || is_reset).unwrap_or(stepped);
        last
    });
    times.collect()
}

/// The sum without the noise of binary fractions, so that 0.1 and 0.2 make 0.3.
fn decimal_sum(a: f64, b: f64) -> f64 {
    format!("{:.14e}", a + b).parse().unwrap_or(a + b)
}
