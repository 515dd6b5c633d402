//! Runs an increment in 2, 4, 8 and more parts, and extrapolates each run with the one before, until
//! two estimates agree. The element's layout holds in every part.

use super::end::End;
use super::gauge::{Gauge, TOLERANCE, weight};
use crate::declare::{Increment, Prepared, Response};
use crate::host::Layout;
use crate::host::point::step::{self, Answer, Scratch};
use crate::numerics::{Failure, Sym, Tangent};

/// The parts of each run, and how much the change that it makes counts towards a further one. The
/// costly runs are kept for estimates that are still far apart.
const RUNS: [(u32, f64); 6] = [(2, 0.85), (4, 0.85), (8, 0.85), (16, 0.25), (32, 0.2), (64, 0.0)];
/// The first of so many parts shows the flow with which an increment begins.
const OPENING_PARTS: u32 = 16;
/// How much such flow counts, against all the flow, towards shortening the first parts.
const EARLY_WEIGHT: f64 = 4.0;
/// The angle of a material's own spin beyond which the parts fade out. They take the spin at their
/// start, so that over many radians their result would be chaotic.
const GREATEST_SPIN: f64 = 2.0;
/// The most energy that an extrapolation may store, over that of the runs.
const GREATEST_GAIN: f64 = 4.0;
/// The elastic strain of a change of stress that may be mere rounding.
const LEAST_STRAIN: f64 = 1e-8;

/// Whether an increment that one step took to `first` may have to be divided.
#[inline(always)]
pub fn is_suspect(material: &Prepared, increment: &Increment, first: &Response) -> bool {
    let flows = first.plastic_work + first.creep_work > 0.0;
    material.model.traits().rate_dependent
        && increment.dt > 0.0
        && Gauge::new(increment.stress, first.stress)
            .is_some_and(|it| it.unsteadiness(0.0) > 0.0 && (flows || it.fall() > TOLERANCE))
}

/// One increment, from an admitted and turned state.
#[derive(Clone, Copy)]
pub struct Division<'a> {
    pub material: &'a Prepared<'a>,
    pub layout: Layout,
    pub increment: Increment,
    pub start: &'a [f64],
    /// The elastic stiffness at the start.
    pub stiffness: &'a Tangent,
}

impl Division<'_> {
    /// Improves `answer` and `state`, which one step gave, and tells whether they needed that.
    pub fn improve(&self, answer: &mut Answer, state: &mut [f64]) -> Result<bool, Failure> {
        let Some(end) = self.refine(answer, state)? else {
            return Ok(false);
        };
        state.copy_from_slice(&end.state);
        *answer = end.answer;
        Ok(true)
    }

    /// The stress and strain at the end, divided or not.
    pub fn answer(&self) -> Result<Answer, Failure> {
        let single = self.run(1, 0.0)?;
        Ok(self.refine(&single.answer, &single.state)?.map_or(single.answer, |end| end.answer))
    }

    /// The end that finer runs agree on, unless that of the single step will do.
    fn refine(&self, first: &Answer, state: &[f64]) -> Result<Option<End>, Failure> {
        let Some(gauge) = Gauge::new(self.increment.stress, first.response.stress) else {
            return Ok(None);
        };
        let relief = gauge.size(self.relief(first));
        let unsteadiness = gauge.unsteadiness(relief) - LEAST_STRAIN * self.shear_modulus();
        if unsteadiness <= 0.0 {
            return Ok(None);
        }
        let early = self.early_flow(&gauge, relief)?;
        let mut share = weight((relief / gauge.scale()).max(early));
        let spin = self.material.model.greatest_spin(&self.increment, self.start);
        share *= (2.0 - spin / GREATEST_SPIN).clamp(0.0, 1.0);
        if share == 0.0 {
            return Ok(None);
        }

        let single = End { answer: *first, state: state.iter().copied().collect() };
        let (mut sum, mut coarse, mut last) = (single.clone(), single.clone(), single.clone());
        let haste = EARLY_WEIGHT * early.max(0.0);
        let grading = haste / (haste + relief / gauge.scale());
        let loading = 2.0 * self.shear_modulus() * self.increment.strain;
        let mut last_error = 0.0;
        for (parts, concern) in RUNS {
            let fine = self.run(parts, grading)?;
            let better = fine.extrapolated(&coarse, loading, self.material, self.start);
            let correction = better.stress() - last.stress();
            if parts == 2 {
                share *= weight(gauge.summed_error(correction).max(early));
                if share == 0.0 {
                    return Ok(None);
                }
            }
            sum.shift(share, &last, &better);
            let unseen = if parts < OPENING_PARTS { early } else { 0.0 };
            // An error of second order falls fourfold at best, so a smaller change is luck.
            let error = gauge.error(correction).max(0.25 * last_error);
            last_error = if parts == 2 { 0.5 * error } else { error };
            share *= weight((concern * error).max(unseen));
            (coarse, last) = (fine, better);
            if share == 0.0 {
                break;
            }
        }
        let mut end = single.clone();
        end.shift(gauge.admitted(unsteadiness, sum.stress() - single.stress()), &single, &sum);
        let energy = self.stored_energy(&end)?;
        end.answer.response.elastic_energy = energy;
        // Where voids cavitate in one run and not in another, a blend would have the stress of the
        // one on the moduli of the other.
        let strain = first.strain;
        let [first, last] = [first, &coarse.answer].map(|it| it.response.elastic_energy);
        let plausible = GREATEST_GAIN * first.max(last) + self.stiffness.apply(strain).dot(strain);
        Ok(Some(if energy <= plausible { end } else { coarse }))
    }

    /// A step of nothing tells the energy that a stress and a state store.
    fn stored_energy(&self, end: &End) -> Result<f64, Failure> {
        let rest = Increment { stress: end.stress(), strain: Sym::ZERO, dt: 0.0, ..self.increment };
        Ok(self.material.model.update(&rest, &mut end.state.clone(), None)?.elastic_energy)
    }

    fn shear_modulus(&self) -> f64 {
        self.stiffness[(3, 3)]
    }

    /// The stress that flow has taken from the elastic trial.
    fn relief(&self, answer: &Answer) -> Sym {
        self.increment.stress + self.stiffness.apply(answer.strain) - answer.response.stress
    }

    /// The relative relief by flow that dies away as the stress falls. Long steps, which take the
    /// rate at their end, agree with one another in missing it.
    fn early_flow(&self, gauge: &Gauge, relief: f64) -> Result<f64, Failure> {
        if gauge.fall() <= TOLERANCE {
            return Ok(0.0);
        }
        let share = 1.0 / f64::from(OPENING_PARTS);
        let mut state = Scratch::new();
        step::copy(self.start, &mut state);
        let opening = self.part(share, self.increment.stress, None, &mut state)?;
        let excess = gauge.size(self.relief(&opening)) - 2.0 * share * relief;
        Ok((excess / gauge.scale()).min(gauge.fall()))
    }

    /// The parts are equal for a `grading` of 0. Towards 1, the first ones shrink.
    fn run(&self, parts: u32, grading: f64) -> Result<End, Failure> {
        let response = Response { stress: self.increment.stress, ..Response::default() };
        let mut end = End { answer: Answer { response, strain: Sym::ZERO }, state: Scratch::new() };
        step::copy(self.start, &mut end.state);
        let mut rate = None;
        for part in 0..parts {
            let middle = (f64::from(part) + 0.5) / f64::from(parts);
            let share = (1.0 + grading * (2.0 * middle - 1.0)) / f64::from(parts);
            let guess = rate.map(|rate| share * rate);
            let Answer { response, strain } =
                self.part(share, end.stress(), guess, &mut end.state)?;
            rate = Some((1.0 / share) * strain);
            let sum = &mut end.answer;
            sum.strain += strain;
            sum.response.stress = response.stress;
            sum.response.elastic_energy = response.elastic_energy;
            sum.response.plastic_work += response.plastic_work;
            sum.response.creep_work += response.creep_work;
        }
        Ok(end)
    }

    #[inline(never)]
    fn part(
        &self,
        share: f64,
        stress: Sym,
        guess: Option<Sym>,
        state: &mut [f64],
    ) -> Result<Answer, Failure> {
        let Increment { strain, dt, temperature, .. } = self.increment;
        let increment = Increment { stress, strain: share * strain, dt: share * dt, temperature };
        step::backward_euler(self.material, self.layout, &increment, guess, state, None)
    }
}
