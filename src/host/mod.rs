//! What finite-element codes pass and expect: element layouts, rotation, step cuts, the C entries.

pub(crate) mod ansys;
pub mod batch;
pub mod calculix;
mod differences;
mod euler;
pub mod ffi;
mod isothermal;
mod last_moduli;
mod layout;
pub(crate) mod mgis;
pub mod point;
mod report;
mod request;
mod rotation;
mod sheet;
mod step;
mod substep;
mod thermal;
mod trouble;
pub mod umat;
mod viscous;
pub(crate) mod vumat;

pub use layout::Layout;
