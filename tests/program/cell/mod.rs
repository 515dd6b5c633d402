//! `phasemat cell`. Its comparison with CalculiX is among the tests of that.

#[path = "../common/mod.rs"]
mod common;

mod exact;
mod geometry;
mod images;
mod outputs;
mod references;
mod refusals;
mod support;
mod temperature;
