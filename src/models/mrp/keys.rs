//! The parameters of MRP.

use super::linear::shapes::table::MOST_ROWS;
use super::zone::MAX_FAMILIES;
use crate::declare::common::{EXPANSION, HARDENING, POISSON, YOUNG, YOUNG_OR_VOID};
use crate::declare::{Alternative, Key, Kind, Presence, Quantity, Range, Unit};

pub const MATERIAL: &[Key] =
    &[Key::new("linearization", "how the matrix is made linear", Kind::Choice(LINEARIZATIONS))];

/// Each linearization declares the composite's keys anew, since only `variational` has a place in
/// PROPS for particles that yield, and for expansion.
const LINEARIZATIONS: &[Alternative] = &[
    Alternative {
        name: "tangent",
        meaning: "the paper's incremental scheme, for monotonic, proportional loading",
        keys: &[MATRIX, particles(ELASTIC_FAMILY)],
    },
    Alternative {
        name: "secant",
        meaning: "its nonlinear elasticity, for the same",
        keys: &[MATRIX, particles(ELASTIC_FAMILY)],
    },
    Alternative {
        name: "variational",
        meaning: "plasticity with a convex potential, for any path",
        keys: &[EXPANDING_MATRIX, particles(FAMILY)],
    },
];

const MATRIX: Key = Key::table("matrix", "the von Mises matrix", &[YOUNG, POISSON, HARDENING]);
const EXPANDING_MATRIX: Key =
    Key { kind: Kind::Table(&[YOUNG, POISSON, HARDENING, EXPANSION]), ..MATRIX };

const fn particles(keys: &'static [Key]) -> Key {
    let families = Kind::List { keys, count: (1, MAX_FAMILIES) };
    Key::new("particles", "the families of particles or voids", families)
}

const FAMILY: &[Key] = &[
    Key::number("fraction", "volume fraction", Unit::None, Range::POSITIVE.below(1.0)),
    YOUNG_OR_VOID,
    POISSON,
    Key::number(
        "packing",
        "share of all the matrix that coats this family; 0 is touching, a sum of 1 evenly spread",
        Unit::None,
        Range::NON_NEGATIVE.at_most(1.0),
    ),
    Key::new("shape", "the shape of a particle", Kind::Choice(SHAPES)),
    Key { meaning: "flow stress of particles that yield", ..HARDENING.with(Presence::Optional) },
    EXPANSION,
];
const ELASTIC_FAMILY: &[Key] = FAMILY.split_at(FAMILY.len() - 2).0;

const SHAPES: &[Alternative] = &[
    Alternative { name: "sphere", meaning: "a sphere", keys: &[] },
    Alternative { name: "spheroid", meaning: "a fibre or platelet", keys: &[ASPECT, ORIENTATION] },
    Alternative {
        name: "drilled",
        meaning: "a 2:3 oblate spheroid with a hole along its axis",
        keys: &[ORIENTATION, SOLVED_FOR, ratios(&[RATIO; 4])],
    },
    Alternative {
        name: "crossed",
        meaning: "three 2:1 spheroids at right angles",
        keys: &[ORIENTATION, SECOND_AXIS, SOLVED_FOR, ratios(&[RATIO; 3])],
    },
    Alternative {
        name: "polynomial",
        meaning: "any cubic shape or body of revolution, by a fit of its strain concentration",
        keys: &[COEFFICIENTS, ORIENTATION, SECOND_AXIS],
    },
];

const NUMBER: Quantity = Quantity { unit: Unit::None, range: Range::ANY };
const RATIO: Quantity = Quantity { unit: Unit::None, range: Range::POSITIVE };
const DIRECTION: Kind = Kind::Numbers(&[NUMBER; 3]);

const ASPECT: Key = Key::number(
    "aspect",
    "length of the axis over the diameter; above 1 is prolate",
    Unit::None,
    Range::at_least(1e-6).at_most(1e6),
);
const ORIENTATION: Key =
    Key::new("orientation", "\"random\", or the direction of the particle's axis 1", DIRECTION)
        .with(Presence::Or("random"));
const SECOND_AXIS: Key =
    Key::new("second_axis", "direction of axis 2, for aligned cubic shapes only", DIRECTION)
        .with(Presence::Optional);
const COEFFICIENTS: Key = Key::new(
    "coefficients",
    "rows [a, b, c, d] of A_n = a + b χ + c χ² + d χ³: 3 if cubic, 4 for a body of revolution",
    Kind::Rows { columns: &[NUMBER; 4], count: (3, 4) },
);
const SOLVED_FOR: Key = Key::new(
    "solved_for",
    "what `ratios` holds for: matrix Poisson's ratio, ratio of Young's moduli, particle's Poisson's",
    Kind::Rows { columns: &[NUMBER; 3], count: (0, 1) },
)
.with(Presence::Derived);

const fn ratios(columns: &'static [Quantity]) -> Key {
    let meaning = "strain concentrations over a sphere's, as the matrix softens";
    Key::new("ratios", meaning, Kind::Rows { columns, count: (0, MOST_ROWS) })
        .with(Presence::Derived)
}
