//! What the preparation is given.

use crate::declare::Prepared;
use crate::lab::calibration::conditions::Mode;
use crate::lab::calibration::record::{Control, Record};
use crate::lab::calibration::remark::{Need, Remark};
use crate::lab::calibration::temperature_scale::TemperatureScale;
use crate::material::Material;
use crate::numerics::Tangent;

/// A record as it was logged, in the material's units, and what its source says of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RawRecord {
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
    /// The temperatures that the source gives for the specimen, the likeliest first.
    pub(crate) temperatures: Vec<MeasuredTemperature>,
    /// The scale of the material's temperatures, if the user has stated it.
    pub(crate) material_scale: Option<TemperatureScale>,
    /// The material's unit of time, in seconds.
    pub(crate) time_unit: f64,
}

/// A temperature as a record's source gives it.
#[derive(Clone, Debug)]
pub(crate) struct MeasuredTemperature {
    /// The column or line that holds it.
    pub source: String,
    /// Its scale; that of the material if none.
    pub scale: Option<TemperatureScale>,
    pub readings: Readings,
}

#[derive(Clone, Debug)]
pub(crate) enum Readings {
    /// One value for the whole test.
    Stated(f64),
    /// A value for each row.
    Rows(Vec<f64>),
    /// A column that is headed as a temperature, but holds no numbers that can be read.
    Unreadable,
}

/// A column of strain or travel.
#[derive(Clone, Debug)]
pub struct Gauge {
    /// Its description.
    pub name: String,
    /// The setting and value that choose it.
    pub setting: String,
    /// Its strain in each row; none if that needs a gauge length.
    pub strain: Option<Vec<f64>>,
}

/// Which way the specimen was loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// Stress and strain are made positive.
    Tension,
    /// They are made negative.
    Compression,
    /// They are right as they stand.
    Keep,
}

/// What the user decides in place of the stages.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    /// The first and the last row to use, by their numbers.
    pub lines: [Option<usize>; 2],
    /// The first and the last time to use, in seconds.
    pub times: [Option<f64>; 2],
    /// The sign.
    pub sign: Option<Sign>,
    /// Keeps the rows before the straight part.
    pub keep_toe: bool,
    /// Keeps the zero of strain.
    pub keep_zero: bool,
    /// Gives the record the material's elastic slope.
    pub correct_slope: bool,
    /// Keeps the rows after a lost extensometer, and a final unloading.
    pub keep_ending: bool,
    /// Keeps the rows after necking, and those of a fracture or a final unloading.
    pub keep_necking: bool,
    /// The greatest strain to use.
    pub max_strain: Option<f64>,
    /// The column to follow.
    pub control: Option<Control>,
    /// A constant rate of strain per second, in place of the time.
    pub rate: Option<f64>,
    /// The temperature.
    pub temperature: Option<f64>,
    /// The weight of the squared misfit; 1 if none.
    pub weight: Option<f64>,
}

/// What holds for all the tests of a fit.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// The material with its starting values.
    pub material: &'a Material,
    /// The temperature of tests that have none of their own.
    pub temperature: Option<f64>,
    /// Whether a Young's modulus is free.
    pub fits_modulus: bool,
    /// The number of substeps into which each increment is split.
    pub refinement: usize,
}

impl Subject<'_> {
    pub(super) fn is_rate_dependent(&self) -> bool {
        self.prepared().model.traits().rate_dependent
    }

    pub(super) fn prepared(&self) -> Box<Prepared<'_>> {
        self.material.prepare()
    }

    /// Whether a test's record must have a time.
    pub fn needs_time(&self, choices: &Choices) -> bool {
        self.is_rate_dependent() && choices.rate.is_none()
    }

    /// The temperature, if the material needs one and has none.
    pub fn needs_temperature(&self, choices: &Choices) -> Option<Need> {
        let reason =
            "this material takes its temperature from the host; give the test's with `temperature`";
        (self.depends_on_temperature() && choices.temperature.or(self.temperature).is_none())
            .then(|| Need::new("temperature", "T", reason))
    }

    pub(super) fn depends_on_temperature(&self) -> bool {
        self.prepared().model.reads_temperature()
    }

    /// The stiffness of the virgin material.
    pub(super) fn stiffness(&self, temperature: f64) -> Tangent {
        let material = self.prepared();
        material.stiffness_at(&vec![0.0; material.state_len], temperature)
    }
}
