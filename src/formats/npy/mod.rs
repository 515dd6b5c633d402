//! NumPy's .npy files, as far as they hold an image.

mod array;
mod compat;

pub(crate) use array::{Array, MAX_BYTES};
#[allow(deprecated)]
pub use compat::Image;
