//! The stages that settle what the columns mean: which gauge is the specimen's, and their signs.

use super::draft::Draft;
use super::input::Sign;
use super::straight::Straight;
use crate::lab::calibration::record::Record;
use crate::lab::calibration::remark::digits;
use crate::numerics::peak;

/// Another gauge must begin this many times as steeply to be preferred.
const STEEPER: f64 = 1.15;
/// One that is this many times the material's modulus measures something else, such as the width.
const TOO_STEEP: f64 = 1.6;

/// Takes the gauge with the steepest start. A crosshead adds the frame's compliance to the specimen's.
pub(super) fn choose(draft: &mut Draft) {
    let (Some(stress), Some(own)) = (&draft.record.stress, &draft.straight) else { return };
    let (own, rows) = (own.slope.abs(), draft.first..draft.first + stress.len());
    let slopes = draft.raw.gauges.iter().filter_map(|gauge| {
        let line = Straight::find(&gauge.strain.as_ref()?[rows.clone()], stress, draft.modulus)?;
        Some((gauge, line.slope.abs()))
    });
    let better = slopes.filter(|it| it.1 > STEEPER * own && it.1 < TOO_STEEP * draft.modulus);
    let best = better.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(it, slope)| (it.clone(), slope));
    if let Some((gauge, slope)) = best.filter(|_| STEEPER * own < draft.modulus) {
        draft.raw.record.strain = gauge.strain.unwrap_or_default();
        draft.record.strain = draft.raw.record.strain[rows].to_vec();
        draft.find_straight();
        draft.note(format!(
            "strain: {} is used instead (`{}`), as the extensometer: it begins with a slope of {}, and the other with {}",
            gauge.name,
            gauge.setting,
            draft.with_unit(digits(slope, 3)),
            digits(own, 3)
        ));
    }
}

/// Counts compression as negative, if the user or the source says that it is compression.
pub(super) fn orient(draft: &mut Draft, sign: Option<Sign>) {
    let stress = draft.record.stress.as_deref().unwrap_or_default();
    let least = 0.2 * peak(stress);
    let reverses = [1.0, -1.0].iter().all(|way| stress.iter().any(|it| way * it > least));
    let (wanted, cause) = match (sign, &draft.raw.compression) {
        (Some(Sign::Compression), _) => (-1.0, "compression is asked for".into()),
        (Some(Sign::Tension), _) => (1.0, "tension is asked for".into()),
        (None, Some(place)) if !reverses => (-1.0, format!("{place} says compression")),
        _ => return,
    };
    let [strain, stress] = senses(&draft.record, draft.straight.as_ref()).map(|it| wanted * it);
    draft.change(|record| scale(record, strain, stress));
    draft.find_straight();
    let word = if wanted < 0.0 { "negative" } else { "positive" };
    let remedy = if sign.is_none() { " (`sign`)" } else { "" };
    draft.note(format!("{cause}, so stress and strain count as {word}{remedy}"));
}

/// Makes the stress and the strain of the first loading negative, whichever signs they have.
pub fn count_as_compression(record: &mut Record) {
    let [strain, stress] = senses(record, None);
    scale(record, -strain, -stress);
}

/// The directions in which strain and stress move on loading.
fn senses(record: &Record, straight: Option<&Straight>) -> [f64; 2] {
    let from = if record.strain_offset().is_some() { record.strain[0] } else { 0.0 };
    let strain = record.strain.iter().map(|it| it - from).sum::<f64>().signum();
    let stress = record.stress.iter().flatten().sum::<f64>().signum();
    straight.map_or([strain, stress], |line| [line.sense * line.slope.signum(), line.sense])
}

fn scale(record: &mut Record, strain: f64, stress: f64) {
    record.strain.iter_mut().for_each(|it| *it *= strain);
    record.stress.iter_mut().flatten().for_each(|it| *it *= stress);
}
