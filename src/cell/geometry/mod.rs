//! Microstructures: given, or drawn at random. A seed gives the same one on every machine.

mod contact;
mod grains;
mod packing;
mod particle;
mod raster;

use fastrand::Rng;
use nalgebra::Matrix3;

use super::law::Law;
use super::voxels::{Microstructure, Voxel};
use crate::declare::Short;
use crate::material::KeyError;
use packing::Crowding;
pub use particle::Shape;
pub(super) use particle::axes_from;
use particle::{Particle, any_axes, anywhere, wrapped};

/// Above this fraction, random particles of one size come close to jamming.
const DENSE: f64 = 0.55;
const USUAL_GAP: f64 = 0.1;
/// The least width of a particle, in voxels, that draws no warning.
const LEAST_WIDTH: f64 = 4.0;
/// The most by which a fraction may differ from the material's without a warning.
const FRACTION_TOLERANCE: f64 = 0.01;

/// What the material says of the geometry of one phase.
#[derive(Clone, Copy, Debug)]
pub struct Constituent {
    /// Its volume fraction.
    pub fraction: f64,
    /// The shape of its particles, if that is known.
    pub shape: Option<Shape>,
    /// Their axes as columns, unless they are random.
    pub axes: Option<Matrix3<f64>>,
}

/// A sphere in the matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sphere {
    /// Its centre. It wraps around the faces of the unit cube.
    pub centre: [f64; 3],
    /// Its radius.
    pub radius: f64,
    /// Its phase, from 0.
    pub phase: u8,
}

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

fn refusal(key: &str, problem: String) -> KeyError {
    KeyError { key: if key.is_empty() { "cell".into() } else { format!("cell.{key}") }, problem }
}

fn coarseness(n: usize, particles: &[Particle]) -> Option<String> {
    let width = 2.0 * particles.iter().map(Particle::waist).reduce(f64::min)?;
    (width * (n as f64) < LEAST_WIDTH).then(|| {
        format!(
            "the thinnest particle is only {:.1} voxels wide, so the result is coarse; use a \
             resolution of {} or more, or fewer particles",
            width * n as f64,
            (LEAST_WIDTH / width).ceil()
        )
    })
}

fn given(spheres: &[Sphere]) -> Result<Vec<Particle>, KeyError> {
    let particle = |&Sphere { centre, radius, phase }| Particle {
        phase,
        shape: Shape::SPHERE,
        centre: wrapped(centre.into()),
        radius,
        axes: Matrix3::identity(),
    };
    let particles: Vec<_> = spheres.iter().map(particle).collect();
    for index in 0..particles.len() {
        let (clearance, other) = packing::clearance(&particles[..=index], index);
        // Spheres that touch are typed to a few digits.
        if clearance < -1e-6 {
            let other = if other == index {
                "its own periodic image".into()
            } else {
                format!("sphere {}", other + 1)
            };
            let problem =
                format!("overlaps {other} by {:.2e}; move it, or make it smaller", -clearance);
            return Err(refusal(&format!("spheres.{}", index + 1), problem));
        }
    }
    Ok(particles)
}

fn drawn(
    count: usize,
    gap: Option<f64>,
    phases: &[Constituent],
    random: &mut Rng,
    warnings: &mut Vec<String>,
) -> Result<Vec<Particle>, KeyError> {
    let total: f64 = phases[1..].iter().map(|phase| phase.fraction).sum();
    if gap.is_none() && total > DENSE + 1e-9 {
        let problem = format!(
            "is missing, but particles that fill {total:.3} of the cell, more than {DENSE}, leave \
             no room for the usual one; try `gap = 0`, or give `spheres` or an `image`"
        );
        return Err(refusal("gap", problem));
    }
    let mut particles = Vec::new();
    for ((phase, own), count) in (1..).zip(&phases[1..]).zip(counts(count, &phases[1..], total)) {
        let Some(shape) = own.shape else {
            let problem = "\"polynomial\" has no geometry from which to build a cell; give an `image` in [cell]";
            return Err(KeyError {
                key: format!("material.particles.{phase}.shape"),
                problem: problem.into(),
            });
        };
        let radius = libm::cbrt(own.fraction / (count as f64 * shape.volume()));
        particles.extend((0..count).map(|_| {
            let (centre, axes) = (anywhere(random), own.axes.unwrap_or_else(|| any_axes(random)));
            Particle { phase, shape, centre, radius, axes }
        }));
    }
    let usual = (libm::cbrt(DENSE / total) - 1.0).clamp(0.0, USUAL_GAP);
    let mut tried = gap.unwrap_or(usual);
    while let Err(crowding) = packing::arrange(&mut particles, tried, random) {
        if gap.is_some() || tried == 0.0 {
            return Err(crowded(crowding, count, total, tried));
        }
        // Shapes that pack less densely than spheres get a half of it, a quarter, and none.
        tried = if tried > 0.3 * usual { 0.5 * tried } else { 0.0 };
    }
    if gap.is_none() && tried < usual {
        warnings.push(format!(
            "the particles fit only with a gap of {tried:.3}; where they nearly touch, a coarse \
             cell is too strong"
        ));
    }
    Ok(particles)
}

fn crowded(crowding: Crowding, count: usize, fraction: f64, gap: f64) -> KeyError {
    let remedy = if gap > 0.0 { "a smaller `gap`" } else { "another `seed`" };
    match crowding {
        Crowding::OwnImage(phase) => refusal(
            "particles",
            format!(
                "with {count} of them, one of phase {} meets its own periodic image; use more, \
                 which are smaller",
                phase + 1
            ),
        ),
        Crowding::Jam => refusal(
            "gap",
            format!(
                "the particles jam at a fraction of {fraction:.3} and a gap of {}; try {remedy}, \
                 or give `spheres` or an `image`",
                Short(gap)
            ),
        ),
    }
}

/// Shares the count by fraction, with at least one for each phase that is present.
fn counts(count: usize, phases: &[Constituent], total: f64) -> Vec<usize> {
    let mut counts: Vec<_> = phases.iter().map(|phase| usize::from(phase.fraction > 0.0)).collect();
    for _ in counts.iter().sum()..count {
        let lack =
            |phase: &usize| count as f64 * phases[*phase].fraction / total - counts[*phase] as f64;
        let present = (0..phases.len()).filter(|&phase| counts[phase] > 0);
        if let Some(phase) = present.max_by(|a, b| lack(a).total_cmp(&lack(b))) {
            counts[phase] += 1;
        }
    }
    counts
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
