//! A model with its type erased, so that one list can hold them all.

use arrayvec::ArrayVec;

use super::temperature_dependent::Constants;
use super::walk::walk;
use super::{
    Definition, ElasticConstants, Key, MAX_STATE, Memory, Model, Progress, Refusal, Shape, Short,
    StateError, Table,
};
use crate::numerics::{Sym, Tangent};

/// A prepared material of any model.
pub type Prepared<'p> = WithState<dyn Model + 'p>;

/// A prepared material, with what the host layer needs to know of its state.
pub struct WithState<M: ?Sized> {
    /// The number of state variables.
    pub state_len: usize,
    /// The index and shape of each variable that turns with the material.
    pub turning: ArrayVec<(u16, Shape), { MAX_STATE / 3 }>,
    /// The index of each starting guess.
    pub guesses: ArrayVec<u16, MAX_STATE>,
    /// The material.
    pub model: M,
}

impl<M: Model> WithState<M> {
    /// Notes what a material declares of its state.
    pub fn new(model: M) -> Self {
        let mut prepared = Self::unnoted(model);
        prepared.note_state();
        prepared
    }

    #[inline(always)]
    fn unnoted(model: M) -> Self {
        Self { state_len: 0, turning: ArrayVec::new(), guesses: ArrayVec::new(), model }
    }

    /// Done in place, since each move of a large material costs a host's thread its size in stack.
    fn note_state(&mut self) {
        let Self { state_len, turning, guesses, model } = self;
        model.state(&mut |variable| {
            match variable.shape {
                Shape::Tensor | Shape::Rotation => {
                    turning.push((*state_len as u16, variable.shape))
                }
                Shape::Guess => guesses.push(*state_len as u16),
                Shape::Scalar | Shape::OutputTensor => {}
            }
            *state_len += variable.shape.suffixes().len();
        });
        assert!(*state_len <= MAX_STATE, "a model's limits must keep its state within MAX_STATE");
    }
}

impl Prepared<'_> {
    /// The name of each entry of the state.
    pub fn state_names(&self) -> Vec<String> {
        let mut names = Vec::new();
        self.model.state(&mut |variable| names.extend(variable.names()));
        names
    }

    /// The elastic stiffness in a state of the declared length, at the host's temperature.
    pub fn stiffness_at(&self, state: &[f64], temperature: f64) -> Tangent {
        let mut found = None;
        if let Some(thermal) = self.model.thermal() {
            let settings = thermal.settings();
            let (own, seen) = (&state[..settings.own_len(state)], settings.recall(state).seen);
            let _else_the_last =
                thermal.lend(temperature + seen, &mut |it| found = Some(it.stiffness(own)));
        }
        found.unwrap_or_else(|| self.model.stiffness(state))
    }

    /// The stress that a point would have at the host's temperature, if no strain were added and
    /// nothing flowed.
    pub fn clamped_stress(&self, stress: Sym, state: &[f64], temperature: f64) -> Sym {
        let Some(thermal) = self.model.thermal() else { return stress };
        let Memory { host, heating, seen } = thermal.settings().recall(state);
        let ramp = [host.unwrap_or(temperature) + seen, temperature + heating];
        let (mut own, mut clamped) = (ArrayVec::<f64, MAX_STATE>::new(), stress);
        own.extend(state[..thermal.settings().own_len(state)].iter().copied());
        let _else_as_it_is = thermal.lend(ramp[1], &mut |it| {
            clamped = thermal.apply_temperature_change(it, ramp, stress, &mut own)
        });
        clamped
    }

    /// Why no increment can start from a state of the declared length, with the variable's place,
    /// name and value.
    pub fn diagnose(&self, state: &[f64]) -> Option<String> {
        let StateError { index, problem } = self.model.validate_state(&mut state.to_vec()).err()?;
        let (name, value) = (&self.state_names()[index], Short(state[index]));
        Some(format!("STATEV({}), {name} = {value}: {problem}", index + 1))
    }
}

type Derive = fn(Table<'_>, Progress) -> Result<Vec<Vec<f64>>, Refusal>;
type Lend = fn(&[f64], &mut dyn FnMut(&Prepared)) -> Result<(), Refusal>;

/// An entry of the registry.
#[derive(Debug)]
pub struct Registration {
    /// See [`Definition::NAME`].
    pub name: &'static str,
    /// See [`Definition::SUMMARY`].
    pub summary: &'static str,
    /// See [`Definition::KEYS`].
    pub keys: &'static [Key],
    /// See [`Definition::EXAMPLE`].
    pub example: &'static str,
    /// See [`Definition::PHASES`].
    pub phases: super::Phases,
    boxed: for<'p> fn(&'p [f64]) -> Result<Box<Prepared<'p>>, Refusal>,
    lend: Lend,
    derive: Derive,
    elastic_constants: fn(Table<'_>, &mut ElasticConstants),
    model_size: usize,
}

impl Registration {
    /// The entry of a model.
    pub const fn of<D: Definition>() -> Self {
        Self {
            name: D::NAME,
            summary: D::SUMMARY,
            keys: D::KEYS,
            example: D::EXAMPLE,
            phases: D::PHASES,
            boxed: boxed::<D>,
            lend: lend::<D>,
            derive: D::derive,
            elastic_constants: D::elastic_constants,
            model_size: size_of::<D::Model<'static>>(),
        }
    }

    /// Checks PROPS and prepares the material on the heap.
    pub fn prepare<'p>(&self, props: &'p [f64]) -> Result<Box<Prepared<'p>>, Refusal> {
        (self.boxed)(props)
    }

    /// Checks PROPS, prepares the material on the stack and lends it to `borrower`.
    pub fn lend(&self, props: &[f64], borrower: &mut dyn FnMut(&Prepared)) -> Result<(), Refusal> {
        (self.lend)(props, borrower)
    }

    /// The [elastic constants](Definition::elastic_constants) of PROPS that the model has accepted.
    pub(crate) fn elastic_constants(&self, props: &[f64]) -> ElasticConstants {
        let mut constants = ElasticConstants::new();
        (self.elastic_constants)(Table::new(self.keys, props), &mut constants);
        constants
    }

    /// The bytes on the heap of what [`Self::prepare`] has made of these PROPS.
    pub(crate) fn footprint(&self, props: &[f64], prepared: &Prepared) -> usize {
        let keys = Table::new(self.keys, props);
        // With temperature, the model and an index of its keys have boxes of their own.
        let boxes = keys.thermal().map_or(0, |_| self.model_size + size_of_val(&*keys.places()));
        size_of_val(prepared) + boxes
    }

    /// Checks the ranges of PROPS, and computes the numbers of its derived keys.
    pub fn derive(&self, props: &[f64], progress: Progress) -> Result<Vec<Vec<f64>>, Refusal> {
        let derived = (self.derive)(checked(self.keys, props)?, progress);
        derived.map_err(|refusal| named(refusal, self.keys, props))
    }
}

fn checked<'p>(keys: &'static [Key], props: &'p [f64]) -> Result<Table<'p>, Refusal> {
    walk(keys, props, &mut |_| ())?;
    Ok(Table::new(keys, props))
}

/// Gives a model's refusal the key of its constant.
fn named(mut refusal: Refusal, keys: &'static [Key], props: &[f64]) -> Refusal {
    let walked = walk(keys, props, &mut |slot| {
        if slot.index + 1 == refusal.position {
            refusal.key = slot.path.to_string();
        }
    });
    walked.err().unwrap_or(refusal)
}

fn boxed<D: Definition>(props: &[f64]) -> Result<Box<Prepared<'_>>, Refusal> {
    let keys = checked(D::KEYS, props)?;
    let prepared = match keys.thermal() {
        None => boxed_model::<D>(keys).map(|it| it as Box<Prepared>),
        Some(thermal) => Constants::new::<D>(keys, thermal).and_then(|mut constants| {
            constants.note_places();
            let base: Box<dyn Model> = boxed_base::<D>(constants.keys)?;
            Ok(Box::new(WithState::new(constants.with(base))) as Box<Prepared>)
        }),
    };
    prepared.map_err(|refusal| named(refusal, D::KEYS, props))
}

// These two are not inlined, so that the stack holds the copies of a model for one at a time.
#[inline(never)]
fn boxed_model<D: Definition>(keys: Table<'_>) -> Result<Box<WithState<D::Model<'_>>>, Refusal> {
    D::prepare(keys).map(|model| {
        let mut prepared = Box::new(WithState::unnoted(model));
        prepared.note_state();
        prepared
    })
}

#[inline(never)]
fn boxed_base<D: Definition>(keys: Table<'_>) -> Result<Box<D::Model<'_>>, Refusal> {
    D::prepare(keys).map(Box::new)
}

fn lend<D: Definition>(props: &[f64], borrower: &mut dyn FnMut(&Prepared)) -> Result<(), Refusal> {
    let keys = checked(D::KEYS, props)?;
    let lent = match keys.thermal() {
        None => D::lend(keys, &mut |model| borrower(&WithState::new(model))),
        Some(thermal) => Constants::new::<D>(keys, thermal).and_then(|constants| {
            let (keys, mut constants) = (constants.keys, Some(constants));
            D::lend(keys, &mut |base| {
                if let Some(constants) = constants.take() {
                    borrower(&WithState::new(constants.with(base)));
                }
            })
        }),
    };
    lent.map_err(|refusal| named(refusal, D::KEYS, props))
}
