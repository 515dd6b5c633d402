//! Jobs in real CalculiX. A CalculiX that does not load the library may still finish, with its own
//! elastic sample, so each job checks something that elasticity cannot produce.

// Only Linux can build that CalculiX.
#![cfg(target_os = "linux")]

#[path = "../common/mod.rs"]
mod common;

mod bending;
mod builds;
mod cards;
mod cell;
mod dynamics;
mod elements;
mod export;
mod increments;
mod initial;
mod job;
mod meshes;
mod model_change;
mod models;
mod restart;
mod scripts;
mod steps;
mod studies;
mod temperature;
mod twins;
