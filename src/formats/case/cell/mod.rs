//! What a case says of its cell.

mod compat;
mod image;
mod rows;
mod table;
mod tensor;

#[allow(deprecated)]
pub use compat::CellTable;
pub use table::RveTable;
pub(crate) use tensor::lift_tensors;
