//! The drilled and crossed particles of MRP, by boundary elements in an unbounded matrix.
//!
//! They replace the paper's finite elements: the far field is exact, and nothing locks as the
//! flowing matrix becomes incompressible. This runs when a material is read from its keys. The
//! model only reads the table that it leaves in PROPS.

mod boundary;
mod elimination;
mod kernels;
mod mesh;
mod system;

pub use boundary::tabulate;

use crate::declare::{Definition, Key, Progress, Refusal, Registration, Table};
use crate::material::{KeyError, Material, Value};
use crate::models::mrp::{self, Mrp, MrpMaterial};

/// MRP with a solver for its shapes.
struct Solving;

impl Definition for Solving {
    const NAME: &'static str = Mrp::NAME;
    const SUMMARY: &'static str = Mrp::SUMMARY;
    const KEYS: &'static [Key] = Mrp::KEYS;
    const EXAMPLE: &'static str = Mrp::EXAMPLE;

    type Model<'p> = MrpMaterial<'p>;

    fn prepare(material: Table<'_>) -> Result<MrpMaterial<'_>, Refusal> {
        Mrp::prepare(material)
    }

    fn derive(material: Table<'_>, progress: Progress) -> Result<Vec<Vec<f64>>, Refusal> {
        mrp::derive_tables(material, tabulate, progress)
    }
}

impl Material {
    /// Reads a table of keys, among them `model`. Solving a particle's shape can take a second,
    /// during which `progress` is called.
    pub fn from_keys(table: &Value, progress: Progress) -> Result<Self, KeyError> {
        static SOLVING: Registration = Registration::of::<Solving>();
        Self::from_keys_with(table, &|model, props| {
            if model.name == SOLVING.name { &SOLVING } else { model }.derive(props, progress)
        })
    }
}
