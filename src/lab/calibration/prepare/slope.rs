//! The stage that holds the slope at which a test begins against the material's elastic modulus.
//!
//! A wrong unit shows as a factor of 7, or of 100 or more. A bent specimen or a soft machine shows as
//! some tens of percent or a factor of a few, which a fit would otherwise blame on the hardening.

use super::draft::Draft;
use super::input::{Choices, Subject};
use crate::lab::calibration::remark::{Need, digits};
use crate::lab::{Driver, Goal};
use crate::numerics::peak;

/// The units of stress within a factor of 30 of the MPa, with their sizes in it.
const NEAR_UNITS: [(&str, f64); 2] = [("ksi", 6.894_757), ("kgf/mm2", 9.806_65)];

/// Refuses a slope that only a wrong unit or sign explains, or warns of it. Returns the slope if it
/// is to be corrected.
pub(super) fn judge(
    draft: &mut Draft,
    choices: &Choices,
    subject: &Subject,
) -> Result<Option<f64>, Need> {
    let (record, modulus) = (&draft.record, draft.modulus);
    if record.simulated && draft.temperatures().iter().any(|&it| it != draft.temperatures()[0]) {
        // Thermal strain and changing moduli bend the curve from its first row.
        return Ok(None);
    }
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
    let suspects = &draft.raw.assumed_units;
    // A short specimen in a soft frame can be 100 times too soft.
    let may_be_frame = (0.01..1.0).contains(&ratio) && !suspects.contains(&"strain-unit");
    if let (false, false, Some(first)) = (is_within(30.0), may_be_frame, suspects.first()) {
        let settings: Vec<_> = suspects.iter().map(|it| format!("`{it}`")).collect();
        let reason =
            format!("{facts}, so a unit is likely wrong; state it with {}", settings.join(" and "));
        let is_percent = *first == "strain-unit" && (0.002..0.03).contains(&ratio);
        return Err(Need::new(first, if is_percent { "%" } else { "UNIT" }, reason));
    }
    if let Some((need, is_likely)) = near_unit(draft, subject, ratio, &facts) {
        if is_likely && !may_be_soft && elastic.is_some() {
            return Err(need);
        } else if is_likely || !may_be_soft && elastic.is_some() {
            draft.warn(need.reason);
        }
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
    let is_off = elastic.is_some() && !(softest..=1.1).contains(&ratio) && !draft.record.simulated;
    if choices.correct_slope {
        if ratio > 4.0 {
            draft.warn(format!("{facts}; check the units and the specimen's size"));
        }
        draft.note(format!("{facts}; the elastic strain is corrected to the material's"));
        return Ok(Some(slope));
    } else if !is_within(4.0) && (ratio > 1.0 || elastic.is_none()) {
        draft.warn(format!("{facts}; check the units and the specimen's size"));
    } else if !is_within(4.0) || is_off && !subject.fits_modulus {
        let cause = if ratio < 1.0 { "the give of the machine" } else { "a bent specimen" };
        let unused = draft.raw.gauges.iter().find(|it| it.strain.is_none() && ratio < 1.0);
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

/// A unit that would explain the `ratio` of the slope to the modulus, although it is near enough to
/// MPa to pass for a soft machine. It is likely if the record's strength is off by its factor too.
fn near_unit(draft: &Draft, subject: &Subject, ratio: f64, facts: &str) -> Option<(Need, bool)> {
    let setting = *draft.raw.assumed_units.iter().find(|it| **it != "strain-unit")?;
    let is_record = setting == "stress-unit";
    // A record in the larger unit has too small numbers, and so has a material.
    let (factor, strength) = match ratio < 1.0 {
        true if is_record => (ratio.recip(), strength_ratio(draft, subject).map(f64::recip)),
        true => return None,
        false => (ratio, strength_ratio(draft, subject)),
    };
    let distance = |size: f64| (factor / size).ln().abs();
    let (name, size) =
        NEAR_UNITS.into_iter().min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)))?;
    let is_likely = strength.is_some_and(|it| it > size.sqrt()) && factor > 0.7 * size;
    let (whose, setting) = match ratio < 1.0 {
        true => ("record's", "stress-unit"),
        false => ("material's", "material-unit"),
    };
    let all =
        NEAR_UNITS.map(|(name, size)| format!("{name} ({} MPa)", digits(size, 4))).join(" or ");
    let reason = format!(
        "{facts}, a factor of {}, as if the {whose} stresses were in {all}; state their unit with `{setting} {name}`, or confirm `{setting} MPa`",
        digits(factor, 3)
    );
    let need = if ratio > 1.0 && is_record {
        Need::new("stress-unit", "UNIT", reason + ", and the record's with `stress-unit`")
    } else {
        Need::new(setting, name, reason)
    };
    (is_likely || distance(size) < 0.12).then_some((need, is_likely))
}

/// The record's peak stress over that of the starting material at the same strain.
fn strength_ratio(draft: &Draft, subject: &Subject) -> Option<f64> {
    const INCREMENTS: u8 = 20;
    let (record, material) = (&draft.record, subject.prepared());
    let (strain, mode) = (peak(&record.strain).min(0.3), draft.raw.mode);
    let duration = record.time.as_ref().map_or(100.0, |time| time[time.len() - 1] - time[0]);
    let (mut driver, mut strength) = (Driver::new(&material), 0.0_f64);
    for step in 1..=INCREMENTS {
        let goals = mode.goals(Goal::Strain(strain * f64::from(step) / f64::from(INCREMENTS)));
        driver
            .load_to(goals, duration / f64::from(INCREMENTS), draft.loading_temperature())
            .ok()?;
        strength = strength.max(driver.point.stress[mode.component().0]);
    }
    Some(peak(record.stress.as_ref()?) / strength)
}

/// Gives the record the material's modulus in place of this slope.
pub(super) fn correct(draft: &mut Draft, slope: f64) {
    let modulus = draft.modulus;
    draft.change(|record| record.change_slope(slope, modulus));
    draft.straight.iter_mut().for_each(|line| line.slope = modulus);
}
