//! Eight numbers at a time, for the compiler to turn into vector instructions.
//!
//! Nothing here is fused or reordered, so every instruction set gives the same bits.

use std::ops::{Add, AddAssign, Div, Index, IndexMut, Mul, Sub};

pub const LANES: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(32))]
pub struct Lanes<T>(pub [T; LANES]);

pub type Single = Lanes<f32>;
pub type Double = Lanes<f64>;

/// Either precision.
pub trait Real:
    Copy
    + Default
    + Send
    + Sync
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    fn of(value: f64) -> Self;
}

impl Real for f32 {
    #[inline(always)]
    fn of(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }
}

impl<T: Real> Lanes<T> {
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([T::of(value); LANES])
    }

    #[inline(always)]
    pub fn map<U>(self, f: impl Fn(T) -> U) -> Lanes<U> {
        let a = self.0;
        Lanes([f(a[0]), f(a[1]), f(a[2]), f(a[3]), f(a[4]), f(a[5]), f(a[6]), f(a[7])])
    }

    /// The same numbers in another precision.
    #[inline(always)]
    pub fn cast<U: Real>(self) -> Lanes<U> {
        self.map(|value| U::of(value.into()))
    }

    /// Inlined, this would keep the loop that gathers the lanes from being vectorized.
    #[inline(never)]
    pub fn sum(self) -> f64 {
        self.0.into_iter().map(T::into).sum()
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl<T: Real> $operator for Lanes<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let (a, b, f) = (self.0, other.0, T::$method);
                Self([
                    f(a[0], b[0]), f(a[1], b[1]), f(a[2], b[2]), f(a[3], b[3]),
                    f(a[4], b[4]), f(a[5], b[5]), f(a[6], b[6]), f(a[7], b[7]),
                ])
            }
        }
    )*};
}

lane_by_lane!(Add add, Sub sub, Mul mul, Div div);

impl<T: Real> Mul<T> for Lanes<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        self * Self([factor; LANES])
    }
}

impl<T: Real> AddAssign for Lanes<T> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<T> Index<usize> for Lanes<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, lane: usize) -> &T {
        &self.0[lane]
    }
}

impl<T> IndexMut<usize> for Lanes<T> {
    #[inline(always)]
    fn index_mut(&mut self, lane: usize) -> &mut T {
        &mut self.0[lane]
    }
}

/// Eight symmetric tensors, as their components 11, 22, 33, 12, 13, 23.
pub type Tensors<T> = [Lanes<T>; 6];

/// The double contractions.
#[inline(always)]
pub fn contract<T: Real>(a: &Tensors<T>, b: &Tensors<T>) -> Lanes<T> {
    let shears = a[3] * b[3] + a[4] * b[4] + a[5] * b[5];
    (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) + (shears + shears)
}

/// Each tensor times its own factor.
#[inline(always)]
pub fn scaled<T: Real>(factor: Lanes<T>, a: &Tensors<T>) -> Tensors<T> {
    [factor * a[0], factor * a[1], factor * a[2], factor * a[3], factor * a[4], factor * a[5]]
}

/// `a - factor b`.
#[inline(always)]
pub fn less<T: Real>(a: &Tensors<T>, factor: Lanes<T>, b: &Tensors<T>) -> Tensors<T> {
    let b = scaled(factor, b);
    [a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3], a[4] - b[4], a[5] - b[5]]
}

/// `a + mean I`.
#[inline(always)]
pub fn plus_mean<T: Real>(a: &Tensors<T>, mean: Lanes<T>) -> Tensors<T> {
    [a[0] + mean, a[1] + mean, a[2] + mean, a[3], a[4], a[5]]
}

/// The traces, and the trace-free parts.
#[inline(always)]
pub fn split<T: Real>(a: &Tensors<T>) -> (Lanes<T>, Tensors<T>) {
    let trace = a[0] + a[1] + a[2];
    (trace, plus_mean(a, trace * T::of(-1.0 / 3.0)))
}
