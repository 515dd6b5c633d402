//! The temperature at which an increment ends, the heat that it gives, and their derivatives.

use super::ramp::Ramp;
use crate::declare::{Memory, Prepared, Thermal};
use crate::host::point::request::{Analysis, Coupled, Coupling, Exchange, Request, Start};
use crate::host::point::step::{Answer, Scratch};
use crate::numerics::roots::{Sample, Search, Stop};
use crate::numerics::{Failure, Sym, Tangent, all_finite};

/// The degrees by which the model may lag behind its own heating. An increment that heats less
/// needs no iteration, and one that heats more ends this far behind, so the stress has no jump.
const LAG: f64 = 0.25;
/// The degrees by which the temperature is nudged: 2⁻¹⁶, so that the sum is exact. Downwards, since
/// TRIP's kinetics jump just above a temperature that users may well give.
const NUDGE: f64 = -1.0 / 65536.0;

/// Answers a request. After a failure `state` is as it came.
#[inline(never)]
pub fn attempt(
    material: &Prepared,
    thermal: &dyn Thermal,
    request: Request,
    exchange: &mut Exchange,
    state: &mut [f64],
    mut tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    request.check(state)?;
    let settings = thermal.settings();
    let Memory { host: last, heating, seen } = settings.recall(state);
    let (last, from) = match exchange.start {
        Start::At(start) => (last.unwrap_or(start), start),
        Start::IfVirgin(start) => (last.unwrap_or(start), last.unwrap_or(start)),
    };
    if !(last + from).is_finite() {
        return Err(Failure::NotFinite);
    }
    let (own, host) = (&state[..settings.own_len(state)], request.increment.temperature);
    let ramp = Ramp {
        material,
        thermal,
        request: &request,
        state: own,
        last: last + seen,
        from: from + seen,
        parts: 1,
    };
    if request.analysis == Analysis::Perturbation {
        return ramp.perturb(tangent);
    }

    let ramp = ramp.divided_for(host + heating);
    let mut next = Scratch::new();
    let unheated = host + heating;
    let mut answer =
        ramp.run(request.increment.strain, unheated, &mut next, tangent.as_deref_mut())?;
    let (mut rise, mut felt) = (settings.rise(answer.response.dissipation(), unheated), 0.0);
    let gives_heat = settings.heat.is_some() && !settings.is_adiabatic();
    let is_coupled =
        exchange.coupled == Coupled::Always || exchange.coupled == Coupled::IfHeat && gives_heat;
    if is_coupled || rise > LAG || ramp.parts > 1 {
        let mut end = End { ramp: &ramp, answer, temperature: unheated, felt };
        if rise > LAG && material.model.reads_temperature() {
            end.feel_heating(&mut next, tangent.as_deref_mut())?;
        }
        if is_coupled || tangent.is_some() {
            exchange.coupling = end.differentiate(is_coupled, tangent)?;
        }
        (answer, rise, felt) = (end.answer, end.rise(), end.felt);
    }
    if !rise.is_finite() {
        return Err(Failure::NotFinite);
    }
    state[..next.len()].copy_from_slice(&next);
    let memory = Memory { host: Some(host), heating: heating + rise, seen: heating + felt };
    settings.remember(memory, state);
    Ok(answer)
}

/// The end of an increment.
struct End<'a> {
    ramp: &'a Ramp<'a>,
    answer: Answer,
    /// The temperature that the model saw.
    temperature: f64,
    /// As much of it as is this increment's own heating.
    felt: f64,
}

impl End<'_> {
    #[inline]
    fn rise(&self) -> f64 {
        self.ramp.thermal.settings().rise(self.answer.response.dissipation(), self.temperature)
    }

    /// Finds the end at which the model lags behind its heating by just [`LAG`].
    #[inline(never)]
    fn feel_heating(
        &mut self,
        next: &mut Scratch,
        mut tangent: Option<&mut Tangent>,
    ) -> Result<(), Failure> {
        let (unheated, guess) = (self.temperature, self.rise() - LAG);
        let tolerance = 1e-11 * (guess + LAG) + 4.0 * f64::EPSILON * unheated.abs();
        let search = Search { low: 0.0, high: f64::MAX, max_step: guess + LAG, tolerance };
        let mut last = (0.0, -guess);
        let root = search.rising_root(guess, |felt| {
            (self.temperature, self.felt) = (unheated + felt, felt);
            let strain = self.ramp.request.increment.strain;
            self.answer = self.ramp.run(strain, self.temperature, next, tangent.as_deref_mut())?;
            let value = felt - (self.rise() - LAG);
            let slope = (value - last.1) / (felt - last.0);
            last = (felt, value);
            Ok(Sample { value, slope, detail: () })
        })?;
        let is_noise =
            root.stop == Stop::Collapsed && root.sample.value.abs() < 1e-6 * (guess + LAG);
        if root.stop == Stop::Converged || is_noise { Ok(()) } else { Err(Failure::NoConvergence) }
    }

    /// Completes the tangent with what the parts and the point's own heating do to it, and gives
    /// the coupling if it is wanted.
    #[inline(never)]
    fn differentiate(
        &self,
        is_coupled: bool,
        mut tangent: Option<&mut Tangent>,
    ) -> Result<Option<Coupling>, Failure> {
        let Self { ramp, answer: Answer { response, strain }, temperature, felt } = *self;
        let (settings, Request { increment, analysis, .. }) =
            (ramp.thermal.settings(), ramp.request);
        let dissipation = response.dissipation();
        let power = match settings.heat {
            Some(heat) if is_coupled && heat.capacity.is_none() && increment.dt > 0.0 => {
                heat.fraction / increment.dt
            }
            _ => 0.0,
        };
        let mut by_strain = Sym::ZERO;
        if ramp.parts > 1 || felt > 0.0 || power * dissipation > 0.0 {
            let slopes = ramp.slopes(&self.answer, temperature)?;
            by_strain = slopes.dissipation;
            if let Some(tangent) = tangent.as_deref_mut().filter(|_| ramp.parts > 1) {
                *tangent = slopes.host_tangent(*analysis, response.stress);
            }
        }
        let mut coupling = Coupling {
            heat: power * dissipation,
            heat_by_strain: power * by_strain,
            ..Coupling::default()
        };
        if (is_coupled || felt > 0.0) && ramp.material.model.reads_temperature() {
            let warmer = ramp.answer(increment.strain, temperature + NUDGE)?;
            let mut by_temperature = (1.0 / NUDGE) * (warmer.response.stress - response.stress);
            if felt > 0.0 {
                // felt = rise(strain, temperature) - LAG, where the temperature includes felt.
                let warmer_rise = settings.rise(warmer.response.dissipation(), temperature + NUDGE);
                let gain = 1.0 / (1.0 - (warmer_rise - self.rise()) / NUDGE);
                by_temperature = gain * by_temperature;
                let thinning = gain * (warmer.strain - strain).trace() / NUDGE;
                let kirchhoff =
                    f64::from(*analysis == Analysis::Kirchhoff) * thinning * response.stress;
                if let Some(tangent) = tangent.as_deref_mut() {
                    tangent.add_outer(
                        by_temperature + kirchhoff,
                        settings.rise(1.0, temperature) * by_strain,
                    );
                }
            }
            coupling.stress_by_temperature = by_temperature;
            coupling.heat_by_temperature =
                power * (warmer.response.dissipation() - dissipation) / NUDGE;
        }
        let Coupling { heat, heat_by_strain, heat_by_temperature, stress_by_temperature } =
            coupling;
        let is_finite = all_finite(&[heat, heat_by_temperature])
            && (heat_by_strain + stress_by_temperature).is_finite()
            && tangent.is_none_or(|it| it.is_finite());
        if is_finite { Ok(is_coupled.then_some(coupling)) } else { Err(Failure::NotFinite) }
    }
}
