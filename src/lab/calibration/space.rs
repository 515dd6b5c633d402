//! The free constants as a box of coordinates of order one, in which every point is in range and
//! the fractions sum to 1.

use crate::declare::walk::Path;
use crate::declare::{Quantity, Range, Short, Unit};
use crate::material::{KeyError, Material, Value, unknown_key};

/// A constant that must be positive is sought within this factor of its start.
const REACH: f64 = 1e6;
/// How near an end that a range excludes may be approached, relative to the constant's size.
const CLEARANCE: f64 = 1e-6;

/// A request to fit a key.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Free {
    /// A key such as `phase.1.hardening.k`, or a table for all its numbers; `*` is any one part.
    pub pattern: String,
    /// The least value, if the model's range is too wide.
    pub low: Option<f64>,
    /// The greatest value, likewise.
    pub high: Option<f64>,
}

/// A number of the material.
#[derive(Clone, Debug)]
pub struct Constant {
    /// Its key.
    pub key: String,
    /// Its value before the fit.
    pub start: f64,
    /// Whether it was asked for. Otherwise it is a fraction that makes up the sum.
    pub free: bool,
    pub(super) index: usize,
    quantity: Quantity,
    /// The least and the greatest value, both allowed.
    limits: (f64, f64),
}

/// One coordinate.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    /// The index of the constant that it chiefly moves.
    pub constant: usize,
    pub bounds: (f64, f64),
    start: f64,
    scale: Scale,
}

#[derive(Clone, Copy, Debug)]
enum Scale {
    /// The value is the start times exp(x).
    Logarithmic,
    /// The value is x times this size.
    Linear(f64),
    /// The value lies at x, from 0 to 1, in the room that the fractions before it have left.
    Share,
}

/// A material with some constants set free.
#[derive(Clone, Debug)]
pub struct Space {
    material: Material,
    constants: Vec<Constant>,
    axes: Vec<Axis>,
}

impl Space {
    /// Frees the keys. `stress` is a typical stress, which scales constants that start at zero.
    ///
    /// Several free fractions share their sum. A single one is made up by all the others, in
    /// proportion.
    pub fn new(material: &Material, requests: &[Free], stress: f64) -> Result<Self, KeyError> {
        let mut constants = numbers(material);
        for request in requests {
            set_free(material, &mut constants, request)?;
        }
        let alone = constants.iter().filter(|it| it.free && it.is_share()).count() == 1;
        constants.retain(|it| it.free || alone && it.is_share());
        let mut space = Self { material: material.clone(), constants, axes: Vec::new() };
        let mut values: Vec<_> = space.constants.iter().map(|it| it.start).collect();
        for (i, constant) in space.constants.iter().enumerate() {
            if !constant.is_share() {
                space.axes.push(constant.axis(i, stress));
            } else if constant.free && (alone || space.shares().any(|later| later > i)) {
                let (low, high) = space.room(i, &values);
                if high - low < 1e-9 || space.shares().count() == 1 {
                    let problem = "has no room to move, as the fractions must sum to 1".into();
                    return Err(KeyError { key: constant.key.clone(), problem });
                }
                values[i] = constant.start.clamp(low, high);
                let start = (values[i] - low) / (high - low);
                space.axes.push(Axis {
                    constant: i,
                    bounds: (0.0, 1.0),
                    start,
                    scale: Scale::Share,
                });
            }
        }
        Ok(space)
    }

    /// The material at the start.
    pub fn material(&self) -> &Material {
        &self.material
    }

    /// The constants that a fit changes.
    pub fn constants(&self) -> &[Constant] {
        &self.constants
    }

    pub(super) fn axes(&self) -> &[Axis] {
        &self.axes
    }

    pub(super) fn start(&self) -> Vec<f64> {
        self.axes.iter().map(|axis| axis.start).collect()
    }

    /// The point at which each constant is its value at `centre` times a factor, within its bounds.
    ///
    /// For a fraction, the factor applies to its odds. A constant at zero moves by its typical size.
    pub(super) fn scaled(&self, centre: &[f64], factors: &[f64]) -> Vec<f64> {
        let moved = |((axis, &x), &factor): ((&Axis, &f64), &f64)| {
            let x = match axis.scale {
                Scale::Logarithmic => x + factor.ln(),
                Scale::Linear(_) if x == 0.0 => factor - 1.0,
                Scale::Linear(_) => x * factor,
                Scale::Share => x * factor / (1.0 - x + x * factor),
            };
            x.clamp(axis.bounds.0, axis.bounds.1)
        };
        self.axes.iter().zip(centre).zip(factors).map(moved).collect()
    }

    /// The nearest point at which each constant is within a factor of its start, in magnitude.
    pub(super) fn within(&self, point: &[f64], factor: f64) -> Vec<f64> {
        let near = |(axis, &x): (&Axis, &f64)| match axis.scale {
            Scale::Logarithmic => x.clamp(axis.start - factor.ln(), axis.start + factor.ln()),
            Scale::Linear(_) => x.abs().clamp(1.0 / factor, factor).copysign(x),
            Scale::Share => x.clamp(1.0 / factor, 1.0 - 1.0 / factor),
        };
        self.axes.iter().zip(point).map(near).collect()
    }

    /// The value of each constant at a point.
    pub(super) fn values(&self, point: &[f64]) -> Vec<f64> {
        let mut values: Vec<_> = self.constants.iter().map(|it| it.start).collect();
        let mut last_share = None;
        for (axis, &x) in self.axes.iter().zip(point) {
            let Constant { start, limits, .. } = self.constants[axis.constant];
            values[axis.constant] = match axis.scale {
                Scale::Logarithmic => start * x.exp(),
                Scale::Linear(size) => size * x,
                Scale::Share => {
                    last_share = Some(axis.constant);
                    let (low, high) = self.room(axis.constant, &values);
                    low + x * (high - low)
                }
            }
            .clamp(limits.0, limits.1);
        }
        if let Some(last) = last_share {
            let rest: Vec<_> = self.shares_after(last).collect();
            let left = (self.left_for(last, &values) - values[last]).max(0.0);
            let before: f64 = rest.iter().map(|&i| self.constants[i].start).sum();
            for &i in &rest {
                let even = 1.0 / rest.len() as f64;
                values[i] = left * if before > 0.0 { values[i] / before } else { even };
            }
        }
        values
    }

    /// The values with seven digits. The largest fraction takes up the others' rounding.
    pub(super) fn rounded(&self, values: &[f64]) -> Vec<f64> {
        let round = |text: String| text.parse::<f64>().expect("a number just written");
        let mut rounded: Vec<_> = (values.iter().zip(&self.constants))
            .map(|(&value, constant)| match value {
                _ if value == constant.start => value,
                _ if constant.is_share() => round(format!("{value:.7}")),
                _ => round(format!("{value:.6e}")),
            })
            .collect();
        if let Some(largest) = self.shares().max_by(|&a, &b| values[a].total_cmp(&values[b])) {
            let excess: f64 = self.shares().map(|i| rounded[i] - values[i]).sum();
            rounded[largest] = round(format!("{:.12}", rounded[largest] - excess));
        }
        rounded
    }

    /// The constant that holds an axis at its bound: its own, or a fraction that shares with it.
    pub(super) fn at_limit(&self, axis: &Axis, values: &[f64]) -> usize {
        let own = axis.constant;
        let is_limited = |&i: &usize| {
            let (low, high) = self.constants[i].limits;
            (values[i] - low).min(high - values[i]) < 1e-6
        };
        match axis.scale {
            Scale::Share => {
                [own].into_iter().chain(self.shares_after(own)).find(is_limited).unwrap_or(own)
            }
            _ => own,
        }
    }

    fn shares(&self) -> impl Iterator<Item = usize> {
        (0..self.constants.len()).filter(|&i| self.constants[i].is_share())
    }

    /// The fractions that divide what this one leaves.
    fn shares_after(&self, share: usize) -> impl Iterator<Item = usize> {
        self.shares().filter(move |&i| i > share || !self.constants[i].free)
    }

    /// What is left of the sum for this fraction and those after it.
    fn left_for(&self, share: usize, values: &[f64]) -> f64 {
        let before = self.shares().filter(|&i| i < share && self.constants[i].free);
        self.shares().map(|i| self.constants[i].start).sum::<f64>()
            - before.map(|i| values[i]).sum::<f64>()
    }

    /// The limits of a fraction that let those after it keep theirs.
    fn room(&self, share: usize, values: &[f64]) -> (f64, f64) {
        let left = self.left_for(share, values);
        let later = || self.shares_after(share).map(|i| self.constants[i].limits);
        let (least, most): (f64, f64) =
            (later().map(|it| it.0).sum(), later().map(|it| it.1).sum());
        let (low, high) = self.constants[share].limits;
        (low.max(left - most), high.min(left - least))
    }
}

impl Constant {
    pub(super) fn unit(&self) -> Unit {
        self.quantity.unit
    }

    /// Whether it must be above zero.
    pub(super) fn is_positive(&self) -> bool {
        self.quantity.range.low == 0.0 && !self.quantity.range.includes_low
    }

    fn is_share(&self) -> bool {
        self.quantity.unit == Unit::Share
    }

    fn axis(&self, constant: usize, stress: f64) -> Axis {
        let (unit, (low, high)) = (self.unit(), self.limits);
        let first = self.start.clamp(low, high);
        if self.is_positive() {
            let x = |value: f64| (value / self.start).ln();
            let bounds = (x(low.max(first / REACH)), x(high.min(first * REACH)));
            return Axis { constant, bounds, start: x(first), scale: Scale::Logarithmic };
        }
        let size = if first == 0.0 { 0.1 * stress.powi(unit.stress_power()) } else { first.abs() };
        let bounds = (low / size, high / size);
        Axis { constant, bounds, start: first / size, scale: Scale::Linear(size) }
    }
}

/// Every number that the material's file can hold.
fn numbers(material: &Material) -> Vec<Constant> {
    let mut constants = Vec::new();
    material.for_each_slot(|slot| {
        if let (Some(quantity), false) = (slot.quantity, slot.derived) {
            let (key, start) = (slot.path.to_string(), material.props()[slot.index]);
            let limits = closed(quantity.range, start);
            constants.push(Constant {
                key,
                start,
                free: false,
                index: slot.index,
                quantity,
                limits,
            });
        }
    });
    constants
}

/// The part of a range that holds its own ends, and `start`.
fn closed(range: Range, start: f64) -> (f64, f64) {
    let gap = |end: f64, included: bool| match end {
        _ if included || end.is_infinite() => 0.0,
        0.0 => start.abs() / REACH,
        _ => CLEARANCE * end.abs(),
    };
    (
        (range.low + gap(range.low, range.includes_low)).min(start),
        (range.high - gap(range.high, range.includes_high)).max(start),
    )
}

fn set_free(material: &Material, all: &mut [Constant], request: &Free) -> Result<(), KeyError> {
    let pattern = request.pattern.strip_prefix("material.").unwrap_or(&request.pattern);
    let parts: Vec<_> = pattern.split('.').collect();
    let matches = |key: &str| {
        let own: Vec<_> = key.split('.').collect();
        // The strains of a hardening table are its grid: they move only when named in full.
        let grid = matches!(own[..], [.., "points", _, "2"]) && key != pattern;
        own.len() >= parts.len()
            && parts.iter().zip(own).all(|(&part, own)| part == "*" || part == own)
            && !grid
    };
    if !all.iter().any(|it| matches(&it.key)) {
        return Err(KeyError { key: pattern.into(), problem: why_unknown(material, &parts, all) });
    }
    for constant in all.iter_mut().filter(|it| matches(&it.key)) {
        let (low, high) = constant.limits;
        let (low, high) = (
            request.low.map_or(low, |it| it.max(low)),
            request.high.map_or(high, |it| it.min(high)),
        );
        if low >= high {
            let (range, start) = (constant.quantity.range, Short(constant.start));
            let problem =
                format!("has no room within its bounds; it is {start}, and must be {range}");
            return Err(KeyError { key: constant.key.clone(), problem });
        }
        (constant.free, constant.limits) = (true, (low, high));
    }
    Ok(())
}

/// The first part of a pattern that leads nowhere, with the remedy.
fn why_unknown(material: &Material, parts: &[&str], all: &[Constant]) -> String {
    let keys = material.to_keys();
    let mut value = &keys;
    for &part in parts {
        let next = match value {
            Value::List(items) if part == "*" => items.first(),
            Value::List(items) => {
                let item = part.parse::<usize>().ok().and_then(|it| items.get(it.checked_sub(1)?));
                if item.is_none() {
                    return format!("has `{part}` where a list counts from 1 to {}", items.len());
                }
                item
            }
            _ => value.get(part),
        };
        let whole: Vec<_> = (all.iter().map(|it| it.key.as_str()))
            .filter(|key| key.ends_with(&format!(".{}", parts[parts.len() - 1])))
            .collect();
        value = match (next, value) {
            (Some(next), _) => next,
            (None, _) if !whole.is_empty() && parts.len() == 1 => {
                return format!("needs its whole path: {}", whole.join(" or "));
            }
            (None, Value::Table(entries)) => {
                let known: Vec<_> = entries.iter().map(|(key, _)| key.as_str()).collect();
                let asked = Value::Table(vec![(part.into(), Value::Number(0.0))]);
                let error = unknown_key(&asked, &known, &Path::Root).err();
                return error.map(|it| format!("`{part}` {}", it.problem)).unwrap_or_default();
            }
            (None, _) => return format!("has nothing called `{part}` in {}", value.describe()),
        };
    }
    format!("is {}; only numbers can be fitted", value.describe())
}
