//! The phases of NPHASE, for a unit cell.

use crate::declare::Phases;

pub const PHASES: Phases = Phases::GrainsOrParticles {
    keys: &["phase"],
    has_matrix: |material| material.choice("scheme") == "matrix",
};
