//! Random viscous materials in few increments, against the same library in a thousand.
//!
//! A bar is meshed with a solid, and the test is its host. `STUDY_MATERIALS` sets the number of
//! materials for each model.

use phasemat::numerics::mixed::Control;
use phasemat::numerics::{Failure, Sym, Tangent};

use crate::common::random::Random;
use crate::common::umat::Element;
use crate::soak::{materials, setting};

/// What a step prescribes along the bar.
#[derive(Clone, Copy, Debug)]
enum Load {
    Strain(f64),
    Stress(f64),
}

#[derive(Clone, Copy, Debug)]
struct Step {
    load: Load,
    duration: f64,
    warming: f64,
}

#[derive(Clone)]
struct Bar {
    element: Element,
    strain: f64,
}

impl Bar {
    /// One increment, and the least PNEWDT of its iterations.
    fn increment(&self, load: Load, dt: f64, warming: f64) -> Result<(Self, f64), Failure> {
        let mut start = self.element.clone();
        (start.temp, start.dtemp, start.dtime) = (start.temp + start.dtemp, warming, dt);
        let (unknown, known, target): (&[usize], _, _) = match load {
            Load::Strain(total) => (&[1, 2], total - self.strain, 0.0),
            Load::Stress(stress) => (&[0, 1, 2], 0.0, stress),
        };
        let along = |value| Sym([value, 0.0, 0.0, 0.0, 0.0, 0.0]);
        let control = Control { unknown, target: along(target) };
        let (mut end, mut share) = (start.clone(), 1_f64);
        let (stress, guess) =
            (Sym::read(&start.stress), Sym([known, -0.5 * known, -0.5 * known, 0.0, 0.0, 0.0]));
        let strain =
            control.equilibrate(stress, guess, &mut Tangent::ZERO.clone(), |strain, tangent| {
                end = start.clone();
                end.try_strain(strain).then_some(()).ok_or(Failure::NoConvergence)?;
                share = end.cutback.unwrap_or(1.0);
                tangent.0.as_flattened_mut().copy_from_slice(&end.ddsdde);
                Ok(Sym::read(&end.stress))
            })?;
        Ok((Self { element: end, strain: self.strain + strain[0] }, share))
    }

    /// Follows a step through these shares of it, with cutbacks where they are asked for. Returns
    /// the end and the number of increments, unless the bar gives way.
    fn follow(&self, step: Step, shares: impl Iterator<Item = f64>) -> Option<(Self, usize)> {
        let (mut bar, mut done, mut size, mut count) = (self.clone(), 0.0, 1.0, 0);
        for goal in shares {
            while done < goal {
                let next = f64::min(done + size, goal);
                let load = match step.load {
                    Load::Strain(end) => Load::Strain(self.strain + next * (end - self.strain)),
                    Load::Stress(end) => Load::Stress(self.stress() + next * (end - self.stress())),
                };
                let part = next - done;
                match bar.increment(load, part * step.duration, part * step.warming) {
                    Ok((end, share)) if share == 1.0 || part < 1e-7 => {
                        (bar, done, size, count) = (end, next, 1.5 * size, count + 1);
                    }
                    Ok((_, share)) => size = share * part,
                    Err(_) if part > 1e-7 => size = 0.25 * part,
                    Err(_) => return None,
                }
                if bar.strain.abs() > 0.6 || count > 20_000 {
                    return None;
                }
            }
        }
        Some((bar, count))
    }

    fn converged(&self, step: Step) -> Option<Self> {
        self.follow(step, (1..=1000).map(|k| (f64::from(k) / 1000.0).powi(2))).map(|(bar, _)| bar)
    }

    fn stress(&self) -> f64 {
        self.element.stress[0]
    }

    /// A stress that has relaxed counts as a fifth of what it was.
    fn error(&self, exact: &Self, start: &Self) -> f64 {
        let scale = exact.stress().abs().max(0.2 * start.stress().abs());
        ((self.stress() - exact.stress()).abs() / scale)
            .max((self.strain / exact.strain - 1.0).abs())
    }
}

/// A ramp of strain, a ramp of load, and a hold of each after a ramp. Half are heated or cooled.
fn steps(virgin: &Bar, reach: f64, random: &mut Random) -> Option<[(Bar, Step); 4]> {
    let (strain, duration) = (random.log_uniform(0.03, 1.0) * reach, random.log_uniform(0.1, 1e3));
    let loaded = virgin.converged(Step { load: Load::Strain(strain), duration, warming: 0.0 })?;
    let mut step = |load, longest| Step {
        load,
        duration: duration * random.log_uniform(1.0, longest),
        warming: if random.0.bool() { random.uniform(-20.0, 20.0) } else { 0.0 },
    };
    Some([
        (virgin.clone(), step(Load::Strain(strain), 2.0)),
        (virgin.clone(), step(Load::Stress(0.9 * loaded.stress()), 2.0)),
        (loaded.clone(), step(Load::Strain(strain), 100.0)),
        (loaded.clone(), step(Load::Stress(loaded.stress()), 10.0)),
    ])
}

#[derive(Default)]
struct Errors {
    /// Of the runs that drew no request for a smaller increment, and so no warning.
    silent: Vec<(f64, String)>,
    /// Of those that did, once it was granted.
    cut: Vec<(f64, String)>,
    increments: Vec<usize>,
}

fn study(model: &str, count: u64, errors: &mut Errors) {
    for seed in 0..count {
        let random = &mut Random::new(seed);
        let shift = "time_shift = { law = 'arrhenius', reference = 23.0, activation = 12e3 }";
        let Some(material) = materials::try_random(model, shift, random) else { continue };
        let virgin = Bar { element: Element::new(&material), strain: 0.0 };
        let reach = if model == "propellant" { 0.3 } else { 0.1 };
        for (start, step) in steps(&virgin, reach, random).into_iter().flatten() {
            let Some(exact) = start.converged(step) else { continue };
            for given in [1, 4, 20] {
                let case = format!("{model} {seed}, {given} × {step:?}");
                let shares = (1..=given).map(|k| k as f64 / given as f64);
                let (error, taken) = match start.follow(step, shares) {
                    Some((end, taken)) => (end.error(&exact, &start), taken),
                    None => (f64::INFINITY, usize::MAX),
                };
                if taken == given {
                    errors.silent.push((error, case));
                } else {
                    errors.cut.push((error, case));
                    errors.increments.push(taken);
                }
            }
        }
    }
}

/// Prints the spread of the errors, and returns the worst.
fn summary(name: &str, errors: &mut [(f64, String)]) -> f64 {
    errors.sort_by(|a, b| b.0.total_cmp(&a.0));
    let percent = |rank: usize| 100.0 * errors[errors.len() / rank].0;
    let beyond = errors.iter().filter(|it| it.0 > 0.03).count();
    println!(
        "{name}: {} runs, median {:.2}%, 99th percentile {:.1}%, {beyond} beyond 3%; the worst:",
        errors.len(),
        percent(2),
        percent(100)
    );
    errors.iter().take(8).for_each(|(error, case)| println!("  {:.1}% {case}", 100.0 * error));
    errors[0].0
}

#[test]
fn few_increments_are_accurate_or_draw_a_cutback() {
    let mut errors = Errors::default();
    for model in ["nphase", "trip", "propellant"] {
        study(model, setting("STUDY_MATERIALS", 4), &mut errors);
    }
    let silent = summary("Without a cutback", &mut errors.silent);
    let cut = summary("With cutbacks", &mut errors.cut);
    errors.increments.sort_unstable();
    println!("Those took {} increments in the median", errors.increments[errors.cut.len() / 2]);
    // Each of many increments may use the whole tolerance of 2%, and a reference has its own error.
    assert!(silent < 0.03 && cut < 0.05, "{silent}, {cut}");
}
