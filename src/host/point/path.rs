//! An increment as a path: strain and temperature go linearly in time from its start to its end.

use arrayvec::ArrayVec;

use super::step::{self, Answer, Scratch};
use crate::declare::{Increment, Prepared, Response, Thermal, WithState};
use crate::host::Layout;
use crate::numerics::{Failure, Sym, Tangent};

/// The loading of one increment.
#[derive(Clone, Copy)]
pub struct Path<'a> {
    pub material: &'a Prepared<'a>,
    pub layout: Layout,
    pub increment: Increment,
    /// For a material of PROPS version 2.
    pub ramp: Option<Ramp<'a>>,
}

/// The host's temperatures at the start of an increment.
#[derive(Clone, Copy)]
pub struct Ramp<'a> {
    pub thermal: &'a dyn Thermal,
    /// The one that the stress belongs to.
    pub remembered: f64,
    /// The one from which the ramp begins, after a jump if the two differ.
    pub from: f64,
}

/// A point on its way along a [`Path`].
#[derive(Clone, Debug)]
pub struct Stage {
    /// The share of the increment that is done.
    pub share: f64,
    /// The stress now, with the strain and the work since the start.
    pub answer: Answer,
    /// The adiabatic rise of the temperature.
    pub heating: f64,
    /// The rise at which the last step took its constants.
    pub applied_heating: f64,
    /// The model's own state.
    pub state: Scratch,
}

impl Stage {
    /// The start of an increment, with no state yet.
    #[inline(always)]
    pub fn starting_at(stress: Sym) -> Self {
        let answer =
            Answer { response: Response { stress, ..Response::default() }, strain: Sym::ZERO };
        Self { share: 0.0, answer, heating: 0.0, applied_heating: 0.0, state: Scratch::new() }
    }

    /// Room for a stage, to be [set](Self::set).
    #[inline(always)]
    pub fn empty() -> Self {
        Self::starting_at(Sym::ZERO)
    }

    #[inline(always)]
    pub fn stress(&self) -> Sym {
        self.answer.response.stress
    }

    /// Becomes `other`. An assignment would copy all the room of a [`Scratch`].
    #[inline]
    pub fn set(&mut self, other: &Self) {
        (self.share, self.answer) = (other.share, other.answer);
        (self.heating, self.applied_heating) = (other.heating, other.applied_heating);
        step::copy(&other.state, &mut self.state);
    }
}

impl Path<'_> {
    /// Takes one backward-Euler step, until the share `to` is done.
    #[inline(never)]
    pub fn step(&self, stage: &mut Stage, to: f64) -> Result<(), Failure> {
        self.step_by(stage, to, (to - stage.share) * self.increment.strain, None)
    }

    /// The same with any `strain`. The tangent is the model's, in three dimensions.
    #[inline(always)]
    pub fn step_by(
        &self,
        stage: &mut Stage,
        to: f64,
        strain: Sym,
        tangent: Option<&mut Tangent>,
    ) -> Result<(), Failure> {
        let dt = (to - stage.share) * self.increment.dt;
        let step = Increment { stress: stage.stress(), strain, dt, ..self.increment };
        let Answer { mut response, strain } = match &self.ramp {
            None => {
                step::backward_euler(self.material, self.layout, &step, &mut stage.state, tangent)?
            }
            Some(ramp) => self.thermal_step(ramp, step, stage, to, tangent)?,
        };
        response.plastic_work += stage.answer.response.plastic_work;
        response.creep_work += stage.answer.response.creep_work;
        (stage.share, stage.answer) =
            (to, Answer { response, strain: stage.answer.strain + strain });
        Ok(())
    }

    /// The stress first follows the moduli and the thermal strains at a fixed total strain. Then
    /// comes an isothermal step, with the constants of its end and in the shifted time ∫ dt/a_T.
    /// The step feels the heating that it began with.
    #[inline(always)]
    fn thermal_step(
        &self,
        &Ramp { thermal, remembered, from }: &Ramp,
        mut step: Increment,
        stage: &mut Stage,
        to: f64,
        mut tangent: Option<&mut Tangent>,
    ) -> Result<Answer, Failure> {
        let (settings, layout, state) = (thermal.settings(), self.layout, &mut stage.state);
        let host = |share: f64| step.temperature - (1.0 - share) * (step.temperature - from);
        let [old, start] =
            if stage.share == 0.0 { [remembered, from] } else { [host(stage.share); 2] }
                .map(|host| host + stage.applied_heating);
        let end = host(to) + stage.heating;
        (step.dt, step.temperature) = (settings.shifted(step.dt, start, end), end);

        let mut outcome = Err(Failure::NoConvergence);
        thermal.lend(end, &mut |model| {
            let stress = step::whole_stress(model, layout, step.stress, state);
            step.stress = thermal.apply_temperature_change(model, [old, end], stress, state);
            let (turning, guesses) = (ArrayVec::new(), ArrayVec::new());
            let mut isothermal = WithState { state_len: state.len(), turning, guesses, model };
            isothermal.guesses.extend(self.material.guesses.iter().copied());
            outcome = step::backward_euler(&isothermal, layout, &step, state, tangent.take());
        })?;
        stage.applied_heating = stage.heating;
        stage.heating += settings.rise(outcome?.response.dissipation(), end);
        outcome
    }

    /// Takes any jump of the temperature at the start, so that the error control sees only the ramp.
    pub fn take_jump(&mut self, start: &mut Stage) -> Result<(), Failure> {
        let Some(ramp) = self.ramp.as_mut().filter(|it| it.remembered != it.from) else {
            return Ok(());
        };
        let jump = [ramp.remembered, ramp.from].map(|host| host + start.applied_heating);
        let (stress, state) = (&mut self.increment.stress, &mut start.state);
        ramp.thermal.lend(jump[1], &mut |model| {
            let whole = step::whole_stress(model, self.layout, *stress, state);
            *stress = ramp.thermal.apply_temperature_change(model, jump, whole, state);
        })?;
        (start.answer.response.stress, ramp.remembered) = (*stress, ramp.from);
        Ok(())
    }

    /// The elastic stiffness at the start.
    pub fn stiffness(&self, start: &Stage) -> Tangent {
        let mut found = None;
        if let Some(Ramp { thermal, from, .. }) = self.ramp {
            let _else_the_coldest = thermal.lend(from + start.applied_heating, &mut |model| {
                found = Some(model.stiffness(&start.state));
            });
        }
        found.unwrap_or_else(|| self.material.model.stiffness(&self.whole_state(start)))
    }

    /// Repairs what an extrapolation has left off by rounding, and tells whether the state is valid.
    pub fn validate(&self, stage: &mut Stage) -> bool {
        let own = stage.state.len();
        stage.state.extend((own..self.material.state_len).map(|_| 0.0));
        let is_valid = self.material.model.validate_state(&mut stage.state).is_ok();
        stage.state.truncate(own);
        is_valid
    }

    /// The state with an empty memory of the temperature.
    fn whole_state(&self, stage: &Stage) -> Scratch {
        let memory = (stage.state.len()..self.material.state_len).map(|_| 0.0);
        stage.state.iter().copied().chain(memory).collect()
    }
}
