//! What cut voxels lose, handed on to the whole voxels beside them as fixed factors.
//!
//! Two phases at equal stress are springs in series in every direction, also along their
//! interface, where they truly lie side by side. The rim of a fibre would then carry no load along
//! it. At equal strain, the rim of a soft particle is too stiff in the same way. With F the filter
//! (¼, ½, ¼) along each axis, c the share of a phase, and r < 1 its contrast to the other:
//!
//! ```text
//! g = max(F c - 0.4, 0.01)    in the phase's whole voxels: how much of a loss each takes
//! m = the largest 1 - r of their 26 neighbours, and 0 for the matrix
//! w = 1 - m + g F((Λ + m)/F g)
//! ```
//!
//! So the factors w exceed 1 by just the losses Λ in all. The term m moves stiffness inwards from
//! the outermost whole voxels, since the steps of a staircase carry little.

use super::law::Law;
use super::voxels::{Rve, Voxel, filtered};

/// What multiplies the constants of a whole voxel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Factors {
    pub bulk: f32,
    pub shear: f32,
    /// On the flow stress and the back stress.
    pub strength: f32,
}

impl Factors {
    pub const ONE: Self = Self { bulk: 1.0, shear: 1.0, strength: 1.0 };
}

/// Which constant a cut voxel has too little of.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Loss {
    /// At equal stress, the stiffer phase loses stiffness.
    Stiffness(Modulus),
    /// At equal strain, the softer phase loses compliance.
    Compliance(Modulus),
    /// At equal stress, the stronger phase loses strength.
    Strength,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Modulus {
    Bulk,
    Shear,
}

impl Modulus {
    fn of(self, law: &Law) -> f64 {
        match self {
            Self::Bulk => law.moduli.bulk,
            Self::Shear => law.moduli.shear,
        }
    }

    fn factor(self, factors: &mut Factors) -> &mut f32 {
        match self {
            Self::Bulk => &mut factors.bulk,
            Self::Shear => &mut factors.shear,
        }
    }
}

impl Loss {
    const ALL: [Self; 5] = [
        Self::Stiffness(Modulus::Bulk),
        Self::Stiffness(Modulus::Shear),
        Self::Compliance(Modulus::Bulk),
        Self::Compliance(Modulus::Shear),
        Self::Strength,
    ];

    /// r, if a phase has this loss where it is mixed with another in this way.
    fn contrast(self, own: &Law, other: &Law, shares_strain: bool) -> Option<f32> {
        let ratio = match (self, shares_strain) {
            (Self::Stiffness(modulus), false) => modulus.of(other) / modulus.of(own),
            (Self::Compliance(modulus), true) => modulus.of(own) / modulus.of(other),
            (Self::Strength, false) => other.typical_strength()? / own.typical_strength()?,
            _ => return None,
        };
        (ratio < 1.0 && !own.is_void()).then_some(ratio as f32)
    }

    /// Λ: side by side less in series, in units of the phase's own constant.
    fn amount(self, c: f32, r: f32) -> f32 {
        match self {
            Self::Strength => c * (1.0 - r),
            _ => c + (1.0 - c) * r - r / (c * r + 1.0 - c),
        }
    }

    fn restore(self, factors: &mut Factors, w: f32) {
        match self {
            Self::Stiffness(modulus) => *modulus.factor(factors) *= w,
            Self::Compliance(modulus) => *modulus.factor(factors) /= w,
            Self::Strength => factors.strength *= w,
        }
    }
}

/// The thermal strains of corrected voxels.
///
/// In any mixture of two phases, the thermal strain is linear in 1/K (Levin, Mechanics of Solids 2,
/// 1967). A voxel whose K is scaled gets the thermal strain on that line, so that the cell as a
/// whole keeps Levin's relation.
#[derive(Clone, Debug)]
pub struct Levin {
    /// For each phase whose K is corrected against just one other: that one, and 1/(K/K′ - 1).
    lines: Vec<Option<(usize, f64)>>,
}

impl Levin {
    pub fn thermal_strain(&self, phase: u8, factors: Factors, laws: &[Law]) -> f64 {
        let own = laws[usize::from(phase)].thermal_strain;
        self.lines[usize::from(phase)].map_or(own, |(other, slope)| {
            own + slope
                * (f64::from(factors.bulk).recip() - 1.0)
                * (laws[other].thermal_strain - own)
        })
    }
}

/// The factors of each voxel, or none if all are 1, for phases that start with these laws.
pub fn correction(rve: &Rve, laws: &[Law]) -> (Vec<Factors>, Levin) {
    let (mut factors, mut lines) = (Vec::new(), vec![None; laws.len()]);
    let interfaces = interfaces(rve, laws);
    for (phase, own) in laws.iter().enumerate() {
        let (mut receivers, mut bulk_partners) = (None, Vec::new());
        for loss in Loss::ALL {
            let contrast = |(other, law): (usize, &Law)| {
                loss.contrast(own, law, interfaces[phase * laws.len() + other]?)
            };
            let contrasts: Vec<_> = laws.iter().enumerate().map(contrast).collect();
            if contrasts.iter().all(Option::is_none) {
                continue;
            }
            if let Loss::Stiffness(Modulus::Bulk) | Loss::Compliance(Modulus::Bulk) = loss {
                bulk_partners.extend((0..laws.len()).filter(|&other| contrasts[other].is_some()));
            }
            let receivers = receivers.get_or_insert_with(|| Receivers::new(rve, phase));
            factors.resize(rve.voxels.len(), Factors::ONE);
            receivers.hand_on(loss, &contrasts, &mut factors);
        }
        if let [other] = bulk_partners[..] {
            lines[phase] = Some((other, (own.moduli.bulk / laws[other].moduli.bulk - 1.0).recip()));
        }
    }
    (factors, Levin { lines })
}

/// For each pair of phases whose cut voxels are corrected, whether those have one strain.
fn interfaces(rve: &Rve, laws: &[Law]) -> Vec<Option<bool>> {
    let (count, mut is_cut) = (laws.len(), vec![false; laws.len() * laws.len()]);
    for voxel in rve.voxels.iter().filter(|it| it.share > 0.0 && rve.matrix.is_some()) {
        is_cut[usize::from(voxel.host) * count + usize::from(voxel.guest)] = true;
    }
    let mut interfaces = vec![None; count * count];
    for pair in (0..count * count).filter(|&pair| is_cut[pair]) {
        let (host, guest) = (pair / count, pair % count);
        let shares_strain = laws[guest].shares_strain_with(&laws[host]);
        // The band of cut voxels around a stiff sphere is just so wide that the errors cancel.
        let is_stiff_sphere = rve.spherical.contains(&(guest as u8))
            && !shares_strain
            && laws[guest].moduli.shear >= laws[host].moduli.shear;
        let mixing = (!is_stiff_sphere).then_some(shares_strain);
        (interfaces[pair], interfaces[guest * count + host]) = (mixing, mixing);
    }
    interfaces
}

/// The whole voxels of one phase.
struct Receivers<'a> {
    rve: &'a Rve,
    phase: usize,
    /// g, which is 0 in all other voxels.
    weights: Vec<f32>,
    /// F g.
    totals: Vec<f32>,
}

impl<'a> Receivers<'a> {
    fn new(rve: &'a Rve, phase: usize) -> Self {
        let mut weights = smoothed(rve, rve.voxels.iter().map(|it| it.share_of(phase)).collect());
        for (weight, voxel) in weights.iter_mut().zip(&rve.voxels) {
            let is_own = voxel.share == 0.0 && usize::from(voxel.host) == phase;
            *weight = if is_own { (*weight - 0.4).max(0.01) } else { 0.0 };
        }
        Self { rve, phase, totals: smoothed(rve, weights.clone()), weights }
    }

    /// Scales their factors by w. `contrasts` has r for each phase against which there is a loss.
    fn hand_on(&self, loss: Loss, contrasts: &[Option<f32>], factors: &mut [Factors]) {
        let Self { rve, phase, ref weights, ref totals } = *self;
        let contrast = |voxel: &Voxel| match [voxel.host, voxel.guest].map(usize::from) {
            [own, other] | [other, own] if own == phase && voxel.share > 0.0 => contrasts[other],
            _ => None,
        };
        let inwards = if rve.matrix == Some(phase as u8) {
            vec![0.0; weights.len()]
        } else {
            let own = rve.voxels.iter().map(|it| contrast(it).map_or(0.0, |r| 1.0 - r));
            filtered(rve.counts, own.collect(), |[a, b, c]: [f32; 3]| a.max(b).max(c))
        };
        let given = rve.voxels.iter().enumerate().map(|(i, voxel)| match contrast(voxel) {
            Some(r) if totals[i] > 0.0 => loss.amount(voxel.share_of(phase), r) / totals[i],
            None if weights[i] > 0.0 => inwards[i] / totals[i],
            _ => 0.0,
        });
        for (i, received) in smoothed(rve, given.collect()).into_iter().enumerate() {
            if weights[i] > 0.0 {
                loss.restore(&mut factors[i], 1.0 - inwards[i] + weights[i] * received);
            }
        }
    }
}

/// F.
fn smoothed(rve: &Rve, values: Vec<f32>) -> Vec<f32> {
    filtered(rve.counts, values, |[a, b, c]| 0.25 * (a + c) + 0.5 * b)
}
