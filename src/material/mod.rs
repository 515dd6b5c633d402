//! Materials: from a name to a model, and from keys to PROPS and back.

#[doc(hidden)]
pub mod cache;
mod decode;
mod encode;
mod error;
mod level;
mod temperatures;
mod value;

pub use error::{KeyError, unknown_key};
pub use value::Value;

use decode::Reading;

use crate::declare::walk::{Slot, walk};
use crate::declare::{Prepared, Presence, Refusal, Registration, Table, Version};
use crate::models::REGISTRY;

/// The model that a material's name selects: the model's name in any letter case, alone or
/// followed by `-`, `_` or a blank and anything. A NUL ends the name.
#[inline]
pub fn model_of(name: &[u8]) -> Option<&'static Registration> {
    /// The bit that turns a capital into its small letter. Models are named in letters alone.
    const LOWER_CASE: u8 = 0x20;
    REGISTRY.iter().find(|model| {
        name.split_at_checked(model.name.len()).is_some_and(|(head, rest)| {
            head.iter().zip(model.name.bytes()).all(|(given, own)| given | LOWER_CASE == own)
                && matches!(rest.first(), None | Some(b'-' | b'_' | b' ' | 0))
        })
    })
}

/// The names of all models, for messages.
pub fn model_names() -> Vec<&'static str> {
    REGISTRY.iter().map(|model| model.name).collect()
}

type Derive<'a> = &'a dyn Fn(&Registration, &[f64]) -> Result<Vec<Vec<f64>>, Refusal>;

/// A model with constants that it has accepted.
#[derive(Clone, Debug)]
pub struct Material {
    model: &'static Registration,
    props: Vec<f64>,
    /// What was changed in the keys as they were read.
    repairs: Vec<String>,
}

impl Material {
    /// Checks PROPS, and drops any zeros that pad it.
    pub fn from_props(model: &'static Registration, props: &[f64]) -> Result<Self, Refusal> {
        model.lend(props, &mut |_| ())?;
        let used = walk(model.keys, props, &mut |_| ())?;
        Ok(Self { model, props: props[..used].to_vec(), repairs: Vec::new() })
    }

    /// Reads a table of keys, among them `model`. This build has no solver for particles' shapes,
    /// and refuses those that need one.
    #[cfg(not(feature = "cli"))]
    pub fn from_keys(table: &Value, progress: crate::declare::Progress) -> Result<Self, KeyError> {
        Self::from_keys_with(table, &|model, props| model.derive(props, progress))
    }

    /// Reads a table of keys. `derive` computes the derived ones from the PROPS that lack them.
    pub(crate) fn from_keys_with(table: &Value, derive: Derive) -> Result<Self, KeyError> {
        let (material, repairs) =
            level::with_level_tables(table, |table| Self::from_exact_keys(table, derive))?;
        Ok(Self { repairs, ..material })
    }

    fn from_exact_keys(table: &Value, derive: Derive) -> Result<Self, KeyError> {
        let model = encode::model(table)?;
        let mut props = encode::props(model, table, Vec::new())?;
        let derived = derive(model, &props)?;
        if !derived.is_empty() {
            props = encode::props(model, table, derived)?;
        }
        Ok(Self::from_props(model, &props)?)
    }

    /// The table of keys that gives this material.
    pub fn to_keys(&self) -> Value {
        decode::material(self.model.name, self.table(), Reading::Whole)
    }

    /// Its constants by key.
    pub fn table(&self) -> Table<'_> {
        Table::new(self.model.keys, &self.props)
    }

    /// Whether it has tables against temperature, `expansion`, `time_shift` or `heat`, which is
    /// to say version 2 of PROPS.
    pub fn is_thermal(&self) -> bool {
        Version::of(&self.props).thermal
    }

    /// The material of PROPS version 1 with the constants that this one has at a temperature. It has no
    /// `expansion`, `time_shift` or `heat`.
    pub fn at_temperature(&self, temperature: f64) -> Result<Self, KeyError> {
        let table = self.table().at_temperature(temperature);
        let mut derived = Vec::new();
        table.for_all_keys(&mut |table, key| {
            derived.extend(
                (key.presence == Presence::Derived).then(|| table.values(key.name).to_vec()),
            );
        });
        let keys = decode::material(self.model.name, table, Reading::Isothermal);
        Ok(Self::from_props(self.model, &encode::props(self.model, &keys, derived)?)?)
    }

    /// What a user should know before trusting it in a job.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.repairs.clone();
        self.prepare().model.warnings(&mut |warning| warnings.push(warning.into()));
        warnings
    }

    /// Whether its phases have their own `expansion`, so that it takes the total strain.
    pub fn expands(&self) -> bool {
        self.prepare().model.thermal().is_some_and(|it| !it.thermal_strains(0.0, 0.0).is_empty())
    }

    /// Its model.
    pub fn model(&self) -> &'static Registration {
        self.model
    }

    /// Its constants.
    pub fn props(&self) -> &[f64] {
        &self.props
    }

    /// Shows each constant to `visit`, with its key, unit and range.
    pub fn for_each_slot(&self, mut visit: impl FnMut(Slot)) {
        walk(self.model.keys, &self.props, &mut visit).expect("constants that were checked");
    }

    /// The material, ready for updates.
    pub fn prepare(&self) -> Box<Prepared<'_>> {
        self.model.prepare(&self.props).expect("constants that were checked")
    }
}

#[cfg(test)]
mod tests {
    use super::model_of;

    #[test]
    fn a_name_selects_a_model_only_up_to_a_separator() {
        for name in ["TRIP", "trip_780", "Trip-780", "TRIP 780", "TRIP    ", "TRIP\0LEX"] {
            assert_eq!(model_of(name.as_bytes()).map(|it| it.name), Some("trip"), "{name:?}");
        }
        for name in ["TRIPLEX", "TRIP780", "TRI", " TRIP", ""] {
            assert!(model_of(name.as_bytes()).is_none(), "{name:?}");
        }
    }
}
