//! How a model declares its parameters, its state and its update.
//!
//! The TOML keys, the PROPS layout, the messages, the `*DEPVAR` block and the tables in the manual
//! all follow from these declarations.

pub mod common;
pub mod flaw;
mod heat;
mod key;
mod model;
mod range;
mod refusal;
mod registration;
mod state;
mod table;
mod tempered;
mod thermal_keys;
pub mod walk;

pub use flaw::Flaw;
pub use heat::{Heat, Memory, Settings};
pub use key::{Alternative, Key, Kind, Presence, Quantity, Unit};
pub use model::{
    Change, Definition, Increment, Model, Progress, Response, Springs, Swelling, Thermal, Traits,
};
pub use range::{Range, Short};
pub use refusal::Refusal;
pub use registration::{Prepared, Registration, WithState};
pub use state::{MAX_STATE, Shape, Variable};
pub use table::{Isotherm, Table};
pub use thermal_keys::THERMAL_KEYS;
