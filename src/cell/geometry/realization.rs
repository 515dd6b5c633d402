//! From a design to voxels, at its resolution and at half of that.

use fastrand::Rng;

use super::defaults::SLENDER_WIDTH;
use super::design::{Mesh, Morphology, RveDesign, refusal};
use super::dispersion::{Draw, given_spheres, given_spheroids};
use super::family::Family;
use super::grains::Grains;
use super::image::Smoothing;
use super::particle::{Particle, Shape};
use super::{packing, raster};
use crate::cell::law::Law;
use crate::cell::voxels::{Rve, Voxel, places};
use crate::material::KeyError;
use crate::numerics::Sym;

/// The most by which a fraction may differ from the material's without a warning.
const FRACTION_TOLERANCE: f64 = 0.01;
/// The least width of a particle, in voxels, that draws no warning.
const LEAST_WIDTH: f64 = 4.0;
/// The least resolution that is halved.
const LEAST_HALVED: usize = 8;

/// The microstructure of one seed, with what a user should know of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Realization {
    /// The voxels.
    pub rve: Rve,
    /// The same at half the resolution, by which the grid's error is estimated. Layers have no
    /// such error, and a grid below a resolution of 8 is not halved.
    pub coarse: Option<Rve>,
    /// If the particles are spheres, MRP's packing of each phase after the first.
    pub packings: Vec<f64>,
    /// Where it falls short of the material or of the design.
    pub warnings: Vec<String>,
}

/// So many voxels along each axis.
type Voxels = ([usize; 3], Vec<Voxel>);

impl Realization {
    /// Builds a design from phases that have these laws, for steps that prescribe these strains or
    /// stresses. Errors name a key of `[cell]`.
    pub(crate) fn of(
        design: &RveDesign,
        families: &[Family],
        laws: &[Law],
        loads: &[Sym],
    ) -> Result<Self, KeyError> {
        let (fine, half) = meshes(design)?;
        let fractions: Vec<_> = families.iter().map(|family| family.fraction).collect();
        let mut warnings = Vec::new();
        let particles = match design.morphology {
            Morphology::Spheres(ref spheres) => given_spheres(spheres, fine.edges)?,
            Morphology::Spheroids(ref spheroids) => given_spheroids(spheroids, fine.edges)?,
            Morphology::Particles { count, gap } => {
                Draw { design, families, count, gap }.particles(&mut warnings)?
            }
            _ => Vec::new(),
        };
        let (voxels, coarse, matrix): (_, Option<Voxels>, _) = match design.morphology {
            Morphology::Layers(axis) => (layers(&fine, axis, &fractions)?, None, Some(0)),
            Morphology::Grains(count) => {
                let mut random = Rng::with_seed(design.seed);
                let (grains, voxels) = Grains::draw(&fine, count, &fractions, &mut random);
                (voxels, half.map(|it| (it.counts, grains.voxels(&it))), None)
            }
            Morphology::Image { ref map, has_matrix } => {
                let loads: Vec<_> =
                    loads.iter().map(|it| it.rotated(&design.load_axes())).collect();
                let smoothing = Smoothing::new(map, has_matrix, laws, &loads);
                let voxels = smoothing.voxels(map);
                warnings.extend(smoothing.step_warning(map));
                warnings.extend(smoothing.rim_warning(map, &voxels, laws));
                let coarse = map.halved(LEAST_HALVED).map(|it| (it.counts, smoothing.voxels(&it)));
                (voxels, coarse, Some(smoothing.matrix()))
            }
            _ => {
                let voxels = |mesh| raster::particles(mesh, &particles, laws, fine.resolution);
                (voxels(&fine), half.as_ref().map(|it| (it.counts, voxels(it))), Some(0))
            }
        };
        let (load_axes, spherical) = (design.load_axes(), spherical(&particles, families.len()));
        let rve = |(counts, voxels)| Rve {
            counts,
            voxels,
            matrix,
            load_axes,
            spherical: spherical.clone(),
        };
        let (rve, coarse) = (rve((design.counts(), voxels)), coarse.map(rve));
        warnings.extend(coarseness(design.resolution, &particles));
        warnings.extend(compare_fractions(&rve, &fractions, laws)?);
        let are_spheres =
            !particles.is_empty() && particles.iter().all(|it| it.shape == Shape::SPHERE);
        let coated = 1..if are_spheres { families.len() as u8 } else { 1 };
        let packings = coated.map(|it| packing::coated_share(&particles, it, fine.edges)).collect();
        Ok(Self { rve, coarse, packings, warnings })
    }
}

/// The design's mesh, and that of half the resolution.
fn meshes(
    &RveDesign { edges, resolution: n, .. }: &RveDesign,
) -> Result<(Mesh, Option<Mesh>), KeyError> {
    let fits = |n: usize| Mesh::new(edges, n).fits();
    if !fits(n) {
        let remedy = nearest_resolution(n, fits, "round the edges");
        return Err(refusal(
            "box",
            format!("takes no whole voxels at a resolution of {n}; {remedy}"),
        ));
    }
    Ok((Mesh::new(edges, n), (n >= LEAST_HALVED).then(|| Mesh::new(edges, n / 2))))
}

/// Advises the nearest resolution that fits, or else `otherwise`.
fn nearest_resolution(n: usize, fits: impl Fn(usize) -> bool, otherwise: &str) -> String {
    match (4..=512).filter(|&it| fits(it)).min_by_key(|it| it.abs_diff(n)) {
        Some(other) => format!("use a resolution of {other}"),
        None => format!("no resolution up to 512 fits, so {otherwise}"),
    }
}

fn layers(mesh: &Mesh, axis: usize, fractions: &[f64]) -> Result<Vec<Voxel>, KeyError> {
    let ends = |n: usize| {
        (1..=fractions.len()).map(move |to| n as f64 * fractions[..to].iter().sum::<f64>())
    };
    let fits = |resolution: usize| {
        let mesh = Mesh::new(mesh.edges.into(), resolution);
        let n = mesh.counts[axis];
        mesh.fits() && ends(n).all(|end| (end - end.round()).abs() < 1e-5 * n as f64)
    };
    let n = mesh.counts[axis];
    if !fits(mesh.resolution) {
        let remedy = nearest_resolution(mesh.resolution, fits, "round the fractions");
        return Err(refusal("layers", format!("do not end on faces of {n} voxels; {remedy}")));
    }
    let phase = |place: usize| ends(n).filter(|&end| end < place as f64 + 0.5).count() as u8;
    let across: Vec<_> = (0..n).map(phase).collect();
    Ok(places(mesh.counts).map(|place| Voxel::whole(across[place[axis]])).collect())
}

/// The phases that have particles, all of which are spheres.
fn spherical(particles: &[Particle], phases: usize) -> Vec<u8> {
    let is_spherical = |phase: &u8| {
        let mut own = particles.iter().filter(|it| it.phase == *phase).peekable();
        own.peek().is_some() && own.all(|it| it.shape == Shape::SPHERE)
    };
    (0..phases as u8).filter(is_spherical).collect()
}

/// A warning, if a grid of this resolution does not resolve the particles.
fn coarseness(n: usize, particles: &[Particle]) -> Option<String> {
    let thinnest = particles.iter().min_by(|a, b| a.waist().total_cmp(&b.waist()))?;
    let width = 2.0 * thinnest.waist();
    let wanted = if thinnest.shape.is_slender() { SLENDER_WIDTH } else { LEAST_WIDTH };
    (width * (n as f64) < LEAST_WIDTH).then(|| {
        format!(
            "the thinnest particle is only {:.1} voxels wide, so the result is coarse; use a \
             resolution of {} or more, or fewer particles",
            width * n as f64,
            (wanted / width).ceil()
        )
    })
}

/// A warning for each phase whose fraction is not the material's. A cell of voids is refused.
fn compare_fractions(rve: &Rve, wanted: &[f64], laws: &[Law]) -> Result<Vec<String>, KeyError> {
    let found = rve.fractions(wanted.len());
    if found.iter().zip(laws).all(|(&fraction, law)| fraction == 0.0 || law.is_void()) {
        return Err(refusal("", "holds nothing but voids".into()));
    }
    let pairs = (1..).zip(found.into_iter().zip(wanted));
    let misses = pairs.filter(|(_, (found, wanted))| (found - *wanted).abs() > FRACTION_TOLERANCE);
    let warning = |(phase, (found, wanted)): (usize, (f64, &f64))| {
        format!(
            "phase {phase} has a fraction of {found:.4} in the cell, but of {wanted:.4} in the \
             material"
        )
    };
    Ok(misses.map(warning).collect())
}
