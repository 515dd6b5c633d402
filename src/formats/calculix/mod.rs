//! What a CalculiX job leaves behind, and its translation into VTK and CSV files.

mod dat;
mod elements;
mod export;
mod fields;
mod frd;
mod history;
mod job;
mod lines;
mod states;

pub use export::{Exported, export};
pub use job::Job;
pub use states::States;
