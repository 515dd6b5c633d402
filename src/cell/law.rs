//! What a phase does during one increment.

use crate::numerics::balance::{Balance, Resistance};
use crate::numerics::{FlowLaw, Moduli};

/// Under p^0.02, a small overstress needs a strain that is about to underflow.
const LEAST_STRAIN: f64 = 1e-200;

/// Power-law creep over one increment.
#[derive(Clone, Copy, Debug)]
pub struct Creep {
    /// One over the exponent.
    pub sensitivity: f64,
    /// The strain of the increment under the flow stress: rate × Δt.
    pub strain: f64,
}

impl Creep {
    /// The strength over Y at which an increment has this plastic strain, and the slope of that.
    pub(super) fn factor(self, plastic_increment: f64) -> (f64, f64) {
        let factor = (plastic_increment / self.strain).powf(self.sensitivity);
        (factor, self.sensitivity * factor / plastic_increment)
    }
}

/// A von Mises strength that never falls.
#[derive(Clone, Copy, Debug)]
pub struct Strength<'p> {
    /// The flow stress Y.
    pub hardening: FlowLaw<'p>,
    /// Whether that is a table.
    pub has_kinks: bool,
    /// With creep, the strength is Y (Δp/strain)^sensitivity.
    pub creep: Option<Creep>,
}

/// The constants of a phase at the end of an increment.
#[derive(Clone, Copy, Debug)]
pub struct Law<'p> {
    /// Both are 0 in a void.
    pub moduli: Moduli,
    /// The back stress over the plastic strain.
    pub kinematic: f64,
    /// None where the phase is elastic.
    pub strength: Option<Strength<'p>>,
    /// The linear thermal strain since the start of the history.
    pub thermal_strain: f64,
}

impl Law<'_> {
    /// A hole.
    pub const VOID: Self = Self {
        moduli: Moduli { bulk: 0.0, shear: 0.0 },
        kinematic: 0.0,
        strength: None,
        thermal_strain: 0.0,
    };

    /// Whether it carries no stress.
    pub fn is_void(&self) -> bool {
        self.moduli.shear == 0.0
    }

    /// The flow stress at a plastic strain, unless the phase is elastic.
    fn flow_stress(&self, peeq: f64) -> Option<f64> {
        self.strength.map(|strength| strength.hardened(peeq).0)
    }

    /// Whether a voxel that this phase cuts out of `host` has one strain, rather than one stress.
    /// It has where this phase is the weaker, since the strain would otherwise gather in its share.
    pub(super) fn shares_strain_with(&self, host: &Law) -> bool {
        match self.flow_stress(0.0) {
            _ if host.is_void() => true,
            Some(own) => host.flow_stress(0.0).is_none_or(|other| own < other),
            None => self.moduli.shear < 0.1 * host.moduli.shear,
        }
    }

    /// The flow stress by which phases are compared, at a plastic strain of 1%.
    pub(super) fn typical_strength(&self) -> Option<f64> {
        self.flow_stress(0.01)
    }
}

/// The end of a radial return.
#[derive(Clone, Copy, Debug)]
pub(super) struct Return {
    /// Δp.
    pub plastic_increment: f64,
    /// H = dS/dΔp, which is infinite where nothing flows.
    pub slope: f64,
}

impl Return {
    pub const NONE: Self = Self { plastic_increment: 0.0, slope: f64::INFINITY };
}

impl Strength<'_> {
    /// The stress at which flow begins.
    pub(super) fn onset(&self, peeq: f64) -> f64 {
        if self.creep.is_some() { 0.0 } else { self.hardened(peeq).0 }
    }

    /// Y and its slope, at a plastic strain.
    #[inline(never)]
    pub(super) fn hardened(&self, peeq: f64) -> (f64, f64) {
        let curve = self.hardening.at(peeq);
        (curve.stress, curve.slope())
    }

    /// The strength S and its slope H, after a further plastic strain.
    #[inline(never)]
    pub(super) fn after(&self, peeq: f64, plastic_increment: f64) -> (f64, f64) {
        let (stress, slope) = self.hardened(peeq + plastic_increment);
        let (factor, growth) =
            self.creep.map_or((1.0, 0.0), |creep| creep.factor(plastic_increment));
        (factor * stress, factor * slope + growth * stress)
    }

    /// The return: `stiffness Δp + S(Δp) = stress`. It is NaN if there is none.
    pub(super) fn yield_to(&self, stress: f64, stiffness: f64, peeq: f64, guess: f64) -> Return {
        self.balance(stress, stress / stiffness, peeq, guess, |plastic_increment| {
            (stiffness * plastic_increment, stiffness)
        })
    }

    /// The return `stress - stress_drop(Δp) = S(Δp)`. `stress_drop` gives its slope too, and takes
    /// all the stress at Δp = `ceiling`.
    pub(super) fn balance(
        &self,
        stress: f64,
        ceiling: f64,
        peeq: f64,
        guess: f64,
        mut stress_drop: impl FnMut(f64) -> (f64, f64),
    ) -> Return {
        let onset = self.onset(peeq);
        let load = stress - onset;
        if load <= 0.0 {
            return Return::NONE;
        }
        let tolerance = 1e-5 * load + 1e-12 * stress;
        let balance = Balance { load, tolerance, floor: LEAST_STRAIN, ceiling };
        let guess = if guess > 0.0 { guess } else { ceiling * load / stress };
        let (mut slope, mut step) = (0.0, 0.0);
        let root = balance.solve(guess, |plastic_increment| {
            let (strength, hardening) = self.after(peeq, plastic_increment);
            let (fall, steepness) = stress_drop(plastic_increment);
            let value = fall + strength - onset;
            (slope, step) = (hardening, (load - value) / (steepness + hardening));
            Resistance { value, growth: plastic_increment * (steepness + hardening) }
        });
        let root = root.unwrap_or(f64::NAN);
        let last_step = if step.abs() < 0.1 * root { step } else { 0.0 };
        Return { plastic_increment: root + last_step, slope }
    }
}
