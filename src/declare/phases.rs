//! Which of a model's keys are phases, so that a unit cell can be built of them.
//!
//! The table of a phase has `young` and `poisson`, and after the first phase a `fraction`. It may
//! have `hardening`, `creep`, `kinematic_modulus`, `expansion`, `shape` and `orientation`.

use super::{Kind, Table};

/// How a model's phases are arranged. Each of `keys` names a table, or a list of tables.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Phases {
    /// Particles that are bonded to a matrix.
    Particles {
        /// The matrix, and then the particles.
        keys: &'static [&'static str],
    },
    /// Bonded phases, which may be grains or particles in the first of them.
    GrainsOrParticles {
        /// The phases.
        keys: &'static [&'static str],
        /// Whether a material takes its first phase for a matrix.
        has_matrix: fn(Table<'_>) -> bool,
    },
    /// Phases that a cell of bonded, unchanging solids cannot stand for.
    Unresolved {
        /// Why not, as a clause that follows "since".
        cause: &'static str,
    },
}

impl Phases {
    /// The table of each phase with its path, such as `particles.2`, or why there are none.
    pub fn tables<'p>(
        &self,
        material: Table<'p>,
    ) -> Result<Vec<(String, Table<'p>)>, &'static str> {
        let names = match *self {
            Self::Particles { keys } | Self::GrainsOrParticles { keys, .. } => keys,
            Self::Unresolved { cause } => return Err(cause),
        };
        let mut tables = Vec::new();
        for &name in names {
            material.for_each_key(&mut |key| match key.kind {
                _ if key.name != name => {}
                Kind::List { .. } => tables.extend(
                    (1..).zip(material.list(name)).map(|(i, it)| (format!("{name}.{i}"), it)),
                ),
                _ => tables.push((name.to_owned(), material.table(name))),
            });
        }
        Ok(tables)
    }
}
