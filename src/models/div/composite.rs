//! The linear composite: elastic phases, with a given field of plastic strain in the matrix [45].
//!
//! The particles have the moduli k₁ and μ₁, the matrix has k and μ, and s = k/(k + 2μ). E′ and Eᵥ
//! are the deviator and the trace of the strain, and q is the plastic strain of the matrix.

use std::array::from_fn;
use std::ops::Add;

use nalgebra::{Matrix3, Vector3};

use super::fields::{Field, Operator, PerField};
use crate::numerics::{Moduli, Sym};

/// A strain, split so that a nearly incompressible material loses no digits.
#[derive(Clone, Copy, Debug)]
pub struct Strain {
    deviator: Sym,
    volume: f64,
}

impl From<Sym> for Strain {
    fn from(strain: Sym) -> Self {
        Self { deviator: strain.deviator(), volume: strain.trace() }
    }
}

impl Add for Strain {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { deviator: self.deviator + other.deviator, volume: self.volume + other.volume }
    }
}

/// Averages over the phases.
#[derive(Clone, Copy, Debug)]
pub struct Phases {
    pub matrix_stress: Sym,
    pub particle_stress: Sym,
    pub stress_fluctuation: f64,
    pub back_stress_fluctuation: f64,
    /// The elastic energy of both phases, with what the back stress stores.
    pub energy: f64,
}

/// The constants of the composite. The symbols are those of the manual's page.
#[derive(Clone, Copy, Debug)]
pub struct Composite {
    /// f: the volume fraction of particles.
    pub particle_fraction: f64,
    /// m = 1 - f.
    pub matrix_fraction: f64,
    pub particle: Moduli,
    pub matrix: Moduli,
    /// a: the back stress per plastic strain [62].
    kinematic: f64,
    /// The Hashin-Shtrikman moduli.
    pub effective: Moduli,
    /// G = m μ₁ + μ (f + 2/3 + 5s/6) and K = m k₁ + f k + 4μ/3: the stiffness against a jump of
    /// strain between the phases.
    jump_stiffness: Moduli,
    /// c = (1, 1, s): the shear modulus of each deviatoric field, over μ.
    shares: Vector3<f64>,
    /// u = (-f, 1, s): the amplitude of each field per unit of jump.
    spread: Vector3<f64>,
    /// v = (-1, 2/3, 5s/6): the jump per amplitude of plastic strain, in units of μ/G.
    drive: Vector3<f64>,
    /// w = (1, 2f/3, 5f/6, 2f/3): the mean square of each field over the matrix.
    pub weights: PerField,
    /// b = ∂ξ/∂E: the driving force per unit of macroscopic strain.
    pub loading: PerField,
    /// A = -∂ξ/∂q: the driving force lost per unit of plastic strain.
    pub interaction: Operator,
}

impl Composite {
    #[inline]
    pub fn new(f: f64, particle: Moduli, matrix: Moduli, kinematic: f64) -> Self {
        let Moduli { bulk: k, shear: mu } = matrix;
        let m = 1.0 - f;
        let s = k / (k + 2.0 * mu);
        let shares = Vector3::new(1.0, 1.0, s);
        let spread = Vector3::new(-f, 1.0, s);
        let drive = Vector3::new(-1.0, 2.0 / 3.0, 5.0 / 6.0 * s);
        let mixed_bulk = m * particle.bulk + f * k;
        let jump = Moduli {
            bulk: mixed_bulk + 4.0 / 3.0 * mu,
            shear: m * particle.shear + mu * (f + drive[1] + drive[2]),
        };
        let own = (2.0 * mu * shares).add_scalar(kinematic);
        Self {
            particle_fraction: f,
            matrix_fraction: m,
            particle,
            matrix,
            kinematic,
            effective: matrix.hashin_shtrikman([(m, matrix), (f, particle)].into_iter()),
            jump_stiffness: jump,
            shares,
            spread,
            drive,
            weights: PerField {
                deviatoric: Vector3::new(1.0, 2.0 / 3.0 * f, 5.0 / 6.0 * f),
                radial: 2.0 / 3.0 * f,
            },
            loading: PerField {
                deviatoric: 2.0 * mu * (Vector3::x() + (mu - particle.shear) / jump.shear * spread),
                radial: 2.0 * mu * (k - particle.bulk) / jump.bulk,
            },
            interaction: Operator {
                deviatoric: Matrix3::from_diagonal(&own)
                    - 2.0 * mu * mu / jump.shear * spread * drive.transpose(),
                radial: kinematic + 2.0 * mu * mixed_bulk / jump.bulk,
            },
        }
    }

    /// m B(q) = m Σ wᵢ bᵢ qᵢ: the macroscopic stress that a plastic strain relaxes [74].
    #[inline(always)]
    pub fn relaxation(&self, plastic: &Field) -> Sym {
        let Self { weights, loading, .. } = self;
        let deviator = plastic.combine(weights.deviatoric.component_mul(&loading.deviatoric));
        self.matrix_fraction * deviator.plus_mean(weights.radial * loading.radial * plastic.radial)
    }

    /// Σ = 2μₑ E′ + kₑ Eᵥ I - m B(q): the macroscopic stress [74].
    #[inline(always)]
    pub fn stress(&self, strain: Strain, plastic: &Field) -> Sym {
        let Moduli { bulk, shear } = self.effective;
        (2.0 * shear * strain.deviator).plus_mean(bulk * strain.volume) - self.relaxation(plastic)
    }

    /// The macroscopic strain that gives `stress`: [74] inverted.
    #[inline(always)]
    pub fn strain(&self, stress: Sym, plastic: &Field) -> Strain {
        let unrelaxed = stress + self.relaxation(plastic);
        Strain {
            deviator: 0.5 / self.effective.shear * unrelaxed.deviator(),
            volume: unrelaxed.mean() / self.effective.bulk,
        }
    }

    /// ξ = b E - A q: the deviatoric stress less the back stress in the matrix [62].
    #[inline(always)]
    pub fn driving_force(&self, strain: Strain, plastic: &Field) -> Field {
        let lost = self.interaction.apply(plastic);
        Field {
            deviators: from_fn(|i| {
                self.loading.deviatoric[i] * strain.deviator - lost.deviators[i]
            }),
            radial: self.loading.radial * strain.volume - lost.radial,
        }
    }

    /// ξ + b ΔE: the driving force after a further elastic strain.
    #[inline(always)]
    pub fn driven(&self, force: &Field, strain: Strain) -> Field {
        Field {
            deviators: from_fn(|i| {
                force.deviators[i] + self.loading.deviatoric[i] * strain.deviator
            }),
            radial: force.radial + self.loading.radial * strain.volume,
        }
    }

    /// S = (I + λA)⁻¹, by the Sherman-Morrison formula in a form that cannot cancel.
    #[inline(always)]
    pub fn resolvent(&self, lambda: f64) -> Operator {
        let mu = self.matrix.shear;
        let hardened = 1.0 + lambda * self.kinematic;
        let diagonal = self.shares.map(|share| 1.0 / (hardened + 2.0 * mu * lambda * share));
        let (spread, drive) =
            (self.spread.component_mul(&diagonal), self.drive.component_mul(&diagonal));
        let stiffness = self.matrix_fraction * self.particle.shear
            + mu * hardened * (drive[1] + drive[2] - spread[0]);
        Operator {
            deviatoric: Matrix3::from_diagonal(&diagonal)
                + 2.0 * mu * mu * lambda / stiffness * spread * drive.transpose(),
            radial: 1.0 / (1.0 + lambda * self.interaction.radial),
        }
    }

    /// The averages over the phases, from the jump of strain between them [72, 73].
    #[inline(always)]
    pub fn phases(&self, strain: Strain, plastic: &Field) -> Phases {
        let Self { particle_fraction: f, matrix_fraction: m, particle, .. } = *self;
        let Moduli { bulk: k, shear: mu } = self.matrix;
        let jump = 1.0 / self.jump_stiffness.shear
            * ((mu - particle.shear) * strain.deviator + mu * plastic.combine(self.drive));
        let volume_jump = ((k - particle.bulk) * strain.volume + 4.0 / 3.0 * mu * plastic.radial)
            / self.jump_stiffness.bulk;

        let [mean, first, second] = plastic.deviators;
        let elastic = Field {
            deviators: [
                strain.deviator - f * jump - mean,
                jump - first,
                self.shares[2] * (jump - second),
            ],
            radial: volume_jump - plastic.radial,
        };
        let elastic_variance = self.weights.variance(&elastic);
        let plastic_variance = self.weights.variance(plastic);
        let matrix_volume = strain.volume - f * volume_jump;
        let (particle_deviator, particle_volume) =
            (strain.deviator + m * jump, strain.volume + m * volume_jump);

        // The second fluctuation alone changes the volume, which raises its energy by 1/s.
        let [elastic_mean, _, dilating] = elastic.deviators;
        let dilation = self.weights.deviatoric[2] * dilating.dot(dilating) * (2.0 * mu / k);
        let matrix_energy = mu * (elastic_mean.dot(elastic_mean) + elastic_variance + dilation)
            + 0.5 * k * matrix_volume.powi(2)
            + 0.5 * self.kinematic * (mean.dot(mean) + plastic_variance);
        let particle_energy = particle.shear * particle_deviator.dot(particle_deviator)
            + 0.5 * particle.bulk * particle_volume.powi(2);
        Phases {
            matrix_stress: (2.0 * mu * elastic_mean).plus_mean(k * matrix_volume),
            particle_stress: (2.0 * particle.shear * particle_deviator)
                .plus_mean(particle.bulk * particle_volume),
            stress_fluctuation: 2.0 * mu * elastic_variance.sqrt(),
            back_stress_fluctuation: self.kinematic * plastic_variance.sqrt(),
            energy: m * matrix_energy + f * particle_energy,
        }
    }
}
