//! The `[cell]` table of a case file.

use std::path::{Path as FilePath, PathBuf};

use anyhow::Result;

use super::image;
use super::rows::{TABLE, edges, spheres, spheroids, turn, whole};
use crate::cell::geometry::{
    Family, MAX_COUNT, Morphology, RveDesign, Turn, usual_grains, usual_particles, usual_resolution,
};
use crate::cell::{Composite, resolution as shortest_edge};
use crate::declare::Range;
use crate::declare::walk::Path;
use crate::formats::case::source::Source;
use crate::formats::case::steps::number;
use crate::material::{KeyError, Value, unknown_key};

/// Each of these arranges the phases.
const ARRANGEMENTS: [&str; 6] = ["spheres", "spheroids", "layers", "image", "particles", "grains"];
const SETTINGS: [&str; 6] = ["resolution", "box", "turn", "gap", "grey", "seed"];

/// What a case says of its cell.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RveTable {
    /// What to build.
    pub design: RveDesign,
    /// The files that were read for it.
    pub images: Vec<PathBuf>,
}

impl RveTable {
    /// Reads the table of a case that lies in `folder`. A `resolution` replaces the table's, and
    /// `random_turn` its `turn`.
    pub fn read(
        source: &Source,
        folder: &FilePath,
        composite: &Composite,
        resolution: Option<usize>,
        random_turn: bool,
    ) -> Result<Self> {
        let table = source.keys().get("cell").cloned().unwrap_or(Value::Table(Vec::new()));
        let read =
            Reader::new(&table, composite, resolution, random_turn).and_then(|reader| match table
                .get("image")
            {
                Some(names) => reader.with_image(names, folder),
                None => reader.without_image(),
            });
        read.map_err(|error| source.locate(&error))
    }
}

/// A table whose keys go together, with what every arrangement needs of it.
struct Reader<'a> {
    table: &'a Value,
    composite: &'a Composite<'a>,
    families: Vec<Family>,
    resolution: Option<usize>,
    turn: Turn,
    seed: u64,
}

fn refusal(key: &str, problem: impl Into<String>) -> KeyError {
    KeyError::new(&Path::Key(TABLE, key), problem)
}

fn whole_key(table: &Value, key: &str, range: Range) -> Result<Option<u64>, KeyError> {
    table.get(key).map(|it| whole(it, range, &Path::Key(TABLE, key))).transpose()
}

impl<'a> Reader<'a> {
    fn new(
        table: &'a Value,
        composite: &'a Composite<'a>,
        resolution: Option<usize>,
        random_turn: bool,
    ) -> Result<Self, KeyError> {
        unknown_key(table, &[ARRANGEMENTS, SETTINGS].concat(), TABLE)?;
        let has = |key: &str| table.get(key).is_some();
        let given: Vec<_> = ARRANGEMENTS.into_iter().filter(|key| has(key)).collect();
        let has_particles = has("particles") || given.is_empty() && !composite.is_granular;
        match given[..] {
            [first, second, ..] => Err(refusal(
                second,
                format!("arranges the phases, and so does `{first}`; give only one of them"),
            )),
            _ if has("gap") && !has_particles => {
                Err(refusal("gap", "is only for random `particles`"))
            }
            _ if has("grey") && !has("image") => Err(refusal("grey", "is only for an `image`")),
            ["image"] if has("box") => Err(refusal("box", "is set by the `image`; leave it out")),
            ["grains"] if !composite.may_be_granular => Err(refusal(
                "grains",
                "are for NPHASE only, since this model has a matrix; give `particles`",
            )),
            _ => Ok(()),
        }?;
        let written = whole_key(table, "resolution", Range::at_least(4.0))?;
        let turn = table.get("turn").map_or(Ok(Turn::None), turn)?;
        Ok(Self {
            table,
            composite,
            families: composite.families(),
            resolution: resolution.or(written.map(|it| it as usize)),
            turn: if random_turn { Turn::Random } else { turn },
            seed: whole_key(table, "seed", Range::NON_NEGATIVE.at_most(1e15))?.unwrap_or(1),
        })
    }

    fn without_image(self) -> Result<RveTable, KeyError> {
        let Self { table, ref families, turn, seed, .. } = self;
        let edges = table.get("box").map_or(Ok([1.0; 3]), edges)?;
        let count = |key| {
            let range = Range::at_least(1.0).at_most(MAX_COUNT as f64);
            whole_key(table, key, range).map(|count| count.map(|it| it as usize))
        };
        let (grains, particles) = (count("grains")?, count("particles")?);
        let morphology = if let Some(rows) = table.get("spheres") {
            Morphology::Spheres(spheres(rows, families.len())?)
        } else if let Some(rows) = table.get("spheroids") {
            Morphology::Spheroids(spheroids(rows, families.len())?)
        } else if let Some(axis) = table.get("layers") {
            Morphology::Layers(normal(axis)?)
        } else if grains.is_some() || particles.is_none() && self.composite.is_granular {
            Morphology::Grains(grains.unwrap_or_else(|| usual_grains(edges, turn)))
        } else {
            let gap = number(table, "gap", Range::NON_NEGATIVE.at_most(10.0), TABLE)?;
            let count =
                particles.map_or_else(|| usual_particles(families, gap, edges, turn), Ok)?;
            Morphology::Particles { count, gap }
        };
        let resolution =
            self.resolution.unwrap_or_else(|| usual_resolution(&morphology, families, edges, turn));
        let design = RveDesign { edges, resolution, morphology, turn, seed };
        Ok(RveTable { design, images: Vec::new() })
    }

    fn with_image(self, names: &Value, folder: &FilePath) -> Result<RveTable, KeyError> {
        let Self { turn, seed, .. } = self;
        let images = image::files(names, folder)?;
        let map = image::read(&images, self.table.get("grey"), &self.families)?;
        let resolution = shortest_edge(map.counts);
        if let Some(other) = self.resolution.filter(|&it| it != resolution) {
            let problem = format!(
                "sets a resolution of {resolution}, but {other} is asked for; leave that out"
            );
            return Err(refusal("image", problem));
        }
        let edges = map.counts.map(|count| count as f64 / resolution as f64);
        let morphology = Morphology::Image { map, has_matrix: !self.composite.is_granular };
        Ok(RveTable { design: RveDesign { edges, resolution, morphology, turn, seed }, images })
    }
}

fn normal(axis: &Value) -> Result<usize, KeyError> {
    let found = ["x", "y", "z"].iter().position(|name| *axis == Value::Word((*name).into()));
    found.ok_or_else(|| KeyError::expected(&Path::Key(TABLE, "layers"), r#""x", "y" or "z""#, axis))
}
