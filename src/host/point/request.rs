//! What a host asks of a point.

use nalgebra::Matrix3;

use crate::declare::Increment;
use crate::host::Layout;
use crate::numerics::{Failure, Sym, all_finite};

/// The kind of step that an increment belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Analysis {
    /// The tangent is the derivative of the Cauchy stress.
    General,
    /// ABAQUS under NLGEOM, which wants the derivative of the Kirchhoff stress over the volume.
    Kirchhoff,
    /// A linear perturbation: the response is elastic and the state stays.
    Perturbation,
}

/// What a host asks of a point.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// The element's components. The others are zero in `increment`.
    pub layout: Layout,
    /// The loading.
    pub increment: Increment,
    /// The rotation that the host has applied to the stress, and that the state still needs.
    pub rotation: Option<&'a Matrix3<f64>>,
    /// The kind of step.
    pub analysis: Analysis,
}

impl Request<'_> {
    /// Stops what no model may be given.
    #[inline(always)]
    pub(super) fn check(&self, state: &[f64]) -> Result<(), Failure> {
        let Increment { stress, strain, dt, temperature } = self.increment;
        if !((stress + strain).is_finite() & (dt + temperature).is_finite() & all_finite(state)) {
            return Err(Failure::NotFinite);
        }
        if dt < 0.0 && self.analysis != Analysis::Perturbation {
            return Err(Failure::Invalid("the increment of time is negative"));
        }
        Ok(())
    }
}

/// What a host tells of the temperature at the start of an increment. A virgin point is free of
/// stress at it. Any other remembers the temperature that its moduli and its thermal strains belong to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Start {
    /// The increment ramps from it, after a jump if the point remembers another.
    At(f64),
    /// It holds for a virgin point only. Any other ramps from what it remembers.
    IfVirgin(f64),
}

/// When the derivatives of a [`Coupling`] are wanted. They cost further updates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coupled {
    /// The host takes none.
    Never,
    /// The step is not known, so they are for a material that has the key `heat` to give.
    IfHeat,
    /// The step solves for the temperature too.
    Always,
}

/// What a step that solves for the temperature needs from a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Coupling {
    /// RPL: the heat per volume and time.
    pub heat: f64,
    /// DRPLDE.
    pub heat_by_strain: Sym,
    /// DRPLDT.
    pub heat_by_temperature: f64,
    /// DDSDDT.
    pub stress_by_temperature: Sym,
}

/// What passes between a host and a material of PROPS version 2, beyond a [`Request`] and its answer.
#[derive(Clone, Copy, Debug)]
pub struct Exchange {
    /// The temperature at the start.
    pub start: Start,
    /// Whether `coupling` is wanted.
    pub coupled: Coupled,
    /// Set by an update that succeeds, if it is wanted. `None` stands for zeros.
    pub coupling: Option<Coupling>,
}

impl Exchange {
    /// For a host that takes no heat.
    #[inline]
    pub fn uncoupled(start: Start) -> Self {
        Self { start, coupled: Coupled::Never, coupling: None }
    }
}
