//! The CSV files that phasemat writes, and reads back as reference values. Those of test machines
//! are read by `table`.

pub mod cell;
mod limits;
mod reference;
pub mod run;

pub use limits::forming_limits;
pub use reference::Reference;
