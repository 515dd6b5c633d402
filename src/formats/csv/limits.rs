//! A forming-limit curve.

use std::fmt::Write;

use crate::declare::Short;
use crate::lab::forming::Limit;

/// A row for each strain ratio with its limit.
pub fn forming_limits(curve: &[(f64, Limit)]) -> String {
    let mut text = String::from("ratio,major,minor,angle\n");
    for &(ratio, Limit { major, angle }) in curve {
        // Adding zero turns -0 into 0.
        let (ratio, minor) = (Short(ratio + 0.0), ratio * major + 0.0);
        let _ = writeln!(text, "{ratio},{major:.6},{minor:.6},{angle}");
    }
    text
}
