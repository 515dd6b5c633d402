//! The keys that every model has. Version 2 of PROPS holds them before the model's own.

use super::{Alternative, Key, Kind, Presence, Range, Unit};

/// `time_shift` and `heat`.
pub const THERMAL_KEYS: &[Key] = &[
    Key::table("time_shift", "the model sees Δt/a_T", SHIFT).with(Presence::Optional),
    Key::table("heat", "dissipation turns into heat", HEAT).with(Presence::Optional),
];

const SHIFT: &[Key] = &[Key::new("law", "how a_T follows the temperature", Kind::Choice(LAWS))];
const REFERENCE: Key = Key::number(
    "reference",
    "T0: the temperature at which a_T is 1",
    Unit::Temperature,
    Range::ANY,
);
const LAWS: &[Alternative] = &[
    Alternative {
        name: "wlf",
        meaning: "log10 a_T = -c1 (T - T0)/(c2 + T - T0)",
        keys: &[
            REFERENCE,
            Key::number("c1", "C1", Unit::None, Range::POSITIVE),
            Key::number("c2", "C2, in degrees", Unit::None, Range::POSITIVE),
        ],
    },
    Alternative {
        name: "arrhenius",
        meaning: "ln a_T = activation (1/(T - Tz) - 1/(T0 - Tz))",
        keys: &[
            REFERENCE,
            Key::number("activation", "Q/R, in degrees", Unit::None, Range::POSITIVE),
            Key::number("absolute_zero", "Tz: 0 for kelvin", Unit::None, Range::ANY)
                .with(Presence::Default(-273.15)),
        ],
    },
];

const HEAT: &[Key] = &[
    Key::number("fraction", "the share that does", Unit::None, Range::NON_NEGATIVE.at_most(1.0))
        .with(Presence::Default(0.9)),
    Key::number(
        "capacity",
        "density times specific heat, per degree; with it the point is adiabatic",
        Unit::Stress,
        Range::POSITIVE,
    )
    .with(Presence::Optional),
];
