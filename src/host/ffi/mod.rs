//! The C entries, which hold all of the library's unsafe code. `include/phasemat.h` is generated from them.

#![allow(unsafe_code)]

pub mod ansys;
mod arguments;
pub mod material;
pub mod message;
pub mod mgis;
mod raw;
pub mod status;
mod traps;
pub mod umat;
pub mod update;
pub mod vumat;
