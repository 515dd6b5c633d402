//! Goes through PROPS in the order of a model's keys, and checks each constant on the way.

use std::fmt;

pub use super::deletion::{Deletion, Side};
use super::{Key, Kind, MAX_STATE, Presence, Quantity, Refusal, Short, THERMAL_KEYS, Version};

/// The layout's version, which is PROPS(1).
pub const VERSION: f64 = 1.0;
/// The version of the layout for materials that depend on temperature.
pub const THERMAL_VERSION: f64 = 2.0;
/// The most temperatures of one constant.
pub const MAX_TEMPERATURES: usize = 200;

/// The place of a value among the keys. It shows as `phase.2.hardening.k`; lists count from 1.
#[derive(Clone, Copy, Debug)]
pub enum Path<'a> {
    /// The material itself.
    Root,
    /// A key of a table.
    Key(&'a Path<'a>, &'a str),
    /// An item of a list, from 0.
    Item(&'a Path<'a>, usize),
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Root => Ok(()),
            Self::Key(Self::Root, name) => f.write_str(name),
            Self::Key(parent, name) => write!(f, "{parent}.{name}"),
            Self::Item(parent, index) => write!(f, "{parent}.{}", index + 1),
        }
    }
}

/// One constant of PROPS.
#[derive(Clone, Copy, Debug)]
pub struct Slot<'a> {
    /// Its index, from 0.
    pub index: usize,
    /// Its key.
    pub path: &'a Path<'a>,
    /// Its unit and range; none for the version, for flags, choices and counts, and for the
    /// temperature of a row.
    pub quantity: Option<Quantity>,
    /// Whether the model computes it from the others.
    pub derived: bool,
}

impl Deletion {
    /// The rule in PROPS that [`walk`] accepts, if there is one.
    #[inline]
    pub fn of(keys: &[Key], props: &[f64]) -> Option<Self> {
        props.contains(&Self::MARK).then(|| walk_all(keys, props, &mut |_| ()).ok()?.1)?
    }
}

/// Checks the layout and the ranges, shows every constant to `visit`, and returns their number.
///
/// A [`Deletion`] after the last constant is checked, but neither shown nor counted. Zeros at the
/// end are accepted, since decks are often padded to full lines.
pub fn walk(keys: &[Key], props: &[f64], visit: &mut dyn FnMut(Slot)) -> Result<usize, Refusal> {
    walk_all(keys, props, visit).map(|(used, _)| used)
}

fn walk_all(
    keys: &[Key],
    props: &[f64],
    visit: &mut dyn FnMut(Slot),
) -> Result<(usize, Option<Deletion>), Refusal> {
    let mut walker = Walker { props, next: 0, derived: false, visit };
    walker.version(keys)?;
    if walker.is_thermal() {
        walker.keys(THERMAL_KEYS, &Path::Root)?;
    }
    walker.keys(keys, &Path::Root)?;
    let own = walker.next;
    let mut rest = Walker { props, next: own, derived: false, visit: &mut |_| () };
    let deletion =
        (props.get(own) == Some(&Deletion::MARK)).then(|| rest.deletion()).transpose()?;
    let used = rest.next;
    match props[used..].iter().position(|&value| value != 0.0) {
        None => Ok((own, deletion)),
        Some(extra) => Err(Refusal {
            position: used + extra + 1,
            key: String::new(),
            value: Some(props[used + extra]),
            problem: format!(
                "is one too many, as this material ends at PROPS({used}); check its counts and flags"
            ),
        }),
    }
}

struct Walker<'a> {
    props: &'a [f64],
    next: usize,
    derived: bool,
    visit: &'a mut dyn FnMut(Slot),
}

impl Walker<'_> {
    fn is_thermal(&self) -> bool {
        Version::of(self.props).thermal
    }

    fn take(
        &mut self,
        path: &Path,
        quantity: Option<Quantity>,
        allowed: impl Fn(f64) -> bool,
        problem: impl Fn() -> String,
    ) -> Result<f64, Refusal> {
        let index = self.next;
        let value = self.props.get(index).copied();
        let Some(value) = value.filter(|&value| allowed(value)) else {
            let problem = match value {
                Some(_) => problem(),
                None => format!("is missing, as NPROPS is only {index}; it {}", problem()),
            };
            return Err(Refusal { position: index + 1, key: path.to_string(), value, problem });
        };
        (self.visit)(Slot { index, path, quantity, derived: self.derived });
        self.next += 1;
        Ok(value)
    }

    fn version(&mut self, keys: &[Key]) -> Result<f64, Refusal> {
        let highest = || Version::highest(keys);
        let allowed =
            |it: f64| it == 1.0 || it == 2.0 || (it == 3.0 || it == 4.0) && highest().extended;
        self.take(&Path::Key(&Path::Root, "version"), None, allowed, || {
            let later = if highest().extended {
                ", or 3 or 4 for the same with the added optional keys"
            } else {
                ""
            };
            format!("must be 1, or 2 for the PROPS layout with temperature{later}")
        })
    }

    fn number(&mut self, path: &Path, quantity: Quantity) -> Result<(), Refusal> {
        let Quantity { range, .. } = quantity;
        self.take(
            path,
            Some(quantity),
            |value| range.contains(value),
            || format!("must be {range}"),
        )
        .map(drop)
    }

    fn numbers(&mut self, path: &Path, quantities: &[Quantity]) -> Result<(), Refusal> {
        let mut numbered = quantities.iter().enumerate();
        numbered.try_for_each(|(i, &quantity)| self.number(&Path::Item(path, i), quantity))
    }

    fn whole(
        &mut self,
        path: &Path,
        (least, most): (usize, usize),
        problem: impl Fn() -> String,
    ) -> Result<usize, Refusal> {
        let allowed = |value: f64| {
            (least..=most).contains(&(value as usize)) && value as usize as f64 == value
        };
        self.take(path, None, allowed, problem).map(|value| value as usize)
    }

    fn count(&mut self, path: &Path, limits: (usize, usize)) -> Result<usize, Refusal> {
        self.whole(path, limits, || format!("must be a count from {} to {}", limits.0, limits.1))
    }

    /// The count of temperatures before a key's value, and all that it counts. Tells whether there
    /// are any; if not, the value follows as in PROPS version 1.
    fn against_temperature(&mut self, key: &Key, path: &Path) -> Result<bool, Refusal> {
        let count = self.whole(path, (0, MAX_TEMPERATURES), || {
            format!(
                "must have at most {MAX_TEMPERATURES} rows of temperature; PROPS holds their count \
                 here, or 0 for one value at all temperatures"
            )
        })?;
        let (mut last, mut row) = (f64::NEG_INFINITY, 0);
        for index in 0..count {
            match key.kind {
                Kind::Rows { columns, count } => {
                    let first = Path::Item(path, row);
                    last = self.temperature(&Path::Item(&first, columns.len()), last)?;
                    for _ in 0..self.count(path, count)? {
                        for (column, &quantity) in columns.iter().enumerate() {
                            self.value_at(
                                &Path::Item(&Path::Item(path, row), column),
                                quantity,
                                last,
                            )?;
                        }
                        row += 1;
                    }
                }
                Kind::Number(quantity) => {
                    let at = self.props.get(self.next + 1).copied().unwrap_or(f64::NAN);
                    self.value_at(&Path::Item(&Path::Key(path, "value"), index), quantity, at)?;
                    let place = Path::Key(path, "temperature");
                    last = self.temperature(&Path::Item(&place, index), last)?;
                }
                _ => unreachable!("only numbers and rows vary"),
            }
        }
        Ok(count > 0)
    }

    fn value_at(&mut self, path: &Path, quantity: Quantity, at: f64) -> Result<(), Refusal> {
        self.number(path, quantity).map_err(|refusal| refusal.at_temperature(at))
    }

    fn temperature(&mut self, path: &Path, last: f64) -> Result<f64, Refusal> {
        let problem = || match last.is_finite() {
            true => format!("must be above {}, the temperature of the row before", Short(last)),
            false => "must be a finite temperature".into(),
        };
        self.take(path, None, |value| last < value && value.is_finite(), problem)
    }

    fn deletion(&mut self) -> Result<Deletion, Refusal> {
        self.next += 1;
        let table = &Path::Key(&Path::Root, "deletion");
        let mut place = |name, (least, most)| {
            let problem = || format!("must be a state variable's number, from {least} to {most}");
            self.whole(&Path::Key(table, name), (least, most), problem).map(|number| number - 1)
        };
        let (flag, variable) =
            (place("flag", (3, 2 * MAX_STATE))?, place("variable", (1, MAX_STATE))?);
        let problem = || "must be 1 (above) or 2 (below)".into();
        let side =
            [Side::Above, Side::Below][self.whole(&Path::Key(table, "side"), (1, 2), problem)? - 1];
        let problem = || "must be a finite number".into();
        let limit = self.take(&Path::Key(table, "limit"), None, f64::is_finite, problem)?;
        Ok(Deletion { flag, variable, side, limit })
    }

    fn keys(&mut self, keys: &[Key], parent: &Path) -> Result<(), Refusal> {
        keys.iter().try_for_each(|key| self.key(key, parent))
    }

    fn key(&mut self, key: &Key, parent: &Path) -> Result<(), Refusal> {
        if !Version::of(self.props).holds(key) {
            return Ok(());
        }
        let path = &Path::Key(parent, key.name);
        self.derived = key.presence == Presence::Derived;
        if key.presence.has_flag() {
            let without = if let Presence::Or(word) = key.presence { word } else { "left out" };
            let problem = || format!("must be 0 ({without}) or 1 (its constants follow)");
            if self.whole(path, (0, 1), problem)? == 0 {
                return Ok(());
            }
        }
        if self.is_thermal() && key.may_vary() && self.against_temperature(key, path)? {
            return Ok(());
        }
        match key.kind {
            Kind::Number(quantity) => self.number(path, quantity),
            Kind::Numbers(quantities) => self.numbers(path, quantities),
            Kind::Rows { columns, count } => (0..self.count(path, count)?)
                .try_for_each(|i| self.numbers(&Path::Item(path, i), columns)),
            Kind::Choice(alternatives) => {
                let code = self.whole(path, (1, alternatives.len()), || {
                    let codes =
                        (1..).zip(alternatives).map(|(code, it)| format!("{code} ({})", it.name));
                    format!("must be one of {}", codes.collect::<Vec<_>>().join(", "))
                })?;
                self.keys(alternatives[code - 1].keys, parent)
            }
            Kind::Table(keys) => self.keys(keys, path),
            Kind::List { keys, count } => (0..self.count(path, count)?)
                .try_for_each(|i| self.keys(keys, &Path::Item(path, i))),
        }
    }
}
