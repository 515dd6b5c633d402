//! Times a VUMAT on a block of points, each strained in its own direction by explicit increments.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_int};
use std::path::Path;
use std::ptr::null;
use std::time::Instant;

use phasemat::material::Material;

use crate::common::umat::{P, symbol};
use crate::timing::Timed;

const POINTS: usize = 128;
/// The equivalent strain of a timed increment. It takes the time that gives a rate of 1e-4.
const INCREMENT: f64 = 2e-6;
const RATE: f64 = 1e-4;
/// The increments that bring the points to a strain of 2%, and their number.
const LEAD_IN: [(f64, usize); 2] = [(1e-4, 200), (INCREMENT, 50)];
const TIMED_INCREMENTS: usize = 4;

#[rustfmt::skip]
type Ours<T> = unsafe extern "C" fn(
    c_int, c_int, c_int, c_int, c_int, c_int, f64, f64, f64, *const c_char, *const T, *const T,
    *const T, *mut T, *const T, *const T, *const T, *const T, *const T, *const T, *mut T, *mut T,
    *mut T, *mut T,
) -> c_int;
#[rustfmt::skip]
type Fortran = unsafe extern "C" fn(
    P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P,
    P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, usize,
);

/// The host's floating-point type.
pub trait Real: Copy {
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

#[derive(Clone, Copy)]
enum Entry<T> {
    Ours(Ours<T>),
    Baseline(Fortran),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Solid,
    Shell,
}

impl Section {
    fn components(self) -> usize {
        if self == Self::Solid { 6 } else { 4 }
    }

    /// An isochoric strain whose equivalent is 1. A shell's third component is the material's.
    fn direction(self, random: &mut fastrand::Rng) -> Vec<f64> {
        let mut strain: Vec<f64> = (0..self.components()).map(|_| random.f64() - 0.5).collect();
        strain[2] = -strain[0] - strain[1];
        let square = |part: &[f64]| part.iter().map(|it| it * it).sum::<f64>();
        let equivalent = ((square(&strain[..3]) + 2.0 * square(&strain[3..])) / 1.5).sqrt();
        strain.iter().map(|it| it / equivalent).collect()
    }
}

/// A block at the start of the timed increments.
#[derive(Clone)]
pub struct Block<T> {
    entry: Entry<T>,
    name: String,
    props: Vec<T>,
    section: Section,
    /// The strain of each point per unit of equivalent strain, by columns.
    directions: Vec<f64>,
    /// The stress, the state and the two energies.
    values: [Vec<T>; 4],
}

impl<T: Real> Block<T> {
    /// `entry` names the library's VUMAT for this precision.
    pub fn ours(library: &Path, entry: &str, material: &Material, section: Section) -> Self {
        // SAFETY: the type is that of include/phasemat.h.
        let entry = Entry::Ours(unsafe { symbol(library, entry) });
        let word = if section == Section::Shell { "_PSTRESS" } else { "" };
        let name = format!("{}{word}", material.model().name);
        Self::new(entry, &name, material.props(), material.prepare().state_len, section)
    }

    fn new(entry: Entry<T>, name: &str, props: &[f64], state: usize, section: Section) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let by_point: Vec<_> = (0..POINTS).map(|_| section.direction(&mut random)).collect();
        let columns = 0..section.components();
        let mut block = Self {
            entry,
            name: format!("{name:80}"),
            props: props.iter().map(|&it| T::nearest(it)).collect(),
            section,
            directions: columns.flat_map(|i| by_point.iter().map(move |it| it[i])).collect(),
            values: [section.components(), state, 1, 1]
                .map(|it| vec![T::nearest(0.0); it * POINTS]),
        };
        for (increment, count) in LEAD_IN {
            block.advance(increment, count);
        }
        block
    }

    /// Takes `count` increments, and gives the seconds for each point and increment.
    #[rustfmt::skip]
    fn advance(&mut self, increment: f64, count: usize) -> f64 {
        let mut strain: Vec<T> = self.directions.iter().map(|it| T::nearest(increment * it)).collect();
        let (mut next, ones) = (self.values.clone(), [T::nearest(1.0); POINTS]);
        let sizes = [POINTS, 3, self.section.components() - 3, self.values[1].len() / POINTS, 0, self.props.len(), 0];
        let sizes = sizes.map(|it| it as c_int);
        let times = [1.0, 1.0, increment / RATE];
        let (name, props, ones, strain) = (self.name.as_ptr(), self.props.as_ptr(), ones.as_ptr(), strain.as_mut_ptr());
        let start = Instant::now();
        for _ in 0..count {
            let [old, new] = [&mut self.values, &mut next].map(|it| it.each_mut().map(|it| it.as_mut_ptr()));
            // SAFETY: every array that is read or written has its standard length.
            unsafe {
                match self.entry {
                    Entry::Ours(entry) => {
                        let status = entry(
                            sizes[0], sizes[1], sizes[2], sizes[3], sizes[5], 0, times[0], times[1], times[2],
                            name.cast(), null(), props, ones, strain, ones, old[0], old[1], old[2], old[3],
                            ones, new[0], new[1], new[2], new[3],
                        );
                        assert_eq!(status, 0, "an increment failed");
                    }
                    Entry::Baseline(entry) => {
                        let (size, time) = (|i: usize| (&raw const sizes[i]) as P, |i: usize| (&raw const times[i]) as P);
                        let (any, old, new) = (ones as P, old.map(|it| it as P), new.map(|it| it as P));
                        entry(
                            size(0), size(1), size(2), size(3), size(4), size(5), size(6), time(0), time(1), time(2),
                            name as P, any, any, props as P, any, strain as P, any, any, any, any, any,
                            old[0], old[1], old[2], old[3], any, any, any, any, new[0], new[1], new[2], new[3], 80,
                        );
                    }
                }
            }
            std::mem::swap(&mut self.values, &mut next);
        }
        start.elapsed().as_secs_f64() / (count * POINTS) as f64
    }
}

impl Block<f64> {
    pub fn baseline(library: &Path, props: &[f64], section: Section) -> Self {
        // SAFETY: the library holds a VUMAT in double precision.
        Self::new(Entry::Baseline(unsafe { symbol(library, "vumat_") }), "J2", props, 1, section)
    }
}

impl<T: Real> Timed for Block<T> {
    fn time(&self) -> f64 {
        self.clone().advance(INCREMENT, TIMED_INCREMENTS)
    }
}
