//! Random valid materials on random paths, in solids and in plane stress.
//!
//! `SOAK_UPDATES` sets the number of updates for each model, and `SOAK_SEED` the first path's seed.

pub mod materials;
mod path;

use std::time::{Duration, Instant};

use phasemat::declare::{Increment, Prepared, Response};
use phasemat::host::Layout;
use phasemat::host::point::{self, Analysis, Request};
use phasemat::numerics::{Failure, Sym, Tangent, all_finite};

use crate::common::{self, random::Random};

/// A cut is lasting if this share of the increment fails too, or if so many tries do not cover it.
const LEAST_SHARE: f64 = 1e-6;
const MOST_TRIES: usize = 2000;
/// The tangent can cost several updates, so only one update in so many asks for it.
const TANGENT_EVERY: u64 = 8;

#[derive(Debug, Default)]
struct Tally {
    updates: u64,
    cuts: u64,
    /// With the tangent, and the seed of its path.
    slowest: (Duration, u64),
    faults: Vec<String>,
}

struct Point<'a> {
    material: &'a Prepared<'a>,
    layout: Layout,
    stress: Sym,
    state: Vec<f64>,
    seed: u64,
    /// The host's temperature at the end of the increment that is being tried.
    temperature: f64,
}

impl Point<'_> {
    fn call(
        &self,
        strain: Sym,
        dt: f64,
        state: &mut [f64],
        with_tangent: bool,
    ) -> Result<Response, Failure> {
        let request = Request {
            layout: self.layout,
            increment: Increment { stress: self.stress, strain, dt, temperature: self.temperature },
            rotation: None,
            analysis: Analysis::General,
        };
        let mut tangent = Tangent::ZERO;
        let answer =
            point::update(self.material, &request, state, with_tangent.then_some(&mut tangent));
        assert!(tangent.is_finite());
        answer.map(|answer| answer.response)
    }

    fn update(
        &mut self,
        strain: Sym,
        dt: f64,
        with_tangent: bool,
        tally: &mut Tally,
    ) -> Result<Response, Failure> {
        let timed = |with_tangent| {
            let (mut state, clock) = (self.state.clone(), Instant::now());
            (self.call(strain, dt, &mut state, with_tangent), state, clock.elapsed())
        };
        tally.updates += 1;
        let (answer, state, time) = timed(with_tangent);
        // A busy machine makes any call look slow, so a record has to be repeated.
        let mut repeats = std::iter::repeat_with(|| timed(true).2).take(4);
        let mut least = Duration::MAX;
        if 8 * time > tally.slowest.0
            && repeats.all(|time| {
                least = least.min(time);
                time > tally.slowest.0
            })
        {
            tally.slowest = (least, self.seed);
        }
        let mut response = answer?;
        self.layout.stress_free().iter().for_each(|&free| response.stress[free] = 0.0);
        (self.stress, self.state) = (response.stress, state);
        Ok(response)
    }

    /// Takes an increment as a host does, which tries a quarter after a cut.
    fn advance(
        &mut self,
        strain: Sym,
        dt: f64,
        warming: f64,
        tally: &mut Tally,
    ) -> Result<(), String> {
        let (mut left, mut share, mut cause) = (1.0, 1.0_f64, Failure::NoConvergence);
        // The same in every try, or a failure of the tangent alone would seem cured.
        let with_tangent = (tally.updates + 1).is_multiple_of(TANGENT_EVERY);
        let start = self.temperature;
        for _ in 0..MOST_TRIES {
            share = share.min(left);
            self.temperature = start + (1.0 - left + share) * warming;
            match self.update(share * strain, share * dt, with_tangent, tally) {
                Ok(response) => {
                    self.check(&response)?;
                    (left, share) = (left - share, 2.0 * share);
                }
                Err(failure) => {
                    (tally.cuts, share, cause) = (tally.cuts + 1, 0.25 * share, failure)
                }
            }
            if left <= 0.0 {
                return Ok(());
            } else if share < LEAST_SHARE {
                break;
            }
        }
        Err(format!("a lasting cut: {cause}"))
    }

    fn check(&self, response: &Response) -> Result<(), String> {
        let energies = [response.elastic_energy, response.plastic_work, response.creep_work];
        if !(self.stress.is_finite() && all_finite(&self.state) && all_finite(&energies)) {
            return Err("a number is not finite".into());
        }
        if energies.iter().any(|&energy| energy < 0.0) {
            return Err(format!("an energy is negative: {energies:?}"));
        }
        let mut admitted = self.state.clone();
        self.material.model.validate_state(&mut admitted).map_err(|flaw| format!("{flaw:?}"))?;
        if common::distance(&admitted, &self.state) > 1e-11 {
            return Err("the state needs a repair".into());
        }
        Ok(())
    }
}

pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

fn soak(model: &str, first: u64, wanted: u64) -> Tally {
    let (mut tally, mut seed) = (Tally::default(), first);
    while tally.updates < wanted {
        let random = &mut Random::new(seed);
        let material = materials::random(model, random);
        let prepared = material.prepare();
        let layout = if random.0.bool() { Layout::SOLID } else { Layout::PLANE_STRESS };
        let state = vec![0.0; prepared.state_len];
        let mut point = Point {
            material: &prepared,
            layout,
            stress: Sym::ZERO,
            state,
            seed,
            temperature: 20.0,
        };
        let reach = if model == "propellant" { 0.8 } else { 0.4 };
        let outcome = path::random(random, reach).into_iter().try_for_each(|(mut strain, dt)| {
            layout.stress_free().iter().for_each(|&free| strain[free] = 0.0);
            // Only a thermal material feels it. The temperature stays between 0 and 40.
            let share = if material.is_thermal() { random.log_uniform(1e-4, 1.0) } else { 0.0 };
            let warming = share * (random.uniform(0.0, 40.0) - point.temperature);
            point.advance(strain, dt, warming, &mut tally).map_err(|fault| {
                let Point { stress, state, .. } = &point;
                format!("{model}, SOAK_SEED={seed}: {fault}; {strain:?} in {dt} from {stress:?}, {state:?}")
            })
        });
        tally.faults.extend(outcome.err());
        seed += 1;
    }
    let Tally { updates, cuts, slowest: (time, path), faults } = &tally;
    println!(
        "{model}: {updates} updates of {} materials, {cuts} cuts, {} faults; the slowest took \
         {time:.1?} (SOAK_SEED={path})",
        seed - first,
        faults.len()
    );
    tally
}

#[test]
fn no_path_meets_a_lasting_cut_or_an_impossible_result() {
    let (first, wanted) = (setting("SOAK_SEED", 0), setting("SOAK_UPDATES", 100_000));
    let faults: Vec<_> =
        crate::models().flat_map(|model| soak(model.name, first, wanted).faults).collect();
    assert!(faults.is_empty(), "{} faults: {:#?}", faults.len(), &faults[..faults.len().min(10)]);
}

/// On this path closed voids cavitate in the parts of an increment, but not in its single step.
#[test]
fn a_division_across_a_cavitation_leaves_a_state_that_can_go_on() {
    assert_eq!(soak("propellant", 37638, 1).faults, [""; 0]);
}

/// On this path the probability of nucleation runs far ahead of the remembered one.
#[test]
fn a_burst_of_transformation_needs_no_cut() {
    let Tally { cuts, faults, .. } = soak("trip", 34472, 1);
    assert_eq!((cuts, faults), (0, vec![]));
}
