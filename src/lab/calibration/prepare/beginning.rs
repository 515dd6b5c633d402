//! The stages that find where a test begins: the user's rows, the toe, and the zero of strain.

use super::draft::Draft;
use super::input::Choices;
use super::straight::Straight;
use crate::lab::calibration::remark::{digits, percent};
use crate::lab::calibration::signal::noise;

/// Thermal expansion and the seating of the grips explain up to this much strain under load.
const MOST_DRIFT: f64 = 0.02;

/// Keeps the rows that the user names.
pub(super) fn select(draft: &mut Draft, choices: &Choices) -> Result<(), String> {
    let (lines, time) = (&draft.raw.lines, draft.record.time.as_deref());
    if time.is_none() && choices.times.iter().any(Option::is_some) {
        return Err("`first-time` and `last-time` need a column of time".into());
    }
    let ([first_line, last_line], [first_time, last_time]) =
        (choices.lines, choices.times.map(|it| Some(it? / draft.raw.time_unit)));
    let time = time.unwrap_or_default();
    let by_line = first_line.map_or(0, |first| lines.partition_point(|&it| it < first));
    let by_time = first_time.map_or(0, |first| time.partition_point(|&it| it < first));
    let ends = [
        last_line.map(|last| (lines.partition_point(|&it| it <= last), "`last-row`")),
        last_time.map(|last| (time.partition_point(|&it| it <= last), "`last-time`")),
    ];
    let (start, cause) = (by_line, "`first-row`").max((by_time, "`first-time`"));
    let (end, limit) = ends.into_iter().flatten().min().unwrap_or((lines.len(), ""));
    if end < start + 2 {
        let (first, last) = (lines[0], lines[lines.len() - 1]);
        return Err(format!(
            "fewer than two rows lie between the first and the last that are asked for; the test has lines {first} to {last}"
        ));
    }
    draft.end_at(Some(end - 1), limit);
    draft.begin_at(start, cause);
    if start > 0 {
        draft.restart_clock(0.0);
    }
    Ok(())
}

/// Counts the strain from where the elastic line meets zero stress.
pub(super) fn zero(draft: &mut Draft) {
    let (offset, source) = match &draft.straight {
        _ if draft.record.simulated => return,
        Some(line) if line.has_toe || line.rows.start == 0 => {
            // A viscous material curves from the start, which moves the foot of any chord.
            let curvature = if draft.timed && !line.has_toe { 0.05 } else { 0.005 };
            let doubt = 3.0 * line.foot_error + curvature * (line.top / line.slope).abs();
            (Some(line.foot).filter(|it| it.abs() > doubt), "the foot of the straight part")
        }
        Some(line) => (from_first_row(draft, line), "the first row"),
        None => (draft.record.strain_offset(), "the first row"),
    };
    if let Some(offset) = offset {
        draft.change(|record| record.strain.iter_mut().for_each(|it| *it -= offset));
        draft.straight.iter_mut().for_each(|line| line.foot -= offset);
        draft.note(format!(
            "by {source} the strain is {} without load, and counts from there (`zero keep`)",
            digits(offset, 5)
        ));
    }
}

/// Where the curve bends before its straight part, the first row is nearer to zero stress.
fn from_first_row(draft: &Draft, line: &Straight) -> Option<f64> {
    let (strain, stress) = (&draft.record.strain, draft.record.stress.as_ref()?);
    let offset = strain[0] - stress[0] / line.slope;
    let elastic = (0.03 * line.top + 0.3 * stress[0].abs()) / line.slope.abs();
    (offset.abs() > 4.0 * noise(None, &strain[..line.rows.end]) + elastic).then_some(offset)
}

/// Leaves out what comes before the straight part: free travel, heating, the seating of the grips.
pub(super) fn toe(draft: &mut Draft) {
    let Some(line) = draft.straight.clone().filter(|line| line.has_toe) else { return };
    let Some(stress) = &draft.record.stress else { return };
    let (start, last) = (line.rows.start, line.rows.end - 1);
    let (low, rise) = (stress[start], stress[last] - stress[start]);
    // The material is loaded up to the first row at the pace of the straight part.
    let lead = draft.record.time.as_ref().map_or(0.0, |it| (it[last] - it[start]) * low / rise);
    let from = draft.with_unit(digits(low, 3));
    let flow = strain_under_load(&draft.record.strain[..=start], stress, &line);
    if flow > MOST_DRIFT + (line.top / line.slope).abs() {
        draft.warn(format!(
            "the rows before the straight part are left out, although the specimen bears a load over a strain of {} in them; if it has yielded there, add `toe keep` and `zero keep`",
            percent(flow)
        ));
    }
    draft.begin_at(
        start,
        &format!(
            "slack, waiting or a toe before the straight part, which begins at {from} (`toe keep`)"
        ),
    );
    draft.restart_clock(lead.max(0.0));
}

/// The strain that these rows gain in the direction of loading, under 5% or more of the line's top.
fn strain_under_load(strain: &[f64], stress: &[f64], line: &Straight) -> f64 {
    let loaded = (1..strain.len()).filter(|&row| line.sense * stress[row - 1] > 0.05 * line.top);
    line.sense * line.slope.signum() * loaded.map(|row| strain[row] - strain[row - 1]).sum::<f64>()
}
