//! The stage that settles a test's temperature: the user's, or else the record's, or else that at
//! the top of the material's file.

use super::draft::Draft;
use super::input::{Choices, MeasuredTemperature, Readings, Subject};
use crate::declare::Short;
use crate::lab::calibration::remark::{Need, digits};
use crate::lab::calibration::signal::{median, range, smoothed, without_spikes};
use crate::lab::calibration::temperature_scale::{NamedTemperatures, TemperatureScale};
use crate::numerics::peak;

/// A measured temperature that stays within so many degrees counts as constant.
const STEADY: f64 = 2.0;
/// Two temperatures disagree if they differ by more degrees than this.
const DISAGREE: f64 = 10.0;

/// Gives the draft the temperature of each of its rows, on the material's scale.
pub(super) fn settle(draft: &mut Draft, choices: &Choices, subject: &Subject) -> Result<(), Need> {
    let given = choices.temperature.or(subject.temperature);
    draft.temperature = vec![given.unwrap_or(0.0); draft.raw.lines.len()];
    let measured = std::mem::take(&mut draft.raw.temperatures);
    let Some((first, others)) = measured.split_first() else {
        return without_record(draft, choices, subject);
    };
    let source = &first.source;
    let Some(reading) = under_load(draft, first) else {
        if subject.depends_on_temperature() && choices.temperature.is_none() {
            draft.warn(format!(
                "{source} holds no plain numbers; give the test's with `temperature`"
            ));
        }
        return without_record(draft, choices, subject);
    };
    let said = format!("{source} says {}", with_symbol(reading, first.scale));
    if !subject.depends_on_temperature() {
        draft.note(format!(
            "{said}, which has no effect, as this material does not take the host's temperature"
        ));
        if choices.temperature.is_none() {
            draft.temperature.fill(
                first.scale.map_or(reading, |it| it.convert(reading, TemperatureScale::Celsius)),
            );
        }
        return Ok(());
    }
    let named = NamedTemperatures::of(subject.material, given);
    let scale = draft.raw.material_scale.or_else(|| named.scale(reading, first.scale?));
    let convert = |value: f64, own: Option<TemperatureScale>| {
        own.zip(scale).map_or(value, |(own, scale)| own.convert(value, scale))
    };
    let level = convert(reading, first.scale);
    if let Some(given) = choices.temperature {
        if (level - given).abs() > DISAGREE {
            draft.warn(format!("`temperature` is {}, but {said}; the first is used", Short(given)));
        }
        return without_record(draft, choices, subject);
    }
    if first.scale.is_some() && scale.is_none() {
        let reason = format!(
            "{said}, but the material's temperatures do not tell their own scale; state it with `material-unit C`, K or F"
        );
        return Err(Need::new("material-unit", "SCALE", reason));
    }
    draft.note(match (first.scale, scale) {
        (Some(own), Some(scale)) if draft.raw.material_scale.is_none() => format!(
            "temperature: {source}, in {}; the material's are taken to be in {} (`material-unit`)",
            own.symbol(),
            scale.symbol()
        ),
        (Some(own), _) => format!("temperature: {source}, in {}", own.symbol()),
        _ => format!(
            "temperature: {source}, taken to be on the material's scale (`temperature-unit`)"
        ),
    });
    for other in others {
        let Some(reading) = under_load(draft, other) else { continue };
        if (convert(reading, other.scale) - level).abs() > DISAGREE {
            let other = format!("{} says {}", other.source, with_symbol(reading, other.scale));
            draft.warn(format!("{said}, but {other}; the first is used (`temperature-column`)"));
        }
    }
    match &first.readings {
        Readings::Rows(values) => {
            let values = if draft.record.simulated { values.clone() } else { cleaned(values) };
            draft.temperature = values.into_iter().map(|it| convert(it, first.scale)).collect();
        }
        _ => {
            draft.temperature.fill(level);
            // Such a line may give the laboratory's temperature.
            if let Some(given) = given.filter(|it| (it - level).abs() > DISAGREE) {
                draft.warn(format!(
                    "{said}, but the material's file {}; the first is used (`temperature`)",
                    Short(given)
                ));
            }
        }
    }
    Ok(())
}

fn without_record(draft: &mut Draft, choices: &Choices, subject: &Subject) -> Result<(), Need> {
    if choices.temperature.is_some() && !subject.depends_on_temperature() {
        draft.note("`temperature` has no effect, as this material does not take the host's".into());
    }
    subject.needs_temperature(choices).map_or(Ok(()), Err)
}

/// The middle reading of the rows in use that bear a load.
fn under_load(draft: &Draft, measured: &MeasuredTemperature) -> Option<f64> {
    match &measured.readings {
        Readings::Unreadable => None,
        Readings::Stated(value) => Some(*value),
        Readings::Rows(values) => {
            let load = draft.record.stress.as_ref().unwrap_or(&draft.record.strain);
            let least = 0.25 * peak(load);
            let loaded = values[draft.first..].iter().zip(load).filter(|it| it.1.abs() >= least);
            median(loaded.map(|it| *it.0).collect())
        }
    }
}

/// A thermocouple's readings without spikes and noise.
fn cleaned(values: &[f64]) -> Vec<f64> {
    let rows: Vec<_> = (0..values.len()).map(|row| row as f64).collect();
    smoothed(&rows, &without_spikes(values))
}

fn with_symbol(reading: f64, scale: Option<TemperatureScale>) -> String {
    digits(reading, 5) + &scale.map(|it| format!(" {}", it.symbol())).unwrap_or_default()
}

/// The temperature of the rows that are left: one value, and that of each row if the material is
/// to follow a change.
pub(super) fn history(draft: &mut Draft, subject: &Subject) -> (f64, Option<Vec<f64>>) {
    let rows = draft.temperatures().to_vec();
    let (start, end) = (rows[0], rows[rows.len() - 1]);
    if !subject.depends_on_temperature() {
        return (start, None);
    }
    let change = range(&rows.iter().map(|it| it - start).collect::<Vec<_>>());
    let is_measured = !draft.record.simulated;
    if change <= if is_measured { STEADY } else { 0.0 } {
        let level = median(rows).unwrap_or(start);
        draft.note(format!("temperature {}", digits(level, 6)));
        return (level, None);
    }
    let span = format!("from {} to {}", digits(start, 5), digits(end, 5));
    let prepared = subject.prepared();
    if is_measured && prepared.model.thermal().is_some_and(|it| it.settings().is_adiabatic()) {
        draft.note(format!(
            "the temperature goes {span}; only the first is used, as this material heats itself"
        ));
        return (start, None);
    }
    let strain = if is_measured && !subject.material.expands() {
        ", and the strain is taken to be free of thermal expansion"
    } else {
        ""
    };
    draft.note(format!("the temperature is followed {span}{strain}"));
    (start, Some(rows))
}
