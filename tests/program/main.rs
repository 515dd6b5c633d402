//! The commands of the program, as a user calls them.

#[path = "../common/mod.rs"]
mod common;

mod cell;
mod commands;
mod explain;
mod fit;
mod fld;
#[cfg(target_os = "linux")]
mod installation;
mod manual;
mod tables;
