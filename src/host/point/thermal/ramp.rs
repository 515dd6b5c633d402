//! One increment of a material of layout 2, to any strain and temperature.
//!
//! The point first follows its moduli and its swelling at a fixed strain. Then it takes an
//! isothermal increment, with the constants of the end and in the shifted time.

use arrayvec::ArrayVec;

use crate::declare::{Increment, Prepared, Thermal, WithState};
use crate::host::Layout;
use crate::host::point::differences::{self, Slopes};
use crate::host::point::isothermal;
use crate::host::point::request::{Analysis, Request};
use crate::host::point::step::{self, Answer, Scratch};
use crate::numerics::{Failure, Sym, Tangent};

/// The change of ln a_T that one part may span. Within a part the strain is taken to be linear in
/// the shifted time, where it is so in the host's.
const MOST_SHIFT: f64 = 0.2;
/// The same for the last part. A stress that relaxes quickly is off by half of it.
const LAST_SHIFT: f64 = 0.04;
const MOST_PARTS: f64 = 32.0;

/// What an increment starts from. Its temperatures are those that the model sees.
#[derive(Clone, Copy)]
pub struct Ramp<'a> {
    pub material: &'a Prepared<'a>,
    pub thermal: &'a dyn Thermal,
    pub request: &'a Request<'a>,
    /// The model's own part of the host's state.
    pub state: &'a [f64],
    /// The temperature that the stress belongs to.
    pub last: f64,
    /// The temperature from which time runs.
    pub from: f64,
    /// The number of parts.
    pub parts: u32,
}

impl Ramp<'_> {
    /// The same, in as many parts as the time shift needs on the way to a temperature.
    #[inline]
    pub fn divided_for(self, to: f64) -> Self {
        let Some(shift) = self.thermal.settings().shift.filter(|_| self.request.increment.dt > 0.0)
        else {
            return self;
        };
        let span = (shift.log_pace(to) - shift.log_pace(self.from)).abs();
        let parts = (span / MOST_SHIFT).max((span / LAST_SHIFT).sqrt());
        Self { parts: (parts + 1.0).min(MOST_PARTS) as u32, ..self }
    }

    /// The end alone.
    #[inline(never)]
    pub fn answer(&self, strain: Sym, to: f64) -> Result<Answer, Failure> {
        self.run(strain, to, &mut Scratch::new(), None)
    }

    /// Leaves the model's state in `next`. The tangent is set only if there is one part.
    #[inline(always)]
    pub fn run(
        &self,
        strain: Sym,
        to: f64,
        next: &mut Scratch,
        tangent: Option<&mut Tangent>,
    ) -> Result<Answer, Failure> {
        isothermal::begin(self.material, self.request, self.state, next)?;
        let whole = Increment { strain, temperature: to, ..self.request.increment };
        if self.parts == 1 {
            self.part(whole, [self.last, self.from], next, tangent)
        } else {
            self.run_in_parts(whole, next)
        }
    }

    /// The parts shrink towards the end, on which a stress that relaxes quickly depends alone.
    #[inline(never)]
    fn run_in_parts(&self, whole: Increment, state: &mut [f64]) -> Result<Answer, Failure> {
        let left = |part: u32| (f64::from(self.parts - part) / f64::from(self.parts)).powi(2);
        let mut sum = Answer { response: Default::default(), strain: Sym::ZERO };
        let (mut stress, mut before) = (whole.stress, [self.last, self.from]);
        for part in 1..=self.parts {
            let share = left(part - 1) - left(part);
            let temperature = whole.temperature - left(part) * (whole.temperature - self.from);
            let increment = Increment {
                stress,
                strain: share * whole.strain,
                dt: share * whole.dt,
                temperature,
            };
            let Answer { mut response, strain } = self.part(increment, before, state, None)?;
            response.plastic_work += sum.response.plastic_work;
            response.creep_work += sum.response.creep_work;
            sum = Answer { response, strain: sum.strain + strain };
            (stress, before) = (response.stress, [temperature; 2]);
        }
        Ok(sum)
    }

    #[inline(always)]
    fn part(
        &self,
        increment: Increment,
        before: [f64; 2],
        state: &mut [f64],
        mut tangent: Option<&mut Tangent>,
    ) -> Result<Answer, Failure> {
        self.as_isothermal(
            increment,
            before,
            state,
            #[inline(always)]
            |material, request, state| {
                if request.layout.given().len() == 6 {
                    // In this copy of the code the compiler knows every index.
                    let solid = Request { layout: Layout::SOLID, ..*request };
                    return isothermal::attempt(material, &solid, state, tangent.take());
                }
                isothermal::attempt(material, request, state, tangent.take())
            },
        )
    }

    /// Lends `then` the isothermal increment that is left once `state` has followed the temperature.
    #[inline(always)]
    fn as_isothermal<T>(
        &self,
        mut increment: Increment,
        [last, from]: [f64; 2],
        state: &mut [f64],
        mut then: impl FnMut(&Prepared, &Request, &mut [f64]) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let Request { layout, analysis, .. } = *self.request;
        let (to, mut outcome) = (increment.temperature, Err(Failure::NoConvergence));
        increment.dt = self.thermal.settings().shifted(increment.dt, from, to);
        self.thermal.lend(to, &mut |model| {
            if layout.drops_shears() {
                increment.stress.0[4..].copy_from_slice(&model.held_stress(state).0[4..]);
            }
            increment.stress =
                self.thermal.apply_temperature_change(model, [last, to], increment.stress, state);
            // The state has been turned.
            let mut material = WithState {
                state_len: state.len(),
                turning: ArrayVec::new(),
                guesses: ArrayVec::new(),
                model,
            };
            material.guesses.extend(self.material.guesses.iter().copied());
            outcome =
                then(&material, &Request { layout, increment, rotation: None, analysis }, state);
        })?;
        outcome
    }

    /// The slopes of `answer`, which is the end at the temperature `to`.
    #[inline(never)]
    pub fn slopes(&self, answer: &Answer, to: f64) -> Result<Slopes, Failure> {
        let (layout, mut start) = (self.request.layout, Scratch::new());
        isothermal::begin(self.material, self.request, self.state, &mut start)?;
        let whole = Increment { temperature: to, ..self.request.increment };
        self.as_isothermal(whole, [self.last, self.from], &mut start, |material, request, start| {
            let strained = |strain| {
                if self.parts > 1 {
                    return self.answer(strain, to);
                }
                let (increment, mut state) =
                    (Increment { strain, ..request.increment }, Scratch::new());
                step::copy(start, &mut state);
                isothermal::attempt(material, &Request { increment, ..*request }, &mut state, None)
            };
            differences::by_strain(
                layout,
                &whole,
                &material.model.stiffness(start),
                answer,
                strained,
            )
        })
    }

    /// The elastic answer at the last temperature.
    #[cold]
    pub fn perturb(&self, tangent: Option<&mut Tangent>) -> Result<Answer, Failure> {
        debug_assert_eq!(self.request.analysis, Analysis::Perturbation);
        let increment = Increment { temperature: self.last, ..self.request.increment };
        let mut state: Scratch = self.state.iter().copied().collect();
        self.part(increment, [self.last; 2], &mut state, tangent)
    }
}
