//! MRP against its paper, closed forms and an independent implementation.

mod checks;
#[path = "../common/mod.rs"]
mod common;
mod continuity;
mod convexity;
mod history;
mod random;
mod refusals;
mod shapes;
mod support;
mod symmetry;
mod variational;
