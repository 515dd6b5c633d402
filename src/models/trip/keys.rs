//! The parameters of TRIP, and their reading.

use super::constants::{FERRITE, FlowRules, Steel, Transformation};
use super::equations::{intersections, shear_bands};
use crate::declare::common::{self, HARDENING, POISSON, Softening, YOUNG};
use crate::declare::{Key, Presence, Range, Refusal, Short, Table, Unit};
use crate::numerics::fast::quad::Quad;

/// The share of the trial's elastic strain below which a plastic strain is left out.
const NEGLIGIBLE_FLOW: f64 = 1e-14;

pub const MATERIAL: &[Key] = &[
    YOUNG,
    POISSON,
    Key::table("ferrite", "the matrix", &phase_keys(Range::POSITIVE)),
    Key::table("bainite", "the bainite", &phase_keys(Range::NON_NEGATIVE)),
    Key::table("austenite", "the retained austenite", &phase_keys(Range::NON_NEGATIVE)),
    Key::table("martensite", "the martensite", &phase_keys(Range::NON_NEGATIVE)),
    Key::table("transformation", "how the austenite transforms, if it does", TRANSFORMATION)
        .with(Presence::Optional),
];

const fn phase_keys(fraction: Range) -> [Key; 4] {
    [
        Key::number("fraction", "initial volume fraction", Unit::Share, fraction.at_most(1.0)),
        HARDENING,
        pure("rate_exponent", "m: the rate grows as stress^m", Range::at_least(1.0)),
        Key::number(
            "reference_rate",
            "ε̇0: the plastic strain rate at which the hardening curve holds",
            Unit::Rate,
            Range::POSITIVE,
        ),
    ]
}

const fn pure(name: &'static str, meaning: &'static str, range: Range) -> Key {
    Key::number(name, meaning, Unit::None, range)
}

const fn temperature(name: &'static str, meaning: &'static str) -> Key {
    Key::number(name, meaning, Unit::Temperature, Range::ANY)
}

const TRANSFORMATION: &[Key] = &[
    temperature("temperature", "T; a host with no temperature field passes 0")
        .with(Presence::Or("host")),
    temperature("ms_temperature", "Ms: the limit of stress-assisted transformation in tension"),
    temperature("md_temperature", "Md, above Ms: nothing transforms above it"),
    pure("volume_change", "Δv: dilatation of what transforms", Range::NON_NEGATIVE.at_most(0.1)),
    pure("shape_strain", "A0: shape strain at zero stress", Range::NON_NEGATIVE),
    pure("shape_strain_slope", "A1: its growth with q/s_a", Range::NON_NEGATIVE),
    Key::number("shape_reference_stress", "s_a: reference stress", Unit::Stress, Range::POSITIVE),
    pure("shear_band_rate", "α: rate at which shear bands form", Range::POSITIVE),
    pure("nucleation_factor", "β0: nucleation at their intersections", Range::NON_NEGATIVE),
    pure("nucleation_exponent", "r: intersections grow as bands^r", Range::at_least(1.0)),
    pure("driving_force_base", "g0: driving force at Ms in shear", Range::ANY),
    pure("driving_force_temperature", "g1: its fall from Ms to Md", Range::NON_NEGATIVE),
    pure("driving_force_triaxiality", "g2: its rise with triaxiality", Range::NON_NEGATIVE),
    pure("critical_force_mean", "ḡ: mean force that a nucleus needs", Range::ANY),
    pure("critical_force_deviation", "s_g: its standard deviation", Range::POSITIVE),
    pure("probability_lag", "λ: austenite strain over which P̄ follows P", Range::POSITIVE)
        .with(Presence::Default(1e-3)),
];

pub fn steel(material: Table<'_>) -> Result<Steel<'_>, Refusal> {
    let tables = ["ferrite", "bainite", "austenite", "martensite"].map(|name| material.table(name));
    let total = common::total_fraction(tables.into_iter())?;
    let [ferrite, bainite, austenite, martensite] =
        tables.map(|table| common::flow_law(table, Softening::Refused));
    let mut laws = [ferrite?, bainite?, austenite?, martensite?];
    // The state, and so the equations, list the phases the other way round.
    laws.reverse();
    let each = |key| Quad::from_fn(|r| tables[FERRITE - r].number(key));
    let moduli = common::moduli(material);
    let transforms = material.has("transformation");
    Ok(Steel {
        moduli,
        phases: FlowRules::new(laws, each("rate_exponent"), each("reference_rate")),
        initial_fractions: each("fraction") / total,
        transformation: transforms
            .then(|| transformation(material.table("transformation")))
            .transpose()?,
        log_negligible: (NEGLIGIBLE_FLOW / (3.0 * moduli.shear)).ln(),
    })
}

fn transformation(table: Table) -> Result<Transformation, Refusal> {
    let number = |name| table.number(name);
    let (ms, md) = (number("ms_temperature"), number("md_temperature"));
    if md <= ms {
        let problem = format!("must be above {}, the value of ms_temperature", Short(ms));
        return Err(table.refuse("md_temperature", problem));
    }
    let deviation = number("critical_force_deviation");
    Ok(Transformation {
        temperature: table.has("temperature").then(|| number("temperature")),
        ms,
        md,
        volume_change: number("volume_change"),
        shape_strain: number("shape_strain"),
        shape_per_stress: number("shape_strain_slope") / number("shape_reference_stress"),
        shear_bands: shear_bands(number("shear_band_rate")),
        intersections: intersections(number("nucleation_factor"), number("nucleation_exponent")),
        score: (number("driving_force_base") - number("critical_force_mean")) / deviation,
        score_per_temperature: number("driving_force_temperature") / deviation,
        score_per_triaxiality: number("driving_force_triaxiality") / deviation,
        per_lag: 1.0 / number("probability_lag"),
    })
}
