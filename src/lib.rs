//! Homogenization models for finite-element codes, through the UMAT interface of ABAQUS.
//!
//! Each layer uses only those before it: [`numerics`], [`declare`], [`models`], [`material`],
//! [`host`], and with the default feature `cli`, `lab`, `cell`, `formats` and `cli`.
//!
//! One increment of shear for a von Mises material, which is NPHASE with one phase:
//!
//! ```
//! use phasemat::declare::Increment;
//! use phasemat::host::{Layout, point};
//! use phasemat::material::{Material, model_of};
//! use phasemat::numerics::Sym;
//!
//! // Version, scheme, implicitness, 1 phase: fraction, E, ν, perfect plasticity at 250, no creep.
//! let props = [1.0, 1.0, 1.0, 1.0, 1.0, 200e3, 0.3, 1.0, 250.0, 0.0];
//! let material = Material::from_props(model_of(b"NPHASE").unwrap(), &props)?;
//! let prepared = material.prepare();
//! let mut state = vec![0.0; prepared.state_len];
//!
//! let strain = Sym([0.0, 0.0, 0.0, 0.01, 0.0, 0.0]);
//! let request = point::Request {
//!     layout: Layout::SOLID,
//!     increment: Increment { stress: Sym::ZERO, strain, dt: 1.0, temperature: 0.0 },
//!     rotation: None,
//!     analysis: point::Analysis::General,
//! };
//! let answer = point::update(&prepared, &request, &mut state, None)?;
//! assert!((answer.response.stress.mises() - 250.0).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod declare;
pub mod host;
pub mod material;
pub mod models;
pub mod numerics;

#[cfg(feature = "cli")]
pub mod cell;
#[cfg(feature = "cli")]
pub mod cli;
#[cfg(feature = "cli")]
pub mod formats;
#[cfg(feature = "cli")]
pub mod lab;
