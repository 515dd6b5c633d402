//! The paths under which the reader and writer of TOML were first released.

pub use crate::formats::case::{Source, material_toml};
pub use crate::formats::text::printable;
