//! The mesh and the nodal results of a .frd file, whose records have fixed columns.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Result, bail};

use super::elements;
use super::lines::Lines;
use super::number::{Rounded, real};
use crate::formats::vtk::Grid;

const FIRST: &str = " -1";
const MORE: &str = " -2";
const END: &str = " -3";
/// The columns of a node's or an element's number, and the width of each value after them.
const LABEL: Range<usize> = 3..13;
const WIDTH: usize = 12;
/// The codes of the analyses whose frames are modes: of vibration, and of buckling.
const MODAL: [i32; 2] = [2, 4];

/// The grid, with CalculiX's numbers for its parts.
#[derive(Debug, Default)]
pub struct Mesh {
    pub grid: Grid,
    pub nodes: Vec<i32>,
    pub elements: Vec<i32>,
    /// Of each element, from 1 in the order of the deck.
    pub materials: Vec<i32>,
    /// Cut short by CalculiX.
    material_names: Vec<String>,
    point_of_node: HashMap<i32, usize>,
}

impl Mesh {
    /// The beginning of the name of a cell's material.
    pub fn material_name(&self, cell: usize) -> Option<&str> {
        let index = usize::try_from(self.materials[cell]).ok()?.checked_sub(1)?;
        self.material_names.get(index).map(String::as_str)
    }
}

/// When a frame was written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stamp {
    pub step: i32,
    pub increment: i32,
    /// Of a mode, its frequency or buckling factor.
    pub time: Rounded,
    pub is_mode: bool,
    serial: i32,
}

/// One result, such as the stress.
#[derive(Debug)]
pub struct Block {
    pub name: String,
    pub components: Vec<String>,
    /// Point after point; NaN at those that the request left out.
    pub values: Vec<f32>,
}

/// What a first pass over the file shows.
#[derive(Debug, Default)]
pub struct Contents {
    pub is_finished: bool,
    /// Each frame, with the count of its whole blocks.
    pub frames: Vec<(Stamp, usize)>,
}

impl Contents {
    pub fn read(path: &Path) -> Result<Self> {
        let (mut lines, mut contents) = (Lines::open(path)?, Self::default());
        let (mut stamp, mut is_in_block) = (Stamp::default(), false);
        while let Some(line) = lines.next()? {
            if !line.is_empty() {
                contents.is_finished = line == " 9999";
            }
            let is_results = line.starts_with("  100C");
            if (is_results || line.starts_with("    2C")) && !line.ends_with(" 1") {
                bail!(
                    "{} is binary; ask for results with *NODE FILE and *EL FILE, in place of \
                     *NODE OUTPUT and *ELEMENT OUTPUT",
                    path.display()
                );
            } else if line.starts_with("    1PSTEP") {
                stamp.increment = field(&lines, &line, 36..48)?;
                stamp.step = field(&lines, &line, 48..60)?;
            } else if is_results {
                stamp.time = read(&lines, &line, 12..24, Rounded::read)?;
                stamp.is_mode = MODAL.contains(&field(&lines, &line, 56..58)?);
                stamp.serial = field(&lines, &line, 58..63)?;
                is_in_block = true;
            } else if line == END && std::mem::take(&mut is_in_block) {
                match contents.frames.last_mut() {
                    Some((last, blocks)) if *last == stamp => *blocks += 1,
                    _ => contents.frames.push((stamp, 1)),
                }
            }
        }
        Ok(contents)
    }
}

/// The second pass, which gives the mesh and then block after block.
pub struct Reader(Lines);

impl Reader {
    pub fn open(path: &Path) -> Result<Self> {
        Lines::open(path).map(Self)
    }

    pub fn mesh(&mut self) -> Result<Mesh> {
        let mut mesh = Mesh::default();
        loop {
            let line = self.line("the mesh")?;
            if line.starts_with("    1UMAT") {
                mesh.material_names.push(line.get(14..).unwrap_or_default().into());
            } else if line.starts_with("    2C") {
                self.nodes(&mut mesh)?;
            } else if line.starts_with("    3C") {
                self.elements(&mut mesh)?;
                return Ok(mesh);
            }
        }
    }

    fn nodes(&mut self, mesh: &mut Mesh) -> Result<()> {
        while let Some((node, line)) = self.record()? {
            let point = self.values(&line)?.try_into();
            mesh.grid.points.push(point.map_err(|_| self.0.damaged("three coordinates"))?);
            mesh.point_of_node.insert(node, mesh.nodes.len());
            mesh.nodes.push(node);
        }
        Ok(())
    }

    fn elements(&mut self, mesh: &mut Mesh) -> Result<()> {
        while let Some((element, line)) = self.record()? {
            let cell = elements::cell(field(&self.0, &line, 13..18)?);
            let (cell, order) = cell.ok_or_else(|| self.0.damaged("a known type of element"))?;
            mesh.materials.push(field(&self.0, &line, 23..28)?);
            let mut points = Vec::new();
            while points.len() < order.len() {
                let line = self.continuation()?;
                for start in (LABEL.start..line.len()).step_by(LABEL.len()) {
                    let node = field(&self.0, &line, start..start + LABEL.len())?;
                    let point = mesh.point_of_node.get(&node);
                    points.push(*point.ok_or_else(|| self.0.damaged("nodes of the mesh"))?);
                }
            }
            mesh.grid.cells.push((cell, order.iter().map(|&place| points[place]).collect()));
            mesh.elements.push(element);
        }
        Ok(())
    }

    pub fn block(&mut self, mesh: &Mesh) -> Result<Block> {
        let head = loop {
            let line = self.line("a block of results")?;
            if line.starts_with(" -4") {
                break line;
            }
        };
        let name: String = field(&self.0, &head, 5..13)?;
        let mut components = Vec::new();
        for _ in 0..field(&self.0, &head, 13..18)? {
            let line = self.line("the name of a component")?;
            // The viewer is meant to compute this one, a vector's length.
            if !line.ends_with("ALL") {
                components.push(field(&self.0, &line, 5..13)?);
            }
        }
        let width = components.len();
        let mut values = vec![f32::NAN; width * mesh.nodes.len()];
        while let Some((node, line)) = self.record()? {
            let mut row = self.values(&line)?;
            while row.len() < width {
                let line = self.continuation()?;
                row.extend(self.values(&line)?);
            }
            if row.len() != width {
                return Err(self.0.damaged(&format!("{width} values")));
            }
            // Nodes that were outside the model at its first frame are not in the mesh.
            if let Some(point) = mesh.point_of_node.get(&node) {
                values[point * width..][..width].copy_from_slice(&row);
            }
        }
        Ok(Block { name, components, values })
    }

    fn line(&mut self, expected: &str) -> Result<String> {
        self.0.next()?.ok_or_else(|| self.0.damaged(expected))
    }

    /// The number and first line of the next node or element, until their list ends.
    fn record(&mut self) -> Result<Option<(i32, String)>> {
        match self.line("more of a list")? {
            line if line == END => Ok(None),
            line if line.starts_with(FIRST) => Ok(Some((field(&self.0, &line, LABEL)?, line))),
            _ => Err(self.0.damaged("a node or an element")),
        }
    }

    fn continuation(&mut self) -> Result<String> {
        let line = self.0.next()?.filter(|line| line.starts_with(MORE));
        line.ok_or_else(|| self.0.damaged("more of the line before"))
    }

    fn values(&self, line: &str) -> Result<Vec<f32>> {
        let (mut values, mut start) = (Vec::new(), LABEL.end);
        while start < line.len() {
            let end = start + width(&line.as_bytes()[start..]);
            values.push(read(&self.0, line, start..end, real)? as f32);
            start = end;
        }
        Ok(values)
    }
}

/// The width of the first of these values. Builds for Windows print exponents of three digits, and
/// a negative number then takes one more column. A digit before a point begins the next value.
fn width(values: &[u8]) -> usize {
    let overflows = values[0] == b'-'
        && values.get(WIDTH).is_some_and(u8::is_ascii_digit)
        && values.get(WIDTH + 1) != Some(&b'.');
    WIDTH + usize::from(overflows)
}

fn field<T: FromStr>(lines: &Lines, line: &str, columns: Range<usize>) -> Result<T> {
    read(lines, line, columns, |text| text.parse().ok())
}

fn read<T>(
    lines: &Lines,
    line: &str,
    columns: Range<usize>,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<T> {
    line.get(columns.clone()).and_then(|text| parse(text.trim())).ok_or_else(|| {
        lines.damaged(&format!("a value in columns {} to {}", columns.start + 1, columns.end))
    })
}
