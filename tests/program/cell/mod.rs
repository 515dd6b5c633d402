//! `phasemat cell`. Its comparison with CalculiX is among the tests of that.

mod boxes;
mod estimate;
mod exact;
mod geometry;
mod images;
mod outputs;
mod pictures;
mod references;
mod refusals;
mod released;
mod slender;
mod slow;
mod support;
mod temperature;
mod turns;
