//! The error that no substep can mend: a host tells only the ends of an increment.
//!
//! The substeps take the strain to be linear in time. A host that controls the load has the stress
//! linear instead, and any structure lies between the two. So the increment is taken once more
//! with the stress on the straight line. If both end alike, the path does not matter.

use super::{Integration, Norm};
use crate::host::point::caveats::TOLERANCE;
use crate::host::point::path::Stage;
use crate::numerics::mixed::Control;
use crate::numerics::{Failure, Sym, Tangent};

/// The least change of stress that doubles a strain, over the stress: that of a power law with the
/// exponent 500.
const LEAST_SENSITIVITY: f64 = 0.002;
/// The latest share of the increment at which the two paths are compared.
const LATEST_SPLIT: f64 = 0.9;

impl Integration<'_> {
    /// The relative error of the increment's strain, if the host prescribes the stress. `middle` is
    /// the stress after a step of half the increment.
    pub(super) fn uncertainty(
        &self,
        norm: &Norm,
        middle: Sym,
        end: &Stage,
    ) -> Result<f64, Failure> {
        let (path, stress) = (&self.path, end.stress());
        let size = |change: Sym| norm.stress_size(change, stress);
        let (start, strain) = (self.start.stress(), path.increment.strain);
        // The two paths end no further apart than twice the bulge between them half way.
        let bound = 2.0 * size(middle - 0.5 * (start + stress));
        let whole = norm.stress_scale(stress);
        let is_viscous = path.material.model.traits().rate_dependent;
        if !is_viscous || bound <= TOLERANCE * LEAST_SENSITIVITY * whole || strain == Sym::ZERO {
            return Ok(0.0);
        }

        // They are compared half way, or later where a rising load flows only near its end.
        let split = 0.5 + (LATEST_SPLIT - 0.5) * (1.0 - start.norm() / stress.norm()).max(0.0);
        let (mut between, mut last, mut tangent) =
            (Stage::default(), Stage::default(), Tangent::ZERO);
        path.step_by(self.start, (split, split * strain), &mut between, Some(&mut tangent))?;

        // The sensitivity dσ/d(ln ε) turns an error of the stress into one of the strain. It is at
        // least C:Δε. If the stress moves, the strain of all the increments that moved it counts.
        let of_increment = size(tangent.apply(split * end.answer.strain));
        let of_history = size(stress - start).min(of_increment) / norm.progress(end, self.start);
        let sensitivity = of_increment.max(of_history).max(LEAST_SENSITIVITY * whole).min(whole);
        if bound <= 0.5 * TOLERANCE * sensitivity {
            return Ok(0.0);
        }

        path.step(&between, 1.0, &mut last)?;
        let linear_strain = last.stress();
        // One step of Newton's method puts the stress at the split on the straight line.
        let target = start + split * (linear_strain - start);
        let all = Control { unknown: &[0, 1, 2, 3, 4, 5], target };
        let shift = all.correction(&tangent, between.stress());
        let early = self.along(strain, split * end.answer.strain + shift);
        path.step_by(self.start, (split, early), &mut between, None)?;
        path.step_by(&between, (1.0, strain - early), &mut last, None)?;
        // Two steps show only the share `split` of the difference that many would.
        Ok(size(last.stress() - linear_strain) / (split * sensitivity))
    }

    /// The share of `strain` that comes closest to `early`: a host does not strain to and fro
    /// within an increment. In a solid, shape and volume each have their own pace.
    fn along(&self, strain: Sym, early: Sym) -> Sym {
        let part = |strain: Sym| {
            let share = early.dot(strain) / strain.dot(strain);
            if share.is_nan() { Sym::ZERO } else { share.clamp(0.0, 1.0) * strain }
        };
        if self.path.layout.stress_free().is_empty() {
            part(strain.deviator()) + part(strain.mean() * Sym::IDENTITY)
        } else {
            part(strain)
        }
    }
}
