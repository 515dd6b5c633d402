//! MRP: the shape and packing of particles in an elastic-plastic matrix.
//!
//! Majewski, Micromechanical and numerical analysis of shape and packing effects in elastic-plastic
//! particulate composites (preprint for Mechanics of Materials). Numbers in brackets are its
//! equations, and A.n is step n of its Appendix A. The manual's page says where we depart from it.
//!
//! `linear` holds the paper's linear scheme. On it stand `paper`, with the tangent and secant
//! linearizations, and `variational`. `placed` gives any of them a host's axes and state.

pub(crate) mod algebra;
mod frame;
mod keys;
pub(crate) mod linear;
mod material;
mod oriented;
mod paper;
mod scheme;
mod state;
mod variational;
mod zone;

pub use linear::shapes::table::{Body, Problem, Solver, derive as derive_tables};
pub use material::MrpMaterial;

use crate::declare::{
    Definition, ElasticConstants, Key, Model, Progress, Refusal, Table, common, released_methods,
};

/// The model's entry in the registry.
#[derive(Debug)]
pub struct Mrp;

impl Definition for Mrp {
    const NAME: &'static str = "mrp";
    const SUMMARY: &'static str = "particles or voids of any shape and packing in a plastic matrix";
    const KEYS: &'static [Key] = keys::MATERIAL;
    const EXAMPLE: &'static str = include_str!("example.toml");

    type Model<'p> = MrpMaterial<'p>;

    fn prepare(material: Table<'_>) -> Result<MrpMaterial<'_>, Refusal> {
        MrpMaterial::read(material)
    }

    fn lend(material: Table<'_>, borrower: &mut dyn FnMut(&dyn Model)) -> Result<(), Refusal> {
        MrpMaterial::lend(material, borrower)
    }

    /// The moduli of the matrix, and then of each family.
    fn elastic_constants(material: Table<'_>, springs: &mut ElasticConstants) {
        common::add_springs(common::moduli(material.table("matrix")), springs);
        material.list("particles").for_each(|it| common::add_springs(common::moduli(it), springs));
    }

    released_methods!(Definition);

    /// The model only reads the table of a drilled or crossed shape: see [`derive_tables`].
    fn derive(material: Table<'_>, progress: Progress) -> Result<Vec<Vec<f64>>, Refusal> {
        let unsolved: Solver = |_, _| {
            Err(
                "this shape needs the boundary-element solver, which only `Material::from_keys` of \
                 a library built with the feature `cli` has; pass the PROPS that `phasemat card` prints",
            )
        };
        derive_tables(material, unsolved, progress)
    }
}
