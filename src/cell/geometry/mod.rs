//! Microstructures: given, or drawn at random. A seed gives the same one on every machine.

mod contact;
mod dispersion;
mod grains;
mod packing;
mod particle;
mod raster;

use fastrand::Rng;

use super::law::Law;
use super::voxels::{Microstructure, Voxel};
use crate::material::KeyError;
pub use dispersion::{Constituent, Sphere};
use dispersion::{coarseness, drawn, given, refusal};
pub use particle::Shape;
pub(super) use particle::axes_from;

/// The most by which a fraction may differ from the material's without a warning.
const FRACTION_TOLERANCE: f64 = 0.01;

/// How the phases are arranged.
#[derive(Clone, Debug, PartialEq)]
pub enum Arrangement {
    /// These spheres.
    Spheres(Vec<Sphere>),
    /// One layer of each phase, normal to this axis, from 0.
    Layers(usize),
    /// The phase of each voxel, from 0, in the order of [`Microstructure::voxels`].
    Image(Vec<u8>),
    /// Random particles.
    Particles {
        /// How many.
        count: usize,
        /// The least distance between them over their diameter, unless the usual one will do.
        gap: Option<f64>,
    },
    /// So many random grains.
    Grains(usize),
}

impl Arrangement {
    /// Whether the seed matters.
    pub fn is_random(&self) -> bool {
        matches!(self, Self::Particles { .. } | Self::Grains(_))
    }
}

/// What to build.
#[derive(Clone, Debug, PartialEq)]
pub struct Design {
    /// The voxels along an edge.
    pub resolution: usize,
    /// How the phases are arranged.
    pub arrangement: Arrangement,
    /// What draws a random arrangement.
    pub seed: u64,
}

/// A microstructure, with what a user should know of it.
#[derive(Clone, Debug)]
pub struct Built {
    /// The voxels.
    pub microstructure: Microstructure,
    /// If the particles are spheres, MRP's packing of each phase after the first.
    pub packings: Vec<f64>,
    /// Where it falls short of the material or of the design.
    pub warnings: Vec<String>,
}

impl Design {
    /// Builds the microstructure of phases that have these laws. Errors name a key of `[cell]`.
    pub fn build(&self, phases: &[Constituent], laws: &[Law]) -> Result<Built, KeyError> {
        let (n, mut random) = (self.resolution, Rng::with_seed(self.seed));
        let fractions: Vec<_> = phases.iter().map(|phase| phase.fraction).collect();
        let (mut particles, mut warnings) = (Vec::new(), Vec::new());
        let voxels = match self.arrangement {
            Arrangement::Spheres(ref spheres) => {
                particles = given(spheres)?;
                raster::particles(n, &particles, laws)
            }
            Arrangement::Particles { count, gap } => {
                particles = drawn(count, gap, phases, &mut random, &mut warnings)?;
                raster::particles(n, &particles, laws)
            }
            Arrangement::Layers(axis) => layers(n, axis, &fractions)?,
            Arrangement::Image(ref image) => of_image(n, image, &mut warnings),
            Arrangement::Grains(count) => grains::voxels(n, count, &fractions, &mut random),
        };
        let has_matrix = !matches!(self.arrangement, Arrangement::Grains(_));
        let microstructure = Microstructure { resolution: n, voxels, has_matrix };
        let found = microstructure.fractions(phases.len());
        if found.iter().zip(laws).all(|(&fraction, law)| fraction == 0.0 || law.is_void()) {
            return Err(refusal("", "holds nothing but voids".into()));
        }
        warnings.extend(coarseness(n, &particles));
        for (phase, (found, wanted)) in (1..).zip(found.into_iter().zip(fractions)) {
            if (found - wanted).abs() > FRACTION_TOLERANCE {
                warnings.push(format!(
                    "phase {phase} has a fraction of {found:.4} in the cell, but of {wanted:.4} in \
                     the material"
                ));
            }
        }
        let are_spheres =
            !particles.is_empty() && particles.iter().all(|it| it.shape == Shape::SPHERE);
        let families = 1..if are_spheres { phases.len() as u8 } else { 1 };
        let packings = families.map(|phase| packing::coated_share(&particles, phase)).collect();
        Ok(Built { microstructure, packings, warnings })
    }
}

fn layers(n: usize, axis: usize, fractions: &[f64]) -> Result<Vec<Voxel>, KeyError> {
    let ends = |n: usize| {
        (1..=fractions.len()).map(move |to| n as f64 * fractions[..to].iter().sum::<f64>())
    };
    let fits = |n: usize| ends(n).all(|end| (end - end.round()).abs() < 1e-5 * n as f64);
    if !fits(n) {
        let remedy = match (4..=512).filter(|&it| fits(it)).min_by_key(|it| it.abs_diff(n)) {
            Some(other) => format!("use a resolution of {other}"),
            None => "no resolution up to 512 fits, so round the fractions".into(),
        };
        return Err(refusal("layers", format!("do not end on faces of {n} voxels; {remedy}")));
    }
    let phase = |place: usize| ends(n).filter(|&end| end < place as f64 + 0.5).count() as u8;
    let (across, stride): (Vec<_>, _) = ((0..n).map(phase).collect(), n.pow(2 - axis as u32));
    Ok((0..n * n * n).map(|index| Voxel::whole(across[index / stride % n])).collect())
}

fn of_image(n: usize, image: &[u8], warnings: &mut Vec<String>) -> Vec<Voxel> {
    let mut is_present = [false; 256];
    image.iter().for_each(|&phase| is_present[usize::from(phase)] = true);
    let present: Vec<_> = (0..=u8::MAX).filter(|&phase| is_present[usize::from(phase)]).collect();
    if let [host, guest] = present[..] {
        return raster::smoothed(n, image, host, guest);
    }
    if present.len() > 2 {
        warnings.push(
            "an image of more than two phases is used as it is; its stepped interfaces can make \
             a coarse cell several percent too strong"
                .into(),
        );
    }
    image.iter().copied().map(Voxel::whole).collect()
}
