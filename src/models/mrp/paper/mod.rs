//! The paper's two linearizations, `tangent` and `secant`, for monotonic, proportional loading.
//!
//! Both give each zone the shear modulus that it shows over a plastic step, and share the strain by
//! the linear scheme. The tangent's step is the increment, and the secant's the total strain.
//!
//! - **Unknowns:** x_z = ln(g_z/G), for the shear modulus g_z of each zone.
//! - **Residuals:** R_z = x_z - ln(g/G), where g is the chord modulus of the zone's radial return.
//! - **Order:** the elastic part of the increment, until the first zone yields (`onset`); damped
//!   Newton steps from the last increment's x; sweeps that solve one zone at a time, each followed
//!   by Newton's method; and last a `simplicial` search on ever finer grids, followed by the same.
//! - **Plane stress** is left to the caller, who iterates on the solid.

mod composite;
mod equations;
mod increment;
mod jacobian;
mod onset;
mod simplicial;
mod solve;
mod surface;
mod tangent;

pub use composite::Composite;
