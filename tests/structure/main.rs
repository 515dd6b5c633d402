//! The shape of the source: its layers, and the Rust paths that have been released.

mod released;
