//! How a model declares its parameters, its state and its update.
//!
//! The TOML keys, the PROPS layout, the messages, the `*DEPVAR` block and the tables in the manual
//! all follow from these declarations.

pub mod common;
pub mod flaw;
mod key;
mod model;
mod range;
mod refusal;
mod registration;
mod state;
mod table;
pub mod walk;

pub use flaw::Flaw;
pub use key::{Alternative, Key, Kind, Presence, Quantity, Unit};
pub use model::{Definition, Increment, Model, Progress, Response, Traits};
pub use range::{Range, Short};
pub use refusal::Refusal;
pub use registration::{Prepared, Registration, WithState};
pub use state::{MAX_STATE, Shape, Variable};
pub use table::Table;
