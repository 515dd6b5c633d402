//! The phases of PROPELLANT, for a unit cell.

use crate::declare::Phases;

pub const PHASES: Phases = Phases::Unresolved { cause: "its particles come loose" };
