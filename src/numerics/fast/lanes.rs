//! N numbers at a time, for the compiler to turn into vector instructions.
//!
//! Each lane's result depends on that lane alone. Nothing is fused or reordered, so every
//! instruction set gives the same bits.

use std::ops::{Add, AddAssign, Div, Index, IndexMut, Mul, Neg, Sub};

/// N numbers of the precision T. Arithmetic works lane by lane.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(32))]
pub struct Lanes<T, const N: usize>(pub [T; N]);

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
    /// The nearest number of this precision.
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

/// An array whose operations name each entry. The compiler vectorizes those reliably, but not a
/// loop over the entries.
pub trait Unrolled<T, const N: usize> {
    fn each<U>(self, function: impl Fn(T) -> U) -> [U; N];

    fn pairwise(self, other: Self, function: impl Fn(T, T) -> T) -> Self;
}

macro_rules! unroll {
    ($width:literal: $($lane:literal)*) => {
        impl<T: Copy> Unrolled<T, $width> for [T; $width] {
            #[inline(always)]
            fn each<U>(self, function: impl Fn(T) -> U) -> [U; $width] {
                [$(function(self[$lane])),*]
            }

            #[inline(always)]
            fn pairwise(self, other: Self, function: impl Fn(T, T) -> T) -> Self {
                [$(function(self[$lane], other[$lane])),*]
            }
        }
    };
}

unroll!(4: 0 1 2 3);
unroll!(8: 0 1 2 3 4 5 6 7);

impl<T: Real, const N: usize> Lanes<T, N> {
    /// The same number in every lane.
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([T::of(value); N])
    }

    /// A function of each lane.
    #[inline(always)]
    pub fn map<U>(self, function: impl Fn(T) -> U) -> Lanes<U, N>
    where
        [T; N]: Unrolled<T, N>,
    {
        Lanes(self.0.each(function))
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl<T: Real, const N: usize> $operator for Lanes<T, N> where [T; N]: Unrolled<T, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.pairwise(other.0, T::$method))
            }
        }

        impl<T: Real, const N: usize> $operator<T> for Lanes<T, N> where [T; N]: Unrolled<T, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                Self(self.0.pairwise([other; N], T::$method))
            }
        }

        impl<const N: usize> $operator<Lanes<f64, N>> for f64 where [f64; N]: Unrolled<f64, N> {
            type Output = Lanes<f64, N>;

            #[inline(always)]
            fn $method(self, other: Lanes<f64, N>) -> Lanes<f64, N> {
                Lanes([self; N].pairwise(other.0, f64::$method))
            }
        }
    )*};
}

lane_by_lane!(Add add, Sub sub, Mul mul, Div div);

impl<T: Real, const N: usize> AddAssign for Lanes<T, N>
where
    [T; N]: Unrolled<T, N>,
{
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<T: Real, const N: usize> Neg for Lanes<T, N>
where
    [T; N]: Unrolled<T, N>,
{
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::splat(-1.0) * self
    }
}

impl<T: Copy + Default, const N: usize> Default for Lanes<T, N> {
    #[inline(always)]
    fn default() -> Self {
        Self([T::default(); N])
    }
}

impl<T, const N: usize> Index<usize> for Lanes<T, N> {
    type Output = T;

    #[inline(always)]
    fn index(&self, lane: usize) -> &T {
        &self.0[lane]
    }
}

impl<T, const N: usize> IndexMut<usize> for Lanes<T, N> {
    #[inline(always)]
    fn index_mut(&mut self, lane: usize) -> &mut T {
        &mut self.0[lane]
    }
}
