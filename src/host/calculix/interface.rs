//! The two interfaces of CalculiX: the prefix of its material names, and the NLGEOM that it implies.

use nalgebra::Matrix3;

use crate::host::call::StepFlags;
use crate::host::trouble::Trouble;
use crate::numerics::{Failure, Sym};

/// A strain this small is the rounding in CalculiX's difference of two logarithms.
const ROUNDING: f64 = 1e-12;

/// The two interfaces through which CalculiX calls a UMAT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// `@ABAQUS_…@`, for steps without NLGEOM.
    SmallStrain,
    /// `@ABAQUSNL_…@`, for steps with it.
    FiniteStrain,
}

impl Interface {
    /// The prefix that makes CalculiX load this library. Naming the function `UMAT` keeps a `_` in
    /// the rest of the name from being taken for the separator.
    pub fn prefix(self) -> &'static str {
        match self {
            Self::SmallStrain => "@ABAQUS_PHASEMAT_UMAT@",
            Self::FiniteStrain => "@ABAQUSNL_PHASEMAT_UMAT@",
        }
    }

    /// Splits a material's name into its interface, if the host is CalculiX, and the rest.
    #[inline(always)]
    pub fn split(name: &[u8]) -> (Option<Self>, &[u8]) {
        let Some(rest) = name.strip_prefix(b"@") else {
            return (None, name);
        };
        let finite = rest.get(..8).is_some_and(|head| head.eq_ignore_ascii_case(b"ABAQUSNL"));
        let model =
            rest.iter().position(|&byte| byte == b'@').map_or(&[][..], |at| &rest[at + 1..]);
        (Some(if finite { Self::FiniteStrain } else { Self::SmallStrain }), model)
    }

    /// Stops an interface that does not suit the step, which would silently give wrong stresses.
    #[inline]
    pub(super) fn check(self, step: &StepFlags, strain: Sym) -> Result<(), Trouble> {
        match (self, step.nlgeom) {
            _ if step.perturbation => Ok(()),
            (Self::SmallStrain, true) => Err(Trouble::Mismatch(
                "the step has NLGEOM, so the name must begin with @ABAQUSNL_ \
                 (phasemat card --host calculix --nlgeom)",
            )),
            (Self::FiniteStrain, false) => check_linear_pass(step, strain),
            _ => Ok(()),
        }
    }
}

/// Whether a procedure, JSTEP(2), finds modes or adds them up. CalculiX flags such a step as a
/// perturbation only if the deck calls it one.
#[inline]
pub(in crate::host) fn is_modal(procedure: i32) -> bool {
    // *FREQUENCY, *BUCKLE, *STEADY STATE DYNAMICS and the two kinds of *COMPLEX FREQUENCY.
    matches!(procedure, 2 | 3 | 5 | 6 | 7)
}

/// Judges a call to the finite-strain interface without the NLGEOM flag.
///
/// Either the step lacks NLGEOM, or this is the pass with which CalculiX opens any step that changes
/// a prescribed displacement. That pass leaves the new displacements out of the strain, which is
/// then zero or thermal, and it takes nothing from us but the tangent, not even a cut.
#[cold]
fn check_linear_pass(step: &StepFlags, strain: Sym) -> Result<(), Trouble> {
    let (distortion, dilatation) = (strain.deviator().norm(), strain.trace().abs());
    let is_mechanical = strain.norm() > ROUNDING
        && (distortion > dilatation
            || step.gradients.is_some_and(|gradients| follows(strain, gradients)));
    if step.increment > 1 || is_mechanical {
        Err(Trouble::Mismatch(
            "the name begins with @ABAQUSNL, so the step must have NLGEOM; \
             add it to *STEP, or begin the name with @ABAQUS_",
        ))
    } else if distortion > ROUNDING {
        // Uneven expansion, or so it seems. A cut does a right job no harm, and ends a wrong one.
        Err(Failure::Inadmissible("the strain is thermal, or the step lacks NLGEOM").into())
    } else {
        Ok(())
    }
}

/// Whether an increment of strain is what the displacements give in a step without NLGEOM.
fn follows(strain: Sym, [start, end]: [&Matrix3<f64>; 2]) -> bool {
    let expected = mistaken_strain(end) - mistaken_strain(start);
    // Local axes leave the norm as it is, and an even thermal expansion nearly so the deviator.
    (strain.norm() - expected.norm()).abs() < 1e-8 * expected.norm()
        || (strain - expected).deviator().norm() < 0.01 * expected.deviator().norm() - ROUNDING
}

/// The ln U that CalculiX derives when it takes the infinitesimal strain for Green's.
fn mistaken_strain(gradient: &Matrix3<f64>) -> Sym {
    (2.0 * Sym::from_matrix(gradient)).plus_mean(-1.0).map_eigenvalues(|square| 0.5 * square.ln())
}
