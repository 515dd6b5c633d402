//! How a test was run: what was followed, and in which state of stress.

use super::record::Control;
use crate::declare::Prepared;
use crate::lab::Goal;
use crate::numerics::{Sym, Tangent, mixed};

/// The index of the component 12.
const SHEAR: usize = 3;

/// How a test was run, and how it counts.
#[derive(Clone, Copy, Debug)]
pub struct Conditions {
    /// Whether the material depends on the rate.
    pub rate_dependent: bool,
    /// A constant rate of the record's strain, which stands in for its time.
    pub rate: Option<f64>,
    /// The temperature.
    pub temperature: f64,
    /// The column to follow.
    pub control: Control,
    /// The weight of the test's squared misfit.
    pub weight: f64,
    /// The number of substeps into which each increment is split.
    pub refinement: usize,
}

/// The state of stress, which says what a record's stress and strain are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Mode {
    /// σ₁₁ and ε₁₁, with no other stress.
    #[default]
    Uniaxial,
    /// σ₁₁ and ε₁₁ of a sheet whose width, along axis 2, is held.
    PlaneStrain,
    /// σ₁₁ = σ₂₂ and ε₁₁ = ε₂₂ of a sheet, as at the pole of a bulge.
    Equibiaxial,
    /// τ = σ₁₂ and γ = 2ε₁₂, with no other stress.
    Shear,
    /// The nominal shear stress T R / J and the shear strain at the surface of a round bar.
    Torsion {
        /// The inner diameter over the outer one.
        bore: f64,
    },
}

impl Mode {
    /// The name of the test.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uniaxial => "uniaxial",
            Self::PlaneStrain => "plane-strain",
            Self::Equibiaxial => "equibiaxial",
            Self::Shear => "shear",
            Self::Torsion { .. } => "torsion",
        }
    }

    /// Whether the record is of shear, in which true and engineering values are the same.
    pub fn shears(self) -> bool {
        matches!(self, Self::Shear | Self::Torsion { .. })
    }

    /// The component that the record holds, and its strain over that of the tensor.
    pub(super) fn component(self) -> (usize, f64) {
        if self.shears() { (SHEAR, 2.0) } else { (0, 1.0) }
    }

    /// The goals of all components, from that of the record's own.
    pub(super) fn goals(self, goal: Goal) -> [Goal; 6] {
        let mut goals = [Goal::Stress(0.0); 6];
        let (own, multiple) = self.component();
        goals[own] = match goal {
            Goal::Strain(strain) => Goal::Strain(strain / multiple),
            stress => stress,
        };
        match self {
            Self::PlaneStrain => goals[1] = Goal::Strain(0.0),
            Self::Equibiaxial => goals[1] = goal,
            _ => {}
        }
        goals
    }

    /// The points of the cross-section: each one's share of the strain, and its stress's weight.
    ///
    /// In torsion the strain grows with the radius ρ = r / R, and T R / J = 4 ∫ τ ρ² dρ / (1 - bore⁴).
    /// The integral takes two Gauss points in each ring of up to a quarter of the radius.
    pub(super) fn integration_points(self) -> Vec<(f64, f64)> {
        let Self::Torsion { bore } = self else { return vec![(1.0, 1.0)] };
        let rings = (4.0 * (1.0 - bore)).ceil();
        let width = (1.0 - bore) / rings;
        let radii = (0..rings as usize).flat_map(|ring| {
            [-1.0, 1.0].map(|side| bore + width * (ring as f64 + 0.5 + side / 12_f64.sqrt()))
        });
        radii.map(|radius| (radius, 2.0 * width * radius.powi(2) / (1.0 - bore.powi(4)))).collect()
    }

    /// The slope with which the virgin material begins such a test.
    pub fn elastic_slope(self, material: &Prepared) -> f64 {
        self.slope_of(material.model.stiffness(&vec![0.0; material.state_len]))
    }

    pub(super) fn slope_of(self, stiffness: Tangent) -> f64 {
        let (mut strain, mut unknown) = (Sym::ZERO, Vec::new());
        for (i, goal) in self.goals(Goal::Strain(1.0)).into_iter().enumerate() {
            match goal {
                Goal::Strain(given) => strain[i] = given,
                Goal::Stress(_) => unknown.push(i),
            }
        }
        let free = mixed::Control { unknown: &unknown, target: Sym::ZERO };
        strain += free.correction(&stiffness, stiffness.apply(strain));
        stiffness.apply(strain)[self.component().0]
    }
}
