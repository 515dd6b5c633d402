//! A scheme as a host sees it: in the host's axes, with a stored state and a stress of its own.

use std::cell::Cell;

use nalgebra::Matrix3;

use super::algebra::{Algebra, Isotropic, Matrix, Vector};
use super::frame::{self, Frame};
use super::scheme::{Outcome, PlaneStress, Scheme, Step};
use super::state::{self, Layout};
use super::zone::{PerZone, Zone};
use crate::declare::{
    Change, Increment, Model, Range, Response, StateError, Traits, Variable, released_methods,
    updates_through_integrate,
};
use crate::models::voids;
use crate::numerics::fast::processor::vectorized_if;
use crate::numerics::{Failure, Sym, Tangent, plane_stress};

/// The relative difference between the host's stress and the zones' that is only rounding.
const STRESS_ROUNDING: f64 = 1e-13;

/// A composite, with its orientation in the host's axes and the layout of its state.
pub struct Oriented<S> {
    pub scheme: S,
    layout: Layout,
    /// The axes in which the algebra holds, before the material turns; `None` for the host's.
    axes: Option<(Matrix3<f64>, Matrix)>,
}

impl<S: Scheme> Oriented<S> {
    /// `scheme` is called last and its result only moved, so that it can be built where it stays.
    #[inline(always)]
    pub fn new(scheme: impl FnOnce() -> S, layout: Layout, axes: Option<Matrix3<f64>>) -> Self {
        Self {
            layout,
            axes: axes.and_then(|it| Some((it, frame::turn_unless_same(&it)?))),
            scheme: scheme(),
        }
    }

    /// The layout, with all that is known of it when the code is compiled.
    #[inline(always)]
    fn layout(&self) -> Layout {
        let aligned = S::Algebra::DIMENSION > Isotropic::DIMENSION;
        if S::SIMPLE {
            Layout { families: 1, secant: false, aligned, yielding: 0 }
        } else {
            Layout { aligned, ..self.layout }
        }
    }

    #[inline(always)]
    fn zone_count(&self) -> usize {
        if S::SIMPLE { 2 } else { self.scheme.elasticity().regions.len() }
    }

    /// The map from our axes to the host's, if the material has turned.
    #[inline]
    fn turned(&self, stored: &[f64]) -> Option<Matrix> {
        let rotation = self.layout.rotation(stored)?;
        Some(frame::turn(&self.axes.as_ref().map_or(rotation, |(axes, _)| rotation * axes)))
    }

    /// Our axes, given what [`Self::turned`] found.
    #[inline(always)]
    fn frame<'a>(&'a self, turned: Option<&'a Matrix>) -> Frame<'a> {
        let axes = self.axes.as_ref().filter(|_| self.layout().aligned).map(|(_, turn)| turn);
        Frame { turn: turned.or(axes) }
    }

    /// Reads the zones into `old`, which stays, and into `zones`, which the update changes.
    #[inline(always)]
    fn read_zones(&self, stored: &[f64], frame: Frame, [old, zones]: [&mut PerZone<Zone>; 2]) {
        for z in 0..self.zone_count() {
            let zone = self.layout().read(stored, frame, z);
            old.push(zone);
            zones.push(zone);
        }
    }

    /// The stress to start from, and the elastic strain C⁻¹ (σ - <σ_z>) that brings the mean <σ_z> of
    /// the zones' stresses to the host's σ.
    ///
    /// The host's stress is the true one. The two differ by an initial stress, or by the error of a
    /// mapping or of single precision.
    #[inline(always)]
    fn start(&self, given: Vector, zones: &[Zone]) -> (Vector, Option<Vector>) {
        let elasticity = self.scheme.elasticity();
        let held = elasticity.mean_stress(zones);
        let differs =
            (given - held).norm_squared() > STRESS_ROUNDING.powi(2) * given.norm_squared();
        let initial_strain = differs.then(|| elasticity.compliance.apply(&(given - held)));
        (if differs { given } else { held }, initial_strain)
    }

    /// The strain 33 that leaves the elastic trial no stress 33. Particles that are tilted out of
    /// the plane would need transverse shears too, which is left to the host layer.
    #[inline(always)]
    fn elastic_thickness(&self, frame: Frame, increment: &Increment) -> Result<f64, Failure> {
        let stiffness = &self.scheme.elasticity().stiffness;
        let push = frame.tensor(&stiffness.apply(&frame.vector(plane_stress::NORMAL)));
        if self.layout().aligned
            && push[4].abs() + push[5].abs() > plane_stress::TOLERANCE * push[2]
        {
            return Err(Failure::NoConvergence);
        }
        let Increment { stress, strain, .. } = *increment;
        let lateral = push[0] * strain[0] + push[1] * strain[1] + 2.0 * push[3] * strain[3];
        Ok(-(stress[2] + lateral) * push[2].recip())
    }

    #[inline]
    fn turned_stiffness(&self, turned: Option<&Matrix>) -> Tangent {
        match turned {
            Some(_) => Frame { turn: turned }.tangent(&self.scheme.elasticity().stiffness.matrix()),
            None => self.scheme.elasticity().unturned_tangent,
        }
    }
}

impl<S: Scheme> Model for Oriented<S> {
    fn state(&self, declare: &mut dyn FnMut(Variable)) {
        self.layout.declare(declare);
    }

    fn state_range(&self, variable: &Variable) -> Range {
        state::range(variable)
    }

    fn traits(&self) -> Traits {
        Traits { symmetric: S::SYMMETRIC, rate_dependent: false }
    }

    fn warnings(&self, warn: &mut dyn FnMut(&str)) {
        S::WARNING.into_iter().for_each(&mut *warn);
        let elasticity = self.scheme.elasticity();
        let matrix = elasticity.matrix_stiffness.moduli();
        let mut families = elasticity.regions.iter().take(self.layout.families);
        if families.any(|it| voids::acts_as_void(it.particle_stiffness.moduli(), matrix)) {
            warn(S::VOID_WARNING);
        }
    }

    #[inline(always)]
    fn validate_state(&self, stored: &mut [f64]) -> Result<(), StateError> {
        self.layout().validate_state(stored, self.zone_count())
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

    fn apply_temperature_change(&self, change: &Change, stress: Sym, stored: &mut [f64]) -> Sym {
        let (elasticity, layout) = (self.scheme.elasticity(), self.layout());
        let regions = &elasticity.regions[..self.zone_count()];
        let turned = if layout.aligned { self.turned(stored) } else { None };
        let frame = self.frame(turned.as_ref());
        let (mut old, mut zones) = (PerZone::new(), PerZone::new());
        self.read_zones(stored, frame, [&mut old, &mut zones]);
        let (start, initial_strain) = self.start(frame.vector(stress), &old);
        if let Some(strain) = &initial_strain {
            elasticity.strain(&mut zones, strain);
            if layout.secant {
                state::add(frame, strain, &mut stored[layout.strain()..]);
            }
        }
        self.scheme.apply_temperature_change(&mut zones, change);
        layout.write_stresses([&old, &zones], frame, stored);
        stress + frame.tensor(&(elasticity.mean_stress(&zones[..regions.len()]) - start))
    }

    updates_through_integrate!();
    released_methods!(Model);
}

impl<S: Scheme> Oriented<S> {
    /// With `thickness`, in plane stress.
    ///
    /// The step is a function of its own, so that the small algebras do not pay for the stack frame
    /// of the largest. Only for the commonest composite is it compiled a second time, with AVX2.
    #[inline(always)]
    fn integrate(
        &self,
        increment: &Increment,
        stored: &mut [f64],
        tangent: Option<&mut Tangent>,
        thickness: Option<&mut f64>,
    ) -> Result<Response, Failure> {
        if thickness.is_some() && !S::SOLVES_PLANE_STRESS {
            return Err(Failure::NoConvergence);
        }
        vectorized_if(
            S::SIMPLE,
            #[inline(always)]
            move || self.step(increment, stored, tangent, thickness),
        )
    }

    #[inline(always)]
    fn step(
        &self,
        increment: &Increment,
        stored: &mut [f64],
        mut tangent: Option<&mut Tangent>,
        mut thickness: Option<&mut f64>,
    ) -> Result<Response, Failure> {
        self.validate_state(stored)?;
        let (elasticity, layout) = (self.scheme.elasticity(), self.layout());
        let regions = &elasticity.regions[..self.zone_count()];
        let turned = if layout.aligned { self.turned(stored) } else { None };
        let frame = self.frame(turned.as_ref());
        let (mut old, mut zones) = (PerZone::new(), PerZone::new());
        self.read_zones(stored, frame, [&mut old, &mut zones]);
        let (old, zones) = (&old[..regions.len()], &mut zones[..regions.len()]);
        let (start, initial_strain) = self.start(frame.vector(increment.stress), old);

        let mut strain = increment.strain;
        if let Some(thickness) = thickness.as_deref_mut().filter(|_| S::SOLVES_PLANE_STRESS) {
            strain[2] = self.elastic_thickness(frame, increment)?;
            *thickness = strain[2];
        }
        let strain = frame.vector(strain);
        let total_strain = layout.secant.then(|| {
            let stored = &mut stored[layout.strain()..];
            let before = frame.vector(Sym::read(stored));
            let total = before + initial_strain.unwrap_or_default() + strain;
            state::add(frame, &(total - before), stored);
            total
        });
        let step = Step {
            zones: old,
            initial_strain: initial_strain.as_ref(),
            strain: &strain,
            total_strain: total_strain.as_ref(),
            plane_stress: thickness.map(|it| PlaneStress { frame, thickness: Cell::from_mut(it) }),
        };
        let wanted = tangent.as_deref_mut().map(|tangent| (frame, tangent));
        let Outcome { stress, elastic_energy, plastic_work, elastic } =
            self.scheme.integrate(zones, step, wanted)?;
        if let (true, Some(tangent)) = (elastic, tangent) {
            *tangent = self.turned_stiffness(turned.as_ref());
        }
        layout.write([old, zones], regions, frame, stored);
        Ok(Response {
            stress: increment.stress + frame.tensor(&(stress - start)),
            elastic_energy,
            plastic_work,
            creep_work: 0.0,
        })
    }
}
