//! The phases of TRIP, for a unit cell.

use crate::declare::Phases;

pub const PHASES: Phases = Phases::Unresolved { cause: "its austenite transforms" };
