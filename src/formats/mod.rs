//! Bytes to typed values and back, one module to a format. Nothing here knows flags or the terminal.

pub(crate) mod apdl;
pub mod calculix;
pub mod calibration;
pub mod case;
pub(crate) mod code_aster;
pub mod csv;
pub(crate) mod deck;
pub mod fields;
mod identifier;
pub(crate) mod kratos;
pub mod markdown;
pub(crate) mod mgis;
pub mod npy;
pub mod output;
mod picture;
pub mod plot;
pub mod table;
pub mod text;
mod vtk;
