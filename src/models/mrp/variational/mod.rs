//! The variational linearization: the paper's elastic composite, with plasticity that has a convex
//! potential. It is not in the paper, and follows the idea of Ponte Castañeda's variational method.
//!
//! Each Mori-Tanaka step says that the strains of two phases differ by a compliance S* times the
//! difference τ of their stresses. Here every such spring, and every phase that can yield, has a
//! dashpot in series. Given the dashpots' multipliers λ, that network is linear. A zone yields on
//! the mean square q of its stress, which is what its dashpots dissipate, and that decides λ.

mod composite;
mod constraint;
mod coupling;
mod equations;
mod increment;
mod modes;
mod network;
mod pattern;
mod plane_stress;
mod solve;
mod surface;
mod temperature;
mod tree;
mod trust;

pub use composite::Composite;
