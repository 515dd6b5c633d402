//! `phasemat fit`, run as a user runs it.

mod constraints;
mod exports;
mod loadings;
mod machine;
mod plans;
mod recovery;
mod spoiled;
mod starts;
mod support;
mod tutorial;
mod usage;
