//! The periodic unit cell: a microstructure on a grid of voxels, solved in full at small strain.
//! It judges the models, and shares only the hardening laws with them.

mod comparison;
mod composite;
pub mod geometry;
mod history;
mod law;
mod solver;
mod voxels;

pub use comparison::{Deviation, Ensemble};
pub use composite::Composite;
pub use history::{Experiment, Moment};
pub use law::{Creep, Law, Strength};
pub use solver::{Cell, Effort, Increment, Local, Means, PhaseMeans, Trouble, memory};
pub use voxels::{Microstructure, Voxel};
