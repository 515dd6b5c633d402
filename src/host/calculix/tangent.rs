//! The tangent that CalculiX needs under NLGEOM.

use crate::host::call::StepFlags;
use crate::numerics::{Sym, Tangent};

/// Turns C, the derivative of the Cauchy stress, into the Truesdell modulus
/// `J (C + σ ⊗ I - d σ - σ d)`.
///
/// CalculiX only pulls DDSDDE back by the stretch, which suits that modulus. With C itself the
/// iterations diverge where the stress nears the shear modulus, or the volume ratio J passes 2.
#[inline(never)]
pub(super) fn adapt_tangent(tangent: &mut Tangent, stress: Sym, step: &StepFlags) {
    let is_finite_strain = step.nlgeom && !step.perturbation;
    let volume = step.gradients.filter(|_| is_finite_strain).map(|[_, end]| end.determinant());
    let Some(volume) = volume.filter(|it| it.is_normal() && *it > 0.0) else { return };
    tangent.add_outer(stress, Sym::IDENTITY);
    let stress = stress.to_matrix();
    for (component, column) in tangent.0.iter_mut().enumerate() {
        let mut rate = Sym::ZERO;
        rate[component] = 1.0 / Sym::MULTIPLICITY[component];
        let convected = 2.0 * Sym::from_matrix(&(rate.to_matrix() * stress));
        *column = (volume * (Sym(*column) - convected)).0;
    }
}
