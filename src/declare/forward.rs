//! The methods of [`Model`] that only pass a call on, written once.

use super::Model;

/// Within an `impl Model`, writes `update` and `update_plane_stress` in terms of the type's own
/// `integrate(increment, state, tangent, thickness)`. In plane stress `thickness` is `Some`, and
/// receives the increment of strain 33.
macro_rules! updates_through_integrate {
    () => {
        fn update(
            &self,
            increment: &$crate::declare::Increment,
            state: &mut [f64],
            tangent: Option<&mut $crate::numerics::Tangent>,
        ) -> Result<$crate::declare::Response, $crate::numerics::Failure> {
            self.integrate(increment, state, tangent, None)
        }

        fn update_plane_stress(
            &self,
            increment: &$crate::declare::Increment,
            state: &mut [f64],
            tangent: Option<&mut $crate::numerics::Tangent>,
            thickness: &mut f64,
        ) -> Result<$crate::declare::Response, $crate::numerics::Failure> {
            self.integrate(increment, state, tangent, Some(thickness))
        }
    };
}
pub(crate) use updates_through_integrate;

/// Within an `impl Model`, passes every method on to the model that `$inner(self)` gives.
macro_rules! forward_model {
    (to $inner:path) => {
        fn state(&self, declare: &mut dyn FnMut($crate::declare::Variable)) {
            $inner(self).state(declare)
        }

        fn traits(&self) -> $crate::declare::Traits {
            $inner(self).traits()
        }

        fn warnings(&self, warn: &mut dyn FnMut(&str)) {
            $inner(self).warnings(warn)
        }

        fn state_range(&self, variable: &$crate::declare::Variable) -> $crate::declare::Range {
            $inner(self).state_range(variable)
        }

        fn accumulates(&self, variable: &$crate::declare::Variable) -> bool {
            $inner(self).accumulates(variable)
        }

        fn state_warning(
            &self,
            stress: $crate::numerics::Sym,
            state: &[f64],
        ) -> Option<&'static str> {
            $inner(self).state_warning(stress, state)
        }

        fn validate_state(&self, state: &mut [f64]) -> Result<(), $crate::declare::StateError> {
            $inner(self).validate_state(state)
        }

        fn stiffness(&self, state: &[f64]) -> $crate::numerics::Tangent {
            $inner(self).stiffness(state)
        }

        fn held_stress(&self, state: &[f64]) -> $crate::numerics::Sym {
            $inner(self).held_stress(state)
        }

        fn greatest_spin(&self, increment: &$crate::declare::Increment, state: &[f64]) -> f64 {
            $inner(self).greatest_spin(increment, state)
        }

        fn apply_temperature_change(
            &self,
            change: &$crate::declare::Change,
            stress: $crate::numerics::Sym,
            state: &mut [f64],
        ) -> $crate::numerics::Sym {
            $inner(self).apply_temperature_change(change, stress, state)
        }

        fn reads_temperature(&self) -> bool {
            $inner(self).reads_temperature()
        }

        fn thermal(&self) -> Option<&dyn $crate::declare::Thermal> {
            $inner(self).thermal()
        }

        fn update(
            &self,
            increment: &$crate::declare::Increment,
            state: &mut [f64],
            tangent: Option<&mut $crate::numerics::Tangent>,
        ) -> Result<$crate::declare::Response, $crate::numerics::Failure> {
            $inner(self).update(increment, state, tangent)
        }

        fn update_plane_stress(
            &self,
            increment: &$crate::declare::Increment,
            state: &mut [f64],
            tangent: Option<&mut $crate::numerics::Tangent>,
            thickness: &mut f64,
        ) -> Result<$crate::declare::Response, $crate::numerics::Failure> {
            $inner(self).update_plane_stress(increment, state, tangent, thickness)
        }

        $crate::declare::released_methods!(Model);
    };
}
pub(crate) use forward_model;

fn borrowed<'m>(model: &&'m dyn Model) -> &'m dyn Model {
    *model
}

/// Lets a borrowed model stand where one is owned.
impl Model for &dyn Model {
    forward_model!(to borrowed);
}
