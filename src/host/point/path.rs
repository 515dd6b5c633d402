//! An increment as a path: strain and temperature go linearly in time from its start to its end.

use arrayvec::ArrayVec;

use super::step::{self, Answer, Scratch};
use crate::declare::{Increment, Memory, Prepared, Thermal, WithState};
use crate::host::Layout;
use crate::numerics::{Failure, Sym, Tangent};

/// The loading of one increment.
#[derive(Clone, Copy)]
pub struct Path<'a> {
    pub material: &'a Prepared<'a>,
    pub layout: Layout,
    pub increment: Increment,
    /// For a material of PROPS version 2, with the host's temperature at the start.
    pub ramp: Option<(&'a dyn Thermal, f64)>,
}

/// A point on its way along a [`Path`].
///
/// It has room for any state, so it is changed in place: each move would cost 4 kB of stack.
#[derive(Default)]
pub struct Stage {
    /// The share of the increment that is done.
    pub share: f64,
    /// The stress now, with the strain and the work since the start.
    pub answer: Answer,
    pub state: Scratch,
}

impl Stage {
    pub fn set(&mut self, share: f64, answer: Answer, state: &[f64]) {
        (self.share, self.answer) = (share, answer);
        step::copy(state, &mut self.state);
    }

    pub fn stress(&self) -> Sym {
        self.answer.response.stress
    }
}

impl Path<'_> {
    /// Sets `end` to the stage after one backward-Euler step until the share `to`.
    pub fn step(&self, from: &Stage, to: f64, end: &mut Stage) -> Result<(), Failure> {
        self.step_by(from, (to, (to - from.share) * self.increment.strain), end, None)
    }

    /// The same with any `strain`, and with the model's tangent in three dimensions.
    #[inline(never)]
    pub fn step_by(
        &self,
        from: &Stage,
        (to, strain): (f64, Sym),
        end: &mut Stage,
        tangent: Option<&mut Tangent>,
    ) -> Result<(), Failure> {
        let dt = (to - from.share) * self.increment.dt;
        let step = Increment { stress: from.stress(), strain, dt, ..self.increment };
        end.set(to, from.answer, &from.state);
        end.answer = self.take(&step, [from.share, to], &mut end.state, tangent)?;
        end.answer.strain += from.answer.strain;
        end.answer.response.plastic_work += from.answer.response.plastic_work;
        end.answer.response.creep_work += from.answer.response.creep_work;
        Ok(())
    }

    /// Takes a `step` between two `shares` of the increment.
    ///
    /// With temperature, the stress first follows the moduli and the thermal strains at a fixed total
    /// strain. Then comes an isothermal step with the constants of its end, in the shifted time
    /// ∫ dt/a_T. It feels the heating that it began with.
    #[inline(always)]
    pub fn take(
        &self,
        step: &Increment,
        shares: [f64; 2],
        state: &mut [f64],
        mut tangent: Option<&mut Tangent>,
    ) -> Result<Answer, Failure> {
        let Self { material, layout, increment, ramp } = *self;
        let Some((thermal, from)) = ramp else {
            return step::backward_euler(material, layout, step, state, tangent);
        };
        let (settings, last) = (thermal.settings(), increment.temperature);
        let Memory { host, heating, seen } = settings.recall(state);
        let [start, end] = shares.map(|it| if it < 1.0 { from + it * (last - from) } else { last });
        let (old, temperature) = (host.unwrap_or(from) + seen, end + heating);
        let dt = settings.shifted(step.dt, start + seen, temperature);

        let (own, mut outcome) = (settings.own_len(state), Err(Failure::NoConvergence));
        thermal.lend(temperature, &mut |model| {
            let state = &mut state[..own];
            let stress = step::whole_stress(model, layout, step.stress, state);
            let stress = thermal.apply_temperature_change(model, [old, temperature], stress, state);
            let (turning, guesses) = (ArrayVec::new(), ArrayVec::new());
            let mut isothermal = WithState { state_len: own, turning, guesses, model };
            isothermal.guesses.extend(material.guesses.iter().copied());
            let step = Increment { stress, dt, temperature, ..*step };
            outcome = step::backward_euler(&isothermal, layout, &step, state, tangent.take());
        })?;
        let rise = settings.rise(outcome?.response.dissipation(), temperature);
        settings
            .remember(Memory { host: Some(end), heating: heating + rise, seen: heating }, state);
        outcome
    }

    /// Takes any jump of the temperature at the start, so that the error control sees only the ramp.
    pub fn take_jump(&mut self, state: &mut [f64]) -> Result<(), Failure> {
        let Some((thermal, from)) = self.ramp else { return Ok(()) };
        let (memory, stress) = (thermal.settings().recall(state), &mut self.increment.stress);
        thermal.settings().remember(Memory { host: Some(from), ..memory }, state);
        let jump = [memory.host.unwrap_or(from), from].map(|host| host + memory.seen);
        let own = thermal.settings().own_len(state);
        thermal.lend(jump[1], &mut |model| {
            let whole = step::whole_stress(model, self.layout, *stress, &state[..own]);
            *stress = thermal.apply_temperature_change(model, jump, whole, &mut state[..own]);
        })
    }
}
