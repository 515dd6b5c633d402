//! All that was public in `material` when the version was last 0.1.0.

use std::fmt::{Debug, Display};

use phasemat::declare::walk::{Path, Slot};
use phasemat::declare::{Prepared, Refusal, Registration, Table};
use phasemat::lab::calibration::FitError;

#[rustfmt::skip]
fn interface() {
    {
        use phasemat::material::{KeyError, Material, Value, model_names, model_of, unknown_key};
        literal!(KeyError { key: String, problem: String });
        call!(KeyError::new: (path: &Path<'_>, problem: impl Into<String>) -> KeyError);
        let _: fn(&Path<'_>, &str, &Value) -> KeyError = KeyError::expected;
        implements!(KeyError: Clone + Debug + Display + From<Refusal> + PartialEq + Send + Sync +
            std::error::Error);
        implements!(FitError: From<KeyError>);
        let _: fn(&'static Registration, &[f64]) -> Result<Material, Refusal> =
            Material::from_props;
        let _: fn(&Material) -> Value = Material::to_keys;
        let _: fn(&Material) -> Table<'_> = Material::table;
        let _: fn(&Material) -> bool = Material::is_thermal;
        let _: fn(&Material, f64) -> Result<Material, KeyError> = Material::at_temperature;
        let _: fn(&Material) -> Vec<String> = Material::warnings;
        let _: fn(&Material) -> bool = Material::expands;
        let _: fn(&Material) -> &'static Registration = Material::model;
        let _: fn(&Material) -> &[f64] = Material::props;
        call!(Material::for_each_slot: (it: &Material, visit: impl FnMut(Slot<'_>)));
        let _: fn(&Material) -> Box<Prepared<'_>> = Material::prepare;
        let _: fn(&Value, phasemat::declare::Progress<'_>) -> Result<Material, KeyError> =
            Material::from_keys;
        implements!(Material: Clone + Debug + Send + Sync);
        variants!(Value: Number(..) | Word(..) | List(..) | Table(..));
        let _: fn(f64) -> Value = Value::Number;
        let _: fn(String) -> Value = Value::Word;
        let _: fn(Vec<Value>) -> Value = Value::List;
        let _: fn(Vec<(String, Value)>) -> Value = Value::Table;
        let _: for<'s> fn(&'s Value, &str) -> Option<&'s Value> = Value::get;
        let _: for<'s> fn(&'s mut Value, &str) -> Option<&'s mut Value> = Value::at_mut;
        let _: fn(&Value) -> String = Value::describe;
        implements!(Value: Clone + Debug + PartialEq + Send + Sync);
        let _: fn() -> Vec<&'static str> = model_names;
        let _: fn(&[u8]) -> Option<&'static Registration> = model_of;
        let _: fn(&Value, &[&str], &Path<'_>) -> Result<(), KeyError> = unknown_key;
    }
    {
        use phasemat::material::cache::{CAPACITY, with_prepared};
        let _: usize = CAPACITY;
        call!([T] with_prepared::<T>: (model: &'static Registration, props: &[f64],
            borrower: impl FnMut(&Prepared<'_>) -> T) -> Result<T, Refusal>);
    }
}
