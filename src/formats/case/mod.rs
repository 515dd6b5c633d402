//! Case files: a material, and perhaps a load path, in TOML.

mod cell;
mod check;
mod source;
mod steps;
mod write;

use std::path::Path;

use anyhow::Result;

use crate::declare::walk::Path as KeyPath;
use crate::lab::path::{History, LoadPath};
use crate::material::{KeyError, Material, Value, unknown_key};
#[allow(deprecated)]
pub use cell::CellTable;
pub use cell::RveTable;
pub(crate) use cell::lift_tensors;
pub use check::Check;
pub use source::Source;
use steps::Unnamed;
pub use write::material_toml;

/// A case or material file.
#[derive(Clone, Debug)]
pub struct Case {
    /// The file as it was written.
    pub source: Source,
    /// Its material.
    pub material: Material,
    /// Its steps; none in a material file.
    pub path: LoadPath,
    /// The temperature at the top of the file.
    pub temperature: Option<f64>,
}

impl Case {
    /// Reads a file. Errors name the file, the line and the key.
    pub fn read(path: &Path) -> Result<Self> {
        Self::from_source(Source::read(path)?)
    }

    /// Interprets parsed text.
    pub fn from_source(source: Source) -> Result<Self> {
        Self::with_progress(source, &|_| ())
    }

    /// Interprets parsed text, and tells `progress` what share of the material's tables is computed.
    pub fn with_progress(source: Source, progress: &(dyn Fn(f64) + Sync)) -> Result<Self> {
        let keys = source.keys();
        let parts = || {
            let known = ["material", "step", "temperature", "check", "deletion", "cell"];
            unknown_key(&keys, &known, &KeyPath::Root)?;
            let temperature = steps::temperature(&keys, &KeyPath::Root)?;
            // Mistakes in the steps show before a material's tables take their time.
            steps::history(&keys, Unnamed::Continued)?;
            let material = material(&keys, progress)?;
            let path = history(&keys, &material, temperature)?.path().clone();
            Ok((material, path, temperature))
        };
        let (material, path, temperature) =
            parts().map_err(|error: KeyError| source.locate(&error))?;
        Ok(Self { source, material, path, temperature })
    }

    /// Its path with the ramps of temperature, which the field `path` lacks.
    pub fn history(&self) -> History {
        let read = history(&self.source.keys(), &self.material, self.temperature).ok();
        // A caller may have put another path in the file's place.
        read.filter(|it| *it.path() == self.path).unwrap_or_else(|| self.path.clone().into())
    }

    /// Whether its material has PROPS version 2 or a step ramps the temperature. Its rows then end with
    /// the temperature.
    pub fn is_thermal(&self) -> bool {
        is_thermal(&self.source.keys(), &self.material)
    }

    /// What a user should know of its temperatures before trusting a run.
    pub fn temperature_warnings(&self) -> Vec<String> {
        let keys = self.source.keys();
        let (steps, mut warnings) = (steps::tables(&keys), Vec::new());
        let is_unnamed = |step: &Value| step.get("temperature").is_none();
        let matters = self.is_thermal() && self.material.prepare().model.reads_temperature();
        if matters && self.temperature.is_none() && steps.first().is_some_and(|it| is_unnamed(it)) {
            warnings.push("no `temperature` is given for the first step, so it is 0".into());
        }
        let jumps = |pair: &[&Value]| {
            let end = pair[0].get("end_temperature");
            is_unnamed(pair[1])
                && end.is_some()
                && end != self.temperature.map(Value::Number).as_ref()
        };
        if self.temperature.is_some() && steps.windows(2).any(jumps) {
            warnings.push(
                "after a ramp, a step without a `temperature` jumps back to that at the top of \
                 the file; to stay where the ramp ends, give the step its own"
                    .into(),
            );
        }
        warnings
    }

    /// Its `[check]` table, which only a comparison needs.
    pub fn check(&self) -> Result<Check> {
        Check::of(&self.source.keys()).map_err(|error| self.source.locate(&error))
    }
}

fn is_thermal(file: &Value, material: &Material) -> bool {
    material.is_thermal()
        || steps::tables(file).iter().any(|it| it.get("end_temperature").is_some())
}

fn history(
    file: &Value,
    material: &Material,
    temperature: Option<f64>,
) -> Result<History, KeyError> {
    let unnamed = match temperature {
        None if is_thermal(file, material) => Unnamed::Continued,
        _ => Unnamed::Always(temperature.unwrap_or(0.0)),
    };
    steps::history(file, unnamed)
}

fn material(file: &Value, progress: &(dyn Fn(f64) + Sync)) -> Result<Material, KeyError> {
    let path = KeyPath::Key(&KeyPath::Root, "material");
    let keys = match file.get("material") {
        Some(keys @ Value::Table(_)) => keys,
        Some(other) => return Err(KeyError::expected(&path, "a table, headed [material]", other)),
        None => {
            return Err(KeyError::new(
                &path,
                "is missing; `phasemat new MODEL` prints a file to start from",
            ));
        }
    };
    Material::from_keys(keys, progress)
        .map_err(|error| KeyError { key: format!("material.{}", error.key), ..error })
}
