//! The released form of the `[cell]` table.
#![allow(deprecated)]

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::table::RveTable;
use crate::cell::Composite;
use crate::cell::geometry::Design;
use crate::formats::case::source::Source;
use crate::material::KeyError;

/// What a case says of its cell, if that is a cube that is loaded along its own axes.
#[deprecated(since = "0.2.0", note = "use `RveTable`")]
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
        folder: &Path,
        composite: &Composite,
        resolution: Option<usize>,
    ) -> Result<Self> {
        let RveTable { design, images } =
            RveTable::read(source, folder, composite, resolution, false)?;
        let design = Design::of(design).ok_or_else(|| {
            let problem = "has a box, a turn or spheroids, which only `RveTable` can hold";
            source.locate(&KeyError { key: "cell".into(), problem: problem.into() })
        })?;
        Ok(Self { design, image: images.into_iter().next() })
    }
}
