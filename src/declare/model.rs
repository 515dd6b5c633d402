//! The two traits that a model implements, and the one that temperature adds to any model.

use arrayvec::ArrayVec;

use super::{Key, MAX_STATE, Range, Refusal, Settings, StateError, Table, Variable};
use crate::numerics::mixed::Control;
use crate::numerics::{Failure, Moduli, Sym, Tangent};

/// The elastic constants of a model at one temperature, in an order of its own choosing.
pub type ElasticConstants = ArrayVec<f64, 50>;
/// The thermal strain of each phase that has the key `expansion`, in the order of PROPS.
pub type ThermalStrains = ArrayVec<f64, 32>;

/// What a change of temperature does to a point, apart from the constants that it now has.
#[derive(Clone, Copy, Debug)]
pub struct Change<'a> {
    /// The [elastic constants](Definition::elastic_constants) before the change.
    pub springs: &'a [f64],
    /// The increments of [`ThermalStrains`]; empty if nothing expands.
    pub swelling: &'a [f64],
}

impl Change<'_> {
    /// The elastic constants as pairs of a bulk and a shear modulus: the pair at `index`.
    #[inline]
    pub fn moduli(&self, index: usize) -> Moduli {
        Moduli { bulk: self.springs[2 * index], shear: self.springs[2 * index + 1] }
    }
}

/// One increment at one point, in three dimensions. Every number in it is finite.
#[derive(Clone, Copy, Debug)]
pub struct Increment {
    /// The Cauchy stress at the start, already turned with the material.
    pub stress: Sym,
    /// The increment of strain.
    pub strain: Sym,
    /// The increment of time, which may be 0.
    pub dt: f64,
    /// The temperature at the end.
    pub temperature: f64,
}

/// The end of an increment. Energies are per unit volume.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Response {
    /// The Cauchy stress.
    pub stress: Sym,
    /// The elastic energy now stored.
    pub elastic_energy: f64,
    /// The work of plastic or viscoplastic flow during the increment.
    pub plastic_work: f64,
    /// The work of creep or viscous flow during the increment.
    pub creep_work: f64,
}

impl Response {
    /// All the work of flow.
    #[inline]
    pub fn dissipation(&self) -> f64 {
        self.plastic_work + self.creep_work
    }

    /// Enters the increment in a host's SSE, SPD and SCD: the first is set, the others grow.
    #[inline]
    pub fn book(&self, [elastic, plastic, creep]: &mut [f64; 3]) {
        *elastic = self.elastic_energy;
        *plastic += self.plastic_work;
        *creep += self.creep_work;
    }
}

/// What callers need to know about a material before they use it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Traits {
    /// Whether the tangent of [`Model::update`] is always symmetric, so that a deck needs no
    /// `UNSYMM`. That of a long viscous increment, which the host layer divides, is only nearly so.
    pub symmetric: bool,
    /// Whether the length of an increment in time matters.
    pub rate_dependent: bool,
}

/// A material with its constants checked and prepared. No method may allocate, lock or do I/O.
pub trait Model: Send + Sync {
    /// Shows each state variable to `declare`, in the order of STATEV. All zero is virgin.
    fn state(&self, declare: &mut dyn FnMut(Variable));

    /// What callers need to know.
    fn traits(&self) -> Traits;

    /// Shows `warn` each thing that a user should know before trusting these constants in a job.
    fn warnings(&self, _warn: &mut dyn FnMut(&str)) {}

    /// The values that each entry of a state variable can take.
    fn state_range(&self, _variable: &Variable) -> Range {
        Range::ANY
    }

    /// Whether the increments add a state variable up, so that its error lasts. One that only
    /// reports on the last increment is left out of the error control.
    fn accumulates(&self, _variable: &Variable) -> bool {
        true
    }

    /// Why the end of an increment is not physical, although it solves the model's equations.
    /// A job asks after each increment with creep, and prints it once. The default has no such states.
    fn state_warning(&self, _stress: Sym, _state: &[f64]) -> Option<&'static str> {
        None
    }

    /// Repairs a finite state that is only off by rounding or mapping, or finds what no increment
    /// can start from. [`validate`](super::validate) has the checks.
    #[allow(deprecated)]
    fn validate_state(&self, state: &mut [f64]) -> Result<(), StateError> {
        self.admit(state)
    }

    /// The elastic stiffness in a state.
    fn stiffness(&self, state: &[f64]) -> Tangent;

    /// The stress that a state holds. Only an anisotropic model whose flow depends on the stress
    /// needs to tell: in plane strain it may bear the shears 13 and 23, which hosts do not keep.
    fn held_stress(&self, _state: &[f64]) -> Sym {
        Sym::ZERO
    }

    /// The most that a spin of the material's own can turn the stress in an increment, in radians.
    fn greatest_spin(&self, _increment: &Increment, _state: &[f64]) -> f64 {
        0.0
    }

    /// The stress after a change of temperature at a fixed total strain. `self` has the new moduli.
    /// Each elastic strain stays what it was, less the phase's thermal strain:
    /// σ = C_new : (C_old⁻¹ : σ_old − Δε_th). Stresses in the state change in the same way.
    ///
    /// The default suits the default of [`Definition::elastic_constants`].
    #[allow(deprecated)]
    fn apply_temperature_change(&self, change: &Change, stress: Sym, state: &mut [f64]) -> Sym {
        self.follow(change, stress, state)
    }

    /// Whether the host's temperature matters to it.
    fn reads_temperature(&self) -> bool {
        false
    }

    /// How it depends on temperature, if its PROPS have version 2. No model implements this itself.
    fn thermal(&self) -> Option<&dyn Thermal> {
        None
    }

    /// Integrates one increment, and if asked gives the exact derivative of the stress by the strain.
    ///
    /// `state` is a finite, turned copy of exactly the declared length, to be [validated](Self::validate_state)
    /// first. After a failure the caller discards it, and the tangent too. The caller also checks
    /// that every result is finite.
    fn update(
        &self,
        increment: &Increment,
        state: &mut [f64],
        tangent: Option<&mut Tangent>,
    ) -> Result<Response, Failure>;

    /// A shortcut for plane stress: [`Self::update`] at the strain 33 that leaves no stress 33,
    /// which it sets as `thickness`. The tangent is still that of three dimensions.
    ///
    /// It may give up on any increment. The caller checks the stress, and otherwise iterates on
    /// [`Self::update`] from the old state.
    #[allow(deprecated)]
    fn update_plane_stress(
        &self,
        increment: &Increment,
        state: &mut [f64],
        tangent: Option<&mut Tangent>,
        thickness: &mut f64,
    ) -> Result<Response, Failure> {
        self.update_sheet(increment, state, tangent, thickness)
    }

    // The names of release 0.1. They hold the defaults, so that a model may define either name.

    #[doc(hidden)]
    #[deprecated(since = "0.2.0", note = "renamed to `validate_state`")]
    fn admit(&self, _state: &mut [f64]) -> Result<(), StateError> {
        Ok(())
    }

    #[doc(hidden)]
    #[deprecated(since = "0.2.0", note = "renamed to `apply_temperature_change`")]
    fn follow(&self, change: &Change, stress: Sym, state: &mut [f64]) -> Sym {
        let before = Tangent(change.springs.as_chunks().0.try_into().expect("a stiffness"));
        let all = Control { unknown: &[0, 1, 2, 3, 4, 5], target: stress };
        self.stiffness(&[0.0; MAX_STATE][..state.len()]).apply(all.correction(&before, Sym::ZERO))
    }

    #[doc(hidden)]
    #[deprecated(since = "0.2.0", note = "renamed to `update_plane_stress`")]
    fn update_sheet(
        &self,
        _increment: &Increment,
        _state: &mut [f64],
        _tangent: Option<&mut Tangent>,
        _thickness: &mut f64,
    ) -> Result<Response, Failure> {
        Err(Failure::NoConvergence)
    }
}

/// A material of PROPS version 2, which is a [`Model`] at each temperature.
pub trait Thermal {
    /// Its time shift and its heat.
    fn settings(&self) -> &Settings<'_>;

    /// Lends the model at a temperature. Its state lacks the [`Memory`](super::Memory).
    fn lend(&self, temperature: f64, borrower: &mut dyn FnMut(&dyn Model)) -> Result<(), Failure>;

    /// The thermal strains between two temperatures; none if nothing expands.
    #[allow(deprecated)]
    fn thermal_strains(&self, from: f64, to: f64) -> ThermalStrains {
        self.swelling(from, to)
    }

    /// [`Model::apply_temperature_change`], from one temperature to the one at which `model` was lent.
    fn apply_temperature_change(
        &self,
        model: &dyn Model,
        ramp: [f64; 2],
        stress: Sym,
        state: &mut [f64],
    ) -> Sym {
        #[allow(deprecated)]
        self.follow(model, ramp, stress, state)
    }

    #[doc(hidden)]
    #[deprecated(since = "0.2.0", note = "renamed to `thermal_strains`")]
    fn swelling(&self, from: f64, to: f64) -> ThermalStrains;

    #[doc(hidden)]
    #[deprecated(since = "0.2.0", note = "renamed to `apply_temperature_change`")]
    fn follow(&self, model: &dyn Model, ramp: [f64; 2], stress: Sym, state: &mut [f64]) -> Sym;
}

/// Receives the share of a long computation that is done, from 0 to 1.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// A model as the registry knows it.
pub trait Definition {
    /// Its name in lower case, with which material names begin.
    const NAME: &'static str;
    /// What it is for, in one line.
    const SUMMARY: &'static str;
    /// Its parameters. Their order is that of PROPS, and never changes once released.
    const KEYS: &'static [Key];
    /// A commented case with the paper's parameters.
    const EXAMPLE: &'static str;
    /// Which of its keys are the phases of a unit cell.
    const PHASES: super::Phases = super::Phases::Unresolved { cause: "its phases are not known" };

    /// The prepared material, which may borrow from PROPS.
    type Model<'p>: Model + 'p;

    /// Checks what the ranges cannot express, and works out all that depends only on the constants.
    ///
    /// It must not allocate unless it refuses: once the cache is full it runs in every update.
    fn prepare(material: Table<'_>) -> Result<Self::Model<'_>, Refusal>;

    /// Adds the constants that [`Model::apply_temperature_change`] needs to know from before a change of temperature.
    /// It runs in every such update. The default adds the virgin stiffness.
    #[allow(deprecated)]
    fn elastic_constants(material: Table<'_>, constants: &mut ElasticConstants) {
        Self::springs(material, constants);
    }

    #[doc(hidden)]
    #[deprecated(since = "0.2.0", note = "renamed to `elastic_constants`")]
    fn springs(material: Table<'_>, springs: &mut ElasticConstants) {
        if let Ok(model) = Self::prepare(material) {
            let mut length = 0;
            model.state(&mut |variable| length += variable.shape.suffixes().len());
            springs.extend(model.stiffness(&[0.0; MAX_STATE][..length]).0.into_iter().flatten());
        }
    }

    /// Lends what [`Self::prepare`] gives. A model that is large to move may build it in place.
    fn lend(material: Table<'_>, borrower: &mut dyn FnMut(&dyn Model)) -> Result<(), Refusal> {
        Self::prepare(material).as_ref().map(|model| borrower(model)).map_err(Refusal::clone)
    }

    /// Computes the numbers of each [derived](super::Presence::Derived) key, in the order of PROPS.
    ///
    /// It runs when a material is read from its keys, never in a finite-element job.
    fn derive(_material: Table<'_>, _progress: Progress) -> Result<Vec<Vec<f64>>, Refusal> {
        Ok(Vec::new())
    }
}
