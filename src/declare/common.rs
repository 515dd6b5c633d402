//! Keys that several models share, and their readers.

use super::{
    Alternative, ElasticConstants, Isotherm, Key, Kind, Presence, Quantity, Range, Refusal, Short,
    Table, Unit, key,
};
use crate::numerics::{FlowLaw, Hardening, Moduli};

/// The most rows in a hardening table.
pub const MAX_ROWS: usize = 1000;

/// The reason in the refusal of a table whose stress falls.
pub const FALLING_TABLE: &str = "as this model does not allow softening; end the table at its \
    peak. Only dips and yield drops are levelled, when `phasemat card` reads them from a case file";

/// Young's modulus of a solid.
pub const YOUNG: Key = Key::number("young", "Young's modulus", Unit::Stress, Range::POSITIVE);
/// Young's modulus of a particle that may be a void.
pub const YOUNG_OR_VOID: Key =
    Key::number("young", "Young's modulus; 0 is a void", Unit::Stress, Range::NON_NEGATIVE);
/// Poisson's ratio of a compressible solid.
pub const POISSON: Key =
    Key::number("poisson", "Poisson's ratio", Unit::None, Range::above(-1.0).below(0.5));
/// A phase's coefficient of thermal expansion. A model that declares it finds the strains in
/// [`Change::swelling`](super::Change::swelling).
pub const EXPANSION: Key = Key::number(
    key::EXPANSION,
    "α: thermal strain per degree, as a slope and not a secant",
    Unit::None,
    Range::ANY,
)
.with(Presence::Optional);
/// A hardening law.
pub const HARDENING: Key = Key::table("hardening", "flow stress against plastic strain", LAW);

const YIELD: Key = Key::number("yield", "initial flow stress", Unit::Stress, Range::POSITIVE);
const LAW: &[Key] = &[Key::new("law", "the form of the curve", Kind::Choice(LAWS))];
const LAWS: &[Alternative] = &[
    Alternative { name: "perfect", meaning: "yield", keys: &[YIELD] },
    Alternative {
        name: "linear",
        meaning: "yield + slope p",
        keys: &[
            YIELD,
            Key::number("slope", "hardening modulus", Unit::Stress, Range::NON_NEGATIVE),
        ],
    },
    Alternative {
        name: "ludwik",
        meaning: "yield + k p^n",
        keys: &[
            YIELD,
            Key::number("k", "strength coefficient", Unit::Stress, Range::NON_NEGATIVE),
            Key::number("n", "exponent", Unit::None, Range::POSITIVE),
        ],
    },
    Alternative {
        name: "swift",
        meaning: "yield (1 + p/e0)^n",
        keys: &[
            YIELD,
            Key::number("e0", "reference strain", Unit::None, Range::POSITIVE),
            Key::number("n", "exponent; below 0 it softens", Unit::None, Range::ANY),
        ],
    },
    Alternative {
        name: "voce",
        meaning: "yield + q (1 - exp(-b p))",
        keys: &[
            YIELD,
            Key::number("q", "gain at saturation; below 0 it softens", Unit::Stress, Range::ANY),
            Key::number("b", "rate of saturation", Unit::None, Range::NON_NEGATIVE),
        ],
    },
    Alternative {
        name: "table",
        meaning: "linear between rows, flat past the last",
        keys: &[Key::new(
            "points",
            "rows of [stress, p], from p = 0",
            Kind::Rows {
                columns: &[
                    Quantity { unit: Unit::Stress, range: Range::POSITIVE },
                    Quantity { unit: Unit::None, range: Range::NON_NEGATIVE },
                ],
                count: (1, MAX_ROWS),
            },
        )],
    },
];

/// Whether a model can follow a flow stress that falls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Softening {
    /// It can, as long as the stress stays positive.
    Allowed,
    /// It cannot.
    Refused,
}

/// Reads `young` and `poisson`.
#[inline(always)]
pub fn moduli(table: Table) -> Moduli {
    Moduli::from_young(table.number("young"), table.number("poisson"))
}

/// Adds a pair for [`Change::moduli`](super::Change::moduli).
#[inline]
pub fn add_springs(Moduli { bulk, shear }: Moduli, springs: &mut ElasticConstants) {
    springs.push(bulk);
    springs.push(shear);
}

/// Reads the [`HARDENING`] key of `owner`.
#[inline(always)]
pub fn flow_law(owner: Table<'_>, softening: Softening) -> Result<FlowLaw<'_>, Refusal> {
    let law = owner.table("hardening");
    match law.choice("law") {
        "table" => tables(law, softening),
        name => formula(law, name, softening).map(FlowLaw::from),
    }
}

#[inline(never)]
fn tables(law: Table<'_>, softening: Softening) -> Result<FlowLaw<'_>, Refusal> {
    let temperature = law.temperature();
    let mut isotherms = law.isotherms("points");
    let mut colder = isotherms.next().expect("at least one table");
    for hotter in isotherms {
        match colder.temperature.zip(hotter.temperature) {
            Some((_, high)) if high <= temperature => colder = hotter,
            Some((low, high)) if low < temperature => {
                let weight = (temperature - low) / (high - low);
                // Each is checked at its own temperature.
                return Ok(FlowLaw::between(colder.rows, hotter.rows, weight));
            }
            _ => break,
        }
    }
    if !law.is_passing() {
        check_points(law, colder, softening)?;
    }
    Ok(Hardening::Table(colder.rows).into())
}

/// The same, for a model that takes no table with several temperatures.
pub fn hardening(owner: Table<'_>, softening: Softening) -> Result<Hardening<'_>, Refusal> {
    let law = owner.table("hardening");
    if law.choice("law") != "table" {
        return formula(law, law.choice("law"), softening);
    }
    let mut isotherms = law.isotherms("points");
    match (isotherms.next(), isotherms.next()) {
        (Some(only), None) => {
            check_points(law, only, softening).map(|()| Hardening::Table(only.rows))
        }
        _ => Err(law.refuse("points", "must hold one temperature only in this model")),
    }
}

#[inline(always)]
fn formula<'p>(law: Table<'p>, name: &str, softening: Softening) -> Result<Hardening<'p>, Refusal> {
    let signed = |name| match law.number(name) {
        value if value < 0.0 && softening == Softening::Refused => {
            Err(law.refuse(name, "must be at least 0, as this model does not allow softening"))
        }
        value => Ok(value),
    };
    let initial = law.number("yield");
    Ok(match name {
        "perfect" => Hardening::Linear { initial, slope: 0.0 },
        "linear" => Hardening::Linear { initial, slope: law.number("slope") },
        "ludwik" => Hardening::ludwik(initial, law.number("k"), law.number("n")),
        "swift" => Hardening::swift(initial, law.number("e0"), signed("n")?),
        _ => {
            let gain = signed("q")?;
            if initial + gain <= 0.0 {
                let least = Short(-initial);
                return Err(law.refuse(
                    "q",
                    format!("must be above {least}, to keep the flow stress positive"),
                ));
            }
            Hardening::Voce { initial, gain, rate: law.number("b") }
        }
    })
}

fn check_points(law: Table, table: Isotherm, softening: Softening) -> Result<(), Refusal> {
    let rows = table.rows;
    let refuse = |offset, problem| Err(law.refusal(table.first + offset, problem));
    if rows[0][1] != 0.0 {
        return refuse(1, "must be 0: rows are [stress, plastic strain], from first yield".into());
    }
    for (row, pair) in (1..).zip(rows.windows(2)) {
        let strain = pair[0][1];
        if pair[1][1] <= strain {
            let problem = format!("must be above {}, the strain of the row before", Short(strain));
            return refuse(2 * row + 1, problem);
        }
    }
    let fall = rows.windows(2).position(|pair| pair[1][0] < pair[0][0]);
    if let (Some(row), Softening::Refused) = (fall, softening) {
        let problem = format!("must be at least {}, {FALLING_TABLE}", Short(rows[row][0]));
        return refuse(2 * (row + 1), problem);
    }
    Ok(())
}

/// The sum of the phases' `fraction` keys, by which to divide each. It must be 1 within 1e-6.
#[inline(always)]
pub fn total_fraction<'p>(phases: impl Iterator<Item = Table<'p>> + Clone) -> Result<f64, Refusal> {
    let total: f64 = phases.clone().map(|phase| phase.number("fraction")).sum();
    // The margin lets 3 x 0.333333 pass, which rounding would put just outside.
    match ((total - 1.0).abs() > 1.000_001e-6).then(|| phases.last()).flatten() {
        Some(last) => {
            Err(last
                .refuse("fraction", format!("the fractions must sum to 1, but sum to {total:.7}")))
        }
        None => Ok(total),
    }
}
