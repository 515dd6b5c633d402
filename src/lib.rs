//! Mean-field homogenization models for finite-element codes, through the UMAT interface of ABAQUS.
//!
//! A finite-element code loads the shared library, and needs none of this page. For a Rust program
//! we recommend these few paths:
//!
//! | To | Use |
//! | --- | --- |
//! | Define a material | [`Material`], with [`material::Value`] for its keys |
//! | Hold a stress, a strain or a stiffness | [`Sym`] and [`Tangent`] |
//! | Update points in your own solver | [`host::point::update`] or [`host::batch`], with a [`Layout`] |
//! | Follow a load path | [`Driver`], or [`lab::path`] for steps and cycles |
//! | Fit constants to tests | [`lab::calibration::fit`] |
//! | Add a model | [`declare::Definition`] and [`declare::Model`] |
//!
//! Public paths that these pages leave out serve the `phasemat` program. They keep compiling, but
//! new code should avoid them.
//!
//! Stresses and strains alike are tensor components in the order 11, 22, 33, 12, 13, 23. [`lab`] and
//! [`cell`] belong to the default feature `cli`. Without it the crate has only a few dependencies.
//!
//! # A material from its keys
//!
//! The keys are those of a case file. This is one increment of shear for a von Mises material, which
//! is NPHASE with one phase.
//!
//! ```
//! use phasemat::declare::Increment;
//! use phasemat::host::point::{self, Analysis, Request};
//! use phasemat::material::Value::{self, List, Number, Word};
//! use phasemat::{Layout, Material, Sym, Tangent};
//!
//! fn table<const N: usize>(keys: [(&str, Value); N]) -> Value {
//!     Value::Table(keys.map(|(key, value)| (key.into(), value)).into())
//! }
//! let phase = table([
//!     ("fraction", Number(1.0)),
//!     ("young", Number(200e3)),
//!     ("poisson", Number(0.3)),
//!     ("hardening", table([("law", Word("perfect".into())), ("yield", Number(250.0))])),
//! ]);
//! let keys = table([
//!     ("model", Word("nphase".into())),
//!     ("scheme", Word("matrix".into())),
//!     ("phase", List(vec![phase])),
//! ]);
//! let material = Material::from_keys(&keys, &|_progress| ())?;
//!
//! let prepared = material.prepare();
//! let (mut state, mut tangent) = (vec![0.0; prepared.state_len], Tangent::ZERO);
//! let strain = Sym([0.0, 0.0, 0.0, 0.01, 0.0, 0.0]);
//! let request = Request {
//!     layout: Layout::SOLID,
//!     increment: Increment { stress: Sym::ZERO, strain, dt: 1.0, temperature: 0.0 },
//!     rotation: None,
//!     analysis: Analysis::General,
//! };
//! let answer = point::update(&prepared, &request, &mut state, Some(&mut tangent))?;
//! assert!((answer.response.stress.mises() - 250.0).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # A load path
//!
//! A [`Driver`] takes a strain or a stress for each component. Here it pulls a steel to 1% and
//! unloads it, which leaves the plastic strain. The material comes from the PROPS of a deck.
//!
//! ```
//! use phasemat::lab::Goal;
//! use phasemat::material::model_of;
//! use phasemat::{Driver, Material};
//!
//! // Version, scheme, implicitness, 1 phase: fraction, E, ν, perfect plasticity at 250, no creep.
//! let props = [1.0, 1.0, 1.0, 1.0, 1.0, 200e3, 0.3, 1.0, 250.0, 0.0];
//! let steel = Material::from_props(model_of(b"NPHASE").unwrap(), &props)?;
//! let prepared = steel.prepare();
//!
//! let mut driver = Driver::new(&prepared);
//! let (dt, temperature) = (1.0, 20.0);
//! for increment in 1..=10 {
//!     driver.load_to(Goal::Strain(0.001 * f64::from(increment)).uniaxial(), dt, temperature)?;
//! }
//! driver.load_to(Goal::Stress(0.0).uniaxial(), dt, temperature)?;
//! assert!((driver.strain[0] - (0.01 - 250.0 / 200e3)).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # A fit
//!
//! The yield stress of that steel moves from 250 to the 300 of a tension test.
//!
//! ```
//! use phasemat::Material;
//! use phasemat::lab::calibration::{Conditions, Control, Free, Measure, Record, Space, Test, fit};
//! # let props = [1.0, 1.0, 1.0, 1.0, 1.0, 200e3, 0.3, 1.0, 250.0, 0.0];
//! # let steel = Material::from_props(phasemat::material::model_of(b"NPHASE").unwrap(), &props)?;
//!
//! let record = Record {
//!     time: None,
//!     strain: vec![0.0, 0.0005, 0.001, 0.002, 0.004, 0.006, 0.008, 0.01],
//!     strain_measure: Measure::True,
//!     stress: Some(vec![0.0, 100.0, 200.0, 300.0, 300.0, 300.0, 300.0, 300.0]),
//!     stress_measure: Measure::True,
//!     states: Vec::new(),
//!     simulated: false,
//! };
//! let conditions = Conditions {
//!     rate_dependent: false,
//!     rate: None,
//!     temperature: 20.0,
//!     control: Control::Strain,
//!     weight: 1.0,
//!     refinement: 1,
//! };
//! let test = Test::new(record, conditions)?;
//!
//! let free = Free { pattern: "phase.1.hardening.yield".into(), low: None, high: None };
//! let typical_stress = 300.0;
//! let space = Space::new(&steel, &[free], typical_stress)?;
//! let fitted = fit(&space, &[test], 50, &|_iteration, _misfit| ())?;
//! assert!((fitted.estimates[0].value - 300.0).abs() < 0.01);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Adding a model
//!
//! This is `examples/rust/new_model.rs`.
//!
#![doc = concat!("```\n", include_str!("../examples/rust/new_model.rs"), "```")]

// Each layer uses only those before it.
pub mod numerics;

pub mod declare;

pub mod models;

pub mod material;

pub mod host;

#[cfg(feature = "cli")]
pub mod lab;

#[cfg(feature = "cli")]
pub mod cell;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod formats;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use host::Layout;
#[cfg(feature = "cli")]
pub use lab::Driver;
pub use material::Material;
pub use numerics::{Sym, Tangent};
