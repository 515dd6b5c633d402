//! The variational linearization: the paper's elastic composite, with plasticity that has a convex
//! potential. It is not in the paper, and follows the idea of Ponte Castañeda's variational method.
//! The manual's page has its equations, under "The variational scheme".
//!
//! Each Mori-Tanaka step says that the strains of two phases differ by a compliance S* times the
//! difference τ of their stresses. Here every such spring, and every phase that can yield, has a
//! dashpot in series. Given the dashpots' multipliers λ, that network is linear.
//!
//! - **Unknowns:** λ_z = 1.5 Δp/Y ≥ 0, of each zone of the matrix and each family that can yield.
//! - **Residuals:** √(1.5 q_z) - Y(p + Δp), which is 0 where λ_z > 0, and negative elsewhere. q_z is
//!   the mean square of the zone's stress; its dashpots dissipate λ_z q_z.
//! - **Order:** the elastic trial; then Newton's method on the zones' radial returns, from the last
//!   increment's λ. A step that leaves the `trust` region is damped, and the region shrinks while
//!   the steps swing. The tolerance widens only where rounding stops the progress.
//! - **Plane stress** has the strain 33 as one more unknown, which is eliminated in each step.
//!
//! `equations` holds one Mori-Tanaka step, and `surface` one zone's return. `tree` joins the steps
//! into any `network`. `modes` is the fast form of `tree`, for one isotropic family that cannot yield.

mod composite;
mod constraint;
mod coupling;
mod equations;
mod guess;
mod increment;
mod modes;
mod network;
mod pattern;
mod plane_stress;
mod solve;
mod surface;
mod tangent;
mod temperature;
mod tree;
mod trust;

pub use composite::Composite;
