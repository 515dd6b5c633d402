//! Reads checked PROPS by key, at one temperature.

use super::{Alternative, Key, Kind, Refusal, THERMAL_KEYS, Version};
use crate::numerics::Varying;

/// One table of a material's constants, whose layout and ranges have been checked.
///
/// Asking for a key that the model did not declare, or as another kind, is a bug and panics.
#[derive(Clone, Copy, Debug)]
pub struct Table<'p> {
    keys: &'static [Key],
    props: &'p [f64],
    start: usize,
    temperature: f64,
    /// See [`Self::is_passing`].
    passing: bool,
    /// What a scan finds for each key, if that has been noted.
    places: &'p [Place<'p>],
}

/// A key or an item of a list, noted so that a material can be read anew in every increment.
#[derive(Debug)]
pub(super) struct Place<'p> {
    tag: u64,
    given: bool,
    number: Varying<'p>,
    word: &'static str,
    key: &'static Key,
    index: usize,
    /// The keys and the start of a table, and the places within a table or a list.
    keys: &'static [Key],
    start: usize,
    within: Box<[Place<'p>]>,
}

/// Tells names apart in one comparison, by their two ends, and is a constant where the name is.
#[inline(always)]
fn tag(name: &str) -> u64 {
    let bytes = name.as_bytes();
    let ends = match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(&head), Some(&tail)) => {
            u64::from_le_bytes(head) ^ u64::from_le_bytes(tail).rotate_left(13)
        }
        _ => bytes.iter().fold(0, |tag, &byte| tag << 8 | u64::from(byte)),
    };
    ends.wrapping_add((bytes.len() as u64) << 58)
}

/// The tables of a list. The places of `next` are those of the items.
#[derive(Clone)]
struct Items<'p> {
    next: Table<'p>,
    left: u32,
}

impl<'p> Iterator for Items<'p> {
    type Item = Table<'p>;

    #[inline(always)]
    fn next(&mut self) -> Option<Table<'p>> {
        self.left = self.left.checked_sub(1)?;
        let table = self.next;
        if let Some((place, later)) = table.places.split_first() {
            self.next.places = later;
            return Some(Table { start: place.start, places: &place.within, ..table });
        }
        self.next.start = table.after();
        Some(table)
    }
}

/// A hardening table at one temperature.
#[derive(Clone, Copy, Debug)]
pub struct Isotherm<'p> {
    /// That temperature, unless the table holds at all.
    pub temperature: Option<f64>,
    /// The rows.
    pub rows: &'p [[f64; 2]],
    /// The index of their first number in PROPS.
    pub(super) first: usize,
}

impl<'p> Table<'p> {
    /// The top table of PROPS that [`walk`](super::walk::walk) has accepted.
    pub(crate) fn new(keys: &'static [Key], props: &'p [f64]) -> Self {
        let table = Self { keys, props, start: 1, temperature: 0.0, passing: false, places: &[] };
        table.thermal().map_or(table, |thermal| table.at(keys, thermal.after()))
    }

    /// The table of [`THERMAL_KEYS`], if PROPS has PROPS version 2.
    pub fn thermal(&self) -> Option<Self> {
        self.is_thermal().then(|| self.at(THERMAL_KEYS, 1))
    }

    /// The same table, read at a temperature.
    pub fn at_temperature(self, temperature: f64) -> Self {
        Self { temperature, ..self }
    }

    /// The same table for one increment, with its [`Self::places`] or with none.
    #[inline]
    pub(super) fn passing(self, temperature: f64, places: &'p [Place<'p>]) -> Self {
        Self { temperature, passing: true, places, ..self }
    }

    /// The temperature at which it is read.
    pub fn temperature(&self) -> f64 {
        self.temperature
    }

    /// Whether the material is read for one increment only, from constants that the model has
    /// accepted. Long checks, and work that pays only over many updates, may then be left out.
    #[inline]
    pub fn is_passing(&self) -> bool {
        self.passing
    }

    /// The keys that are in effect, with those of each chosen alternative after their choice.
    pub fn for_each_key(&self, visit: &mut dyn FnMut(&'static Key)) {
        self.scan(&mut |key, _| {
            visit(key);
            false
        });
    }

    /// Shows `visit` each key in effect, here and in all tables within, with the table that has it.
    pub fn for_all_keys(&self, visit: &mut dyn FnMut(Self, &'static Key)) {
        self.for_each_key(&mut |key| {
            visit(*self, key);
            match key.kind {
                _ if !self.has(key.name) => {}
                Kind::Table(_) => self.table(key.name).for_all_keys(visit),
                Kind::List { .. } => self.list(key.name).for_each(|it| it.for_all_keys(visit)),
                _ => {}
            }
        });
    }

    /// Whether a key is in effect, which one of an alternative, or of a later version of PROPS, need not be.
    pub fn declares(&self, name: &str) -> bool {
        if self.places.is_empty() {
            return self.scan(&mut |key, _| key.name == name).is_none();
        }
        self.places.iter().any(|place| place.key.name == name)
    }

    /// Whether an optional key is given, or a key holds a value in place of its word.
    #[inline(always)]
    pub fn has(&self, name: &str) -> bool {
        self.place(name).map_or_else(|| self.scan_has(name), |place| place.given)
    }

    #[cold]
    #[inline(never)]
    fn scan_has(self, name: &str) -> bool {
        let (key, index) = self.find(name);
        !key.presence.has_flag() || self.props[index] != 0.0
    }

    /// The value of a number.
    #[inline(always)]
    pub fn number(&self, name: &str) -> f64 {
        self.varying(name).at(self.temperature)
    }

    /// A number against temperature.
    #[inline(always)]
    pub fn varying(&self, name: &str) -> Varying<'p> {
        self.place(name).map_or_else(|| self.scan_varying(name), |place| place.number)
    }

    #[cold]
    #[inline(never)]
    fn scan_varying(self, name: &str) -> Varying<'p> {
        let (key, index) = self.value(name);
        match self.props[self.first(key, index)..self.end(key, index)] {
            [value] => Varying::Fixed(value),
            ref rows => Varying::Rows(rows.as_chunks().0),
        }
    }

    /// The values of a fixed list.
    pub fn numbers<const N: usize>(&self, name: &str) -> [f64; N] {
        self.values(name).try_into().expect("as many numbers as declared")
    }

    /// The rows of numbers.
    pub fn rows<const N: usize>(&self, name: &str) -> &'p [[f64; N]] {
        self.values(name).as_chunks().0
    }

    /// All the numbers of a number, a fixed list or rows that do not vary with temperature.
    pub fn values(&self, name: &str) -> &'p [f64] {
        let (key, index) = self.value(name);
        assert!(self.temperatures(key, index) == 0, "{name} varies with temperature");
        &self.props[self.first(key, index)..self.end(key, index)]
    }

    /// The hardening table of each temperature, from the coldest.
    pub fn isotherms(&self, name: &str) -> impl Iterator<Item = Isotherm<'p>> + use<'p> {
        let (key, index) = self.value(name);
        self.isotherms_at(key, index)
    }

    /// The word that was chosen.
    #[inline(always)]
    pub fn choice(&self, name: &str) -> &'static str {
        self.place(name).map_or_else(|| self.scan_choice(name), |place| place.word)
    }

    #[cold]
    #[inline(never)]
    fn scan_choice(self, name: &str) -> &'static str {
        match self.value(name) {
            (&Key { kind: Kind::Choice(all), .. }, index) => self.chosen(all, index).name,
            _ => panic!("{name} is not a choice"),
        }
    }

    /// A table within this one.
    #[inline(always)]
    pub fn table(&self, name: &str) -> Self {
        let (keys, start, places) = match self.place(name) {
            Some(place) => (place.keys, place.start, &*place.within),
            None => self.scan_within(name),
        };
        Self { keys, start, places, ..*self }
    }

    /// The tables of a list.
    #[inline(always)]
    pub fn list(&self, name: &str) -> impl Iterator<Item = Self> + Clone + use<'p> {
        let (keys, start, places) = match self.place(name) {
            Some(place) => (place.keys, place.start, &*place.within),
            None => self.scan_within(name),
        };
        let left = self.props[start - 1] as u32;
        Items { next: Self { keys, start, places, ..*self }, left }
    }

    /// The keys of a table or a list, and the index of its first table.
    #[cold]
    #[inline(never)]
    fn scan_within(self, name: &str) -> (&'static [Key], usize, &'p [Place<'p>]) {
        match self.value(name) {
            (&Key { kind: Kind::Table(keys), .. }, start) => (keys, start, &[]),
            (&Key { kind: Kind::List { keys, .. }, .. }, index) => (keys, index + 1, &[]),
            _ => panic!("{name} is neither a table nor a list"),
        }
    }

    /// Refuses a key for a reason that its range cannot express.
    // Each cold function gets a copy of the table, which lets the others keep it in registers.
    #[inline(always)]
    pub fn refuse(&self, name: &str, problem: impl Into<String>) -> Refusal {
        self.refuse_key(name, problem.into())
    }

    #[cold]
    #[inline(never)]
    fn refuse_key(self, name: &str, problem: String) -> Refusal {
        let (key, index) = self.find(name);
        if !(matches!(key.kind, Kind::Number(_)) && self.has(name)) {
            return self.refusal(index, problem);
        }
        let rows = self.varying(name).rows();
        let row = rows.partition_point(|row| row[1] <= self.temperature).saturating_sub(1);
        let refusal = self.refuse_value(name, 2 * row, problem);
        Refusal { value: Some(self.number(name)), ..refusal }
    }

    /// Refuses one of the [`values`](Self::values) of a key.
    #[cold]
    pub fn refuse_value(&self, name: &str, offset: usize, problem: impl Into<String>) -> Refusal {
        let (key, index) = self.value(name);
        self.refusal(self.first(key, index) + offset, problem.into())
    }

    /// The key is left for the caller who knows the whole material to fill in.
    pub(super) fn refusal(&self, index: usize, problem: String) -> Refusal {
        Refusal { position: index + 1, key: String::new(), value: Some(self.props[index]), problem }
    }

    /// Notes what a scan finds for each key; nothing if two names have the same tag.
    pub(super) fn places(&self) -> Box<[Place<'p>]> {
        let mut places = Vec::new();
        self.for_each_key(&mut |key| {
            let (name, given) = (key.name, self.has(key.name));
            let bare = || Place {
                tag: tag(name),
                given,
                number: Varying::Fixed(f64::NAN),
                word: "",
                key,
                index: self.find(name).1,
                keys: &[],
                start: 0,
                within: Box::default(),
            };
            let of =
                |it: Self| Place { keys: it.keys, start: it.start, within: it.places(), ..bare() };
            places.push(match key.kind {
                _ if !given => bare(),
                Kind::Number(_) => Place { number: self.varying(name), ..bare() },
                Kind::Choice(_) => Place { word: self.choice(name), ..bare() },
                Kind::Table(_) => of(self.table(name)),
                Kind::List { keys, .. } => {
                    let (start, within) =
                        (self.scan_within(name).1, self.list(name).map(of).collect());
                    Place { keys, start, within, ..bare() }
                }
                Kind::Numbers(_) | Kind::Rows { .. } => bare(),
            });
        });
        let is_first = |i: usize| places[..i].iter().all(|earlier| earlier.tag != places[i].tag);
        let are_apart = (0..places.len()).all(is_first);
        debug_assert!(are_apart, "two keys have one tag, so reading them will be slow");
        if are_apart { places.into() } else { Box::default() }
    }

    #[inline(always)]
    fn place(&self, name: &str) -> Option<&'p Place<'p>> {
        let wanted = tag(name);
        self.places.iter().find(|place| place.tag == wanted)
    }

    fn at(&self, keys: &'static [Key], start: usize) -> Self {
        Self { keys, start, places: &[], ..*self }
    }

    fn is_thermal(&self) -> bool {
        Version::of(self.props).thermal
    }

    fn chosen(&self, alternatives: &'static [Alternative], index: usize) -> &'static Alternative {
        &alternatives[self.props[index] as usize - 1]
    }

    /// Shows each key and its index to `stop`, until it says so. Returns the index past the table.
    fn scan(&self, stop: &mut dyn FnMut(&'static Key, usize) -> bool) -> Option<usize> {
        self.keys.iter().try_fold(self.start, |index, key| {
            if !Version::of(self.props).holds(key) {
                return Some(index);
            }
            if stop(key, index) {
                return None;
            }
            let value = index + usize::from(key.presence.has_flag());
            match key.kind {
                _ if key.presence.has_flag() && self.props[index] == 0.0 => Some(value),
                Kind::Choice(alternatives) => {
                    self.at(self.chosen(alternatives, value).keys, value + 1).scan(stop)
                }
                _ => Some(self.end(key, value)),
            }
        })
    }

    #[inline(never)]
    fn after(self) -> usize {
        self.scan(&mut |_, _| false).expect("a scan that nothing stops")
    }

    /// Whether a key's value begins with a count of temperatures.
    #[inline]
    fn counts_temperatures(&self, key: &Key) -> bool {
        self.is_thermal() && key.may_vary()
    }

    fn temperatures(&self, key: &Key, index: usize) -> usize {
        if self.counts_temperatures(key) { self.props[index] as usize } else { 0 }
    }

    fn isotherms_at(
        &self,
        key: &Key,
        index: usize,
    ) -> impl Iterator<Item = Isotherm<'p>> + use<'p> {
        let (props, count) = (self.props, self.temperatures(key, index));
        let mut next = index + usize::from(self.counts_temperatures(key));
        (0..count.max(1)).map(move |_| {
            let temperature = (count > 0).then(|| props[next]);
            let first = next + 1 + usize::from(count > 0);
            next = first + 2 * props[first - 1] as usize;
            Isotherm { temperature, rows: props[first..next].as_chunks().0, first }
        })
    }

    /// The index of the first number, behind the counts, of a value that begins at `index`.
    fn first(&self, key: &Key, index: usize) -> usize {
        let has_rows = matches!(key.kind, Kind::Rows { .. });
        index + usize::from(self.counts_temperatures(key)) + usize::from(has_rows)
    }

    /// The index past a value that begins at `index`.
    fn end(&self, key: &Key, index: usize) -> usize {
        match key.kind {
            Kind::Number(_) if self.counts_temperatures(key) => {
                index + 1 + (2 * self.props[index] as usize).max(1)
            }
            Kind::Rows { .. } if self.counts_temperatures(key) => {
                self.isotherms_at(key, index).fold(index, |_, it| it.first + 2 * it.rows.len())
            }
            Kind::Number(_) | Kind::Choice(_) => index + 1,
            Kind::Numbers(quantities) => index + quantities.len(),
            Kind::Rows { columns, .. } => index + 1 + self.props[index] as usize * columns.len(),
            Kind::Table(keys) => self.at(keys, index).after(),
            Kind::List { keys, .. } => (0..self.props[index] as usize)
                .fold(index + 1, |start, _| self.at(keys, start).after()),
        }
    }

    fn find(&self, name: &str) -> (&'static Key, usize) {
        let mut found = self.place(name).map(|place| (place.key, place.index));
        if found.is_none() {
            self.scan(&mut |key, index| {
                found = (key.name == name).then_some((key, index));
                found.is_some()
            });
        }
        found.unwrap_or_else(|| panic!("{name} is not a declared key"))
    }

    /// A key, and the index of its value behind any flag.
    fn value(&self, name: &str) -> (&'static Key, usize) {
        let (key, index) = self.find(name);
        let flagged = key.presence.has_flag();
        assert!(!flagged || self.props[index] != 0.0, "{name} is not given");
        (key, index + usize::from(flagged))
    }
}
