//! Why a call has no answer.

use crate::declare::Prepared;
use crate::numerics::Failure;

/// Why a call has no answer. STRESS and STATEV are then as they came.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Trouble {
    /// The increment failed. Unless the failure is [`Failure::Invalid`], a smaller one may succeed.
    #[error(transparent)]
    Cut(#[from] Failure),
    /// The material or the state is wrong, and no increment will succeed.
    #[error("{0}")]
    Refused(String),
    /// The material is sound, but its name does not suit the step. DDSDDE is the elastic one.
    #[error("{0}")]
    Mismatch(&'static str),
}

impl Trouble {
    /// Whether every smaller increment will meet it too, so that the user has to be told.
    pub fn is_lasting(&self) -> bool {
        matches!(self, Self::Cut(Failure::Invalid(_)) | Self::Refused(_) | Self::Mismatch(_))
    }

    /// Whether it lies with one point, and not with the material or the step.
    pub(super) fn is_local(&self) -> bool {
        match self {
            Self::Cut(_) => true,
            Self::Refused(reason) => reason.starts_with("STATEV("),
            Self::Mismatch(_) => false,
        }
    }

    /// Whether every call for this material meets it, from the first increment on.
    pub(super) fn is_wrong_material(&self) -> bool {
        matches!(self, Self::Refused(_)) && !self.is_local()
    }

    /// A refusal for any reason that can be shown.
    #[cold]
    pub fn refused(reason: impl ToString) -> Self {
        Self::Refused(reason.to_string())
    }

    /// The trouble behind a failed update from `state`, with the variable's name if one is at fault.
    #[cold]
    pub fn of(failure: Failure, material: &Prepared, state: &[f64]) -> Self {
        let damage = matches!(failure, Failure::Invalid(_)).then(|| material.diagnose(state));
        damage.flatten().map_or(Self::Cut(failure), Self::Refused)
    }
}
