//! Mixed control: some components of the stress are given, and their strains are unknown.

use super::{Failure, Sym, Tangent};

const MAX_ITERATIONS: usize = 60;
const MAX_HALVINGS: usize = 30;
/// The error of a prescribed stress that counts as none, relative to the whole stress.
pub(crate) const TOLERANCE: f64 = 1e-10;
/// The residual that will do once the noise of a model's own iteration stops the progress.
const NOISE: f64 = 1e-8;

/// The components whose stress is prescribed.
#[derive(Clone, Copy, Debug)]
pub struct Control<'a> {
    /// Their indices.
    pub unknown: &'a [usize],
    /// Their stresses; the other components are ignored.
    pub target: Sym,
}

impl Control<'_> {
    #[inline(always)]
    fn residual(&self, stress: Sym) -> Sym {
        let mut residual = Sym::ZERO;
        for &i in self.unknown {
            residual[i] = stress[i] - self.target[i];
        }
        residual
    }

    /// The change of the unknown strains that brings `stress` to the target under a linear law.
    #[inline(always)]
    pub fn correction(&self, tangent: &Tangent, stress: Sym) -> Sym {
        let mut residual = self.residual(stress);
        let mut matrix = *tangent;
        for (k, &pivot) in self.unknown.iter().enumerate() {
            let later = &self.unknown[k + 1..];
            for &row in later {
                if matrix[(row, pivot)] != 0.0 {
                    let factor = matrix[(row, pivot)] / matrix[(pivot, pivot)];
                    residual[row] -= factor * residual[pivot];
                    for &column in later {
                        matrix[(row, column)] -= factor * matrix[(pivot, column)];
                    }
                }
            }
        }
        let mut change = Sym::ZERO;
        for &pivot in self.unknown.iter().rev() {
            if residual[pivot] != 0.0 {
                let voigt = -residual[pivot] / matrix[(pivot, pivot)];
                change[pivot] = voigt / Sym::MULTIPLICITY[pivot];
                residual += voigt * Sym(matrix.0[pivot]);
                residual[pivot] = 0.0;
            }
        }
        change
    }

    /// Turns a tangent into the one that holds while the prescribed stresses stay fixed.
    #[inline(always)]
    pub fn condense(&self, tangent: &mut Tangent) {
        for &pivot in self.unknown {
            let reaction = Sym(tangent.0[pivot]);
            let compliance = 1.0 / reaction[pivot];
            for column in &mut tangent.0 {
                if column[pivot] != 0.0 {
                    *column = (Sym(*column) - column[pivot] * compliance * reaction).0;
                    column[pivot] = 0.0;
                }
            }
        }
    }

    /// Finds the strain, from `guess`, at which `respond` meets the target.
    ///
    /// `respond` gives the stress and its tangent for a strain. Its last call is at the answer, so
    /// `tangent` and whatever it records belong to the answer. `start` is the stress before the
    /// increment, which sets the scale of the residual while unloading.
    #[inline(always)]
    pub fn equilibrate(
        &self,
        start: Sym,
        guess: Sym,
        tangent: &mut Tangent,
        mut respond: impl FnMut(Sym, &mut Tangent) -> Result<Sym, Failure>,
    ) -> Result<Sym, Failure> {
        let mut strain = guess;
        let mut stress = respond(strain, tangent)?;
        let mut previous = f64::INFINITY;
        let mut last_full_step: Option<Sym> = None;
        for _ in 0..MAX_ITERATIONS {
            let residual = self.residual(stress);
            let scale_squared = stress.dot(stress).max(start.dot(start));
            if residual.dot(residual) <= TOLERANCE.powi(2) * scale_squared {
                return Ok(strain);
            }
            let (size, scale) = (residual.norm(), scale_squared.sqrt());
            let rounding = 4e-15 * tangent[(0, 0)].abs() * (strain.norm() + 1e-2);
            let in_noise = size <= NOISE * scale + rounding;
            if in_noise && size > 0.25 * previous {
                return Ok(strain);
            }
            previous = size;
            let step = self.correction(tangent, stress);
            if !step.is_finite() {
                return Err(Failure::NoConvergence);
            }
            // A nearly singular tangent asks for strains at which no model means anything.
            let mut length = if step.dot(step) > 1.0 {
                1_f64.min((1.0 + strain.norm()) / step.norm())
            } else {
                1.0
            };
            // After a full step, the residual is that of the curvature alone. If this step is `share`
            // times the last, curvature will leave share² of it undone. Lengthening it by that much
            // saves an evaluation.
            let share = last_full_step.map_or(0.0, |last| step.dot(last) / last.dot(last));
            if share.abs() < 0.1 {
                length *= 1.0 + share * share;
            }
            let mut halvings = 0..MAX_HALVINGS;
            (strain, stress) = loop {
                let tried = strain + length * step;
                if let Ok(stress) = respond(tried, tangent) {
                    let left = self.residual(stress);
                    // Still short of the energy's minimum along the step is progress too, even if
                    // a stiff bulk modulus makes the residual larger.
                    let downhill = residual.dot(step) < 0.0 && left.dot(step) < 0.0;
                    if in_noise || downhill || left.norm() < (1.0 - 1e-4 * length) * size {
                        break (tried, stress);
                    }
                }
                halvings.next().ok_or(Failure::NoConvergence)?;
                length *= 0.5;
            };
            last_full_step = (length == 1.0).then_some(step);
        }
        Err(Failure::NoConvergence)
    }
}
