//! What a user should know of an increment that has an answer.

/// The relative error that one increment may have without a word.
pub const TOLERANCE: f64 = 0.02;

/// The reservations with which an answer comes. The default has none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Caveats {
    /// The relative error of the flow, if the host controls the load and not the strain.
    pub uncertainty: f64,
    /// Why the state at the end is not physical.
    pub warning: Option<&'static str>,
}

impl Caveats {
    /// Whether there is anything to tell or to ask.
    #[inline(always)]
    pub fn any(&self) -> bool {
        self.uncertainty > TOLERANCE || self.warning.is_some()
    }

    /// PNEWDT: the share of this increment that would be accurate, if the whole is not.
    ///
    /// The error is of first order in the increment. The margin spares a second cutback, and the
    /// bound keeps a host's first, wild iterate from ending the job.
    pub fn cutback(&self) -> Option<f64> {
        const MARGIN: f64 = 0.6;
        const LEAST_SHARE: f64 = 0.1;
        (self.uncertainty > TOLERANCE)
            .then(|| (MARGIN * TOLERANCE / self.uncertainty).max(LEAST_SHARE))
    }
}
