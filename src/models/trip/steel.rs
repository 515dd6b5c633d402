//! The constants of a steel.

use super::kinetics::Transformation;
use super::phase::{PerPhase, Phase};
use crate::numerics::Moduli;

/// A prepared TRIP material.
#[derive(Debug)]
pub struct Steel<'p> {
    pub(super) moduli: Moduli,
    pub(super) phases: PerPhase<Phase<'p>>,
    pub(super) initial_fractions: PerPhase<f64>,
    pub(super) transformation: Option<Transformation>,
    /// The logarithm of the plastic strain, per unit of trial stress, that is left out.
    pub(super) log_negligible: f64,
}
