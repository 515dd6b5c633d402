//! DIV: elastic spheres in a matrix with isotropic and kinematic hardening.
//!
//! Lucchetta, Auslender, Bornert and Kondo, Int. J. Solids Struct. 158 (2019) 243-267. Numbers in
//! brackets are its equations. The manual's page says where this convex form departs from it.

mod composite;
mod fields;
mod plane_stress;
mod solve;
mod state;

use crate::declare::common::{self, HARDENING, POISSON, Softening, YOUNG, YOUNG_OR_VOID};
use crate::declare::{
    Change, Definition, ElasticConstants, Increment, Key, Model, Range, Refusal, Response,
    StateError, Table, Traits, Unit, Variable, released_methods, updates_through_integrate,
    validate,
};
use crate::numerics::{Failure, FlowLaw, Sym, Tangent, sheet};
use composite::Composite;
use state::State;

/// The model's entry in the registry.
#[derive(Debug)]
pub struct Div;

const PARTICLE: &[Key] = &[
    Key::number("fraction", "volume fraction f", Unit::None, Range::NON_NEGATIVE.below(1.0)),
    YOUNG_OR_VOID,
    POISSON,
];
const MATRIX: &[Key] = &[
    YOUNG,
    POISSON,
    Key::number(
        "kinematic_modulus",
        "a: back stress = a × plastic strain",
        Unit::Stress,
        Range::NON_NEGATIVE,
    ),
    HARDENING,
];

impl Definition for Div {
    const NAME: &'static str = "div";
    const SUMMARY: &'static str =
        "elastic spheres in a matrix with kinematic hardening, for cyclic loading";
    const KEYS: &'static [Key] = &[
        Key::table("particle", "the elastic spheres", PARTICLE),
        Key::table("matrix", "the von Mises matrix", MATRIX),
    ];
    const EXAMPLE: &'static str = include_str!("example.toml");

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

    fn elastic_constants(material: Table<'_>, springs: &mut ElasticConstants) {
        common::add_springs(common::moduli(material.table("particle")), springs);
        common::add_springs(common::moduli(material.table("matrix")), springs);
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

    fn traits(&self) -> Traits {
        Traits { symmetric: true, rate_dependent: false }
    }

    #[inline]
    fn validate_state(&self, state: &mut [f64]) -> Result<(), StateError> {
        validate::not_negative(state, state::PEEQ)
    }

    fn stiffness(&self, _state: &[f64]) -> Tangent {
        self.composite.effective.tangent()
    }

    /// The strain and the fields of plastic strain stay. The back stress follows from those.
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
        let step = sheet::elastic_strain(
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
        let flow = solve::solve(composite, &self.hardening, peeq, &trial, thickness.is_some())?;
        if let Some(flow) = &flow {
            if let Some(thickness) = thickness {
                let thickening = flow.thickening * sheet::NORMAL;
                strain = strain + thickening.into();
                stress += composite.effective.stress(thickening);
                *thickness += flow.thickening;
            }
            let slip = flow.slip();
            stress = stress - composite.relaxation(&slip);
            plastic = plastic + slip;
            peeq += flow.dp;
            plastic_work = composite.matrix_fraction * flow.yield_stress * flow.dp;
        }
        if let Some(tangent) = tangent {
            *tangent =
                flow.map_or_else(|| composite.effective.tangent(), |flow| flow.tangent(composite));
        }
        let phases = composite.phases(strain, &plastic);
        State { peeq, plastic }.write(&phases, stored);
        Ok(Response { stress, elastic_energy: phases.energy, plastic_work, creep_work: 0.0 })
    }
}
