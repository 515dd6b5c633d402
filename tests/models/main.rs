//! Each model against its paper, closed forms and independent implementations.

#[path = "../common/mod.rs"]
mod common;

mod agreement;
mod div;
mod mrp;
mod nphase;
mod propellant;
mod reference;
mod stored;
mod temperature;
mod trip;
mod warnings;
