//! PROPS(1), which tells which keys have a place in PROPS.
//!
//! | | Isothermal | With temperature |
//! | --- | --- | --- |
//! | The keys of release 0.1 | 1 | 2 |
//! | With the optional keys that were added since | 3 | 4 |
//!
//! A material takes the lowest version that can hold it, so one without a new key keeps its card.

use super::{Key, Kind};

/// The version of some PROPS.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Version {
    /// Whether it holds tables against temperature, `expansion`, `time_shift` and `heat`.
    pub thermal: bool,
    /// Whether it holds the [added](Key::is_added) keys.
    pub extended: bool,
}

impl Version {
    /// The version that holds every key.
    pub const FULL: Self = Self { thermal: true, extended: true };

    /// That of PROPS whose first constant has been checked.
    #[inline]
    pub fn of(props: &[f64]) -> Self {
        Self { thermal: props[0] == 2.0 || props[0] == 4.0, extended: props[0] > 2.0 }
    }

    /// The highest version of a model with these keys.
    pub fn highest(keys: &[Key]) -> Self {
        Self { thermal: true, extended: has_added(keys) }
    }

    /// PROPS(1).
    pub fn number(self) -> usize {
        1 + usize::from(self.thermal) + 2 * usize::from(self.extended)
    }

    /// Whether a key has a place in it.
    #[inline]
    pub fn holds(self, key: &Key) -> bool {
        (self.thermal || !key.is_thermal()) && (self.extended || !key.is_added())
    }
}

fn has_added(keys: &[Key]) -> bool {
    keys.iter().any(|key| match key.kind {
        _ if key.is_added() => true,
        Kind::Table(keys) | Kind::List { keys, .. } => has_added(keys),
        Kind::Choice(alternatives) => alternatives.iter().any(|it| has_added(it.keys)),
        _ => false,
    })
}
