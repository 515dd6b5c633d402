//! NPHASE: an isotropic composite of plastic or creeping von Mises phases.
//!
//! Papadioti, Danas and Aravas, Int. J. Solids Struct. (2016), doi:10.1016/j.ijsolstr.2016.02.022.
//! Numbers in brackets are its equations; letters are those of the manual's page, which also says
//! where we depart from the paper.

mod composite;
mod equations;
mod estimate;
mod flow;
mod guess;
mod law;
mod solve;
mod state;

use crate::declare::common::{self, HARDENING, POISSON, YOUNG};
use crate::declare::{
    Alternative, Change, Definition, ElasticConstants, Increment, Key, Kind, Model, Presence,
    Range, Refusal, Response, StateError, Table, Traits, Unit, Variable, released_methods,
    updates_through_integrate,
};
use crate::numerics::plane_stress::{self, PlaneStress};
use crate::numerics::radial::{Sensitivity, Trial};
use crate::numerics::{Failure, Moduli, Sym, Tangent};
use composite::Composite;
pub use estimate::MAX_PHASES;
use state::State;

/// The trial stress, over the shear modulus, below which the deviator counts as zero.
const LEAST_STRESS: f64 = 1e-35;

/// The model's entry in the registry.
#[derive(Debug)]
pub struct Nphase;

const SCHEMES: &[Alternative] = &[
    Alternative { name: "matrix", meaning: "spheres in the first phase (H-S−)", keys: &[] },
    Alternative { name: "upper", meaning: "the hardest phase is connected (H-S+)", keys: &[] },
    Alternative { name: "self_consistent", meaning: "grains, with no matrix", keys: &[] },
];
const CREEP: &[Key] = &[
    Key::number("exponent", "n; at least 1.1 under `upper`", Unit::None, Range::at_least(1.0)),
    Key::number("rate", "strain rate at the flow stress Y", Unit::Rate, Range::POSITIVE),
];
const PHASE: &[Key] = &[
    Key::number("fraction", "volume fraction c", Unit::Share, Range::NON_NEGATIVE),
    YOUNG,
    POISSON,
    HARDENING,
    Key::table("creep", "strain rate = rate (stress/Y)^n", CREEP).with(Presence::Optional),
];

impl Definition for Nphase {
    const NAME: &'static str = "nphase";
    const SUMMARY: &'static str =
        "any number of plastic or creeping phases, such as a multiphase steel";
    const KEYS: &'static [Key] = &[
        Key::new("scheme", "how the phases are arranged", Kind::Choice(SCHEMES)),
        Key::number(
            "implicitness",
            "β: the share of an increment's hardening that acts within it",
            Unit::None,
            Range::NON_NEGATIVE.at_most(1.0),
        )
        .with(Presence::Default(1.0)),
        Key::new("phase", "the phases", Kind::List { keys: PHASE, count: (1, MAX_PHASES) }),
    ];
    const EXAMPLE: &'static str = include_str!("../../../examples/nphase/three-phase-tension.toml");

    type Model<'p> = NphaseMaterial<'p>;

    fn prepare(material: Table<'_>) -> Result<NphaseMaterial<'_>, Refusal> {
        let mut composite = Composite::empty();
        composite.read(material).map(|()| NphaseMaterial(composite))
    }

    fn lend(material: Table<'_>, borrower: &mut dyn FnMut(&dyn Model)) -> Result<(), Refusal> {
        let mut model = NphaseMaterial(Composite::empty());
        model.0.read(material).map(|()| borrower(&model))
    }

    fn elastic_constants(material: Table<'_>, springs: &mut ElasticConstants) {
        let lost = Moduli { bulk: f64::NAN, shear: f64::NAN };
        common::add_springs(composite::moduli(material).unwrap_or(lost), springs);
    }

    released_methods!(Definition);
}

/// A prepared NPHASE material.
#[derive(Debug)]
pub struct NphaseMaterial<'p>(Composite<'p>);

impl Model for NphaseMaterial<'_> {
    fn state(&self, declare: &mut dyn FnMut(Variable)) {
        state::variables(self.0.declared).for_each(declare);
    }

    fn traits(&self) -> Traits {
        Traits { symmetric: true, rate_dependent: self.0.creeps }
    }

    #[inline]
    fn validate_state(&self, state: &mut [f64]) -> Result<(), StateError> {
        state::validate_state(state)
    }

    fn stiffness(&self, _state: &[f64]) -> Tangent {
        self.0.moduli.tangent()
    }

    fn apply_temperature_change(&self, change: &Change, stress: Sym, _state: &mut [f64]) -> Sym {
        self.0.moduli.restress(change.moduli(0), stress)
    }

    updates_through_integrate!();
    released_methods!(Model);
}

impl NphaseMaterial<'_> {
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
        let composite = &self.0;
        let moduli = composite.moduli;
        let mut state = State::new(stored);
        let strain = plane_stress::elastic_strain(
            moduli,
            increment.stress,
            increment.strain,
            thickness.as_deref_mut(),
        );
        let mut trial = Trial::new(moduli, increment.stress, strain);
        let least_stress = LEAST_STRESS * moduli.shear;
        let flow = if trial.mises > composite.least_strength.max(least_stress) {
            let sheet = thickness.as_ref().map(|_| PlaneStress::new(moduli, &trial));
            let flow =
                flow::integrate(composite, increment, trial.mises, sheet.as_ref(), &mut state)?;
            if let (Some(flow), Some(sheet), Some(thickness)) = (&flow, &sheet, thickness) {
                let thickening =
                    sheet.thickening(sheet.overstress_ratio(flow.mises, flow.strain), 0.0);
                trial = trial.thickened(moduli, thickening);
                *thickness += thickening;
            }
            flow
        } else {
            None
        };
        let Some(flow) = flow else {
            if let Some(tangent) = tangent {
                let mut shear = moduli.shear;
                if composite.newtonian && trial.mises <= least_stress {
                    shear *= flow::secant(composite, increment, least_stress, &state)?;
                }
                *tangent = Moduli { shear, ..moduli }.tangent();
            }
            let elastic_energy = energy(moduli, trial.mises, trial.mean);
            return Ok(Response { stress: trial.stress(), elastic_energy, ..Response::default() });
        };
        if let Some(tangent) = tangent {
            *tangent = trial.tangent(moduli, flow.mises, Sensitivity::isochoric(flow.slope));
        }
        Ok(Response {
            stress: trial.returned(flow.mises, trial.mean),
            elastic_energy: energy(moduli, flow.mises, trial.mean),
            plastic_work: flow.plastic_work,
            creep_work: flow.creep_work,
        })
    }
}

/// The elastic energy, from the invariants that a radial return has at hand.
#[inline]
fn energy(moduli: Moduli, mises: f64, mean: f64) -> f64 {
    mises * mises / (6.0 * moduli.shear) + mean * mean / (2.0 * moduli.bulk)
}
