//! `phasemat cell`. Its comparison with CalculiX is among the tests of that.

mod exact;
mod geometry;
mod images;
mod outputs;
mod references;
mod refusals;
mod support;
mod temperature;
