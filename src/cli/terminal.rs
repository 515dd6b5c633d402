//! Messages to the user.

use std::io::Write;

/// Writes a line to standard error. Unlike `eprintln!`, it survives a closed one.
pub fn tell(message: impl std::fmt::Display) {
    let _unheard = writeln!(std::io::stderr(), "{message}");
}
