//! The time shift and the heat of a material, and what its points remember of the temperature.

use super::{Refusal, Short, Table, Variable};
use crate::numerics::{TimeShift, Varying};

/// The key `heat`.
#[derive(Clone, Copy, Debug)]
pub struct Heat<'p> {
    /// The share of the dissipation that turns into heat.
    pub fraction: f64,
    /// The heat per volume and degree of a point that keeps it.
    pub capacity: Option<Varying<'p>>,
}

/// What the [keys of every model](super::THERMAL_KEYS) say.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings<'p> {
    /// The key `time_shift`.
    pub shift: Option<TimeShift>,
    /// The key `heat`.
    pub heat: Option<Heat<'p>>,
}

/// The state variables that follow the model's own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Memory {
    /// The host's temperature at the end of the last increment, unless the point is virgin.
    pub host: Option<f64>,
    /// The adiabatic rise.
    pub heating: f64,
    /// As much of it as the model has seen. It is not added to `host` here, since single precision
    /// would round the sum, and every increment would find a change of temperature.
    pub seen: f64,
}

const ADIABATIC: [Variable; 2] = [
    Variable::scalar("HEATING", "adiabatic rise of the temperature"),
    Variable::scalar("HEATING_SEEN", "the rise at which the last increment took its constants"),
];
const ALWAYS: [Variable; 2] = [
    Variable::scalar("TEMP_LAST", "the host's temperature at the end of the last increment"),
    Variable::scalar("TEMP_KNOWN", "1 once TEMP_LAST holds a temperature"),
];

impl<'p> Settings<'p> {
    pub(super) fn read(keys: Table<'p>) -> Result<Self, Refusal> {
        let given = |name| keys.has(name).then(|| keys.table(name));
        let heat = given("heat").map(|heat| Heat {
            fraction: heat.number("fraction"),
            capacity: heat.has("capacity").then(|| heat.varying("capacity")),
        });
        Ok(Self { shift: given("time_shift").map(shift).transpose()?, heat })
    }

    /// Whether a point keeps its heat.
    #[inline]
    pub fn is_adiabatic(&self) -> bool {
        self.heat.is_some_and(|heat| heat.capacity.is_some())
    }

    /// The time that the model sees while the temperature ramps from one value to another.
    #[inline]
    pub fn shifted(&self, dt: f64, from: f64, to: f64) -> f64 {
        self.shift.as_ref().map_or(dt, |shift| dt * shift.pace(from, to))
    }

    /// The adiabatic rise that a dissipation causes at a temperature.
    #[inline]
    pub fn rise(&self, dissipation: f64, temperature: f64) -> f64 {
        match self.heat {
            Some(Heat { fraction, capacity: Some(capacity) }) => {
                fraction * dissipation / capacity.at(temperature)
            }
            _ => 0.0,
        }
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = Variable> {
        ADIABATIC.into_iter().filter(|_| self.is_adiabatic()).chain(ALWAYS)
    }

    /// The length of the model's own part of a whole state.
    #[inline]
    pub fn own_len(&self, state: &[f64]) -> usize {
        state.len() - ALWAYS.len() - usize::from(self.is_adiabatic()) * ADIABATIC.len()
    }

    /// Reads the end of a whole state.
    #[inline]
    pub fn recall(&self, state: &[f64]) -> Memory {
        let (&[host, known], before) =
            state.split_last_chunk().map(|(a, b)| (b, a)).expect("a state");
        let host = (known > 0.5).then_some(host);
        match before.last_chunk().filter(|_| self.is_adiabatic()) {
            Some(&[heating, seen]) => {
                Memory { host, heating, seen: if host.is_some() { seen } else { heating } }
            }
            None => Memory { host, ..Memory::default() },
        }
    }

    /// Writes the end of a whole state.
    #[inline]
    pub fn remember(&self, memory: Memory, state: &mut [f64]) {
        let (before, last) = state.split_last_chunk_mut().expect("a state");
        *last = memory.host.map_or([0.0; 2], |host| [host, 1.0]);
        if let Some(rises) = before.last_chunk_mut().filter(|_| self.is_adiabatic()) {
            *rises = [memory.heating, memory.seen];
        }
    }

    /// Gives a virgin point the temperature at which it is free of stress.
    pub fn begin_at(&self, temperature: f64, state: &mut [f64]) {
        let memory = self.recall(state);
        self.remember(Memory { host: memory.host.or(Some(temperature)), ..memory }, state);
    }
}

fn shift(keys: Table) -> Result<TimeShift, Refusal> {
    let reference = keys.number("reference");
    if keys.choice("law") == "wlf" {
        return Ok(TimeShift::wlf(reference, keys.number("c1"), keys.number("c2")));
    }
    let zero = keys.number("absolute_zero");
    if reference <= zero {
        let problem = format!("must be above {}, the value of absolute_zero", Short(zero));
        return Err(keys.refuse("reference", problem));
    }
    Ok(TimeShift::arrhenius(reference, keys.number("activation"), zero))
}
