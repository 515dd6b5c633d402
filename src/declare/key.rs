//! Parameters: their keys, units and ranges, and how each is laid out in PROPS.

use super::Range;

/// The name of a phase's coefficient of thermal expansion.
pub const EXPANSION: &str = "expansion";
/// The numbers that are the same at every temperature. A name means the same in every model.
#[rustfmt::skip]
const FIXED: [&str; 9] = [
    "fraction", "porosity", "packing", "aspect",
    "reference", "c1", "c2", "activation", "absolute_zero",
];

/// The optional keys that were added after release 0.1.
const ADDED: [&str; 1] = ["contact_modulus"];

/// What a number measures. Any consistent set of units will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A pure number.
    None,
    /// A volume fraction; all the shares of one material sum to 1.
    Share,
    /// A stress or modulus.
    Stress,
    /// One over time.
    Rate,
    /// A temperature.
    Temperature,
    /// One over stress squared and time.
    PerStressSquaredTime,
}

impl Unit {
    /// The unit in words.
    pub fn name(self) -> &'static str {
        match self {
            Self::None | Self::Share => "",
            Self::Stress => "stress",
            Self::Rate => "1/time",
            Self::Temperature => "temperature",
            Self::PerStressSquaredTime => "1/(stress² time)",
        }
    }

    /// The power of the unit of stress in this unit.
    pub fn stress_power(self) -> i32 {
        match self {
            Self::Stress => 1,
            Self::PerStressSquaredTime => -2,
            _ => 0,
        }
    }
}

/// The unit and range of one number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    /// What it measures.
    pub unit: Unit,
    /// What it may be.
    pub range: Range,
}

/// One value of a [`Kind::Choice`].
#[derive(Clone, Copy, Debug)]
pub struct Alternative {
    /// The word that selects it.
    pub name: &'static str,
    /// What it means.
    pub meaning: &'static str,
    /// The keys that it needs, which stand beside the choice in the same table.
    pub keys: &'static [Key],
}

/// The form of a key's value.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// One number.
    Number(Quantity),
    /// A fixed list of numbers, such as a direction.
    Numbers(&'static [Quantity]),
    /// Rows of numbers. PROPS holds their count, then row after row.
    Rows {
        /// The numbers of one row.
        columns: &'static [Quantity],
        /// The least and the greatest count.
        count: (usize, usize),
    },
    /// One of several words. PROPS holds its place in the list, from 1, then the keys it needs.
    Choice(&'static [Alternative]),
    /// A table of further keys.
    Table(&'static [Key]),
    /// Tables with the same keys. PROPS holds their count, then table after table.
    List {
        /// The keys of one table.
        keys: &'static [Key],
        /// The least and the greatest count.
        count: (usize, usize),
    },
}

/// Whether a file must give a key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Presence {
    /// It must.
    Required,
    /// A number that a file may leave out. PROPS always holds it.
    Default(f64),
    /// It may be left out. PROPS holds 0, or 1 and then the value.
    Optional,
    /// This word may stand in place of the value. PROPS holds 0 for it, or 1 and then the value.
    Or(&'static str),
    /// Rows that [`Definition::derive`](super::Definition::derive) computes from the other keys.
    /// Files never hold them. Their least count must be 0, which means "not computed yet".
    Derived,
}

impl Presence {
    /// Whether PROPS holds a flag before the value.
    pub fn has_flag(self) -> bool {
        matches!(self, Self::Optional | Self::Or(_))
    }
}

/// One parameter of a model. PROPS holds the keys in the order of their declaration.
#[derive(Clone, Copy, Debug)]
pub struct Key {
    /// Its name in a file.
    pub name: &'static str,
    /// What it means, for the manual.
    pub meaning: &'static str,
    /// The form of its value.
    pub kind: Kind,
    /// Whether it must be given.
    pub presence: Presence,
}

impl Key {
    /// A required key.
    pub const fn new(name: &'static str, meaning: &'static str, kind: Kind) -> Self {
        Self { name, meaning, kind, presence: Presence::Required }
    }

    /// A required number.
    pub const fn number(
        name: &'static str,
        meaning: &'static str,
        unit: Unit,
        range: Range,
    ) -> Self {
        Self::new(name, meaning, Kind::Number(Quantity { unit, range }))
    }

    /// A required table.
    pub const fn table(name: &'static str, meaning: &'static str, keys: &'static [Key]) -> Self {
        Self::new(name, meaning, Kind::Table(keys))
    }

    /// The same key with another presence.
    pub const fn with(self, presence: Presence) -> Self {
        Self { presence, ..self }
    }

    /// Whether only version 2 of PROPS has a place for it. That is a phase's `expansion`.
    #[inline]
    pub fn is_thermal(&self) -> bool {
        self.presence == Presence::Optional && self.name == EXPANSION
    }

    /// Whether only versions 3 and 4 of PROPS have a place for it.
    #[inline]
    pub(crate) fn is_added(&self) -> bool {
        self.presence == Presence::Optional && ADDED.contains(&self.name)
    }

    /// Whether it may be given against temperature: a hardening table, or any single number but a
    /// fraction, a shape or a constant of the time shift.
    pub fn may_vary(&self) -> bool {
        match self.kind {
            Kind::Number(quantity) => quantity.unit != Unit::Share && !FIXED.contains(&self.name),
            Kind::Rows { .. } => self.name == "points",
            _ => false,
        }
    }
}
