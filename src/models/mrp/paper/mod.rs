//! The paper's two linearizations, `tangent` and `secant`, for monotonic, proportional loading.
//!
//! Both give each zone the shear modulus that it shows over a plastic step, and share the strain by
//! the linear scheme. The tangent's step is the increment, and the secant's the total strain.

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
