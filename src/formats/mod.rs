//! Bytes to typed values and back, one folder to a format. Nothing here knows flags or the terminal.

pub(crate) mod deck;
pub mod table;
pub mod text;
