//! VTK's XML files, as ParaView reads them: an unstructured grid (.vtu), an image (.vti), and a
//! series in time (.pvd).

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::formats::text::printable;

/// The components of a symmetric tensor, in VTK's order.
const TENSOR: [&str; 6] = ["XX", "YY", "ZZ", "XY", "YZ", "XZ"];

/// The shape of a cell, by VTK's number for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Line = 3,
    Triangle = 5,
    Quadrilateral = 9,
    Tetrahedron = 10,
    Hexahedron = 12,
    Wedge = 13,
    QuadraticLine = 21,
    QuadraticTriangle = 22,
    QuadraticQuadrilateral = 23,
    QuadraticTetrahedron = 24,
    QuadraticHexahedron = 25,
    QuadraticWedge = 26,
}

/// Points, and the cells between them.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    pub points: Vec<[f32; 3]>,
    /// Each with the indices of its points, in VTK's order.
    pub cells: Vec<(Cell, Vec<usize>)>,
}

/// What an array holds.
#[derive(Clone, Debug)]
pub enum Values {
    Whole(Vec<i32>),
    Real(Vec<f32>),
    /// Six components to an entry: 11, 22, 33, 12, 23, 13.
    Tensor(Vec<f32>),
    Vector(Vec<f32>),
}

/// A value for each point, or for each cell.
#[derive(Clone, Debug)]
pub struct Array {
    pub name: String,
    pub values: Values,
}

/// What is known on a grid at one instant.
#[derive(Clone, Debug, Default)]
pub struct Data {
    /// Single numbers that belong to the whole grid.
    pub numbers: Vec<(&'static str, f64)>,
    /// The first vector among them is the one by which ParaView offers to warp the grid.
    pub at_points: Vec<Array>,
    pub in_cells: Vec<Array>,
}

/// Writes a .vtu file.
pub fn write_grid(out: &mut impl Write, grid: &Grid, data: &Data) -> io::Result<()> {
    begin(out, "UnstructuredGrid", "")?;
    writeln!(out, "<FieldData>")?;
    for (name, value) in &data.numbers {
        let attributes = format!(r#"type="Float64" Name="{name}" NumberOfTuples="1""#);
        binary(out, &attributes, [value.to_le_bytes()])?;
    }
    let (points, cells) = (grid.points.len(), grid.cells.len());
    writeln!(out, "</FieldData>\n<Piece NumberOfPoints=\"{points}\" NumberOfCells=\"{cells}\">")?;
    write_geometry(out, grid)?;
    for (tag, arrays) in [("PointData", &data.at_points), ("CellData", &data.in_cells)] {
        match arrays.iter().find(|it| matches!(it.values, Values::Vector(_))) {
            Some(vector) => writeln!(out, r#"<{tag} Vectors="{}">"#, escaped(&vector.name))?,
            None => writeln!(out, "<{tag}>")?,
        }
        arrays.iter().try_for_each(|array| write_array(out, array))?;
        writeln!(out, "</{tag}>")?;
    }
    writeln!(out, "</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}

/// Writes a .vti file: a box of so many cubic cells of this size. In the arrays x runs fastest.
pub fn write_image(
    out: &mut impl Write,
    ([nx, ny, nz], size): ([usize; 3], f64),
    mut arrays: impl Iterator<Item = Array>,
) -> io::Result<()> {
    let extent = format!("0 {nx} 0 {ny} 0 {nz}");
    let placement =
        format!(r#" WholeExtent="{extent}" Origin="0 0 0" Spacing="{size} {size} {size}""#);
    begin(out, "ImageData", &placement)?;
    writeln!(out, "<Piece Extent=\"{extent}\">\n<CellData>")?;
    arrays.try_for_each(|array| write_array(out, &array))?;
    writeln!(out, "</CellData>\n</Piece>\n</ImageData>\n</VTKFile>")
}

/// Writes a .pvd file, of files that lie beside it, each with its time.
pub fn write_series(out: &mut impl Write, files: &[(f64, String)]) -> io::Result<()> {
    begin(out, "Collection", "")?;
    for (time, file) in files {
        writeln!(out, r#"<DataSet timestep="{time:?}" file="{}"/>"#, escaped(file))?;
    }
    writeln!(out, "</Collection>\n</VTKFile>")
}

fn begin(out: &mut impl Write, kind: &str, attributes: &str) -> io::Result<()> {
    let layout = r#"version="1.0" byte_order="LittleEndian" header_type="UInt64""#;
    writeln!(
        out,
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"{kind}\" {layout}>\n<{kind}{attributes}>"
    )
}

fn write_geometry(out: &mut impl Write, grid: &Grid) -> io::Result<()> {
    let index = |index: usize| (index as i64).to_le_bytes();
    let coordinates = grid.points.as_flattened().iter().map(|it| it.to_le_bytes());
    let members = grid.cells.iter().flat_map(|(_, points)| points.iter().copied());
    let ends = grid.cells.iter().scan(0, |end, (_, points)| {
        *end += points.len();
        Some(*end)
    });
    writeln!(out, "<Points>")?;
    binary(out, r#"type="Float32" Name="Points" NumberOfComponents="3""#, coordinates)?;
    writeln!(out, "</Points>\n<Cells>")?;
    binary(out, r#"type="Int64" Name="connectivity""#, members.map(index))?;
    binary(out, r#"type="Int64" Name="offsets""#, ends.map(index))?;
    binary(out, r#"type="UInt8" Name="types""#, grid.cells.iter().map(|it| [it.0 as u8]))?;
    writeln!(out, "</Cells>")
}

fn write_array(out: &mut impl Write, array: &Array) -> io::Result<()> {
    let name = escaped(&array.name);
    let (values, components) = match &array.values {
        Values::Whole(values) => {
            let bytes = values.iter().map(|it| it.to_le_bytes());
            return binary(out, &format!(r#"type="Int32" Name="{name}""#), bytes);
        }
        Values::Real(values) => (values, String::new()),
        Values::Vector(values) => (values, r#" NumberOfComponents="3""#.into()),
        Values::Tensor(values) => {
            let names = (0..).zip(TENSOR).map(|(i, name)| format!(r#" ComponentName{i}="{name}""#));
            (values, format!(r#" NumberOfComponents="6"{}"#, names.collect::<String>()))
        }
    };
    let attributes = format!(r#"type="Float32" Name="{name}"{components}"#);
    binary(out, &attributes, values.iter().map(|it| it.to_le_bytes()))
}

/// Unlike text, this form carries NaN to every reader.
fn binary<const N: usize>(
    out: &mut impl Write,
    attributes: &str,
    values: impl IntoIterator<Item = [u8; N]>,
) -> io::Result<()> {
    let bytes: Vec<u8> = values.into_iter().flatten().collect();
    let text = BASE64_STANDARD.encode([&(bytes.len() as u64).to_le_bytes()[..], &bytes].concat());
    writeln!(out, r#"<DataArray {attributes} format="binary">{text}</DataArray>"#)
}

fn escaped(text: &str) -> String {
    let marks = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    marks.iter().fold(printable(text), |text, (mark, entity)| text.replace(*mark, entity))
}
