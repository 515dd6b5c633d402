//! What a linearization of the plastic matrix has to do.

use super::algebra::{Algebra, Vector};
use super::frame::Frame;
use super::linear::Elasticity;
use super::zone::Zone;
use crate::numerics::{Failure, Tangent};

/// The strain of the composite.
#[derive(Clone, Copy, Debug)]
pub struct Strain<'a> {
    pub increment: &'a Vector,
    /// The total at the end, if the state keeps one.
    pub total: Option<&'a Vector>,
}

/// Where to put the tangent, if it is wanted.
pub type Wanted<'a> = Option<(Frame<'a>, &'a mut Tangent)>;

/// The end of an increment.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    pub stress: Vector,
    pub elastic_energy: f64,
    pub plastic_work: f64,
    /// Whether the tangent is the elastic one, which the scheme leaves to its caller.
    pub elastic: bool,
}

/// A prepared composite, in the axes of its algebra.
pub trait Scheme: Send + Sync {
    type Algebra: Algebra;
    /// Whether the tangent always is.
    const SYMMETRIC: bool;
    /// What a user should know of any material.
    const WARNING: Option<&'static str>;
    /// What a user should know of one with voids.
    const VOID_WARNING: &'static str;

    fn elasticity(&self) -> &Elasticity<Self::Algebra>;

    /// Moves `zones` to the end of an increment.
    fn integrate(
        &self,
        zones: &mut [Zone],
        strain: Strain,
        wanted: Wanted,
    ) -> Result<Outcome, Failure>;
}
