//! The stages in their order.

use anyhow::{Error, Result, bail};

use super::draft::Draft;
use super::input::{Choices, RawRecord, Readings, Subject};
use super::straight::Straight;
use super::{beginning, ending, gauge, slope, temperature};
use crate::declare::Short;
use crate::lab::calibration::conditions::{Conditions, Mode};
use crate::lab::calibration::record::{Control, Measure, Record};
use crate::lab::calibration::remark::{Needs, Remark, digits, percent};
use crate::lab::calibration::test::Test;
use crate::numerics::{Sym, Tangent, mixed};

/// A test, with the account of how it came from its record.
#[derive(Clone, Debug)]
pub struct Specimen {
    /// The test.
    pub test: Test,
    /// What was found, assumed and changed.
    pub remarks: Vec<Remark>,
    /// Every row, with the test's signs and zero, and also those that it leaves out.
    pub whole: Record,
    /// The index among them of the test's first row.
    pub first: usize,
    /// The straight part of the test's first loading.
    pub straight: Option<Straight>,
    /// The name of the unit of stress, if the record gave one.
    pub stress_unit: Option<&'static str>,
    /// The greatest magnitude of the stress.
    pub peak_stress: Option<f64>,
}

impl Specimen {
    /// Prepares a record. An error that a setting would mend is a [`Needs`].
    pub fn new(raw: RawRecord, choices: &Choices, subject: &Subject) -> Result<Self> {
        let (mode, timed, record) = (raw.mode, subject.needs_time(choices), raw.record.clone());
        let knows_temperature = choices.temperature.is_some()
            || raw.temperatures.iter().any(|it| !matches!(it.readings, Readings::Unreadable));
        let mut draft = Draft {
            raw,
            record,
            first: 0,
            straight: None,
            modulus: 0.0,
            timed,
            temperature: Vec::new(),
        };

        beginning::select(&mut draft, choices).map_err(Error::msg)?;
        temperature::settle(&mut draft, choices, subject).map_err(Needs::from)?;
        let stiffness = subject.stiffness(draft.loading_temperature());
        let volume_compliance = draft.raw.thinning.then(|| volume_compliance(&stiffness));
        draft.modulus = mode.slope_of(stiffness);
        if let Some(volume_compliance) = volume_compliance {
            draft.modulus = 0.5 / (1.0 / draft.modulus - volume_compliance);
        }
        draft.find_straight();
        gauge::choose(&mut draft);
        gauge::orient(&mut draft, choices.sign);
        if !choices.keep_zero {
            beginning::zero(&mut draft);
        }
        if !choices.keep_toe {
            beginning::toe(&mut draft);
        }
        let wrong_slope = slope::judge(&mut draft, choices, subject).map_err(Needs::from)?;
        // A gauge that stands still would seem to move once the strain is corrected.
        let control = find_end(&mut draft, choices);
        if let Some(slope) = wrong_slope {
            slope::correct(&mut draft, slope);
        }
        if let Some(volume_compliance) = volume_compliance {
            from_thinning(&mut draft, volume_compliance);
        }
        let peak_stress = note_peak(&mut draft);
        keep_uniform(&mut draft, choices, control);
        if let Some(row) = draft.record.impossible_strain().filter(|_| !mode.shears()) {
            bail!(
                "line {}: no test reaches a strain of {}; check `strain-unit` and `gauge-length`",
                draft.line(row),
                Short(draft.record.strain[row])
            );
        }

        if choices.rate.is_some() && !subject.is_rate_dependent() {
            draft.note("`rate` has no effect, as this material does not depend on the rate".into());
        }
        let (temperature, ramp) = temperature::history(&mut draft, subject);
        let conditions = Conditions {
            rate_dependent: subject.is_rate_dependent(),
            rate: choices.rate.map(|per_second| per_second * draft.raw.time_unit),
            temperature,
            control,
            weight: choices.weight.unwrap_or(1.0),
            refinement: subject.refinement,
        };
        let Draft { raw, record, first, straight, .. } = draft;
        let RawRecord { record: whole, mut remarks, stress_unit, .. } = raw;
        let mut test = Test::with_ramp(record, conditions, mode, ramp).map_err(Error::msg)?;
        test.knows_temperature = knows_temperature;
        test.find_features(!choices.keep_necking);
        remarks.push(Remark::Note(path(&test, &conditions)));
        Ok(Self { test, remarks, whole, first, straight, stress_unit, peak_stress })
    }
}

/// Cuts the record where it stops being a measurement, and says what to follow.
fn find_end(draft: &mut Draft, choices: &Choices) -> Control {
    let is_measured = !draft.record.simulated;
    let may_fail = is_measured && !choices.keep_necking;
    if may_fail {
        draft.end_at(draft.record.fracture(), "fracture (`necking keep`)");
    }
    if is_measured && !choices.keep_ending {
        ending::lost_gauge(draft);
    }
    let creeps = || draft.timed && draft.record.looks_like_creep();
    let control =
        choices.control.unwrap_or_else(|| if creeps() { Control::Stress } else { Control::Strain });
    if may_fail && control == Control::Strain && !choices.keep_ending {
        ending::final_unloading(draft);
    }
    control
}

/// Cuts the record where the strain stops being uniform, or where the user says.
fn keep_uniform(draft: &mut Draft, choices: &Choices, control: Control) {
    if !draft.record.simulated && !choices.keep_necking && control == Control::Strain {
        let (necking, reason) = match draft.raw.mode {
            Mode::Uniaxial | Mode::PlaneStrain => {
                (draft.record.necking(), "necking begins at the greatest force (`necking keep`)")
            }
            _ => {
                let plain = Record { stress_measure: Measure::Engineering, ..draft.record.clone() };
                (plain.necking(), "the specimen fails at the greatest stress (`necking keep`)")
            }
        };
        draft.end_unless_heated(necking, reason);
    }
    let strain = &draft.record.strain;
    let beyond = choices.max_strain.and_then(|most| strain.iter().position(|it| it.abs() > most));
    draft.end_at(beyond.map(|row| row.saturating_sub(1)), "`max-strain`");
}

/// The volume compliance tr ε / 2σ of an elastic sheet under the equibiaxial stress σ.
fn volume_compliance(stiffness: &Tangent) -> f64 {
    let target = Sym([1.0, 1.0, 0.0, 0.0, 0.0, 0.0]);
    let all = mixed::Control { unknown: &[0, 1, 2, 3, 4, 5], target };
    0.5 * all.correction(stiffness, Sym::ZERO).trace()
}

/// The strain in a bulge's plane from its thinning, if only the elastic strain changes the volume.
fn from_thinning(draft: &mut Draft, volume_compliance: f64) {
    draft.change(|record| {
        let measure = std::mem::replace(&mut record.strain_measure, Measure::True);
        for (strain, stress) in record.strain.iter_mut().zip(record.stress.iter().flatten()) {
            let thinning = if measure == Measure::True { *strain } else { -(-*strain).ln_1p() };
            *strain = 0.5 * thinning + volume_compliance * stress;
        }
    });
    draft.modulus = 1.0 / (0.5 / draft.modulus + volume_compliance);
    draft.find_straight();
    draft.note("the strain is that of the thickness, and is converted to that in the plane".into());
}

fn note_peak(draft: &mut Draft) -> Option<f64> {
    let (stress, strain) = (draft.record.stress.as_ref()?, &draft.record.strain);
    let rows = || (0..stress.len()).rev();
    let high = rows().max_by(|&a, &b| stress[a].total_cmp(&stress[b]))?;
    let low = rows().min_by(|&a, &b| stress[a].total_cmp(&stress[b]))?;
    let peak = stress[high].max(-stress[low]);
    let describe = |row: usize| {
        format!(
            "{} at a strain of {}",
            draft.with_unit(digits(stress[row], 4)),
            percent(strain[row])
        )
    };
    let peaks = [(high, stress[high]), (low, -stress[low])];
    let peaks: Vec<_> =
        peaks.iter().filter(|it| it.1 >= 0.1 * peak).map(|it| describe(it.0)).collect();
    let is_preloaded = stress[0].abs() > 0.2 * peak && strain[0] == 0.0;
    draft.note(format!("peak stress {}", peaks.join(", and ")));
    if is_preloaded {
        draft.warn("the first row has a load but no strain; the strain must count from the unloaded specimen".into());
    }
    Some(peak).filter(|&it| it > 0.0)
}

fn path(test: &Test, conditions: &Conditions) -> String {
    let how = match (conditions.control, conditions.rate.filter(|_| conditions.rate_dependent)) {
        (Control::Stress, _) => "the stress over time, as in creep (`control`)".into(),
        (_, Some(rate)) => format!(
            "the strain at a rate of {} in its unit of time (`material-unit`)",
            digits(rate, 7)
        ),
        _ if conditions.rate_dependent => "the strain over time".into(),
        _ => "the strain".into(),
    };
    let kind = match test.mode() {
        Mode::Uniaxial => String::new(),
        other => format!(", under {} loading", other.name()),
    };
    format!("the material follows {how}{kind}, in {} increments", test.increments())
}
