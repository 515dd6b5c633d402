//! The zones of the matrix: one around each family, and one for what remains.

use arrayvec::ArrayVec;

use super::algebra::Vector;

/// The most families in a material.
pub const MAX_FAMILIES: usize = 24;
pub const MAX_ZONES: usize = MAX_FAMILIES + 1;
/// The least volume fraction that counts as a zone.
pub const LEAST_VOLUME: f64 = 1e-12;

pub type PerFamily<T> = ArrayVec<T, MAX_FAMILIES>;
/// One value for each zone: the coatings, and then any remaining matrix.
pub type PerZone<T> = ArrayVec<T, MAX_ZONES>;

/// The state of a zone, and of the particles that it coats.
#[derive(Clone, Copy, Debug, Default)]
pub struct Zone {
    pub stress: Vector,
    pub particle_stress: Vector,
    pub peeq: f64,
    /// Zero unless the particles can yield.
    pub particle_peeq: f64,
    /// x = ln(g/G), of the shear modulus g that the zone had in the last increment.
    pub log_modulus: f64,
}
