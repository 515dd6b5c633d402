//! The paths of release 0.1 that have since moved to [`crate::formats`].

#![allow(deprecated)]

#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "use `formats::case`")]
pub mod source;
#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "use `formats::table::Reader` and `Specimen::new`")]
pub mod table;
