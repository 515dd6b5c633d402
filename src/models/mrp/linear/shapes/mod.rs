//! The shapes of particles.

mod medium;
mod polynomial;
mod shape;
mod spheroid;
pub mod table;

pub use medium::{LEAST_MODULUS, LOWEST_LOG_MODULUS, Medium};
pub use polynomial::Polynomial;
pub use shape::{Resistance, Shape};
pub use spheroid::Spheroid;
