//! MRP: the shape and packing of particles in an elastic-plastic matrix.
//!
//! Majewski, Micromechanical and numerical analysis of shape and packing effects in elastic-plastic
//! particulate composites (preprint for Mechanics of Materials). Numbers in brackets are its
//! equations, and A.n is step n of its Appendix A. The manual's page says where we depart from it.
//!
//! The matrix is divided into zones: a coating around each family of particles, and the rest.
//! `linear` holds the paper's linear scheme, which shares the strain among zones of given moduli.
//! Two schemes of plasticity stand on it. Each one's `mod.rs` has its residuals and fallbacks.
//!
//! | `linearization` | Folder | Unknown of each zone |
//! | --- | --- | --- |
//! | `variational` | `variational` | its plastic multiplier λ |
//! | `tangent`, `secant` | `paper` | the logarithm of its shear modulus |
//!
//! # The way to the equations
//!
//! ```text
//! MrpMaterial         material.rs    holds one of the seven variants below
//! Oriented<S>         oriented.rs    reads the state, and turns into the material's axes
//! Scheme::integrate   increment.rs   of either folder: the elastic trial, and the yield check
//!                     solve.rs       iterates on equations.rs
//! ```
//!
//! A scheme is written once, and compiled for the smallest algebra that holds the composite:
//!
//! | Particles | Algebra | `variational` | `paper` |
//! | --- | --- | --- | --- |
//! | isotropic, or oriented at random | `Isotropic` | `Isotropic` | `PaperIsotropic` |
//! | the same, and one family that cannot yield | `Isotropic` | `Simple` | `PaperIsotropic` |
//! | aligned with the same axes | `Axial` | `Axial` | `PaperAxial` |
//! | aligned with different axes | `General` | `General` | `PaperGeneral` |
//!
//! # The traits
//!
//! | Trait | File | What it stands for |
//! | --- | --- | --- |
//! | `Scheme` | `scheme.rs` | either folder's composite, as `Oriented` calls it |
//! | `BuildInPlace` | `scheme.rs` | a composite that is too large to move once it is built |
//! | `Destination` | `material.rs` | whether a material is returned, or lent from the stack |
//! | `Algebra` | `algebra/tensor.rs` | fourth-order tensors of one symmetry |
//! | `Symmetry` | `algebra/symmetry.rs` | an algebra, with that of a family in its own axes |
//! | `Side` | `paper/jacobian.rs` | a right-hand side of the zones' linear equations |
//! | `Relaxation` | `variational/network.rs` | what the solver needs: the zones' stresses at given λ |
//! | `Network` | `variational/network.rs` | the same with the composite's stress and stiffness |

pub(crate) mod algebra;
mod frame;
mod keys;
pub(crate) mod linear;
mod material;
mod oriented;
mod paper;
mod phases;
mod scheme;
mod state;
mod variational;
mod zone;

pub use linear::shapes::table::{Body, Problem, Solver, derive as derive_tables};
pub use material::MrpMaterial;

use crate::declare::{
    Definition, ElasticConstants, Key, Model, Phases, Progress, Refusal, Table, common,
    released_methods,
};

/// The model's entry in the registry.
#[derive(Debug)]
pub struct Mrp;

impl Definition for Mrp {
    const NAME: &'static str = "mrp";
    const SUMMARY: &'static str = "particles or voids of any shape and packing in a plastic matrix";
    const KEYS: &'static [Key] = keys::MATERIAL;
    const EXAMPLE: &'static str = include_str!("example.toml");
    const PHASES: Phases = phases::PHASES;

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
