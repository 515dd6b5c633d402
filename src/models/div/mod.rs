//! DIV: elastic spheres in a matrix with isotropic and kinematic hardening.
//!
//! Lucchetta, Auslender, Bornert and Kondo, Int. J. Solids Struct. 158 (2019) 243-267. Numbers in
//! brackets are its equations. The manual's page says where this convex form departs from it.
//!
//! - **Unknown:** Δp, the matrix's increment of equivalent plastic strain.
//! - **Residual:** r = Y(p + Δp)/N - 1, where N is the von Mises norm of the driving force over the
//!   matrix. It has one root, since the matrix does not soften.
//! - **Order:** the elastic trial; then Newton's method from a radial return. A step that would
//!   more than halve Δp is taken in logarithms. One that leaves the bracket gives way to bisection
//!   in ln Δp, or to four times Δp while the bracket has no upper end.
//! - **Plane stress** adds no unknown: the strain 33 has a closed form at each Δp.
//!
//! `composite` holds the linear composite, on the four `fields` of plastic strain, and `equations`
//! its yield and flow.

mod composite;
mod equations;
mod fields;
mod guess;
mod keys;
mod phases;
mod plane_stress;
mod solve;
mod state;
mod tangent;

use crate::declare::common::{self, Softening};
use crate::declare::{
    Change, Definition, ElasticConstants, Increment, Key, Model, Phases, Range, Refusal, Response,
    StateError, Table, Traits, Variable, released_methods, updates_through_integrate, validate,
};
use crate::models::voids;
use crate::numerics::plane_stress::{NORMAL, elastic_strain};
use crate::numerics::{Failure, FlowLaw, Sym, Tangent};
use composite::Composite;
use solve::Solution;
use state::State;

/// The model's entry in the registry.
#[derive(Debug)]
pub struct Div;

impl Definition for Div {
    const NAME: &'static str = "div";
    const SUMMARY: &'static str =
        "elastic spheres in a matrix with kinematic hardening, for cyclic loading";
    const KEYS: &'static [Key] = keys::MATERIAL;
    const EXAMPLE: &'static str = include_str!("example.toml");
    const PHASES: Phases = phases::PHASES;

    type Model<'p> = DivMaterial<'p>;

    fn prepare(material: Table<'_>) -> Result<DivMaterial<'_>, Refusal> {
        let (particle, matrix) = (material.table("particle"), material.table("matrix"));
        Ok(DivMaterial {
            composite: Composite::new(
                particle.number("fraction"),
                common::moduli(particle),
                common::moduli(matrix),
                matrix.number("kinematic_modulus"),
            ),
            hardening: common::flow_law(matrix, Softening::Refused)?,
        })
    }

    fn elastic_constants(material: Table<'_>, constants: &mut ElasticConstants) {
        common::add_springs(common::moduli(material.table("particle")), constants);
        common::add_springs(common::moduli(material.table("matrix")), constants);
    }

    released_methods!(Definition);
}

/// A prepared DIV material.
#[derive(Debug)]
pub struct DivMaterial<'p> {
    composite: Composite,
    hardening: FlowLaw<'p>,
}

impl Model for DivMaterial<'_> {
    fn state(&self, declare: &mut dyn FnMut(Variable)) {
        state::VARIABLES.into_iter().for_each(declare);
    }

    fn state_range(&self, variable: &Variable) -> Range {
        state::range(variable)
    }

    fn traits(&self) -> Traits {
        Traits { symmetric: true, rate_dependent: false }
    }

    fn warnings(&self, warn: &mut dyn FnMut(&str)) {
        let Composite { particle_fraction, particle, matrix, .. } = self.composite;
        if particle_fraction > 0.0 && voids::acts_as_void(particle, matrix) {
            warn(voids::ROUGH_UNDER_PRESSURE);
        }
    }

    #[inline]
    fn validate_state(&self, state: &mut [f64]) -> Result<(), StateError> {
        validate::not_negative(state, state::PEEQ)
    }

    fn stiffness(&self, _state: &[f64]) -> Tangent {
        self.composite.effective.tangent()
    }

    /// The strain and the plastic strain q stay, and equation 74 gives the stress with the new moduli.
    fn apply_temperature_change(&self, change: &Change, stress: Sym, stored: &mut [f64]) -> Sym {
        let (now, plastic) = (&self.composite, State::read(stored).plastic);
        let before = Composite::new(now.particle_fraction, change.moduli(0), change.moduli(1), 0.0);
        now.stress(before.strain(stress, &plastic), &plastic)
    }

    updates_through_integrate!();
    released_methods!(Model);
}

impl DivMaterial<'_> {
    /// With `thickness`, in plane stress.
    #[inline(never)]
    fn integrate(
        &self,
        increment: &Increment,
        stored: &mut [f64],
        tangent: Option<&mut Tangent>,
        mut thickness: Option<&mut f64>,
    ) -> Result<Response, Failure> {
        self.validate_state(stored)?;
        let composite = &self.composite;
        let State { mut peeq, mut plastic } = State::read(stored);
        let step = elastic_strain(
            composite.effective,
            increment.stress,
            increment.strain,
            thickness.as_deref_mut(),
        );
        // The strain comes from the stress, not from the host's total, so an initial stress counts.
        let mut strain = composite.strain(increment.stress, &plastic) + step.into();
        let mut stress = increment.stress + composite.effective.stress(step);
        let mut plastic_work = 0.0;

        let trial = composite.driving_force(strain, &plastic);
        let solution =
            solve::plastic_step(composite, &self.hardening, peeq, &trial, thickness.is_some())?;
        if let Some(solution @ Solution { root, .. }) = &solution {
            if let Some(thickness) = thickness {
                let added = root.thickness.strain * NORMAL;
                strain = strain + added.into();
                stress += composite.effective.stress(added);
                *thickness += root.thickness.strain;
            }
            let plastic_increment = solution.plastic_increment();
            stress = stress - composite.relaxation(&plastic_increment);
            plastic = plastic + plastic_increment;
            peeq += root.dp;
            plastic_work = composite.matrix_fraction * root.flow.stress * root.dp;
        }
        if let Some(tangent) = tangent {
            *tangent = match &solution {
                Some(solution) => tangent::consistent(composite, solution),
                None => composite.effective.tangent(),
            };
        }
        let phases = composite.phases(strain, &plastic);
        State { peeq, plastic }.write(&phases, stored);
        Ok(Response { stress, elastic_energy: phases.energy, plastic_work, creep_work: 0.0 })
    }
}
