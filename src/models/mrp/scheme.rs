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
    /// C⁻¹ (σ - <σ_z>), if the host's stress σ is not the mean <σ_z> of the stored stresses.
    pub initial_strain: Option<&'a Vector>,
    pub strain: &'a Vector,
    /// The strain at the end, if the state keeps one.
    pub total_strain: Option<&'a Vector>,
    pub plane_stress: Option<PlaneStress<'a>>,
}

/// The direction and the size of the strain 33, in plane stress.
#[derive(Clone, Copy, Debug)]
pub struct PlaneStress<'a> {
    /// The material's axes, which tell where the host's axis 3 lies.
    pub frame: Frame<'a>,
    /// The strain 33 of the elastic trial, to which flow adds.
    pub thickness: &'a Cell<f64>,
}

/// Where to put the tangent, if it is wanted.
pub type TangentOut<'a> = Option<(Frame<'a>, &'a mut Tangent)>;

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

/// A composite that is built where it stays, since it is large to move.
pub trait BuildInPlace<'p> {
    /// A placeholder without zones, for [`Self::build`].
    fn empty() -> Self;

    fn build(&mut self, constants: &Constants<'_, 'p>);
}

/// A prepared composite, in the axes of its algebra.
pub trait Scheme: Send + Sync {
    type Algebra: Algebra;
    /// Whether it is only for one family that cannot yield, with some matrix remaining. Loops of
    /// a known length make that most common composite cheaper.
    const SIMPLE: bool = false;
    /// Whether it finds the strain 33 of plane stress by itself.
    const SOLVES_PLANE_STRESS: bool = false;
    /// Whether the tangent is always symmetric.
    const SYMMETRIC: bool;
    /// What a user should know of any material.
    const WARNING: Option<&'static str>;
    /// What a user should know of one with voids.
    const VOID_WARNING: &'static str;

    fn elasticity(&self) -> &Elasticity<Self::Algebra>;

    /// Moves `zones` to this composite's moduli, at a fixed strain of the whole.
    fn apply_temperature_change(&self, zones: &mut [Zone], change: &Change);

    /// Moves `zones`, a copy of those of `step`, to the end of the increment.
    fn integrate(
        &self,
        zones: &mut [Zone],
        step: Step,
        wanted: TangentOut,
    ) -> Result<Outcome, Failure>;
}
