//! Mathematics that the models share. Nothing here knows of any model.

pub mod balance;
mod branchless;
mod failure;
pub(crate) mod four_laws;
pub mod hardening;
pub mod mixed;
mod moduli;
pub(crate) mod processor;
pub(crate) mod quad;
pub mod radial;
pub mod roots;
pub(crate) mod series;
pub(crate) mod sheet;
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
