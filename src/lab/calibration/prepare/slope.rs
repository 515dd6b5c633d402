//! The stage that holds the slope at which a test begins against the material's elastic modulus.
//!
//! A wrong unit shows as a factor of 100 or more. A bent specimen or a soft machine shows as some
//! tens of percent or a factor of a few, which a fit would otherwise blame on the hardening.

use super::draft::Draft;
use super::input::{Choices, Subject};
use crate::lab::calibration::remark::{Need, digits};

/// Refuses a slope that only a wrong unit or sign explains, or warns of it. Returns the slope if it
/// is to be corrected.
pub(super) fn judge(
    draft: &mut Draft,
    choices: &Choices,
    subject: &Subject,
) -> Result<Option<f64>, Need> {
    let (record, modulus) = (&draft.record, draft.modulus);
    let elastic = draft.straight.as_ref().map(|line| line.slope).or_else(|| record.elastic_slope());
    if elastic.is_none() && choices.correct_slope {
        let reason = "`slope correct` needs rows on a straight line at the start of the curve, and there are none";
        return Err(Need::new("slope", "keep", reason));
    }
    let Some(slope) = elastic.or(record.initial_slope()) else { return Ok(None) };
    if slope <= 0.0 {
        let reason = "stress and strain have opposite signs on first loading; say with `sign` whether it is compression or tension";
        return Err(Need::new("sign", "compression", reason));
    }
    // A viscous material, or the first row of a coarse simulation, is softer than its modulus.
    let may_be_soft = subject.is_rate_dependent() || record.simulated;
    let (ratio, softness) = (slope / modulus, if may_be_soft { 10.0 } else { 1.0 });
    let is_within = |factor: f64| (1.0 / (factor * softness)..factor).contains(&ratio);
    let facts = format!(
        "the curve begins with a slope of {}, but the material's elastic modulus is {}",
        draft.with_unit(digits(slope, 3)),
        digits(modulus, 3)
    );
    let suspects = &draft.logged.assumed_units;
    // A short specimen in a soft frame gets this far, but no unit of stress is so near another.
    let may_be_frame = (0.01..1.0).contains(&ratio) && !suspects.contains(&"strain-unit");
    if let (false, false, Some(first)) = (is_within(30.0), may_be_frame, suspects.first()) {
        let settings: Vec<_> = suspects.iter().map(|it| format!("`{it}`")).collect();
        let reason =
            format!("{facts}, so a unit is likely wrong; state it with {}", settings.join(" and "));
        let is_percent = *first == "strain-unit" && (0.002..0.03).contains(&ratio);
        return Err(Need::new(first, if is_percent { "%" } else { "UNIT" }, reason));
    }
    if elastic.is_none() && ratio < 1.0 && is_within(30.0) {
        // Rows beyond yield are softer by right.
        return Ok(None);
    }
    // Secants through a few rows are rougher than a straight part.
    let softest = if may_be_soft {
        0.0
    } else if draft.straight.is_some() {
        0.88
    } else {
        0.75
    };
    let is_off = elastic.is_some() && !(softest..=1.1).contains(&ratio) && !record.simulated;
    if choices.correct_slope {
        draft.note(format!("{facts}; the elastic strain is corrected to the material's"));
        return Ok(Some(slope));
    } else if !is_within(4.0) && (ratio > 1.0 || elastic.is_none()) {
        draft.warn(format!("{facts}; check the units and the specimen's size"));
    } else if !is_within(4.0) || is_off && !subject.fits_modulus {
        let cause = if ratio < 1.0 { "the give of the machine" } else { "a bent specimen" };
        let unused = draft.logged.gauges.iter().find(|it| it.strain.is_none() && ratio < 1.0);
        let other = unused.map(|it| {
            format!(
                "; or, if {} is the extensometer, `{}` with its `gauge-length`",
                it.name, it.setting
            )
        });
        draft.warn(format!(
            "{facts}, which will distort the fit. Unless a unit or the specimen's size is wrong, it is {cause}: add `slope correct`{}",
            other.unwrap_or_default()
        ));
    }
    Ok(None)
}

/// Gives the record the material's modulus in place of this slope.
pub(super) fn correct(draft: &mut Draft, slope: f64) {
    let modulus = draft.modulus;
    draft.change(|record| record.change_slope(slope, modulus));
    draft.straight.iter_mut().for_each(|line| line.slope = modulus);
}
