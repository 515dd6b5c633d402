//! Plane stress within a model's own iteration: the thickness strain as one more unknown.
//!
//! A plastic strain γ under the von Mises stress q divides the trial's deviator by 1 + x, where
//! x = 3Gγ/q is the overstress ratio. If σ33 is to stay zero while the flow changes the volume by
//! d, the mean stress p and q are
//!
//! ```text
//! p = (P - 4/3 G κ d)/(1 + κx)        q² = B²/(1 + x)² + 9/4 p²        κ = K/(K + 4/3 G)
//! ```
//!
//! P is the mean stress of the elastic trial in plane stress, and B² = q_trial² - 9/4 P².

pub(crate) use super::mixed::TOLERANCE;
use super::radial::Trial;
use super::{Moduli, Sym};

/// A unit strain 33.
pub const NORMAL: Sym = Sym([0.0, 0.0, 1.0, 0.0, 0.0, 0.0]);

/// ∂σ33/∂ε33 = K + 4/3 G.
#[inline(always)]
pub fn normal_stiffness(Moduli { bulk, shear }: Moduli) -> f64 {
    bulk + 4.0 / 3.0 * shear
}

/// The strain increment of the elastic trial. In plane stress, where `thickness` is given, its
/// component 33 is replaced by the one that makes σ33 = 0, and `thickness` is set to that.
#[inline(always)]
pub fn elastic_strain(
    moduli: Moduli,
    stress: Sym,
    mut strain: Sym,
    thickness: Option<&mut f64>,
) -> Sym {
    if let Some(thickness) = thickness {
        let lateral = (moduli.bulk - 2.0 / 3.0 * moduli.shear) * (strain[0] + strain[1]);
        *thickness = -(stress[2] + lateral) * (1.0 / normal_stiffness(moduli));
        strain[2] = *thickness;
    }
    strain
}

/// The von Mises return in plane stress: q as a curve over γ, from one elastic trial.
#[derive(Clone, Copy, Debug)]
pub struct PlaneStress {
    moduli: Moduli,
    /// P: the trial's mean stress.
    pub mean: f64,
    /// B² = q_trial² - 9/4 P².
    pub shear_square: f64,
    /// κ = K/(K + 4/3 G).
    pub bulk_share: f64,
    /// G' = -(dq/dγ)/3 at γ = 0.
    pub shear: f64,
    /// q_trial.
    mises: f64,
}

/// The straight return of a solid, q + 3G'γ = trial, that is tangent to the curve at one point.
#[derive(Clone, Copy, Debug)]
pub struct EquivalentSolid {
    /// q at that point.
    pub mises: f64,
    /// The solid's trial stress.
    pub trial: f64,
    /// G' = -(dq/dγ)/3 at that point.
    pub shear: f64,
}

impl PlaneStress {
    /// From the trial of the [elastic strain](elastic_strain). Its deviator must not be zero.
    #[inline(always)]
    pub fn new(moduli: Moduli, &Trial { mises, mean, .. }: &Trial) -> Self {
        let (bulk_share, mean_square) =
            (moduli.bulk / normal_stiffness(moduli), 2.25 * mean * mean);
        let shear = moduli.shear * (1.0 - (1.0 - bulk_share) * mean_square / (mises * mises));
        let shear_square = (mises * mises - mean_square).max(0.0);
        Self { moduli, mean, shear_square, bulk_share, shear, mises }
    }

    /// x = 3Gγ/q.
    #[inline(always)]
    pub fn overstress_ratio(&self, mises: f64, strain: f64) -> f64 {
        3.0 * self.moduli.shear * strain / mises
    }

    /// An estimate of x where q has fallen to `mises`, from the curve's slope at γ = 0:
    /// (q_trial - q) G/(q G'). It is 0 if that is not a positive number.
    #[inline(always)]
    pub fn estimated_overstress_ratio(&self, mises: f64) -> f64 {
        let x = (self.mises - mises) * self.moduli.shear / (mises * self.shear);
        if x > 0.0 && x.is_finite() { x } else { 0.0 }
    }

    /// The curve's tangent at the overstress ratio `x`, for flow that keeps the volume.
    #[inline(always)]
    pub fn equivalent_solid(&self, x: f64) -> EquivalentSolid {
        let (kept, mean_kept) = (1.0 / (1.0 + x), 1.0 / (1.0 + self.bulk_share * x));
        let (in_plane, normal) =
            (self.shear_square * kept * kept, 2.25 * (self.mean * mean_kept).powi(2));
        let share = (in_plane * kept + self.bulk_share * normal * mean_kept)
            / (in_plane * kept + normal * mean_kept);
        let mises = (in_plane + normal).sqrt();
        EquivalentSolid {
            mises,
            trial: mises * (1.0 + share * x),
            shear: share * self.moduli.shear,
        }
    }

    /// The thickness strain that flow adds to the elastic trial's:
    /// (K d (1 + x) - x P)/(K + 4/3 G + K x).
    #[inline(always)]
    pub fn thickening(&self, x: f64, dilatation: f64) -> f64 {
        let bulk = self.moduli.bulk;
        (bulk * dilatation * (1.0 + x) - x * self.mean) / (normal_stiffness(self.moduli) + bulk * x)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    /// The expected values are those of the return in three dimensions, and of central differences.
    #[test]
    fn the_curve_keeps_plane_stress_and_the_equivalent_solid_has_its_slope() {
        let moduli = Moduli::from_young(2e5, 0.3);
        let stress = Sym([300.0, -40.0, 0.0, 70.0, 0.0, 0.0]);
        let strain = Sym([2e-3, 3e-3, 0.0, -1e-3, 0.0, 0.0]);
        let strain = elastic_strain(moduli, stress, strain, Some(&mut 0.0));
        let trial = Trial::new(moduli, stress, strain);
        let curve = PlaneStress::new(moduli, &trial);
        assert_relative_eq!(curve.shear, curve.equivalent_solid(0.0).shear, max_relative = 1e-14);

        let point = |x: f64| {
            let mises = curve.equivalent_solid(x).mises;
            (mises, x * mises / (3.0 * moduli.shear))
        };
        for x in [0.01, 0.7, 30.0] {
            let (solid, (mises, plastic)) = (curve.equivalent_solid(x), point(x));
            let thickened = trial.thickened(moduli, curve.thickening(x, 0.0));
            assert_relative_eq!(thickened.mises, (1.0 + x) * mises, max_relative = 1e-13);
            assert!(thickened.returned(mises, thickened.mean)[2].abs() < 1e-12 * trial.mises);

            let (before, after) = (point(x * (1.0 - 1e-5)), point(x * (1.0 + 1e-5)));
            let slope = (after.0 - before.0) / (after.1 - before.1);
            assert_relative_eq!(slope, -3.0 * solid.shear, max_relative = 1e-7);
            assert_relative_eq!(solid.trial, mises - slope * plastic, max_relative = 1e-7);
        }
    }
}
