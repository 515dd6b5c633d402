//! The parameters of NPHASE, and their reading.

use arrayvec::ArrayVec;

use super::composite::{Composite, effective_moduli};
use super::estimate::{Estimate, MAX_PHASES, Scheme};
use super::law::{Creep, Phase};
use crate::declare::common::{self, HARDENING, POISSON, Softening, YOUNG};
use crate::declare::{Alternative, Key, Kind, Presence, Range, Refusal, Table, Unit};
use crate::models::voids;
use crate::numerics::{Failure, Moduli};

/// The strain of the matrix can reach 1/c times that of the composite.
const LEAST_MATRIX_FRACTION: f64 = 1e-6;
/// The upper scheme raises stresses to the power n/(n - 1).
const LEAST_UPPER_EXPONENT: f64 = 1.1;

pub const MATERIAL: &[Key] = &[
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

/// Reads a material into an [empty](Composite::empty) composite, which is too large to return cheaply.
pub fn read<'p>(composite: &mut Composite<'p>, material: Table<'p>) -> Result<(), Refusal> {
    let scheme = scheme(material);
    let tables = material.list("phase");
    let total = common::total_fraction(tables.clone())?;
    let mut elastic = ArrayVec::<(f64, Moduli), MAX_PHASES>::new();
    for (slot, table) in tables.clone().enumerate() {
        let given = table.number("fraction");
        if scheme == Scheme::Matrix && slot == 0 && given < LEAST_MATRIX_FRACTION {
            let problem = format!(
                "must be at least {LEAST_MATRIX_FRACTION:e}, as the first phase is the matrix"
            );
            return Err(table.refuse("fraction", problem));
        }
        let hardening = common::flow_law(table, Softening::Allowed)?;
        let creep = creep(table, scheme)?;
        if given > 0.0 {
            elastic.push((given / total, common::moduli(table)));
            composite.creeps |= creep.is_some();
            composite.newtonian |= creep.is_some_and(|creep| creep.sensitivity == 1.0);
            composite.hardens |= !hardening.is_constant();
            composite.phases.push(Phase { slot, fraction: given / total, hardening, creep });
        }
        composite.declared += 1;
    }
    composite.moduli = effective_moduli(scheme, &elastic)
        .ok()
        .filter(|moduli| moduli.bulk.is_normal() && moduli.shear.is_normal())
        .ok_or_else(|| extreme_modulus(tables.clone()))?;
    (composite.scheme, composite.implicitness) = (scheme, material.number("implicitness"));
    if !material.is_passing() {
        let weakest = composite.phases.iter().map(|phase| (phase.fraction, phase.least_strength()));
        composite.least_strength = Estimate::new(scheme, weakest).flow_stress;
        composite.has_voids = elastic.iter().any(|it| voids::acts_as_void(it.1, composite.moduli));
    }
    Ok(())
}

#[inline(always)]
fn scheme(material: Table) -> Scheme {
    match material.choice("scheme") {
        "matrix" => Scheme::Matrix,
        "upper" => Scheme::Upper,
        _ => Scheme::SelfConsistent,
    }
}

/// The elastic moduli of the composite alone, with no other constant read.
pub fn moduli(material: Table) -> Result<Moduli, Failure> {
    let (mut phases, mut total) = (ArrayVec::<(f64, Moduli), MAX_PHASES>::new(), 0.0);
    for table in material.list("phase") {
        let fraction = table.number("fraction");
        total += fraction;
        if fraction > 0.0 {
            phases.push((fraction, common::moduli(table)));
        }
    }
    if let [(_, only)] = phases[..] {
        return Ok(only);
    }
    phases.iter_mut().for_each(|(fraction, _)| *fraction /= total);
    effective_moduli(scheme(material), &phases)
}

#[inline(always)]
fn creep(phase: Table, scheme: Scheme) -> Result<Option<Creep>, Refusal> {
    if !phase.has("creep") {
        return Ok(None);
    }
    let creep = phase.table("creep");
    let exponent = creep.number("exponent");
    if scheme == Scheme::Upper && exponent < LEAST_UPPER_EXPONENT {
        let problem = format!("must be at least {LEAST_UPPER_EXPONENT} under the scheme \"upper\"");
        return Err(creep.refuse("exponent", problem));
    }
    Ok(Some(Creep { sensitivity: 1.0 / exponent, rate: creep.number("rate") }))
}

/// Blames the modulus that is farthest from 1.
#[cold]
fn extreme_modulus<'p>(phases: impl Iterator<Item = Table<'p>>) -> Refusal {
    let extremity = |phase: &Table| phase.number("young").ln().abs();
    let phase = phases.max_by(|a, b| extremity(a).total_cmp(&extremity(b))).expect("a phase");
    phase.refuse("young", "is too large or too small to compute with; choose other units")
}
