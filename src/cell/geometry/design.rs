//! What a cell is to be, before anything is drawn.

use fastrand::Rng;
use nalgebra::Matrix3;

use super::particle::{Point, any_axes};
use super::phase_map::PhaseMap;
use crate::material::KeyError;

/// Parts the stream that turns the load from the one that draws the geometry.
const TURN_STREAM: u64 = 0x7475_726e_6564_2121;
/// The part of an edge by which it may miss a whole number of voxels. Edges are typed to few digits.
const EDGE_TOLERANCE: f64 = 1e-4;

/// What to build. [`RveTable`](crate::formats::case::RveTable) reads one from a case.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RveDesign {
    /// The edges of the box, of which the shortest is 1.
    pub(crate) edges: [f64; 3],
    /// The voxels in a length of 1.
    pub(crate) resolution: usize,
    pub(crate) morphology: Morphology,
    pub(crate) turn: Turn,
    /// What draws a random arrangement, and a random turn.
    pub seed: u64,
}

/// How the phases are arranged.
#[derive(Clone, Debug, PartialEq)]
pub enum Morphology {
    Spheres(Vec<Sphere>),
    Spheroids(Vec<Spheroid>),
    /// One layer of each phase, normal to this axis, from 0.
    Layers(usize),
    /// Without a matrix, the order of the phases means nothing.
    Image {
        map: PhaseMap,
        has_matrix: bool,
    },
    /// Random particles. The gap is their least distance over their diameter.
    Particles {
        count: usize,
        gap: Option<f64>,
    },
    /// So many random grains.
    Grains(usize),
}

/// A sphere in the matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sphere {
    /// Its centre. It wraps around the faces of the cell.
    pub centre: [f64; 3],
    /// Its radius.
    pub radius: f64,
    /// Its phase, from 0.
    pub phase: u8,
}

/// A sphere that is stretched by `aspect` along an axis of the cell's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spheroid {
    pub sphere: Sphere,
    pub aspect: f64,
    pub axis: Point,
}

/// How the load lies in the cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Turn {
    None,
    /// The load's axes in the cell's coordinates, as columns.
    Given(Matrix3<f64>),
    /// Drawn evenly for each seed.
    Random,
}

impl RveDesign {
    /// The voxels along x, y and z.
    pub fn counts(&self) -> [usize; 3] {
        match &self.morphology {
            Morphology::Image { map, .. } => map.counts,
            _ => Mesh::new(self.edges, self.resolution).counts,
        }
    }

    /// Whether the seed matters.
    pub fn is_random(&self) -> bool {
        self.turn == Turn::Random
            || matches!(self.morphology, Morphology::Particles { .. } | Morphology::Grains(_))
    }

    pub(super) fn load_axes(&self) -> Matrix3<f64> {
        match self.turn {
            Turn::None => Matrix3::identity(),
            Turn::Given(axes) => axes,
            Turn::Random => any_axes(&mut Rng::with_seed(self.seed ^ TURN_STREAM)),
        }
    }
}

/// A box that is cut into voxels. Where an edge takes no whole number of cubes, as it may not at
/// half the resolution, the geometry is stretched to the nearest.
#[derive(Clone, Copy, Debug)]
pub struct Mesh {
    pub edges: Point,
    pub resolution: usize,
    pub counts: [usize; 3],
}

impl Mesh {
    pub fn new(edges: [f64; 3], resolution: usize) -> Self {
        let counts = edges.map(|edge| (edge * resolution as f64).round() as usize);
        Self { edges: edges.into(), resolution, counts }
    }

    /// The voxels in a length of 1, along each axis.
    pub fn density(&self) -> Point {
        Point::from_fn(|axis, _| self.counts[axis] as f64 / self.edges[axis])
    }

    /// Whether nothing is stretched.
    pub fn fits(&self) -> bool {
        self.density().iter().all(|it| (it / self.resolution as f64 - 1.0).abs() < EDGE_TOLERANCE)
    }
}

/// An error at a key of `[cell]`, or at the table itself.
pub fn refusal(key: &str, problem: String) -> KeyError {
    KeyError { key: if key.is_empty() { "cell".into() } else { format!("cell.{key}") }, problem }
}
