//! The shape of the source: its layers, its C header, its package, and the released Rust interface.

#[cfg(feature = "header")]
mod header;
mod layers;
mod package;
mod released;
mod source;
