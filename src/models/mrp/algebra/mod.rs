//! Fourth-order tensors in as few numbers as the composite's symmetry allows.
//!
//! Each scheme is written once, for any [`Algebra`]. All tensors act on the coordinates of
//! `Frame`: the first is volumetric, the other five are deviatoric.

mod axial;
mod general;
mod isotropic;
mod symmetry;
mod tensor;

pub use symmetry::Symmetry;
pub use tensor::{Algebra, Axial, General, Isotropic, Matrix, Tensor, Vector, deviator, dot};
