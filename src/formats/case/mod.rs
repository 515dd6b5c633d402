//! Case files: a material, and perhaps a load path, in TOML.

mod check;
mod source;
mod steps;
mod write;

use std::path::Path;

use anyhow::Result;

use crate::declare::walk::Path as KeyPath;
use crate::lab::path::LoadPath;
use crate::material::{KeyError, Material, Value, unknown_key};
pub use check::Check;
pub use source::Source;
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
            let path = steps::load_path(&keys, temperature.unwrap_or(0.0))?;
            Ok((material(&keys, progress)?, path, temperature))
        };
        let (material, path, temperature) =
            parts().map_err(|error: KeyError| source.locate(&error))?;
        Ok(Self { source, material, path, temperature })
    }

    /// Its `[check]` table, which only a comparison needs.
    pub fn check(&self) -> Result<Check> {
        Check::of(&self.source.keys()).map_err(|error| self.source.locate(&error))
    }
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
