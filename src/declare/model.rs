//! The two traits that a model implements, and the one that temperature adds to any model.

use arrayvec::ArrayVec;

use super::{Flaw, Key, MAX_STATE, Refusal, Settings, Table, Variable};
use crate::numerics::mixed::Control;
use crate::numerics::{Failure, Moduli, Sym, Tangent};

/// The elastic constants by which a model tells elastic strains from stresses.
pub type Springs = ArrayVec<f64, 50>;
/// The thermal strain of each phase that has the key `expansion`, in the order of PROPS.
pub type Swelling = ArrayVec<f64, 32>;

/// What a change of temperature does to a point, apart from the constants that it now has.
#[derive(Clone, Copy, Debug)]
pub struct Change<'a> {
    /// The [springs](Definition::springs) before the change.
    pub springs: &'a [f64],
    /// The increments of [`Swelling`]; empty if nothing expands.
    pub swelling: &'a [f64],
}

impl Change<'_> {
    /// The springs as pairs of a bulk and a shear modulus: the pair at `index`.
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

    /// Repairs a finite state that is only off by rounding or mapping, or finds what no increment
    /// can start from. [`flaw`](super::flaw) has the checks.
    fn admit(&self, _state: &mut [f64]) -> Result<(), Flaw> {
        Ok(())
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

    /// Moves a point to this material's moduli at a fixed total strain, so that each of its
    /// springs keeps its elastic strain, less what its phase swells. Returns the stress.
    ///
    /// As it stands, this suits the default [`Definition::springs`].
    fn follow(&self, change: &Change, stress: Sym, state: &mut [f64]) -> Sym {
        let before = Tangent(change.springs.as_chunks().0.try_into().expect("a stiffness"));
        let all = Control { unknown: &[0, 1, 2, 3, 4, 5], target: stress };
        self.stiffness(&[0.0; MAX_STATE][..state.len()]).apply(all.correction(&before, Sym::ZERO))
    }

    /// Whether the host's temperature matters to it.
    fn reads_temperature(&self) -> bool {
        false
    }

    /// How it depends on temperature, if its PROPS have layout 2. No model implements this itself.
    fn thermal(&self) -> Option<&dyn Thermal> {
        None
    }

    /// Integrates one increment, and if asked gives the exact derivative of the stress by the strain.
    ///
    /// `state` is a finite, turned copy of exactly the declared length, to be [admitted](Self::admit)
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

/// Lets a borrowed model stand where one is owned.
impl Model for &dyn Model {
    fn state(&self, declare: &mut dyn FnMut(Variable)) {
        (**self).state(declare);
    }

    fn traits(&self) -> Traits {
        (**self).traits()
    }

    fn warnings(&self, warn: &mut dyn FnMut(&str)) {
        (**self).warnings(warn);
    }

    fn admit(&self, state: &mut [f64]) -> Result<(), Flaw> {
        (**self).admit(state)
    }

    fn stiffness(&self, state: &[f64]) -> Tangent {
        (**self).stiffness(state)
    }

    fn held_stress(&self, state: &[f64]) -> Sym {
        (**self).held_stress(state)
    }

    fn greatest_spin(&self, increment: &Increment, state: &[f64]) -> f64 {
        (**self).greatest_spin(increment, state)
    }

    fn follow(&self, change: &Change, stress: Sym, state: &mut [f64]) -> Sym {
        (**self).follow(change, stress, state)
    }

    fn reads_temperature(&self) -> bool {
        (**self).reads_temperature()
    }

    fn thermal(&self) -> Option<&dyn Thermal> {
        (**self).thermal()
    }

    fn update(
        &self,
        increment: &Increment,
        state: &mut [f64],
        tangent: Option<&mut Tangent>,
    ) -> Result<Response, Failure> {
        (**self).update(increment, state, tangent)
    }

    fn update_sheet(
        &self,
        increment: &Increment,
        state: &mut [f64],
        tangent: Option<&mut Tangent>,
        thickness: &mut f64,
    ) -> Result<Response, Failure> {
        (**self).update_sheet(increment, state, tangent, thickness)
    }
}

/// A material of layout 2, which is a [`Model`] at each temperature.
pub trait Thermal {
    /// Its time shift and its heat.
    fn settings(&self) -> &Settings<'_>;

    /// Lends the model at a temperature. Its state lacks the [`Memory`](super::Memory).
    fn lend(&self, temperature: f64, borrower: &mut dyn FnMut(&dyn Model)) -> Result<(), Failure>;

    /// The thermal strains between two temperatures; none if nothing expands.
    fn swelling(&self, from: f64, to: f64) -> Swelling;

    /// [`Model::follow`], from one temperature to the one at which `model` was lent.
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

    /// The prepared material, which may borrow from PROPS.
    type Model<'p>: Model + 'p;

    /// Checks what the ranges cannot express, and works out all that depends only on the constants.
    ///
    /// It must not allocate unless it refuses: once the cache is full it runs in every update.
    fn prepare(material: Table<'_>) -> Result<Self::Model<'_>, Refusal>;

    /// Adds the constants that [`Model::follow`] needs to know from before a change of temperature.
    /// It runs in every such update. As it stands, it adds the virgin stiffness.
    fn springs(material: Table<'_>, springs: &mut Springs) {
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
