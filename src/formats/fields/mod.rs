//! The fields of a cell for ParaView: an image for each increment, and a series that lists them.

mod compat;
mod series;

pub use series::Fields;
