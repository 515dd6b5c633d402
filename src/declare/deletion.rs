//! The rule by which ABAQUS/Explicit deletes a point.

/// The side of a limit on which a point is deleted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Greater than the limit.
    Above = 1,
    /// Less than it.
    Below = 2,
}

impl Side {
    /// Its key in a file.
    pub fn word(self) -> &'static str {
        match self {
            Self::Above => "above",
            Self::Below => "below",
        }
    }
}

/// When ABAQUS/Explicit is to delete a point. It follows a material's constants in PROPS, but is no
/// part of the material: every other host passes over it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deletion {
    /// The index, from 0, of the last of the two state variables that it keeps.
    pub flag: usize,
    /// The index of the variable that it watches.
    pub variable: usize,
    /// Which way that variable must pass the limit.
    pub side: Side,
    /// The limit.
    pub limit: f64,
}

impl Deletion {
    /// Its state variables. The flag is 1 until the point is deleted, but a host may start it at 0,
    /// so the first tells whether it has ever been set.
    pub const NAMES: [&str; 2] = ["STARTED", "ACTIVE"];
    /// Its first constant, which no miscounted list would leave over.
    pub(super) const MARK: f64 = -999.0;

    /// Its constants.
    pub fn props(&self) -> [f64; 5] {
        let [flag, variable] = [self.flag, self.variable].map(|index| (index + 1) as f64);
        [Self::MARK, flag, variable, f64::from(self.side as u8), self.limit]
    }

    /// Whether this value of its variable deletes a point.
    #[inline]
    pub fn is_met(&self, value: f64) -> bool {
        match self.side {
            Side::Above => value > self.limit,
            Side::Below => value < self.limit,
        }
    }

    /// Checks it against the length of the material's own state.
    pub fn check(&self, state_len: usize) -> Result<(), String> {
        if self.variable < state_len && self.flag > state_len {
            return Ok(());
        }
        Err(format!(
            "the rule for deletion must watch one of the material's {state_len} state variables, \
             and have its flag at {} or later",
            state_len + 2
        ))
    }
}
