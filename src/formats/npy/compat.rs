//! The released form of an image, which is a cube.
#![allow(deprecated)]

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::array::{Array, MAX_BYTES};
use crate::formats::text::read_bytes;

/// The phases of n³ voxels.
#[deprecated(since = "0.2.0", note = "`formats::case::RveTable` reads boxes and pictures too")]
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    /// n.
    pub resolution: usize,
    /// The phase of the voxel (x, y, z), counted from 0, is at (x n + y) n + z.
    pub phases: Vec<u8>,
}

impl Image {
    /// Reads an array that is indexed `[x, y, z]`, and counts so many phases from 1.
    pub fn read(path: &Path, phases: usize) -> Result<Self> {
        let bytes = read_bytes(path, MAX_BYTES)?;
        let parse = || {
            let array =
                Array::parse(&bytes)?.context("is not a .npy file; write one with numpy.save")?;
            let [x, y, z] = array.counts;
            ensure!(
                x == y && y == z && x >= 4,
                "must be a cube of at least 4 voxels to an edge, but has the shape ({x}, {y}, {z})"
            );
            Ok(Self { resolution: x, phases: array.phases(phases)? })
        };
        parse().with_context(|| path.display().to_string())
    }
}
