//! Isotropic elasticity and its linear homogenization.

use super::{Sym, Tangent};

/// An isotropic stiffness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moduli {
    /// The bulk modulus K.
    pub bulk: f64,
    /// The shear modulus G.
    pub shear: f64,
}

impl Moduli {
    /// From Young's modulus and Poisson's ratio.
    pub fn from_young(young: f64, poisson: f64) -> Self {
        Self { bulk: young / (3.0 * (1.0 - 2.0 * poisson)), shear: young / (2.0 * (1.0 + poisson)) }
    }

    /// Hooke's law.
    #[inline]
    pub fn stress(self, strain: Sym) -> Sym {
        (2.0 * self.shear * strain.deviator()).plus_mean(self.bulk * strain.trace())
    }

    /// The stress after a change of moduli at a fixed elastic strain: C : C_before⁻¹ : stress.
    #[inline]
    pub fn restress(self, before: Self, stress: Sym) -> Sym {
        (self.shear / before.shear * stress.deviator())
            .plus_mean(self.bulk / before.bulk * stress.mean())
    }

    /// The elastic energy per unit volume at a stress.
    #[inline]
    pub fn energy(self, stress: Sym) -> f64 {
        let deviator = stress.deviator();
        deviator.dot(deviator) / (4.0 * self.shear) + stress.mean().powi(2) / (2.0 * self.bulk)
    }

    /// The stiffness as a fourth-order tensor.
    #[inline]
    pub fn tangent(self) -> Tangent {
        Tangent::isotropic(self.bulk, self.shear)
    }

    /// Hill's constraint moduli (K*, G*): how this medium resists the strain of a spherical hole.
    #[inline]
    pub fn constraint(self) -> Self {
        let Self { bulk, shear } = self;
        Self {
            bulk: 4.0 / 3.0 * shear,
            shear: shear * (9.0 * bulk + 8.0 * shear) / (6.0 * bulk + 12.0 * shear),
        }
    }

    /// The Hashin-Shtrikman estimate for `(fraction, moduli)` pairs, with `self` as the reference
    /// medium. With the matrix as reference it is the Mori-Tanaka estimate for spheres.
    pub fn hashin_shtrikman(self, phases: impl Iterator<Item = (f64, Self)> + Clone) -> Self {
        let constraint = self.constraint();
        // A weighted mean, since the usual form 1/Σ c/(M + M*) - M* cancels when M* is large.
        let estimate = |modulus: fn(Self) -> f64| {
            let weighted = phases.clone().map(|(fraction, phase)| {
                let weight = fraction / (modulus(phase) + modulus(constraint));
                (weight * modulus(phase), weight)
            });
            let (sum, total) = weighted.fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
            sum / total
        };
        Self { bulk: estimate(|m| m.bulk), shear: estimate(|m| m.shear) }
    }
}
