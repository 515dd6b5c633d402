//! The phases of MRP, for a unit cell.

use crate::declare::Phases;

pub const PHASES: Phases = Phases::Particles { keys: &["matrix", "particles"] };
