//! What is wrong with a material's constants.

use std::fmt;

use super::Short;

/// A constant that a model does not accept.
#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    /// Its position in PROPS, from 1.
    pub position: usize,
    /// Its key, such as `phase.2.hardening.k`; empty for a constant that has none.
    pub key: String,
    /// Its value, unless PROPS ends before it.
    pub value: Option<f64>,
    /// What is allowed, as the rest of a sentence: "must be above 0".
    pub problem: String,
}

impl Refusal {
    /// The same, for a constant that is wrong only at some temperatures.
    pub(crate) fn at_temperature(mut self, temperature: f64) -> Self {
        if temperature.is_finite() {
            self.problem += &format!(", at the temperature {}", Short(temperature));
        }
        self
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PROPS({})", self.position)?;
        if !self.key.is_empty() {
            write!(f, ", {}", self.key)?;
        }
        match self.value {
            Some(value) => write!(f, " = {}: {}", Short(value), self.problem),
            None => write!(f, ": {}", self.problem),
        }
    }
}

impl std::error::Error for Refusal {}
