//! The periodic unit cell: a microstructure on a grid of voxels, solved in full at small strain.
//! It judges the models, and shares only the hardening laws with them.
//!
//! [`Experiment::realize`] turns a [design](geometry::RveDesign) into an [`Rve`], the voxels of a
//! representative volume element. [`Experiment::load`] takes that along a load path.

mod comparison;
mod compat;
mod composite;
mod correction;
pub mod geometry;
mod history;
mod law;
mod solver;
mod voxels;

pub(crate) use comparison::GridError;
pub use comparison::{Deviation, Ensemble};
#[allow(deprecated)]
pub use compat::{Microstructure, memory};
pub use composite::Composite;
pub use history::{Experiment, Moment};
pub use law::{Creep, Law, Strength};
pub(crate) use solver::bytes_needed;
pub use solver::{Cell, Effort, Increment, Local, Means, PhaseMeans, Trouble};
pub use voxels::{Rve, Voxel};
pub(crate) use voxels::{index, places, resolution};
