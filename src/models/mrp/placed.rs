//! A scheme as a host sees it: in the host's axes, with a stored state and a stress of its own.

use nalgebra::Matrix3;

use super::algebra::{Algebra, Matrix, Vector};
use super::frame::{self, Frame};
use super::scheme::{Outcome, Scheme, Strain};
use super::state::{self, Layout};
use super::zone::PerZone;
use crate::declare::{Flaw, Increment, Model, Response, Traits, Variable};
use crate::numerics::{Failure, Sym, Tangent};

/// The relative difference between the host's stress and the zones' that is only rounding.
const STRESS_ROUNDING: f64 = 1e-13;
/// The 3K of particles, over the matrix's 2G, below which they give way to pressure as voids do.
const VOID_STIFFNESS: f64 = 0.01;

/// A composite, placed in the host's axes.
pub struct Placed<S> {
    scheme: S,
    layout: Layout,
    /// The axes in which the algebra holds, before the material turns; `None` for the host's.
    axes: Option<(Matrix3<f64>, Matrix)>,
    /// The elastic stiffness before the material turns.
    unturned_stiffness: Tangent,
}

impl<S: Scheme> Placed<S> {
    #[inline(always)]
    pub fn new(scheme: S, layout: Layout, axes: Option<Matrix3<f64>>) -> Self {
        let axes = axes.filter(|it| *it != Matrix3::identity()).map(|it| (it, frame::turn(&it)));
        let frame = Frame { turn: axes.as_ref().map(|(_, turn)| turn) };
        Self {
            unturned_stiffness: frame.tangent(&scheme.elasticity().stiffness.matrix()),
            scheme,
            layout,
            axes,
        }
    }

    /// The map from our axes to the host's, if the material has turned.
    #[inline]
    fn turned(&self, stored: &[f64]) -> Option<Matrix> {
        let rotation = self.layout.rotation(stored)?;
        Some(frame::turn(&self.axes.as_ref().map_or(rotation, |(axes, _)| rotation * axes)))
    }

    #[inline]
    fn turned_stiffness(&self, turned: Option<&Matrix>) -> Tangent {
        match turned {
            Some(_) => Frame { turn: turned }.tangent(&self.scheme.elasticity().stiffness.matrix()),
            None => self.unturned_stiffness,
        }
    }
}

impl<S: Scheme> Model for Placed<S> {
    fn state(&self, declare: &mut dyn FnMut(Variable)) {
        self.layout.declare(declare);
    }

    fn traits(&self) -> Traits {
        Traits { symmetric: S::SYMMETRIC, rate_dependent: false }
    }

    fn warnings(&self, warn: &mut dyn FnMut(&str)) {
        S::WARNING.into_iter().for_each(&mut *warn);
        let elasticity = self.scheme.elasticity();
        let least = VOID_STIFFNESS * elasticity.matrix_stiffness.0[1];
        let mut families = elasticity.regions.iter().take(self.layout.families);
        if families.any(|it| it.particle_stiffness.0[0] < least) {
            warn(S::VOID_WARNING);
        }
    }

    fn admit(&self, stored: &mut [f64]) -> Result<(), Flaw> {
        self.layout.admit(stored, self.scheme.elasticity().regions.len())
    }

    fn stiffness(&self, stored: &[f64]) -> Tangent {
        self.turned_stiffness(self.turned(stored).as_ref())
    }

    fn held_stress(&self, stored: &[f64]) -> Sym {
        if !self.layout.aligned {
            return Sym::ZERO;
        }
        self.layout.mean_stress(stored, &self.scheme.elasticity().regions)
    }

    // Not inlined, so that the small algebras do not pay for the stack frame of the largest.
    #[inline(never)]
    fn update(
        &self,
        increment: &Increment,
        stored: &mut [f64],
        mut tangent: Option<&mut Tangent>,
    ) -> Result<Response, Failure> {
        let elasticity = self.scheme.elasticity();
        let turned = self.turned(stored);
        let frame = Frame { turn: turned.as_ref().or(self.axes.as_ref().map(|(_, turn)| turn)) };
        let mut zones = PerZone::new();
        self.layout.read(stored, frame, elasticity.regions.len(), &mut zones);

        // The host's stress is the true one. The zones take up elastically what they lack of it:
        // an initial stress, or what a mapping or single precision has cost the state.
        let (given, mut stress) = (frame.vector(increment.stress), elasticity.mean_stress(&zones));
        let mut initial_strain = Vector::zeros();
        if (given - stress).norm_squared() > STRESS_ROUNDING.powi(2) * given.norm_squared() {
            initial_strain = elasticity.compliance.apply(&(given - stress));
            elasticity.strain(&mut zones, &initial_strain);
            stress = elasticity.mean_stress(&zones);
        }

        let strain = frame.vector(increment.strain);
        let wanted = tangent.as_deref_mut().map(|tangent| (frame, tangent));
        let total = self.layout.secant.then(|| {
            let stored = &mut stored[self.layout.strain()..];
            let total = frame.vector(Sym::read(stored)) + initial_strain + strain;
            state::store(frame, &total, stored);
            total
        });
        let strain = Strain { increment: &strain, total: total.as_ref() };
        let Outcome { stress: end, elastic_energy, plastic_work, elastic } =
            self.scheme.integrate(&mut zones, strain, wanted)?;
        if let (true, Some(tangent)) = (elastic, tangent) {
            *tangent = self.turned_stiffness(turned.as_ref());
        }
        self.layout.write(&zones, &elasticity.regions, frame, stored);
        Ok(Response {
            stress: increment.stress + frame.tensor(&(end - stress)),
            elastic_energy,
            plastic_work,
            creep_work: 0.0,
        })
    }
}
