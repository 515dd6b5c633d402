//! The shape of the source: its layers, its C header, and the Rust paths that have been released.

mod header;
mod layers;
mod released;
mod source;
