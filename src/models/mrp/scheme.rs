//! What a linearization of the plastic matrix has to do.

use std::cell::Cell;

use super::algebra::{Algebra, Vector};
use super::frame::Frame;
use super::linear::{Elasticity, Microstructure};
use super::zone::Zone;
use crate::declare::Change;
use crate::numerics::{Failure, FlowLaw, Moduli, Tangent};

/// What an increment starts from, and the strain of the composite.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    pub zones: &'a [Zone],
    /// The elastic strain that gives the zones what they lack of the host's stress, if anything.
    pub initial_strain: Option<&'a Vector>,
    pub strain: &'a Vector,
    /// The strain at the end, if the state keeps one.
    pub total_strain: Option<&'a Vector>,
    pub sheet: Option<Sheet<'a>>,
}

/// Plane stress.
#[derive(Clone, Copy, Debug)]
pub struct Sheet<'a> {
    /// It tells where the host's axis 3 lies.
    pub frame: Frame<'a>,
    /// The strain 33 of the elastic sheet, to which flow adds.
    pub thickness: &'a Cell<f64>,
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

/// What a composite is made of.
pub struct Constants<'r, 'p> {
    pub microstructure: &'r Microstructure<'p>,
    pub matrix: Moduli,
    pub hardening: FlowLaw<'p>,
    /// The hardening of each family that can yield.
    pub laws: &'r [Option<FlowLaw<'p>>],
}

/// A composite that is prepared in place.
pub trait Fill<'p> {
    /// One without zones, whose numbers mean nothing.
    fn empty() -> Self;

    fn fill(&mut self, constants: &Constants<'_, 'p>);
}

/// A prepared composite, in the axes of its algebra.
pub trait Scheme: Send + Sync {
    type Algebra: Algebra;
    /// Whether it is only for one family that cannot yield, with some matrix remaining. Loops of
    /// a known length make that most common composite cheaper.
    const SIMPLE: bool = false;
    /// Whether it can find the thickness strain of a sheet by itself.
    const THINS: bool = false;
    /// Whether the tangent always is.
    const SYMMETRIC: bool;
    /// What a user should know of any material.
    const WARNING: Option<&'static str>;
    /// What a user should know of one with voids.
    const VOID_WARNING: &'static str;

    fn elasticity(&self) -> &Elasticity<Self::Algebra>;

    /// Moves `zones` to this composite's moduli, at a fixed strain of the whole.
    fn follow(&self, zones: &mut [Zone], change: &Change);

    /// Moves `zones`, a copy of those of `step`, to the end of the increment.
    fn integrate(&self, zones: &mut [Zone], step: Step, wanted: Wanted)
    -> Result<Outcome, Failure>;
}
