//! The constants of a material, and its elastic moduli.

use arrayvec::ArrayVec;

use super::estimate::{MAX_PHASES, Scheme};
use super::law::Phase;
use crate::numerics::roots::{Sample, Search};
use crate::numerics::{Failure, Moduli};

/// The constants, in the form that an update uses.
#[derive(Debug)]
pub struct Composite<'p> {
    pub scheme: Scheme,
    /// β [62].
    pub implicitness: f64,
    /// The phases that are present.
    pub phases: ArrayVec<Phase<'p>, MAX_PHASES>,
    /// The number of phases, with the absent ones.
    pub declared: usize,
    pub moduli: Moduli,
    /// No state flows below this stress, so most elastic increments evaluate no hardening law.
    pub least_strength: f64,
    /// Whether any phase creeps.
    pub creeps: bool,
    /// Whether any creeps in proportion to its stress.
    pub newtonian: bool,
    /// Whether any flow stress depends on the strain.
    pub hardens: bool,
    /// Whether any phase is so soft that it stands for voids.
    pub has_voids: bool,
}

impl<'p> Composite<'p> {
    /// One without phases, for [`super::keys::read`] to fill.
    #[inline]
    pub fn empty() -> Self {
        Self {
            scheme: Scheme::Matrix,
            implicitness: 1.0,
            phases: ArrayVec::new(),
            declared: 0,
            moduli: Moduli { bulk: 0.0, shear: 0.0 },
            least_strength: 0.0,
            creeps: false,
            newtonian: false,
            hardens: false,
            has_voids: false,
        }
    }
}

/// The Hashin-Shtrikman estimate, with the reference medium that the scheme names (C).
#[inline]
pub fn effective_moduli(scheme: Scheme, phases: &[(f64, Moduli)]) -> Result<Moduli, Failure> {
    match phases {
        [(_, first), others @ ..] if others.iter().all(|(_, other)| other == first) => Ok(*first),
        _ => mixed_moduli(scheme, phases),
    }
}

fn mixed_moduli(scheme: Scheme, phases: &[(f64, Moduli)]) -> Result<Moduli, Failure> {
    let estimate = |reference: Moduli| reference.hashin_shtrikman(phases.iter().copied());
    let envelope = |pick: fn(f64, f64) -> f64| {
        phases.iter().fold(phases[0].1, |sum, (_, moduli)| Moduli {
            bulk: pick(sum.bulk, moduli.bulk),
            shear: pick(sum.shear, moduli.shear),
        })
    };
    match scheme {
        Scheme::Matrix => Ok(estimate(phases[0].1)),
        Scheme::Upper => Ok(estimate(envelope(f64::max))),
        Scheme::SelfConsistent => {
            // K follows from G, which leaves one equation. A fixed-point iteration would crawl
            // where a much stiffer phase is about to percolate.
            let (softest, stiffest) = (envelope(f64::min), envelope(f64::max));
            let low = softest.shear.ln() - stiffest.shear.ln();
            let search = Search { low, high: 0.0, max_step: 10.0, tolerance: 1e-15 };
            let mut last = (f64::NAN, f64::NAN);
            let root = search.rising_root(0.0, |x| {
                let shear = stiffest.shear * x.exp();
                let bulk = estimate(Moduli { shear, ..stiffest }).bulk;
                let value = (shear / estimate(Moduli { bulk, shear }).shear).ln();
                let slope = (value - last.1) / (x - last.0);
                last = (x, value);
                Ok(Sample { value, slope, detail: Moduli { bulk, shear } })
            })?;
            Ok(root.sample.detail)
        }
    }
}
