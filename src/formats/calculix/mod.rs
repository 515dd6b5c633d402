//! What a CalculiX job leaves behind, and its translation into VTK and CSV files.

mod coverage;
mod dat;
mod elements;
mod export;
mod fields;
mod frd;
mod history;
mod job;
mod lines;
mod number;
mod series;
mod sta;
mod states;
mod timeline;

pub(crate) use export::Draft;
pub use export::{Exported, export};
pub use job::Job;
pub use states::States;
