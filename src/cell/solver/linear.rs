//! The linear problem of a Newton step, by preconditioned conjugate gradients in single precision.

use super::green::Green;
use super::grid::{Field, Grid};
use super::medium::Medium;
use crate::numerics::mixed::Control;
use crate::numerics::{Moduli, Sym};

const MAX_ITERATIONS: usize = 400;

/// A value at each corner, and one for each component of the mean whose stress is prescribed.
pub struct Vector {
    pub field: Field<f32>,
    pub mean: Sym,
}

impl Vector {
    fn zero(grid: Grid) -> Self {
        Self { field: Field::zero(grid), mean: Sym::ZERO }
    }

    pub fn dot(&self, other: &Self) -> f64 {
        self.field.dot(&other.field) + self.mean.dot(other.mean)
    }

    /// Becomes `keep` times itself, plus `factor` times the other.
    fn mix(&mut self, keep: f64, factor: f64, other: &Self) {
        self.mean = keep * self.mean + factor * other.mean;
        let (keep, factor) = (keep as f32, factor as f32);
        self.field.combine(&other.field, |own, other| own * keep + other * factor);
    }
}

/// The equations J X = R, for the tangent J of a medium.
pub struct System {
    /// R, which a solution uses up.
    pub residual: Vector,
    /// X.
    pub solution: Vector,
    /// The medium of the preconditioner P.
    pub reference: Moduli,
    /// How often P was used.
    pub uses: u64,
    direction: Vector,
    response: Vector,
    green: Green,
}

impl System {
    pub fn new(grid: Grid) -> Self {
        Self {
            residual: Vector::zero(grid),
            solution: Vector::zero(grid),
            reference: Moduli { bulk: 1.0, shear: 1.0 },
            uses: 0,
            direction: Vector::zero(grid),
            response: Vector::zero(grid),
            green: Green::new(grid),
        }
    }

    /// Removes what a failure has left, since a NaN survives a factor of zero.
    pub fn clear(&mut self) {
        self.solution.field.values.fill(Default::default());
        self.direction.field.values.fill(Default::default());
        (self.solution.mean, self.direction.mean) = (Sym::ZERO, Sym::ZERO);
        self.green.clear();
    }

    /// P R on the mean, whose `unknown` components are free.
    fn mean_strain(&self, unknown: &[usize]) -> Sym {
        let control = Control { unknown, target: Sym::ZERO };
        -control.correction(&self.reference.tangent(), self.residual.mean)
    }

    /// R·PR.
    pub fn measure(&mut self, unknown: &[usize]) -> f64 {
        self.uses += 1;
        let mean = self.residual.mean.dot(self.mean_strain(unknown));
        self.green.solve(&self.residual.field, self.reference) + mean
    }

    /// Brings the residual from the `size` that was just measured down to `goal`. Returns X·R.
    pub fn solve(
        &mut self,
        medium: &mut Medium,
        unknown: &[usize],
        mut size: f64,
        goal: f64,
    ) -> f64 {
        let (mut keep, mut work) = (0.0, 0.0);
        for iteration in 0..MAX_ITERATIONS {
            self.green.add_to(&mut self.direction.field, keep as f32);
            self.direction.mean = self.mean_strain(unknown) + keep * self.direction.mean;
            let motion = (&self.direction.field, self.direction.mean);
            let (stress, [curvature]) = medium.respond_linearly(motion, &mut self.response.field);
            self.response.mean = only(unknown, stress);
            let is_convex = curvature > 0.0;
            if !is_convex && iteration > 0 {
                break;
            }
            let length = if is_convex { size / curvature } else { 1.0 };
            self.solution.mix(f64::from(iteration > 0), length, &self.direction);
            self.residual.mix(1.0, -length, &self.response);
            work += length * size;
            let next = self.measure(unknown);
            if !(is_convex && next > goal) {
                break;
            }
            (keep, size) = (next / size, next);
        }
        work
    }
}

/// The tensor with all but these components set to zero.
pub fn only(components: &[usize], tensor: Sym) -> Sym {
    Sym(std::array::from_fn(|i| if components.contains(&i) { tensor[i] } else { 0.0 }))
}
