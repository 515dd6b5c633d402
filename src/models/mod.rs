//! The models, each in three dimensions and in a folder of its own, and their registry.

use crate::declare::Registration;

#[doc(hidden)]
pub mod div;
#[doc(hidden)]
pub mod mrp;
#[doc(hidden)]
pub mod nphase;
#[doc(hidden)]
pub mod propellant;
#[doc(hidden)]
pub mod trip;
mod voids;

/// Every model. A line here gives a model each host's entry, the program and the conformance suite.
/// New ones go last: decks of ANSYS select a model by its place.
#[rustfmt::skip]
pub static REGISTRY: &[Registration] = &[
    Registration::of::<nphase::Nphase>(),
    Registration::of::<trip::Trip>(),
    Registration::of::<propellant::Propellant>(),
    Registration::of::<div::Div>(),
    Registration::of::<mrp::Mrp>(),
];
