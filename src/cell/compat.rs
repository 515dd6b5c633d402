//! The released forms, which know only cubes that are loaded along their own axes.
#![allow(deprecated)]

use nalgebra::Matrix3;

use super::composite::Composite;
use super::geometry::{
    Constituent, Family, Morphology, PhaseMap, Realization, RveDesign, Shape, Sphere, Turn,
};
use super::history::{Experiment, Moment};
use super::law::Law;
use super::solver::{Cell, Effort, bytes_needed};
use super::voxels::{Rve, Voxel, fractions};
use crate::material::KeyError;
use crate::numerics::Sym;

/// The periodic unit cube, as n³ voxels.
#[deprecated(since = "0.2.0", note = "use `Rve`")]
#[derive(Clone, Debug, PartialEq)]
pub struct Microstructure {
    /// n.
    pub resolution: usize,
    /// The voxel (x, y, z) is at (x n + y) n + z.
    pub voxels: Vec<Voxel>,
    /// Whether hosts surround their guests, as a matrix does. Grains do not.
    pub has_matrix: bool,
}

impl Microstructure {
    /// The volume fraction of each of so many phases.
    pub fn fractions(&self, phases: usize) -> Vec<f64> {
        fractions(&self.voxels, phases)
    }

    /// The same voxels, of which none is known to belong to a sphere.
    pub(crate) fn rve(&self) -> Rve {
        let host = self.voxels.iter().find(|it| it.share > 0.0).map_or(0, |it| it.host);
        Rve {
            counts: [self.resolution; 3],
            voxels: self.voxels.clone(),
            matrix: self.has_matrix.then_some(host),
            load_axes: Matrix3::identity(),
            spherical: Vec::new(),
        }
    }
}

/// How the phases are arranged.
#[deprecated(since = "0.2.0", note = "read an `RveDesign` with `formats::case::RveTable`")]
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
#[deprecated(since = "0.2.0", note = "use `RveDesign`")]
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
#[deprecated(since = "0.2.0", note = "use `Realization`")]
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
        self.build_for(phases, laws, &[])
    }

    fn build_for(
        &self,
        phases: &[Constituent],
        laws: &[Law],
        loads: &[Sym],
    ) -> Result<Built, KeyError> {
        let Self { resolution, seed, .. } = *self;
        let morphology = match self.arrangement.clone() {
            Arrangement::Spheres(spheres) => Morphology::Spheres(spheres),
            Arrangement::Layers(axis) => Morphology::Layers(axis),
            Arrangement::Image(phases) => Morphology::Image {
                map: PhaseMap { counts: [resolution; 3], phases },
                has_matrix: true,
            },
            Arrangement::Particles { count, gap } => Morphology::Particles { count, gap },
            Arrangement::Grains(count) => Morphology::Grains(count),
        };
        let design = RveDesign { edges: [1.0; 3], resolution, morphology, turn: Turn::None, seed };
        let families: Vec<_> = phases.iter().copied().map(Family::from).collect();
        let Realization { rve, packings, mut warnings, .. } =
            Realization::of(&design, &families, laws, loads)?;
        let is_cut_sphere =
            |it: &Voxel| it.share > 0.0 && is_spherical(&phases[usize::from(it.guest)]);
        if matches!(self.arrangement, Arrangement::Image(_)) && rve.voxels.iter().any(is_cut_sphere)
        {
            warnings.push(
                "`Experiment::follow` takes the image's particles for the material's spheres, \
                 which leaves slender ones too soft; use `Experiment::realize` and `load`"
                    .into(),
            );
        }
        let microstructure =
            Microstructure { resolution, has_matrix: rve.matrix.is_some(), voxels: rve.voxels };
        Ok(Built { microstructure, packings, warnings })
    }

    /// The same design, unless it needs more than this form holds.
    pub(crate) fn of(design: RveDesign) -> Option<Self> {
        let is_plain = design.counts() == [design.resolution; 3] && design.turn == Turn::None;
        let arrangement = match design.morphology {
            Morphology::Spheres(spheres) => Arrangement::Spheres(spheres),
            Morphology::Layers(axis) => Arrangement::Layers(axis),
            Morphology::Image { map, .. } => Arrangement::Image(map.phases),
            Morphology::Particles { count, gap } => Arrangement::Particles { count, gap },
            Morphology::Grains(count) => Arrangement::Grains(count),
            Morphology::Spheroids(_) => return None,
        };
        is_plain.then_some(Self { resolution: design.resolution, arrangement, seed: design.seed })
    }
}

fn is_spherical(phase: &Constituent) -> bool {
    phase.shape == Some(Shape::SPHERE)
}

impl Composite<'_> {
    /// The arrangement that the model has in mind.
    #[deprecated(since = "0.2.0", note = "`formats::case::RveTable` fits the count to the shape")]
    pub fn usual_arrangement(&self) -> Arrangement {
        if self.is_granular {
            Arrangement::Grains(60)
        } else {
            Arrangement::Particles { count: 30, gap: None }
        }
    }
}

impl Experiment<'_> {
    /// Builds a microstructure of the material's phases.
    #[deprecated(since = "0.2.0", note = "use `realize`")]
    pub fn build(&self, design: &Design) -> Result<Built, KeyError> {
        design.build_for(&self.composite.constituents, &self.first_laws()?, &self.loads())
    }

    /// [`Self::load`], for particles that have the shapes that the material names.
    #[deprecated(since = "0.2.0", note = "use `load`")]
    pub fn follow<E: From<KeyError>>(
        &self,
        microstructure: &Microstructure,
        record: impl FnMut(&Moment, &mut Cell) -> Result<(), E>,
    ) -> Result<Effort, E> {
        let spherical = (0..).zip(&self.composite.constituents).filter(|it| is_spherical(it.1));
        self.load(
            &Rve { spherical: spherical.map(|it| it.0).collect(), ..microstructure.rve() },
            record,
        )
    }
}

impl Cell {
    /// A cell without stress. `laws` decide which phases are weak, and so how voxels are mixed.
    #[deprecated(since = "0.2.0", note = "use `of`")]
    pub fn new(microstructure: &Microstructure, laws: &[Law]) -> Self {
        Self::of(&microstructure.rve(), laws)
    }
}

/// About the most bytes that a cube of this resolution takes, with its microstructure.
#[deprecated(since = "0.2.0", note = "a voxel takes under 300 bytes")]
pub fn memory(resolution: usize) -> f64 {
    bytes_needed([resolution; 3])
}
