//! The names of release 0.1 that have since changed.

#![allow(deprecated)]

use super::{ElasticConstants, StateError, ThermalStrains};

#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "renamed to `StateError`")]
pub type Flaw = StateError;

#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "renamed to `ElasticConstants`")]
pub type Springs = ElasticConstants;

#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "renamed to `ThermalStrains`")]
pub type Swelling = ThermalStrains;

#[doc(hidden)]
#[deprecated(since = "0.2.0", note = "renamed to `validate`")]
pub mod flaw {
    pub use super::Flaw;
    pub use crate::declare::validate::{SLACK, at_most_one, backed_by, fractions, not_negative};
}

/// Within an `impl` of the named trait, lets callers of the old methods reach the new ones. The
/// `impl` must define each of those new ones.
macro_rules! released_methods {
    (Model) => {
        fn admit(&self, state: &mut [f64]) -> Result<(), $crate::declare::StateError> {
            self.validate_state(state)
        }

        fn follow(
            &self,
            change: &$crate::declare::Change,
            stress: $crate::numerics::Sym,
            state: &mut [f64],
        ) -> $crate::numerics::Sym {
            self.apply_temperature_change(change, stress, state)
        }

        fn update_sheet(
            &self,
            increment: &$crate::declare::Increment,
            state: &mut [f64],
            tangent: Option<&mut $crate::numerics::Tangent>,
            thickness: &mut f64,
        ) -> Result<$crate::declare::Response, $crate::numerics::Failure> {
            self.update_plane_stress(increment, state, tangent, thickness)
        }
    };
    (Definition) => {
        fn springs(
            material: $crate::declare::Table<'_>,
            constants: &mut $crate::declare::ElasticConstants,
        ) {
            Self::elastic_constants(material, constants);
        }
    };
    (Thermal) => {
        fn swelling(&self, from: f64, to: f64) -> $crate::declare::ThermalStrains {
            self.thermal_strains(from, to)
        }

        fn follow(
            &self,
            model: &dyn $crate::declare::Model,
            ramp: [f64; 2],
            stress: $crate::numerics::Sym,
            state: &mut [f64],
        ) -> $crate::numerics::Sym {
            $crate::declare::Thermal::apply_temperature_change(self, model, ramp, stress, state)
        }
    };
}
pub(crate) use released_methods;
