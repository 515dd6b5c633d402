//! The constants of a steel.

use super::constants::Phases;
use super::kinetics::Transformation;
use crate::numerics::Moduli;
use crate::numerics::fast::quad::Quad;

/// A prepared TRIP material.
#[derive(Debug)]
pub struct Steel<'p> {
    pub(super) moduli: Moduli,
    pub(super) phases: Phases<'p>,
    pub(super) initial_fractions: Quad,
    pub(super) transformation: Option<Transformation>,
    /// The logarithm of the plastic strain, per unit of trial stress, that is left out.
    pub(super) log_negligible: f64,
}
