//! MRP against its paper, closed forms and an independent implementation.

mod checks;
mod continuity;
mod convexity;
mod history;
mod random;
mod refusals;
mod shapes;
mod support;
mod symmetry;
mod variational;
