//! The VUMAT of ABAQUS/Explicit in safe Rust: a block of points, in single or double precision.
//!
//! The host works in a frame that turns with the material, so nothing is rotated here. Its strains
//! have tensor shears, as ours do.

mod elements;
mod info;

use std::cell::Cell;

pub use elements::Elements;
#[cfg(feature = "cli")]
pub use elements::Words;
pub use info::Info;

use super::point::attempt;
use super::point::step::{self, Scratch};
use super::point::substep::{self, Outcome};
use super::point::{self, Analysis, Request};
use super::umat::Trouble;
use crate::declare::walk::Deletion;
use crate::declare::{Increment, MAX_STATE, Prepared};
use crate::numerics::{Failure, Sym};

/// The host's floating-point type. The models compute in double precision whatever it is.
pub trait Real: Copy + Into<f64> {
    /// The nearest value of this type.
    fn nearest(value: f64) -> Self;
}

impl Real for f64 {
    fn nearest(value: f64) -> Self {
        value
    }
}

impl Real for f32 {
    fn nearest(value: f64) -> Self {
        value as f32
    }
}

/// An array `(nblock, *)` of the host. Cells, since a host may pass one array as old and as new.
#[derive(Clone, Copy)]
pub struct Array<'a, T> {
    /// The first column for all points, then the second.
    pub cells: &'a [Cell<T>],
    /// The number of points.
    pub points: usize,
}

impl<'a, T: Real> Array<'a, T> {
    /// The number of columns.
    pub fn columns(self) -> usize {
        self.cells.len().checked_div(self.points).unwrap_or(0)
    }

    /// One entry.
    #[inline]
    pub fn get(self, point: usize, column: usize) -> f64 {
        self.cells[point + column * self.points].get().into()
    }

    /// The first entries of a point.
    #[inline(always)]
    fn row(self, point: usize, columns: usize) -> impl Iterator<Item = &'a Cell<T>> {
        self.cells[..columns * self.points]
            .chunks_exact(self.points)
            .map(move |column| &column[point])
    }

    /// Copies the first entries of a point.
    #[inline(always)]
    fn gather(self, point: usize, columns: usize, room: &mut Scratch) -> &mut [f64] {
        // Pushing each value would check and store the length each time.
        step::copy(&[0.0; MAX_STATE][..columns], room);
        for (value, cell) in room.iter_mut().zip(self.row(point, columns)) {
            *value = cell.get().into();
        }
        room
    }

    /// The given components of a point's stress or strain.
    #[inline(always)]
    fn given(self, elements: Elements, point: usize) -> Sym {
        let mut tensor = Sym::ZERO;
        for (column, &component) in elements.columns.iter().enumerate() {
            if elements.gives(component) {
                tensor[component] = self.get(point, column);
            }
        }
        tensor
    }

    #[inline]
    fn set(self, point: usize, column: usize, value: f64) {
        self.cells[point + column * self.points].set(T::nearest(value));
    }
}

/// What the points hold at one end of the increment.
#[derive(Clone, Copy)]
pub struct Values<'a, T> {
    /// The temperature.
    pub temperature: Array<'a, T>,
    /// The stress.
    pub stress: Array<'a, T>,
    /// The state, which may have more columns than the material needs.
    pub state: Array<'a, T>,
    /// The internal energy per unit mass.
    pub internal: Array<'a, T>,
    /// The dissipated energy per unit mass.
    pub inelastic: Array<'a, T>,
}

/// Why the host calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    /// An increment of the analysis.
    Increment,
    /// Made-up strains before the analysis, from which the host finds the speeds of elastic waves.
    DataCheck,
    /// `*ANNEAL`, which returns the points to the virgin state.
    Anneal,
}

/// The arguments of a VUMAT call that matter to our models.
pub struct Block<'a, T> {
    /// The components of the stresses and strains.
    pub elements: Elements,
    /// Why the host calls.
    pub kind: CallKind,
    /// When a point is to be deleted.
    pub deletion: Option<Deletion>,
    /// The increment of time.
    pub dt: f64,
    /// The density.
    pub density: Array<'a, T>,
    /// The increment of strain. In plane stress its third column is ours to fill.
    pub strain: Array<'a, T>,
    /// The start of the increment.
    pub old: Values<'a, T>,
    /// Its end, of which all but the temperature is ours to fill.
    pub new: Values<'a, T>,
}

impl<T: Real> Block<'_, T> {
    /// Checks the state's length, and starts the variables that are not the material's at their
    /// old values.
    pub fn begin(&self, material: &Prepared) -> Result<(), Trouble> {
        let (given, mut needed) = (self.old.state.columns(), material.state_len);
        if let Some(deletion) = self.deletion {
            deletion.check(needed).map_err(Trouble::Refused)?;
            needed = deletion.flag + 1;
        }
        if given < needed {
            return Err(Trouble::refused(format_args!(
                "nstatev = {given} is too few state variables; *DEPVAR must be at least {needed}"
            )));
        }
        let ours = material.state_len * self.old.state.points;
        copy(&self.old.state.cells[ours..], &self.new.state.cells[ours..]);
        Ok(())
    }

    /// Leaves the points from `first` on as they were.
    #[cold]
    pub fn hold(&self, first: usize) {
        let [old, new] =
            [self.old, self.new].map(|it| [it.stress, it.state, it.internal, it.inelastic]);
        for (old, new) in old.into_iter().zip(new) {
            for (old, new) in old.cells.chunks(old.points).zip(new.cells.chunks(new.points)) {
                copy(&old[first..], &new[first..]);
            }
        }
    }

    /// Answers for one point. After a failure nothing is written.
    #[inline]
    pub fn update(&self, material: &Prepared, point: usize) -> Result<(), Trouble> {
        let answer = match self.deletion {
            None => self.advance(material, point),
            Some(deletion) => self.advance_or_delete(material, point, deletion),
        };
        answer.map_err(|failure| {
            Trouble::of(failure, material, self.read_state(material, point, &mut Scratch::new()))
        })
    }

    /// Why the new state of a point is not physical, if it is not.
    pub fn state_warning(&self, material: &Prepared, point: usize) -> Option<&'static str> {
        let mut room = Scratch::new();
        let state = self.new.state.gather(point, material.state_len, &mut room);
        material.model.state_warning(self.new.stress.given(self.elements, point), state)
    }

    fn advance_or_delete(
        &self,
        material: &Prepared,
        point: usize,
        deletion: Deletion,
    ) -> Result<(), Failure> {
        let (started, active) = (deletion.flag - 1, deletion.flag);
        if self.old.state.get(point, started) != 0.0 && self.old.state.get(point, active) == 0.0 {
            return self.stay_deleted(material, point);
        }
        self.advance(material, point)?;
        let is_increment = self.kind == CallKind::Increment;
        let fails = is_increment && deletion.is_met(self.new.state.get(point, deletion.variable));
        if fails {
            (0..self.new.stress.columns()).for_each(|it| self.new.stress.set(point, it, 0.0));
        }
        self.new.state.set(point, active, if fails { 0.0 } else { 1.0 });
        if is_increment {
            self.new.state.set(point, started, 1.0);
        }
        Ok(())
    }

    /// A deleted point stays in its block with its last state, which the model never sees again.
    fn stay_deleted(&self, material: &Prepared, point: usize) -> Result<(), Failure> {
        let mut outcome = Outcome::default();
        if self.kind == CallKind::DataCheck {
            // After an import or a restart, the host still needs a wave speed.
            outcome = self.respond(material, point, &mut [0.0; MAX_STATE][..material.state_len])?;
        }
        self.write(
            self.elements,
            point,
            &outcome,
            self.read_state(material, point, &mut Scratch::new()),
        )
    }

    #[inline]
    fn advance(&self, material: &Prepared, point: usize) -> Result<(), Failure> {
        if self.kind == CallKind::Increment && material.model.thermal().is_none() {
            // The common elements get copies of the code in which the compiler knows every index.
            let written = match self.elements.layout.given() {
                [_, _, _, _, _, _] => self.advance_in_one_step(Elements::SOLID, material, point),
                [0, 1, 3] => self.advance_in_one_step(Elements::SHELL, material, point),
                _ => self.advance_in_one_step(self.elements, material, point),
            };
            if let Some(written) = written {
                return written;
            }
        }
        self.advance_anyhow(material, point)
    }

    /// `None`, with nothing written, if one step will not do.
    #[inline(always)]
    fn advance_in_one_step(
        &self,
        elements: Elements,
        material: &Prepared,
        point: usize,
    ) -> Option<Result<(), Failure>> {
        let mut room = Scratch::new();
        let state = self.read_state(material, point, &mut room);
        let request = self.request(
            elements,
            point,
            Analysis::General,
            self.dt,
            self.new.temperature.get(point, 0),
        );
        let answer = attempt::single_step(material, &request, state)?;
        let outcome = Outcome::starting_at(request.increment.stress).then(answer);
        Some(self.write(elements, point, &outcome, state))
    }

    #[inline(never)]
    fn advance_anyhow(&self, material: &Prepared, point: usize) -> Result<(), Failure> {
        let mut room = Scratch::new();
        let state = self.read_state(material, point, &mut room);
        let outcome = self.respond(material, point, state)?;
        self.write(self.elements, point, &outcome, state)
    }

    #[inline(always)]
    fn read_state<'s>(
        &self,
        material: &Prepared,
        point: usize,
        room: &'s mut Scratch,
    ) -> &'s mut [f64] {
        self.old.state.gather(point, material.state_len, room)
    }

    #[inline(always)]
    fn write(
        &self,
        elements: Elements,
        point: usize,
        outcome: &Outcome,
        state: &[f64],
    ) -> Result<(), Failure> {
        let density = self.density.get(point, 0);
        let per_mass = |energy: f64| if density > 0.0 { energy / density } else { 0.0 };
        let internal = self.old.internal.get(point, 0) + per_mass(outcome.work);
        let inelastic = self.old.inelastic.get(point, 0) + per_mass(outcome.dissipation);
        if !outcome.stress.0.iter().all(|&it| T::nearest(it).into().is_finite()) {
            return Err(Failure::NotFinite);
        }

        for (column, &component) in elements.columns.iter().enumerate() {
            let given = elements.gives(component);
            self.new.stress.set(point, column, if given { outcome.stress[component] } else { 0.0 });
            if !given {
                self.strain.set(point, column, outcome.strain[component]);
            }
        }
        for (cell, &value) in self.new.state.row(point, state.len()).zip(state) {
            cell.set(T::nearest(value));
        }
        self.new.internal.set(point, 0, internal);
        self.new.inelastic.set(point, 0, inelastic);
        Ok(())
    }

    fn respond(
        &self,
        material: &Prepared,
        point: usize,
        state: &mut [f64],
    ) -> Result<Outcome, Failure> {
        let request = |analysis, dt, temperature| {
            self.request(self.elements, point, analysis, dt, temperature)
        };
        match self.kind {
            CallKind::Increment => {
                let [start, end] = [&self.old, &self.new].map(|it| it.temperature.get(point, 0));
                substep::integrate(
                    material,
                    &request(Analysis::General, self.dt, end),
                    start,
                    state,
                )
            }
            CallKind::DataCheck => {
                // Only a material that needs the temperature may be stopped by a made-up one.
                let start = material.model.thermal().map(|_| self.old.temperature.get(point, 0));
                let elastic = request(Analysis::Perturbation, 0.0, start.unwrap_or(0.0));
                let point::Answer { response, strain } =
                    point::update(material, &elastic, state, None)?;
                Ok(Outcome { stress: response.stress, strain, ..Outcome::default() })
            }
            CallKind::Anneal => {
                state.fill(0.0);
                Ok(Outcome::default())
            }
        }
    }

    #[inline(always)]
    fn request(
        &self,
        elements: Elements,
        point: usize,
        analysis: Analysis,
        dt: f64,
        temperature: f64,
    ) -> Request<'static> {
        let (stress, strain) =
            (self.old.stress.given(elements, point), self.strain.given(elements, point));
        let increment = Increment { stress, strain, dt, temperature };
        Request { layout: elements.layout, increment, rotation: None, analysis }
    }
}

fn copy<T: Copy>(from: &[Cell<T>], to: &[Cell<T>]) {
    from.iter().zip(to).for_each(|(from, to)| to.set(from.get()));
}
