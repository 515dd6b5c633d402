//! The passage between a composite's axes and those of one family, in which its tensors are small.

use super::tensor::{Algebra, Axial, General, Isotropic, Matrix, Vector};

/// The algebra of a whole composite. Each `turn` maps a family's axes to the composite's, and
/// matters only where the families do not share them.
pub trait Symmetry: Algebra {
    /// The algebra of one family, in its own axes.
    type Own: Algebra;

    fn from_own(tensor: &Self::Own, turn: &Matrix) -> Self;

    #[inline]
    fn inward(vector: &Vector, _turn: &Matrix) -> Vector {
        *vector
    }

    #[inline]
    fn outward(vector: &Vector, _turn: &Matrix) -> Vector {
        *vector
    }
}

impl Symmetry for Isotropic {
    type Own = Self;

    #[inline]
    fn from_own(tensor: &Self, _turn: &Matrix) -> Self {
        *tensor
    }
}

impl Symmetry for Axial {
    type Own = Self;

    #[inline]
    fn from_own(tensor: &Self, _turn: &Matrix) -> Self {
        *tensor
    }
}

impl Symmetry for General {
    type Own = Axial;

    #[inline]
    fn from_own(tensor: &Axial, turn: &Matrix) -> Self {
        Self::oriented(tensor, turn)
    }

    #[inline]
    fn inward(vector: &Vector, turn: &Matrix) -> Vector {
        turn.tr_mul(vector)
    }

    #[inline]
    fn outward(vector: &Vector, turn: &Matrix) -> Vector {
        Self::from(*turn).apply(vector)
    }
}
