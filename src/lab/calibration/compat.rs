//! The names of release 0.1 that have since changed.

#![allow(deprecated)]

use super::outcome::Fit;
use super::prepare::Specimen;
use super::warning::{FitWarning, fit_warnings};

/// Something about a fit that no engineer would accept.
#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "renamed to `FitWarning`")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    /// The estimate of this index must be positive, and has all but vanished.
    Collapsed(usize),
    /// The estimate of this index has grown beyond all reason.
    RanAway(usize),
    /// The model begins with another slope than the record.
    Slope {
        /// The index of the test.
        test: usize,
        /// The record's slope.
        measured: f64,
        /// The model's, over the same rows.
        computed: f64,
    },
    /// The model yields at another stress than the record.
    ProofStress {
        /// The index of the test.
        test: usize,
        /// The record's stress at a plastic strain of 0.2%.
        measured: f64,
        /// The model's.
        computed: f64,
    },
    /// The model's stress falls where the record's rises.
    Falls {
        /// The index of the test.
        test: usize,
        /// The strain at which it begins to.
        strain: f64,
    },
}

/// Those of the [`fit_warnings`] that this type can hold.
#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "use `fit_warnings`")]
pub fn flaws(fit: &Fit, specimens: &[Specimen]) -> Vec<Flaw> {
    let flaw = |warning| match warning {
        FitWarning::Collapsed(i) => Some(Flaw::Collapsed(i)),
        FitWarning::RanAway(i) => Some(Flaw::RanAway(i)),
        FitWarning::Slope { test, measured, computed } => {
            Some(Flaw::Slope { test, measured, computed })
        }
        FitWarning::ProofStress { test, measured, computed } => {
            Some(Flaw::ProofStress { test, measured, computed })
        }
        FitWarning::Falls { test, strain } => Some(Flaw::Falls { test, strain }),
        _ => None,
    };
    fit_warnings(fit, specimens).into_iter().filter_map(flaw).collect()
}
