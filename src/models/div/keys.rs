//! The parameters of DIV, in the order of PROPS.

use crate::declare::common::{HARDENING, POISSON, YOUNG, YOUNG_OR_VOID};
use crate::declare::{Key, Range, Unit};

pub const MATERIAL: &[Key] = &[
    Key::table("particle", "the elastic spheres", PARTICLE),
    Key::table("matrix", "the von Mises matrix", MATRIX),
];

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
