//! The forms of release 0.1 that [`RawRecord`] has superseded.

#![allow(deprecated)]

use anyhow::Result;

use super::input::{Choices, Gauge, RawRecord, Subject};
use super::specimen::Specimen;
use crate::lab::calibration::conditions::Mode;
use crate::lab::calibration::record::Record;
use crate::lab::calibration::remark::Remark;

/// A record as it was logged, in the material's units, and what its source says of it.
#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "use `RawRecord`")]
#[derive(Clone, Debug)]
pub struct Logged {
    /// The measurements, in at least two rows.
    pub record: Record,
    /// The number by which the user knows each row.
    pub lines: Vec<usize>,
    /// What was found and assumed in reading it.
    pub remarks: Vec<Remark>,
    /// The state of stress.
    pub mode: Mode,
    /// The name of the unit of stress, if the source gave one.
    pub stress_unit: Option<&'static str>,
    /// The settings of units for which something was assumed.
    pub assumed_units: Vec<&'static str>,
    /// The place that calls it a test of compression, such as "the heading".
    pub compression: Option<String>,
    /// Whether the strain is that of a sheet's thickness.
    pub thinning: bool,
    /// Other columns that could be the specimen's own strain.
    pub gauges: Vec<Gauge>,
}

impl From<RawRecord> for Logged {
    fn from(raw: RawRecord) -> Self {
        let RawRecord {
            record,
            lines,
            remarks,
            mode,
            stress_unit,
            assumed_units,
            compression,
            thinning,
            gauges,
            ..
        } = raw;
        Self {
            record,
            lines,
            remarks,
            mode,
            stress_unit,
            assumed_units,
            compression,
            thinning,
            gauges,
        }
    }
}

impl From<Logged> for RawRecord {
    fn from(logged: Logged) -> Self {
        let Logged {
            record,
            lines,
            remarks,
            mode,
            stress_unit,
            assumed_units,
            compression,
            thinning,
            gauges,
        } = logged;
        Self {
            record,
            lines,
            remarks,
            mode,
            stress_unit,
            assumed_units,
            compression,
            thinning,
            gauges,
            temperatures: Vec::new(),
            material_scale: None,
            time_unit: 1.0,
        }
    }
}

impl Specimen {
    /// Prepares a record.
    #[doc(hidden)]
    #[deprecated(since = "0.2.0", note = "use `Specimen::new`")]
    pub fn prepare(logged: Logged, choices: &Choices, subject: &Subject) -> Result<Self> {
        Self::new(logged.into(), choices, subject)
    }
}
