//! The `[cell]` table of a case file.

use std::path::{Path as FilePath, PathBuf};

use anyhow::Result;

use super::source::Source;
use super::steps::{number, within};
use crate::cell::Composite;
use crate::cell::geometry::{Arrangement, Design, Sphere};
use crate::declare::Range;
use crate::declare::walk::Path;
use crate::formats::npy::Image;
use crate::material::{KeyError, Value, unknown_key};

const TABLE: &Path = &Path::Key(&Path::Root, "cell");
/// The first five each give an arrangement.
const KEYS: [&str; 8] =
    ["spheres", "layers", "image", "particles", "grains", "resolution", "gap", "seed"];
const RESOLUTION: usize = 32;
/// The most particles or grains. Placing them takes a time that grows with the square of that.
const MAX_COUNT: f64 = 2000.0;

/// What a case says of its cell.
#[derive(Clone, Debug)]
pub struct CellTable {
    /// What to build.
    pub design: Design,
    /// The image that was read for it.
    pub image: Option<PathBuf>,
}

impl CellTable {
    /// Reads the table of a case that lies in `folder`. A `resolution` replaces the table's.
    pub fn read(
        source: &Source,
        folder: &FilePath,
        composite: &Composite,
        resolution: Option<usize>,
    ) -> Result<Self> {
        let table = source.keys().get("cell").cloned().unwrap_or(Value::Table(Vec::new()));
        Self::of(&table, folder, composite, resolution).map_err(|error| source.locate(&error))
    }

    fn of(
        table: &Value,
        folder: &FilePath,
        composite: &Composite,
        resolution: Option<usize>,
    ) -> Result<Self, KeyError> {
        unknown_key(table, &KEYS, TABLE)?;
        let whole = |key, range| {
            table.get(key).map(|it| whole(it, range, &Path::Key(TABLE, key))).transpose()
        };
        let written = whole("resolution", Range::at_least(4.0))?;
        let mut resolution = resolution.or(written.map(|it| it as usize));
        let (phases, mut file) = (composite.constituents.len(), None);
        let count = |key| {
            Ok::<_, KeyError>(
                whole(key, Range::at_least(1.0).at_most(MAX_COUNT))?.unwrap_or(1) as usize
            )
        };
        let mut arrangement = match only_arrangement(table)? {
            None => composite.usual_arrangement(),
            Some(("spheres", rows)) => Arrangement::Spheres(spheres(rows, phases)?),
            Some(("layers", axis)) => Arrangement::Layers(normal(axis)?),
            Some(("particles", _)) => {
                Arrangement::Particles { count: count("particles")?, gap: None }
            }
            Some(("grains", _)) if composite.may_be_granular => {
                Arrangement::Grains(count("grains")?)
            }
            Some(("grains", _)) => {
                let problem =
                    "are for NPHASE only, since this model has a matrix; give `particles`";
                return Err(KeyError::new(&Path::Key(TABLE, "grains"), problem));
            }
            Some((_, name)) => {
                let (path, image) = image(name, folder, phases, resolution)?;
                (file, resolution) = (Some(path), Some(image.resolution));
                Arrangement::Image(image.phases)
            }
        };
        match (&mut arrangement, number(table, "gap", Range::NON_NEGATIVE.at_most(10.0), TABLE)?) {
            (Arrangement::Particles { gap, .. }, given) => *gap = given,
            (_, None) => (),
            _ => {
                return Err(KeyError::new(
                    &Path::Key(TABLE, "gap"),
                    "is only for random `particles`",
                ));
            }
        }
        let seed = whole("seed", Range::NON_NEGATIVE.at_most(1e15))?.unwrap_or(1);
        let design = Design { resolution: resolution.unwrap_or(RESOLUTION), arrangement, seed };
        Ok(Self { design, image: file })
    }
}

fn only_arrangement(table: &Value) -> Result<Option<(&'static str, &Value)>, KeyError> {
    let mut given = KEYS[..5].iter().filter_map(|&key| Some((key, table.get(key)?)));
    match (given.next(), given.next()) {
        (Some((first, _)), Some((second, _))) => Err(KeyError::new(
            &Path::Key(TABLE, second),
            format!("arranges the phases, and so does `{first}`; give only one of them"),
        )),
        (only, _) => Ok(only),
    }
}

fn whole(value: &Value, range: Range, path: &Path) -> Result<u64, KeyError> {
    match within(value, range, path)? {
        number if number.fract() == 0.0 => Ok(number as u64),
        _ => Err(KeyError::expected(path, "a whole number", value)),
    }
}

fn spheres(rows: &Value, phases: usize) -> Result<Vec<Sphere>, KeyError> {
    let path = Path::Key(TABLE, "spheres");
    let Value::List(rows) = rows else {
        return Err(KeyError::expected(&path, "a list of rows [x, y, z, radius, phase]", rows));
    };
    let sphere = |(index, row): (usize, &Value)| {
        let path = Path::Item(&path, index);
        let entries = if let Value::List(entries) = row { &entries[..] } else { &[] };
        let [x, y, z, radius, phase] = entries else {
            return Err(KeyError::expected(&path, "a row [x, y, z, radius, phase]", row));
        };
        let coordinate = |value, name| within(value, Range::ANY, &Path::Key(&path, name));
        let numbers = Range::at_least(1.0).at_most(phases as f64);
        Ok(Sphere {
            centre: [coordinate(x, "x")?, coordinate(y, "y")?, coordinate(z, "z")?],
            radius: within(radius, Range::POSITIVE, &Path::Key(&path, "radius"))?,
            phase: whole(phase, numbers, &Path::Key(&path, "phase"))? as u8 - 1,
        })
    };
    rows.iter().enumerate().map(sphere).collect()
}

fn normal(axis: &Value) -> Result<usize, KeyError> {
    let found = ["x", "y", "z"].iter().position(|name| *axis == Value::Word((*name).into()));
    found.ok_or_else(|| KeyError::expected(&Path::Key(TABLE, "layers"), r#""x", "y" or "z""#, axis))
}

fn image(
    name: &Value,
    folder: &FilePath,
    phases: usize,
    resolution: Option<usize>,
) -> Result<(PathBuf, Image), KeyError> {
    let path = Path::Key(TABLE, "image");
    let Value::Word(name) = name else {
        return Err(KeyError::expected(&path, "the name of a .npy file, in quotes", name));
    };
    let file = folder.join(name);
    let image =
        Image::read(&file, phases).map_err(|error| KeyError::new(&path, format!("{error:#}")))?;
    match resolution.filter(|&it| it != image.resolution) {
        None => Ok((file, image)),
        Some(other) => Err(KeyError::new(
            &path,
            format!(
                "sets a resolution of {}, but {other} is asked for; leave that out",
                image.resolution
            ),
        )),
    }
}
