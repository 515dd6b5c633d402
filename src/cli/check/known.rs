//! One reference case for each model, whose values come from an independent implementation.

use anyhow::Result;

use super::library::{Library, Solid};
use crate::formats::case::{Case, Check, Source};
use crate::formats::csv::Reference;
use crate::numerics::Sym;

/// A case file with its expected values.
pub struct Known {
    name: &'static str,
    case: &'static str,
    values: &'static str,
}

macro_rules! known {
    ($name:literal) => {
        Known {
            name: $name,
            case: include_str!(concat!("../../../tests/reference/", $name, ".toml")),
            values: include_str!(concat!("../../../tests/reference/", $name, ".csv")),
        }
    };
}

/// An increment of strain for which a viscous model asks for no shorter one.
const SHORT_STRAIN: f64 = 1e-5;

/// Independent of time and temperature, so that any host's increments give its stress.
pub const STEEL: Known = known!("nphase-three-phase-tension");

pub const CASES: [Known; 5] = [
    STEEL,
    known!("trip-tension"),
    known!("propellant-tension"),
    known!("div-metal-tension"),
    known!("mrp-variational-clustered"),
];

impl Known {
    pub fn model(&self) -> &'static str {
        self.name.split('-').next().unwrap_or_default()
    }

    pub fn case(&self) -> Result<Case> {
        Case::from_source(Source::parse(self.name, self.case)?)
    }

    /// Compares the library's stress along the case's path. The program's own copy of the model
    /// supplies only the strains, of which the case leaves some free.
    pub fn judge(&self, library: &Library) -> Result<String> {
        let case = self.case()?;
        let check = Check { columns: vec!["s11".into()], ..case.check()? };
        let columns = ["time".into(), "s11".into()];
        let mut reference =
            Reference::parse("the known values".into(), self.values, check, &columns)?;
        let mut solid = Solid::new(&case.material, case.temperature.unwrap_or(0.0));
        let (mut time, mut strain) = (0.0, Sym::ZERO);
        case.path.replay(&case.material.prepare(), |now, driver| -> Result<()> {
            let step = driver.strain - strain;
            let is_viscous = driver.point.material.model.traits().rate_dependent;
            let count = if is_viscous { (step.norm() / SHORT_STRAIN).ceil().max(1.0) } else { 1.0 };
            for _ in 0..count as u32 {
                library.update(&mut solid, (1.0 / count) * step, (now - time) / count)?;
            }
            (time, strain) = (now, driver.strain);
            reference.add(&[time, solid.stress[0]]);
            Ok(())
        })?;
        reference.verdict()
    }
}
