//! Microstructures: given, or drawn at random. A seed gives the same one on every machine.

mod contact;
mod defaults;
mod design;
mod dispersion;
mod family;
mod grains;
mod image;
mod orientation;
mod packing;
mod particle;
mod phase_map;
mod raster;
mod realization;

#[allow(deprecated)]
pub use super::compat::{Arrangement, Built, Design};
pub(crate) use defaults::{MAX_COUNT, usual_grains, usual_particles, usual_resolution};
pub(crate) use design::{Morphology, Spheroid, Turn};
pub use design::{RveDesign, Sphere};
pub use family::Constituent;
pub(crate) use family::{Family, Orientation};
pub use particle::Shape;
pub(crate) use particle::{axes_around, axes_from};
pub(crate) use phase_map::PhaseMap;
pub use realization::Realization;
