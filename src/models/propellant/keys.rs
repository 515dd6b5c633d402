//! The parameters of PROPELLANT, in the order of PROPS.

use super::composite::LEAST_POROSITY;
use crate::declare::common::YOUNG;
use crate::declare::{Key, Presence, Range, Unit};

const FRACTION: Range = Range::NON_NEGATIVE.below(1.0);
const EXPONENT: Range = Range::NON_NEGATIVE.at_most(1.0);

pub const MATERIAL: &[Key] = &[
    Key::number(
        "porosity",
        "f0: initial volume fraction of voids",
        Unit::None,
        Range::at_least(LEAST_POROSITY).below(1.0),
    ),
    Key::number(
        "plastic_spin",
        "h: coefficient of the plastic spin",
        Unit::PerStressSquaredTime,
        Range::ANY,
    ),
    Key::table("matrix", "the viscous binder", MATRIX),
    Key::table("particles", "the rigid particles", PARTICLES),
    Key::table("back_stress", "kinematic hardening of the composite", BACK_STRESS),
];

const MATRIX: &[Key] = &[
    YOUNG,
    Key::number("poisson", "Poisson's ratio", Unit::None, Range::at_least(0.49).at_most(0.5)),
    Key::table("creep", "the binder's flow law", CREEP),
];

const CREEP: &[Key] = &[
    Key::number("reference_rate", "ε̇0: reference strain rate", Unit::Rate, Range::POSITIVE),
    Key::number("reference_stress", "σ0: reference stress", Unit::Stress, Range::POSITIVE),
    Key::number("linear", "A: weight of σm/σ0", Unit::None, Range::NON_NEGATIVE),
    Key::number("quadratic", "B: weight of (σm/σ0)²", Unit::None, Range::NON_NEGATIVE),
    Key::number("stress_exponent", "P: exponent of their sum", Unit::None, Range::at_least(1.0)),
    Key::number("strain_exponent", "q: strain hardening", Unit::None, Range::NON_NEGATIVE),
];

const PARTICLES: &[Key] = &[
    Key::number("fraction", "ρ0: initial volume fraction", Unit::None, FRACTION),
    Key::table("dewetting", "the normal distribution of the strain at dewetting", DEWETTING),
    Key::number(
        "contact_modulus",
        "Kc: bulk modulus with which dewetted particles keep their volume under pressure",
        Unit::Stress,
        Range::POSITIVE,
    )
    .with(Presence::Optional),
];

const DEWETTING: &[Key] = &[
    Key::number("fraction", "ρN: share of the whole volume that can dewet", Unit::None, FRACTION),
    Key::number("mean_strain", "εN: its mean", Unit::None, Range::NON_NEGATIVE),
    Key::number("deviation", "sN: its standard deviation", Unit::None, Range::POSITIVE),
];

const BACK_STRESS: &[Key] = &[
    Key::number("modulus", "H0: initial hardening modulus", Unit::Stress, Range::NON_NEGATIVE),
    Key::number("modulus_exponent", "n: its growth with strain", Unit::None, EXPONENT),
    Key::number("recovery", "R0: initial dynamic recovery", Unit::None, Range::NON_NEGATIVE),
    Key::number("recovery_exponent", "m: its growth with strain", Unit::None, EXPONENT),
    Key::number("reference_strain", "ε0: strain scale of both", Unit::None, Range::POSITIVE),
];
