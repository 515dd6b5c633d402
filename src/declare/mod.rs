//! How a model declares its parameters, its state and its update.
//!
//! The TOML keys, the PROPS layout, the messages, the `*DEPVAR` block and the tables in the manual
//! all follow from these declarations.

pub mod common;
mod compat;
mod deletion;
mod forward;
mod heat;
mod key;
mod model;
mod phases;
mod range;
mod refusal;
mod registration;
mod state;
mod table;
mod temperature_dependent;
mod thermal_keys;
pub mod validate;
mod version;
#[doc(hidden)]
pub mod walk;

pub(crate) use compat::released_methods;
#[allow(deprecated)]
pub use compat::{Flaw, Springs, Swelling, flaw};
pub(crate) use forward::{forward_model, updates_through_integrate};
pub use heat::{Heat, Memory, Settings};
pub use key::{Alternative, Key, Kind, Presence, Quantity, Unit};
pub use model::{
    Change, Definition, ElasticConstants, Increment, Model, Progress, Response, Thermal,
    ThermalStrains, Traits,
};
pub use phases::Phases;
pub use range::{Range, Short};
pub use refusal::Refusal;
pub use registration::{Prepared, Registration, WithState};
pub use state::{MAX_STATE, Shape, Variable};
pub use table::{Isotherm, Table};
pub use thermal_keys::THERMAL_KEYS;
pub use validate::StateError;
pub(crate) use version::Version;
