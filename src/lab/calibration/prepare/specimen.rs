//! The stages in their order.

use anyhow::{Error, Result, bail};

use super::draft::Draft;
use super::input::{Choices, Logged, Subject};
use super::straight::Straight;
use super::{beginning, ending, gauge, slope};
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
    pub fn prepare(logged: Logged, choices: &Choices, subject: &Subject) -> Result<Self> {
        let (mode, timed) = (logged.mode, subject.needs_time(choices));
        let stiffness = subject.stiffness(choices);
        let mut modulus = mode.slope_of(stiffness);
        let swelling = logged.thinning.then(|| swelling(&stiffness));
        if let Some(swelling) = swelling {
            modulus = 0.5 / (1.0 / modulus - swelling);
        }
        let record = logged.record.clone();
        let mut draft = Draft { logged, record, first: 0, straight: None, modulus, timed };

        beginning::select(&mut draft, choices).map_err(Error::msg)?;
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
        if let Some(swelling) = swelling {
            from_thinning(&mut draft, swelling);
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

        let conditions = Conditions {
            rate_dependent: subject.is_rate_dependent(),
            rate: choices.rate,
            temperature: temperature(&mut draft, choices, subject)?,
            control,
            weight: choices.weight.unwrap_or(1.0),
            refinement: subject.refinement,
        };
        let Draft { logged, record, first, straight, .. } = draft;
        let Logged { record: whole, mut remarks, stress_unit, .. } = logged;
        let test = Test::in_mode(record, conditions, mode).map_err(Error::msg)?;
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
        let (necking, reason) = match draft.logged.mode {
            Mode::Uniaxial | Mode::PlaneStrain => {
                (draft.record.necking(), "necking begins at the greatest force (`necking keep`)")
            }
            _ => {
                let plain = Record { stress_measure: Measure::Engineering, ..draft.record.clone() };
                (plain.necking(), "the specimen fails at the greatest stress (`necking keep`)")
            }
        };
        draft.end_at(necking, reason);
    }
    let strain = &draft.record.strain;
    let beyond = choices.max_strain.and_then(|most| strain.iter().position(|it| it.abs() > most));
    draft.end_at(beyond.map(|row| row.saturating_sub(1)), "`max-strain`");
}

/// Half the elastic change of volume under a unit of equibiaxial stress.
fn swelling(stiffness: &Tangent) -> f64 {
    let target = Sym([1.0, 1.0, 0.0, 0.0, 0.0, 0.0]);
    let all = mixed::Control { unknown: &[0, 1, 2, 3, 4, 5], target };
    0.5 * all.correction(stiffness, Sym::ZERO).trace()
}

/// The strain in a bulge's plane from its thinning, if only the elastic strain changes the volume.
fn from_thinning(draft: &mut Draft, swelling: f64) {
    draft.change(|record| {
        let measure = std::mem::replace(&mut record.strain_measure, Measure::True);
        for (strain, stress) in record.strain.iter_mut().zip(record.stress.iter().flatten()) {
            let thinning = if measure == Measure::True { *strain } else { -(-*strain).ln_1p() };
            *strain = 0.5 * thinning + swelling * stress;
        }
    });
    draft.modulus = 1.0 / (0.5 / draft.modulus + swelling);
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

fn temperature(draft: &mut Draft, choices: &Choices, subject: &Subject) -> Result<f64, Needs> {
    if let Some(need) = subject.needs_temperature(choices) {
        return Err(need.into());
    }
    let temperature = choices.temperature.or(subject.temperature).unwrap_or(0.0);
    if subject.heeds_temperature() {
        draft.note(format!("temperature {}", Short(temperature)));
    } else if choices.temperature.is_some() {
        draft.note("`temperature` has no effect, as this material does not take the host's".into());
    }
    Ok(temperature)
}

fn path(test: &Test, conditions: &Conditions) -> String {
    let how = match (conditions.control, conditions.rate.filter(|_| conditions.rate_dependent)) {
        (Control::Stress, _) => "the stress over time, as in creep (`control`)".into(),
        (_, Some(rate)) => format!("the strain at a rate of {}", Short(rate)),
        _ if conditions.rate_dependent => "the strain over time".into(),
        _ => "the strain".into(),
    };
    let kind = match test.mode() {
        Mode::Uniaxial => String::new(),
        other => format!(", under {} loading", other.name()),
    };
    format!("the material follows {how}{kind}, in {} increments", test.increments())
}
