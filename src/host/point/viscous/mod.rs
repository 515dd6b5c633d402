//! Divides an increment that is too long for one step of a viscous model.

mod division;
mod end;
mod gauge;

pub use division::{Division, is_suspect};
pub use gauge::size;
