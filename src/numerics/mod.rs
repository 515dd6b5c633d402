//! Mathematics that the models share. Nothing here knows of any model.

#[doc(hidden)]
pub mod balance;
mod failure;
pub(crate) mod fast;
pub mod hardening;
#[doc(hidden)]
pub mod mixed;
mod moduli;
pub(crate) mod plane_stress;
pub mod radial;
pub mod roots;
mod shift;
mod tangent;
mod tensor;
mod varying;

pub use failure::{Failure, all_finite};
pub use hardening::{FlowLaw, Hardening};
pub use moduli::Moduli;
pub use shift::TimeShift;
pub use tangent::Tangent;
pub use tensor::{Sym, peak};
pub use varying::Varying;
