//! Any model, with constants that depend on temperature.
//!
//! Such a material is read from PROPS and prepared on the stack in each update, at the point's own
//! temperature. So one entry of the cache serves all temperatures.

use std::ops::Deref;

use arrayvec::ArrayVec;

use super::table::Place;
use super::{
    Change, Definition, ElasticConstants, Increment, Kind, Memory, Model, Range, Refusal, Response,
    Settings, StateError, Table, Thermal, ThermalStrains, Traits, Variable, released_methods,
};
use crate::numerics::{Failure, Sym, Tangent, Varying};

type Lend = fn(Table<'_>, &mut dyn FnMut(&dyn Model)) -> Result<(), Refusal>;

/// A prepared material of PROPS version 2.
pub(super) struct TemperatureDependent<'p, B> {
    constants: Constants<'p>,
    /// Holds the model at the coldest row, by a box or a reference: some models are large to move.
    base: B,
}

/// What the keys say of temperature.
pub(super) struct Constants<'p> {
    lend: Lend,
    elastic_constants: fn(Table<'_>, &mut ElasticConstants),
    /// The model's keys, at the coldest row.
    pub keys: Table<'p>,
    places: Box<[Place<'p>]>,
    settings: Settings<'p>,
    /// Whether any constant of the model is a table.
    varies: bool,
    /// The elastic constants, if they are the same at all temperatures.
    steady_elasticity: Option<ElasticConstants>,
    /// α of each phase; none if no phase has any.
    expansions: ArrayVec<Varying<'p>, 32>,
}

/// Shows `visit` the temperature of each row of each table but those of expansion.
fn for_each_row(keys: Table, visit: &mut dyn FnMut(f64)) {
    keys.for_all_keys(&mut |table, key| match key.kind {
        _ if key.is_thermal() || !key.may_vary() || !table.has(key.name) => {}
        Kind::Number(_) => table.varying(key.name).rows().iter().for_each(|row| visit(row[1])),
        _ => table.isotherms(key.name).filter_map(|it| it.temperature).for_each(&mut *visit),
    });
}

impl<'p> Constants<'p> {
    /// Has the model check the constants at every row. They are linear in between.
    pub fn new<D: Definition>(keys: Table<'p>, thermal: Table<'p>) -> Result<Self, Refusal> {
        let settings = Settings::read(thermal)?;
        let mut span: Option<[f64; 2]> = None;
        for_each_row(keys, &mut |row| {
            span = Some(span.map_or([row; 2], |[low, high]| [low.min(row), high.max(row)]));
        });
        let [coldest, hottest] = span.unwrap_or_default();
        let refusal_at = |row| D::lend(keys.at_temperature(row), &mut |_| ()).err();
        let mut refusal = refusal_at(coldest).map(|it| (coldest, it));
        for_each_row(keys, &mut |row| {
            refusal = refusal.take().or_else(|| Some((row, refusal_at(row)?)));
        });
        if let Some((row, refusal)) = refusal {
            let is_always =
                [coldest, hottest].iter().all(|&end| refusal_at(end).as_ref() == Some(&refusal));
            return Err(if is_always { refusal } else { refusal.at_temperature(row) });
        }

        let (keys, mut rate_dependent) = (keys.at_temperature(coldest), false);
        D::lend(keys, &mut |model| rate_dependent = model.traits().rate_dependent)?;
        if settings.shift.is_some() && !rate_dependent {
            let problem = "must be left out, since time does not matter to this material";
            return Err(thermal.refuse("time_shift", problem));
        }
        let elasticity_at = |row| {
            let mut constants = ElasticConstants::new();
            D::elastic_constants(keys.at_temperature(row), &mut constants);
            constants
        };
        let mut steady_elasticity = Some(elasticity_at(coldest));
        for_each_row(keys, &mut |row| {
            drop(steady_elasticity.take_if(|it| *it != elasticity_at(row)))
        });
        let (mut expansions, mut expands) = (ArrayVec::new(), false);
        keys.for_all_keys(&mut |table, key| {
            if key.is_thermal() {
                let given = table.has(key.name);
                expansions.push(if given { table.varying(key.name) } else { Varying::Fixed(0.0) });
                expands |= given;
            }
        });
        if !expands {
            expansions.clear();
        }
        let (places, varies) = (Box::default(), span.is_some());
        Ok(Self {
            lend: D::lend,
            elastic_constants: D::elastic_constants,
            keys,
            places,
            settings,
            varies,
            steady_elasticity,
            expansions,
        })
    }

    /// Makes reading the keys quick, which takes memory.
    pub fn note_places(&mut self) {
        self.places = self.keys.places();
    }

    /// The material, of which `base` holds the model that [`Self::keys`] give.
    pub fn with<B>(self, base: B) -> TemperatureDependent<'p, B> {
        TemperatureDependent { constants: self, base }
    }
}

impl<B: Deref<Target: Model>> TemperatureDependent<'_, B> {
    /// Whether temperature changes the stress.
    fn stress_depends_on_temperature(&self) -> bool {
        let is_own = self.constants.varies || self.base.reads_temperature();
        is_own || self.constants.settings.shift.is_some() || !self.constants.expansions.is_empty()
    }

    fn own<'s>(&self, state: &'s [f64]) -> &'s [f64] {
        &state[..self.constants.settings.own_len(state)]
    }
}

impl<'m, B: Deref<Target = dyn Model + 'm> + Send + Sync> Thermal for TemperatureDependent<'_, B> {
    fn settings(&self) -> &Settings<'_> {
        &self.constants.settings
    }

    fn lend(&self, temperature: f64, borrower: &mut dyn FnMut(&dyn Model)) -> Result<(), Failure> {
        if !self.constants.varies {
            borrower(&*self.base);
            return Ok(());
        }
        (self.constants.lend)(
            self.constants.keys.passing(temperature, &self.constants.places),
            borrower,
        )
        .map_err(|_| {
            Failure::Invalid("the constants are not allowed between two rows of temperature")
        })
    }

    fn thermal_strains(&self, from: f64, to: f64) -> ThermalStrains {
        self.constants.expansions.iter().map(|it| it.integral(from, to)).collect()
    }

    fn apply_temperature_change(
        &self,
        model: &dyn Model,
        [from, to]: [f64; 2],
        stress: Sym,
        state: &mut [f64],
    ) -> Sym {
        let mut before = ElasticConstants::new();
        let constants = match &self.constants.steady_elasticity {
            _ if from == to => return stress,
            Some(_) if self.constants.expansions.is_empty() => return stress,
            Some(steady) => steady,
            None => {
                (self.constants.elastic_constants)(
                    self.constants.keys.passing(from, &self.constants.places),
                    &mut before,
                );
                &before
            }
        };
        if self.constants.expansions.is_empty() {
            return model.apply_temperature_change(
                &Change { springs: constants, swelling: &[] },
                stress,
                state,
            );
        }
        model.apply_temperature_change(
            &Change { springs: constants, swelling: &self.thermal_strains(from, to) },
            stress,
            state,
        )
    }

    released_methods!(Thermal);
}

impl<'m, B: Deref<Target = dyn Model + 'm> + Send + Sync> Model for TemperatureDependent<'_, B> {
    fn state(&self, declare: &mut dyn FnMut(Variable)) {
        self.base.state(declare);
        self.constants.settings.variables().for_each(declare);
    }

    fn traits(&self) -> Traits {
        let Traits { symmetric, rate_dependent } = self.base.traits();
        Traits {
            symmetric: symmetric
                && !(self.stress_depends_on_temperature()
                    && self.constants.settings.is_adiabatic()),
            rate_dependent,
        }
    }

    fn warnings(&self, warn: &mut dyn FnMut(&str)) {
        self.base.warnings(warn);
        let (mut lacks_expansion, mut has_own_temperature) = (false, false);
        self.constants.keys.for_all_keys(&mut |table, key| {
            let is_solid = || !table.declares("young") || table.number("young") > 0.0;
            lacks_expansion |= key.is_thermal() && !table.has(key.name) && is_solid();
            has_own_temperature |= key.name == "temperature" && table.has(key.name);
        });
        if lacks_expansion && !self.constants.expansions.is_empty() {
            warn("only some phases have `expansion`, and the others do not expand at all");
        }
        if has_own_temperature && self.constants.settings.heat.is_some() {
            warn(
                "the transformation has a `temperature` of its own, so it does not feel the heat; \
                 set temperature = \"host\"",
            );
        }
    }

    fn state_range(&self, variable: &Variable) -> Range {
        match variable.pattern {
            "HEATING" | "HEATING_SEEN" => Range::NON_NEGATIVE,
            "TEMP_KNOWN" => Range::NON_NEGATIVE.at_most(1.0),
            _ => self.base.state_range(variable),
        }
    }

    fn accumulates(&self, variable: &Variable) -> bool {
        let is_memory =
            self.constants.settings.variables().any(|it| it.pattern == variable.pattern);
        !is_memory && self.base.accumulates(variable)
    }

    fn state_warning(&self, stress: Sym, state: &[f64]) -> Option<&'static str> {
        self.base.state_warning(stress, self.own(state))
    }

    fn validate_state(&self, state: &mut [f64]) -> Result<(), StateError> {
        let own = self.constants.settings.own_len(state);
        self.base.validate_state(&mut state[..own])
    }

    /// That at the point's last temperature, or at the coldest row if it has none yet.
    fn stiffness(&self, state: &[f64]) -> Tangent {
        let Memory { host, seen, .. } = self.constants.settings.recall(state);
        let mut found = None;
        if let Some(host) = host {
            let _else_the_base =
                self.lend(host + seen, &mut |model| found = Some(model.stiffness(self.own(state))));
        }
        found.unwrap_or_else(|| self.base.stiffness(self.own(state)))
    }

    fn held_stress(&self, state: &[f64]) -> Sym {
        self.base.held_stress(self.own(state))
    }

    fn reads_temperature(&self) -> bool {
        let capacity = self.constants.settings.heat.and_then(|heat| heat.capacity);
        self.stress_depends_on_temperature() || capacity.is_some_and(|it| !it.rows().is_empty())
    }

    fn admit(&self, state: &mut [f64]) -> Result<(), StateError> {
        self.validate_state(state)
    }

    fn thermal(&self) -> Option<&dyn Thermal> {
        Some(self)
    }

    /// One step, in which the model sees the heating that it began with. The host layer does better.
    fn update(
        &self,
        increment: &Increment,
        state: &mut [f64],
        mut tangent: Option<&mut Tangent>,
    ) -> Result<Response, Failure> {
        let (settings, host) = (&self.constants.settings, increment.temperature);
        let Memory { host: last, heating, seen } = settings.recall(state);
        let (from, temperature) = (last.unwrap_or(host) + seen, host + heating);
        let (own, mut answer) = (settings.own_len(state), Err(Failure::NoConvergence));
        self.lend(temperature, &mut |model| {
            let own = &mut state[..own];
            let stress = Thermal::apply_temperature_change(
                self,
                model,
                [from, temperature],
                increment.stress,
                own,
            );
            let dt = settings.shifted(increment.dt, from, temperature);
            let increment = Increment { stress, dt, temperature, ..*increment };
            answer = model.update(&increment, own, tangent.take());
        })?;
        let rise = settings.rise(answer?.dissipation(), temperature);
        settings
            .remember(Memory { host: Some(host), heating: heating + rise, seen: heating }, state);
        answer
    }
}
