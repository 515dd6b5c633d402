//! Times one UMAT along one path.

#![allow(unsafe_code)]

use std::time::Instant;

use crate::common::umat::{Element, Entry, FAILED, invoke};

/// The increments of a benchmark: some to get going, then those that are timed.
#[derive(Clone)]
pub struct Path {
    pub layout: (usize, usize),
    pub lead_in: Vec<[f64; 6]>,
    pub timed: Vec<[f64; 6]>,
    pub dt: f64,
}

impl Path {
    /// Isochoric tension in equal increments, timed between two strains.
    pub fn tension(increment: f64, from: f64, to: f64) -> Self {
        let until = |strain: f64| {
            vec![
                [increment, -increment / 2.0, -increment / 2.0, 0.0, 0.0, 0.0];
                (strain / increment).round() as usize
            ]
        };
        Self { layout: (3, 3), lead_in: until(from), timed: until(to - from), dt: 1.0 }
    }

    pub fn standard() -> Self {
        Self::tension(1e-4, 0.01, 0.03)
    }

    pub fn plane_stress() -> Self {
        let flatten = |strains: Vec<[f64; 6]>| {
            strains.iter().map(|it| [it[0], it[1], 0.0, 0.0, 0.0, 0.0]).collect()
        };
        let Self { lead_in, timed, dt, .. } = Self::standard();
        Self { layout: (2, 1), lead_in: flatten(lead_in), timed: flatten(timed), dt }
    }

    /// Unloading in no time, which is elastic for viscous models too.
    pub fn elastic() -> Self {
        Self {
            timed: vec![[-1e-6, 0.5e-6, 0.5e-6, 0.0, 0.0, 0.0]; 200],
            dt: 0.0,
            ..Self::standard()
        }
    }

    /// Increments of 1% whose direction turns by a radian each time.
    pub fn turning() -> Self {
        let turned = |angle: f64| {
            [
                angle.cos(),
                -angle.cos() / 2.0,
                -angle.cos() / 2.0,
                3_f64.sqrt() * angle.sin(),
                0.0,
                0.0,
            ]
        };
        Self {
            timed: (0..200).map(|angle| turned(f64::from(angle)).map(|it| 0.01 * it)).collect(),
            ..Self::standard()
        }
    }
}

/// Points at the start of a path's timed part. They take their increments in turn.
#[derive(Clone)]
pub struct Runner {
    entry: Entry,
    starts: Vec<Element>,
    timed: Vec<[f64; 6]>,
}

impl Runner {
    pub fn new(entry: Entry, elements: Vec<Element>, path: &Path) -> Self {
        let starts =
            elements.into_iter().map(|it| it.with_layout(path.layout.0, path.layout.1)).collect();
        let mut starts = Self { entry, starts, timed: path.lead_in.clone() }.go().0;
        starts.iter_mut().for_each(|element| element.dtime = path.dt);
        Self { entry, starts, timed: path.timed.clone() }
    }

    fn go(&self) -> (Vec<Element>, f64) {
        const DSTRAN: usize = 11;
        const TEMP: usize = 14;
        let mut elements = self.starts.clone();
        let warms = elements.iter().any(|it| it.dtemp != 0.0);
        let mut calls: Vec<_> =
            elements.iter_mut().map(|it| it.arguments().map(|argument| argument.0)).collect();
        let start = Instant::now();
        for strain in &self.timed {
            for arguments in &mut calls {
                arguments[DSTRAN] = strain.as_ptr().cast_mut().cast();
                // SAFETY: the elements outlive the calls, DSTRAN is only read, and DTEMP follows
                // TEMP among the arguments.
                unsafe {
                    invoke(self.entry, arguments);
                    if warms {
                        *arguments[TEMP].cast::<f64>() += *arguments[TEMP + 1].cast::<f64>();
                    }
                }
            }
        }
        let seconds = start.elapsed().as_secs_f64();
        assert!(elements.iter().all(|element| element.pnewdt != FAILED), "an increment failed");
        (elements, seconds / (self.timed.len() * calls.len()) as f64)
    }
}

/// Work that can be done again and again from the same start.
pub trait Timed {
    /// The seconds per update of one pass.
    fn time(&self) -> f64;
}

impl Timed for Runner {
    fn time(&self) -> f64 {
        self.go().1
    }
}

/// The median ratio of the cost of `runner` to that of `baseline`, timed in alternation.
pub fn ratio(runner: &dyn Timed, baseline: &dyn Timed) -> f64 {
    let start = Instant::now();
    let mut ratios = Vec::new();
    while ratios.len() < 31 || start.elapsed().as_secs_f64() < 0.15 {
        // The first pass of each brings its code back into the processor's caches.
        let [base, own] = [baseline, runner].map(|it| it.time().min(it.time()));
        ratios.push(own / base);
    }
    median(ratios)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The work that two threads do in a given time, over that of one.
pub fn two_threads(runner: &Runner) -> f64 {
    // Long enough for the system to spread the threads over its cores.
    const SECONDS: f64 = 0.2;
    let work = || {
        let start = Instant::now();
        std::iter::repeat_with(|| runner.time())
            .take_while(|_| start.elapsed().as_secs_f64() < SECONDS)
            .count()
    };
    let passes = |threads: usize| {
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
            workers.into_iter().map(|worker| worker.join().unwrap()).sum::<usize>() as f64
        })
    };
    // Other work on the machine only ever slows a window down, so the best of each is compared.
    let windows = (0..15).map(|_| [passes(1), passes(2)]);
    let [one, two] =
        windows.fold([0_f64; 2], |best, window| [best[0].max(window[0]), best[1].max(window[1])]);
    two / one
}
