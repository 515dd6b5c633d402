//! The ways in from C and Fortran: the plain interface, the C harness, and the ABAQUS shims under
//! a mock host. And ANSYS, Kratos and code_aster, under mocks of their own.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod ansys;
mod block;
mod caveats;
mod code_aster;
mod entry;
mod examples;
mod explicit;
mod harness;
mod heap;
mod kratos;
mod mock;
mod no_cutback;
mod plain;
mod standard;
mod tools;
