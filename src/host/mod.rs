//! What finite-element codes (hosts) pass and expect. [`point`] integrates an increment for all of
//! them, and each host's conventions stand beside it in a file or folder of their own.
//!
//! One UMAT call goes down this chain:
//!
//! ```text
//! umat_                 ffi/umat.rs       the C symbol, with its 37 arguments
//! Arguments::answer     ffi/arguments.rs  pointers to slices; PNEWDT, messages, no panic escapes
//! umat::answer          umat.rs           name and PROPS to the prepared material, by the cache
//!   (calculix::respond  calculix/         only for CalculiX: its checks and its tangent)
//!   (kratos::answer     kratos.rs         only for Kratos, in place of umat::answer)
//! call::respond         call.rs           Voigt arrays to tensors, and back
//! point::integrate      point/mod.rs      rotation, temperature, substeps
//! step::backward_euler  point/step.rs     plane stress and the other layouts
//! Model::update         models/NAME       the equations
//! ```
//!
//! The entries of ABAQUS/Explicit (`vumat`), ANSYS (`ansys`), MGIS (`mgis`) and the plain C
//! interface ([`batch`]) join the chain at `point`.

pub(crate) mod ansys;
pub mod batch;
#[doc(hidden)]
pub mod calculix;
pub(crate) mod call;
#[doc(hidden)]
pub mod ffi;
mod kratos;
mod layout;
pub(crate) mod mgis;
pub mod point;
mod report;
pub(crate) mod selector;
mod storage;
mod trouble;
#[doc(hidden)]
pub mod umat;
pub(crate) mod vumat;

pub use layout::Layout;
