//! The paper's linear scheme, on which every linearization builds: the strain of each zone and of
//! each family, when the zones of the matrix have given moduli.

mod elasticity;
mod family;
mod localization;
mod microstructure;
pub mod shapes;

pub use elasticity::{Elasticity, Region};
pub use family::Family;
pub use localization::Localization;
pub use microstructure::Microstructure;
