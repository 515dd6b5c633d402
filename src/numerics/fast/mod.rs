//! Faster forms of ordinary arithmetic. Each is exact to rounding, and holds no physics.
//!
//! | File | What it offers |
//! | --- | --- |
//! | [`lanes`] | `Lanes<T, N>`: N numbers that take each operation together |
//! | [`quad`] | four lanes of `f64`, with their sum, logarithm and exponential |
//! | `branchless` | the logarithm and the exponential of one lane |
//! | [`four_laws`] | four hardening laws in four lanes |
//! | [`series`] | logarithms, exponentials and powers of small changes |
//! | [`processor`] | the choice of AVX2 at run time |
//!
//! `#[inline(always)]` matters here and in the callers: only code that is inlined into
//! [`processor::vectorized`] is compiled for AVX2.

mod branchless;
pub mod four_laws;
pub mod lanes;
pub mod processor;
pub mod quad;
pub mod series;
