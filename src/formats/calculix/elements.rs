//! The element shapes of a .frd file as VTK cells.

use std::ops::Range;

use crate::formats::vtk::Cell;

/// The cell of a type's code, and for each of its points the place among the element's nodes.
pub fn cell(code: i32) -> Option<(Cell, Vec<usize>)> {
    let same = |count: usize| (0..count).collect();
    // The file has the middles of the upright edges before those of the top face.
    let top_first = |upright: Range<usize>, count: usize| {
        (0..upright.start).chain(upright.end..count).chain(upright).collect()
    };
    Some(match code {
        1 => (Cell::Hexahedron, same(8)),
        2 => (Cell::Wedge, same(6)),
        3 => (Cell::Tetrahedron, same(4)),
        4 => (Cell::QuadraticHexahedron, top_first(12..16, 20)),
        5 => (Cell::QuadraticWedge, top_first(9..12, 15)),
        6 => (Cell::QuadraticTetrahedron, same(10)),
        7 => (Cell::Triangle, same(3)),
        8 => (Cell::QuadraticTriangle, same(6)),
        9 => (Cell::Quadrilateral, same(4)),
        10 => (Cell::QuadraticQuadrilateral, same(8)),
        11 => (Cell::Line, same(2)),
        12 => (Cell::QuadraticLine, same(3)),
        _ => return None,
    })
}

pub fn is_wedge(cell: Cell) -> bool {
    matches!(cell, Cell::Wedge | Cell::QuadraticWedge)
}

/// Reverses both triangles of a wedge. CalculiX's order is that of VTK 9.7, and earlier releases
/// find a negative volume in it.
pub fn mirror_wedge((cell, points): &mut (Cell, Vec<usize>)) {
    const MIRRORED: [usize; 15] = [0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13];
    if is_wedge(*cell) {
        *points = MIRRORED[..points.len()].iter().map(|&place| points[place]).collect();
    }
}
