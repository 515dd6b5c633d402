//! The keys `image` and `grey`: from files to the phase of each voxel.

use std::path::{Path as FilePath, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::rows::{TABLE, phase, rows};
use crate::cell::geometry::{Family, PhaseMap};
use crate::declare::Range;
use crate::declare::walk::Path;
use crate::formats::case::steps::within;
use crate::formats::npy::{Array, MAX_BYTES};
use crate::formats::picture::{self, Stack};
use crate::formats::text::read_bytes;
use crate::material::{KeyError, Value};

const IMAGE: &Path = &Path::Key(TABLE, "image");
const GREY: &Path = &Path::Key(TABLE, "grey");
/// The most runs of levels that a message lists.
const LISTED: usize = 12;

/// A row of `grey`.
struct Band {
    levels: std::ops::RangeInclusive<f64>,
    phase: u8,
}

/// What the files hold.
enum Content {
    Phases(PhaseMap),
    Levels(Stack),
}

/// The files that `image` names: one, or the pictures of a stack.
pub fn files(names: &Value, folder: &FilePath) -> Result<Vec<PathBuf>, KeyError> {
    let wanted = "the name of a .npy, PNG or TIFF file in quotes, or a list of pictures";
    let file = |name: &Value| match name {
        Value::Word(name) => Ok(folder.join(name)),
        _ => Err(KeyError::expected(IMAGE, wanted, name)),
    };
    match names {
        Value::List(names) if !names.is_empty() => names.iter().map(file).collect(),
        _ => Ok(vec![file(names)?]),
    }
}

pub fn read(
    files: &[PathBuf],
    grey: Option<&Value>,
    families: &[Family],
) -> Result<PhaseMap, KeyError> {
    let bands = grey.map(|it| bands(it, families.len())).transpose()?;
    let content = content(files, bands.is_some(), families.len());
    let stack = match content.map_err(|error| KeyError::new(IMAGE, format!("{error:#}")))? {
        Content::Phases(map) => return Ok(map),
        Content::Levels(stack) => stack,
    };
    let mut phases = vec![None; usize::from(u16::MAX) + 1];
    stack.levels.iter().for_each(|&level| phases[usize::from(level)] = Some(0));
    let found: Vec<_> = (0..=u16::MAX).filter(|&it| phases[usize::from(it)].is_some()).collect();
    let chosen = match bands {
        Some(bands) => by_bands(&found, &bands, stack.white)?,
        None => darkest_first(&found, families)?,
    };
    found.iter().zip(chosen).for_each(|(&level, phase)| phases[usize::from(level)] = Some(phase));
    let phases = stack.levels.iter().filter_map(|&level| phases[usize::from(level)]).collect();
    Ok(PhaseMap { counts: stack.counts, phases })
}

fn content(files: &[PathBuf], has_grey: bool, phases: usize) -> Result<Content> {
    let mut pages = picture::Pages::for_files(files.len());
    for file in files {
        let (bytes, name) = (read_bytes(file, MAX_BYTES)?, || file.display().to_string());
        match Array::parse(&bytes).with_context(name)? {
            None => pages.add(&bytes).with_context(name)?,
            Some(_) if files.len() > 1 => {
                bail!("{}: only pictures can be stacked; use numpy.stack", name())
            }
            Some(array) => return of_array(&array, has_grey, phases).with_context(name),
        }
    }
    let stack = pages.stacked();
    admit(stack.counts).with_context(|| files[0].display().to_string())?;
    Ok(Content::Levels(stack))
}

fn of_array(array: &Array, has_grey: bool, phases: usize) -> Result<Content> {
    let counts = array.counts;
    admit(counts)?;
    Ok(if has_grey {
        Content::Levels(Stack { counts, levels: array.levels()?, white: u16::MAX })
    } else {
        Content::Phases(PhaseMap { counts, phases: array.phases(phases)? })
    })
}

fn admit(counts @ [x, y, z]: [usize; 3]) -> Result<()> {
    ensure!(
        counts.iter().filter(|&&it| it >= 4).count() >= 2 && !counts.contains(&0),
        "must have at least 4 voxels along two of its edges, but has {x} × {y} × {z}"
    );
    Ok(())
}

fn bands(grey: &Value, phases: usize) -> Result<Vec<Band>, KeyError> {
    rows(grey, "grey", ["from", "to", "phase"], |[from, to, number], row| {
        let from = within(from, Range::NON_NEGATIVE, &Path::Key(row, "from"))?;
        let to = within(to, Range::at_least(from), &Path::Key(row, "to"))?;
        Ok(Band { levels: from..=to, phase: phase(number, phases, row)? })
    })
}

/// The phase of each level that was found.
fn by_bands(found: &[u16], bands: &[Band], white: u16) -> Result<Vec<u8>, KeyError> {
    let refuse = |path: &Path, fault: String| {
        Err(KeyError::new(path, format!("{fault}; the image has the levels {}", listed(found))))
    };
    for (index, Band { levels, .. }) in bands.iter().enumerate() {
        let meets =
            |it: &Band| it.levels.start() <= levels.end() && levels.start() <= it.levels.end();
        if let Some(other) = bands[..index].iter().position(meets) {
            let fault =
                format!("overlaps row {}, since both ends of a row belong to it", other + 1);
            return refuse(&Path::Item(GREY, index), fault);
        }
        if *levels.start() > f64::from(white) {
            return refuse(
                &Path::Item(GREY, index),
                format!("begins above white, which is {white}"),
            );
        }
    }
    let band = |level: u16| bands.iter().find(|it| it.levels.contains(&level.into()));
    let missing: Vec<_> = found.iter().copied().filter(|&it| band(it).is_none()).collect();
    if !missing.is_empty() {
        return refuse(GREY, format!("gives no phase to {}", listed(&missing)));
    }
    Ok(found.iter().filter_map(|&level| band(level)).map(|it| it.phase).collect())
}

/// One level for each phase, or for each that the material has any of.
fn darkest_first(found: &[u16], families: &[Family]) -> Result<Vec<u8>, KeyError> {
    let is_shown = |family: &Family| family.fraction > 0.0 || found.len() == families.len();
    let phases: Vec<u8> = (0..).zip(families).filter(|it| is_shown(it.1)).map(|it| it.0).collect();
    if phases.len() == found.len() {
        return Ok(phases);
    }
    let problem = format!(
        "is missing, but the image has not one level for each of the {} phases; it has {}: {}. Give \
         rows [from, to, phase]",
        phases.len(),
        found.len(),
        listed(found)
    );
    Err(KeyError::new(GREY, problem))
}

/// Rising levels as "0, 3 to 17, 255".
fn listed(levels: &[u16]) -> String {
    let runs = levels.chunk_by(|a, b| b - a == 1).map(|run| match run {
        [first, _, .., last] => format!("{first} to {last}"),
        _ => run.iter().map(u16::to_string).collect::<Vec<_>>().join(", "),
    });
    let mut runs: Vec<_> = runs.collect();
    if runs.len() > LISTED {
        runs.splice(LISTED - 1..runs.len() - 1, ["...".into()]);
    }
    runs.join(", ")
}
