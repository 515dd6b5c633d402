//! Scales of temperature, and the one that a material's constants are on.

use crate::material::{Material, Value};

/// A scale of temperature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TemperatureScale {
    /// Degrees Celsius.
    Celsius,
    /// Kelvin.
    Kelvin,
    /// Degrees Fahrenheit.
    Fahrenheit,
}

use TemperatureScale::{Celsius, Fahrenheit, Kelvin};

impl TemperatureScale {
    /// Its symbol.
    pub fn symbol(self) -> &'static str {
        match self {
            Celsius => "°C",
            Kelvin => "K",
            Fahrenheit => "°F",
        }
    }

    /// Its degrees in a kelvin, and its reading at absolute zero.
    fn definition(self) -> (f64, f64) {
        match self {
            Celsius => (1.0, -273.15),
            Kelvin => (1.0, 0.0),
            Fahrenheit => (1.8, -459.67),
        }
    }

    /// One of its readings on another scale.
    pub fn convert(self, reading: f64, to: Self) -> f64 {
        let ((size, zero), (new_size, new_zero)) = (self.definition(), to.definition());
        if self == to { reading } else { (reading - zero) / size * new_size + new_zero }
    }
}

/// The temperatures that a material's file names, which tell its scale.
#[derive(Default)]
pub(super) struct NamedTemperatures {
    /// Those of the rows of its tables.
    rows: Vec<f64>,
    /// Single ones, such as Ms or the reference of a time shift.
    others: Vec<f64>,
    absolute_zero: Option<f64>,
}

impl NamedTemperatures {
    /// Those of a material, and the one at the top of its file.
    pub fn of(material: &Material, default: Option<f64>) -> Self {
        let mut named = Self { others: Vec::from_iter(default), ..Self::default() };
        named.collect("", &material.to_keys());
        named
    }

    fn collect(&mut self, key: &str, value: &Value) {
        match (key, value) {
            ("absolute_zero", Value::Number(zero)) => self.absolute_zero = Some(*zero),
            (_, Value::Number(it)) if key == "reference" || key.ends_with("temperature") => {
                self.others.push(*it)
            }
            ("temperature", Value::List(rows)) => self.rows.extend(rows.iter().filter_map(number)),
            ("points", Value::List(rows)) => {
                self.rows.extend(rows.iter().filter_map(|row| match row {
                    Value::List(columns) => number(columns.get(2)?),
                    _ => None,
                }))
            }
            (_, Value::List(items)) => items.iter().for_each(|it| self.collect("", it)),
            (_, Value::Table(keys)) => keys.iter().for_each(|(key, it)| self.collect(key, it)),
            _ => {}
        }
    }

    fn all(&self) -> impl Iterator<Item = f64> + Clone {
        self.rows.iter().chain(&self.others).copied()
    }

    /// Whether a temperature lies among them, or within the margin of an ordinary test series.
    fn spans(&self, temperature: f64) -> bool {
        let margin = if self.rows.is_empty() { 100.0 } else { 20.0 };
        self.all().any(|it| it - margin <= temperature)
            && self.all().any(|it| temperature <= it + margin)
    }

    /// Whether one of them is a room temperature on this scale.
    fn has_room_temperature(&self, scale: TemperatureScale) -> bool {
        self.all().any(|it| (14.5..27.0).contains(&scale.convert(it, Celsius)))
    }

    /// The material's scale, if its temperatures tell it, for a test with this reading on `own`.
    pub fn scale(&self, reading: f64, own: TemperatureScale) -> Option<TemperatureScale> {
        if let Some(zero) = self.absolute_zero {
            let is_it = |it: &TemperatureScale| (it.definition().1 - zero).abs() < 1.0;
            return [Celsius, Kelvin, Fahrenheit].into_iter().find(is_it);
        }
        if self.has_room_temperature(Celsius) {
            return Some(Celsius);
        }
        let mut usual = vec![Kelvin, own, Celsius];
        usual.dedup();
        usual.retain(|&it| it != Kelvin || self.all().all(|it| it > 0.0));
        let spanning: Vec<_> =
            usual.iter().filter(|&&it| self.spans(own.convert(reading, it))).collect();
        match spanning[..] {
            [&only] if only == own || only == Celsius || self.has_room_temperature(only) => {
                Some(only)
            }
            // A table in Celsius may begin at 300, but hardly at 293.
            _ if own == Celsius && self.all().all(|it| it % 10.0 == 0.0) => Some(Celsius),
            _ => usual
                .into_iter()
                .find(|&it| self.has_room_temperature(it))
                .or((own == Celsius).then_some(own)),
        }
    }
}

fn number(value: &Value) -> Option<f64> {
    if let Value::Number(number) = value { Some(*number) } else { None }
}
