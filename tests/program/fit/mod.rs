//! `phasemat fit`, run as a user runs it.

mod constraints;
mod exports;
mod features;
mod loadings;
mod machine;
mod plans;
mod plots;
mod recovery;
mod spoiled;
mod stages;
mod starts;
mod support;
mod temperature;
mod tutorial;
mod units;
mod usage;
