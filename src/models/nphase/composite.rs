//! The constants of a material, and what follows from them alone.

use arrayvec::ArrayVec;

use super::estimate::{Estimate, MAX_PHASES, Scheme};
use super::law::{Creep, Phase};
use crate::declare::common::{self, Softening};
use crate::declare::{Refusal, Table};
use crate::numerics::roots::{Sample, Search};
use crate::numerics::{Failure, Moduli};

/// The strain of the matrix can reach 1/c times that of the composite.
const LEAST_MATRIX_FRACTION: f64 = 1e-6;
/// The upper scheme raises stresses to the power n/(n - 1).
const LEAST_UPPER_EXPONENT: f64 = 1.1;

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
}

impl<'p> Composite<'p> {
    /// One without phases, for [`Self::read`] to fill.
    #[inline(always)]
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
        }
    }

    /// It fills `self`, which is large to move.
    pub fn read(&mut self, material: Table<'p>) -> Result<(), Refusal> {
        let scheme = scheme(material);
        let tables = material.list("phase");
        let total = common::total_fraction(tables.clone())?;
        let mut elastic = ArrayVec::<(f64, Moduli), MAX_PHASES>::new();
        for (slot, table) in tables.clone().enumerate() {
            let given = table.number("fraction");
            if scheme == Scheme::Matrix && slot == 0 && given < LEAST_MATRIX_FRACTION {
                let problem = format!(
                    "must be at least {LEAST_MATRIX_FRACTION:e}, as the first phase is the matrix"
                );
                return Err(table.refuse("fraction", problem));
            }
            let hardening = common::flow_law(table, Softening::Allowed)?;
            let creep = creep(table, scheme)?;
            if given > 0.0 {
                elastic.push((given / total, common::moduli(table)));
                self.creeps |= creep.is_some();
                self.newtonian |= creep.is_some_and(|creep| creep.sensitivity == 1.0);
                self.hardens |= !hardening.is_constant();
                self.phases.push(Phase { slot, fraction: given / total, hardening, creep });
            }
            self.declared += 1;
        }
        self.moduli = effective_moduli(scheme, &elastic)
            .ok()
            .filter(|moduli| moduli.bulk.is_normal() && moduli.shear.is_normal())
            .ok_or_else(|| extreme_modulus(tables.clone()))?;
        (self.scheme, self.implicitness) = (scheme, material.number("implicitness"));
        if !material.is_passing() {
            let weakest = self.phases.iter().map(|phase| (phase.fraction, phase.least_strength()));
            self.least_strength = Estimate::new(scheme, weakest).flow_stress;
        }
        Ok(())
    }
}

#[inline(always)]
fn scheme(material: Table) -> Scheme {
    match material.choice("scheme") {
        "matrix" => Scheme::Matrix,
        "upper" => Scheme::Upper,
        _ => Scheme::SelfConsistent,
    }
}

/// The moduli of the composite.
pub fn moduli(material: Table) -> Result<Moduli, Failure> {
    let (mut phases, mut total) = (ArrayVec::<(f64, Moduli), MAX_PHASES>::new(), 0.0);
    for table in material.list("phase") {
        let fraction = table.number("fraction");
        total += fraction;
        if fraction > 0.0 {
            phases.push((fraction, common::moduli(table)));
        }
    }
    if let [(_, only)] = phases[..] {
        return Ok(only);
    }
    phases.iter_mut().for_each(|(fraction, _)| *fraction /= total);
    effective_moduli(scheme(material), &phases)
}

#[inline(always)]
fn creep(phase: Table, scheme: Scheme) -> Result<Option<Creep>, Refusal> {
    if !phase.has("creep") {
        return Ok(None);
    }
    let creep = phase.table("creep");
    let exponent = creep.number("exponent");
    if scheme == Scheme::Upper && exponent < LEAST_UPPER_EXPONENT {
        let problem = format!("must be at least {LEAST_UPPER_EXPONENT} under the scheme \"upper\"");
        return Err(creep.refuse("exponent", problem));
    }
    Ok(Some(Creep { sensitivity: 1.0 / exponent, rate: creep.number("rate") }))
}

/// Blames the modulus that is farthest from 1.
#[cold]
fn extreme_modulus<'p>(phases: impl Iterator<Item = Table<'p>>) -> Refusal {
    let extremity = |phase: &Table| phase.number("young").ln().abs();
    let phase = phases.max_by(|a, b| extremity(a).total_cmp(&extremity(b))).expect("a phase");
    phase.refuse("young", "is too large or too small to compute with; choose other units")
}

/// The Hashin-Shtrikman estimate, with the reference medium that the scheme names (C).
#[inline(always)]
fn effective_moduli(scheme: Scheme, phases: &[(f64, Moduli)]) -> Result<Moduli, Failure> {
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
