//! Materials at trial points, without computing a model's derived tables more often than needed.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::space::Space;
use crate::material::{KeyError, Material, Value};

/// The number of sets of derived tables that are kept.
const REMEMBERED: usize = 64;

/// Makes the materials of a space.
pub(super) struct Trials<'s> {
    space: &'s Space,
    /// The constants on which derived tables depend.
    sources: Vec<usize>,
    /// Materials whose tables are right for the values that their sources have.
    known: Mutex<VecDeque<Material>>,
}

impl<'s> Trials<'s> {
    pub fn new(space: &'s Space) -> Self {
        let start = space.material();
        let known = Mutex::new(VecDeque::from([start.clone()]));
        let mut trials = Self { space, sources: Vec::new(), known };
        let tables = derived(start);
        if !tables.is_empty() {
            let values: Vec<_> = space.constants().iter().map(|it| it.start).collect();
            let changes_tables = |&i: &usize| {
                let nudged = |factor: f64| {
                    let mut values = values.clone();
                    values[i] = if values[i] == 0.0 { 1e-3 } else { factor * values[i] };
                    trials.derive(&values)
                };
                nudged(0.999).or_else(|_| nudged(1.001)).map_or(true, |it| derived(&it) != tables)
            };
            trials.sources = (0..values.len()).into_par_iter().filter(changes_tables).collect();
        }
        trials
    }

    /// Whether a trial may have to compute tables, which takes far longer than its simulations.
    pub fn are_costly(&self) -> bool {
        !self.sources.is_empty()
    }

    /// The material with these values of the space's constants.
    pub fn material(&self, values: &[f64]) -> Result<Material, KeyError> {
        let constants = self.space.constants();
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let has_tables = |it: &&Material| {
            self.sources.iter().all(|&i| it.props()[constants[i].index] == values[i])
        };
        let alike = known().iter().find(has_tables).map(|it| it.props().to_vec());
        if let Some(mut props) = alike {
            constants.iter().zip(values).for_each(|(it, &value)| props[it.index] = value);
            return Ok(Material::from_props(self.space.material().model(), &props)?);
        }
        let material = self.derive(values)?;
        // Tables of another length would move the constants that follow them.
        if material.props().len() == self.space.material().props().len() {
            let mut known = known();
            known.push_front(material.clone());
            known.truncate(REMEMBERED);
        }
        Ok(material)
    }

    fn derive(&self, values: &[f64]) -> Result<Material, KeyError> {
        let mut keys = self.space.material().to_keys();
        for (constant, &value) in self.space.constants().iter().zip(values) {
            *keys.at_mut(&constant.key).expect("a key of this material") = Value::Number(value);
        }
        Material::from_keys(&keys, &|_| ())
    }
}

fn derived(material: &Material) -> Vec<f64> {
    let mut numbers = Vec::new();
    material.for_each_slot(|slot| {
        if slot.derived && slot.quantity.is_some() {
            numbers.push(material.props()[slot.index]);
        }
    });
    numbers
}
