//! The cell's lanes: eight voxels at a time, in either precision, and their tensors.

// The alias below hides the type `Lanes` of this import, but leaves its constructor.
pub use crate::numerics::fast::lanes::*;

pub const LANES: usize = 8;

pub type Lanes<T> = crate::numerics::fast::lanes::Lanes<T, LANES>;
pub type Single = Lanes<f32>;
pub type Double = Lanes<f64>;

impl<T: Real> Lanes<T> {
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
