//! `phasemat cell` against CalculiX's own plasticity, on a mesh that follows the particle.
//!
//! One sphere to a cube has three mirror planes, so an eighth of it with flat faces will do.

use std::collections::HashMap;
use std::fmt::Write as _;

use crate::common::{History, distance};
use crate::job::{EDGE, Job, phasemat};

const RADIUS: f64 = 0.7;
/// The elements along an edge of the eighth, and from the sphere to its faces.
const DIVISIONS: usize = 4;

const CASE: &str = r#"
    [material]
    model = "div"
    particle = { fraction = 0.1796, young = 400000.0, poisson = 0.2 }
    [material.matrix]
    young = 75000.0
    poisson = 0.3
    kinematic_modulus = 0.0
    hardening = { law = "table", points = [[100.0, 0.0], [160.0, 0.01], [360.0, 0.2]] }
    [[step]]
    increments = 5
    e11 = 0.01
    [cell]
    spheres = [[0.5, 0.5, 0.5, 0.35, 2]]
"#;

const MATERIALS: &str = "*MATERIAL, NAME=METAL\n*ELASTIC\n75000., 0.3\n\
    *PLASTIC\n100., 0.\n160., 0.01\n360., 0.2\n*MATERIAL, NAME=CERAMIC\n*ELASTIC\n400000., 0.2\n\
    *SOLID SECTION, ELSET=MATRIX, MATERIAL=METAL\n*SOLID SECTION, ELSET=SPHERE, MATERIAL=CERAMIC\n";

/// The nodes of a C3D20R, in half edges.
#[rustfmt::skip]
const BRICK: [[usize; 3]; 20] = [
    [0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0], [0, 0, 2], [2, 0, 2], [2, 2, 2], [0, 2, 2],
    [1, 0, 0], [2, 1, 0], [1, 2, 0], [0, 1, 0], [1, 0, 2], [2, 1, 2], [1, 2, 2], [0, 1, 2],
    [0, 0, 1], [2, 0, 1], [2, 2, 1], [0, 2, 1],
];

#[derive(Default)]
struct Mesh {
    /// The number of the node at each place, in millionths of the edge.
    nodes: HashMap<[i64; 3], usize>,
    elements: String,
    count: usize,
}

impl Mesh {
    /// Adds so many layers of bricks, which `place` maps from the unit cube.
    fn block(&mut self, set: &str, layers: usize, place: impl Fn([f64; 3]) -> [f64; 3]) {
        writeln!(self.elements, "*ELEMENT, TYPE=C3D20R, ELSET={set}").unwrap();
        let counts = [layers, DIVISIONS, DIVISIONS];
        for index in 0..layers * DIVISIONS * DIVISIONS {
            let first =
                [index / DIVISIONS / DIVISIONS, index / DIVISIONS % DIVISIONS, index % DIVISIONS];
            let nodes = BRICK.map(|node| {
                let at = place(
                    [0, 1, 2].map(|i| (2 * first[i] + node[i]) as f64 / (2 * counts[i]) as f64),
                );
                let next = self.nodes.len() + 1;
                self.nodes.entry(at.map(|it| (1e6 * it).round() as i64)).or_insert(next).to_string()
            });
            self.count += 1;
            writeln!(
                self.elements,
                "{}, {},\n{}",
                self.count,
                nodes[..15].join(", "),
                nodes[15..].join(", ")
            )
            .unwrap();
        }
    }

    /// The nodes on a face, in order.
    fn face(&self, axis: usize, side: i64) -> Vec<usize> {
        let mut nodes: Vec<_> =
            self.nodes.iter().filter(|it| it.0[axis] == side * 1_000_000).map(|it| *it.1).collect();
        nodes.sort();
        nodes
    }
}

fn deck() -> String {
    const CORE: f64 = 0.3;
    let mut mesh = Mesh::default();
    mesh.block("SPHERE", DIVISIONS, |at| at.map(|it| CORE * it));
    for axis in 0..3 {
        for (set, layers, end) in [("SPHERE", 1, CORE), ("MATRIX", DIVISIONS, 1.0)] {
            mesh.block(set, layers, |[outward, u, v]| {
                let surface = RADIUS / (1.0 + u * u + v * v).sqrt();
                let (inner, outer) = (surface.min(end), surface.max(end));
                [0, 1, 2]
                    .map(|i| (inner + outward * (outer - inner)) * [1.0, u, v][(i + 3 - axis) % 3])
            });
        }
    }
    let mut deck = String::from("*NODE\n");
    for (at, node) in &mesh.nodes {
        let [x, y, z] = at.map(|it| EDGE * it as f64 / 1e6);
        writeln!(deck, "{node}, {x}, {y}, {z}").unwrap();
    }
    deck += &mesh.elements;
    for (name, axis, side) in [("X0", 0, 0), ("Y0", 1, 0), ("Z0", 2, 0), ("X1", 0, 1)] {
        writeln!(deck, "*NSET, NSET={name}").unwrap();
        mesh.face(axis, side).iter().for_each(|node| writeln!(deck, "{node}").unwrap());
    }
    for axis in [2, 3] {
        let face = mesh.face(axis - 1, 1);
        for node in &face[1..] {
            writeln!(deck, "*EQUATION\n2\n{node}, {axis}, 1., {}, {axis}, -1.", face[0]).unwrap();
        }
    }
    format!(
        "{deck}{MATERIALS}*STEP\n*STATIC, DIRECT\n0.2, 1.\n{}*NODE PRINT, NSET=X1, TOTALS=ONLY\nRF\n*END STEP\n",
        crate::job::pull(0.01)
    )
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_cell_of_voxels_agrees_with_a_mesh_of_the_same_sphere() {
    let job = Job::run(&deck());
    let text = job.read("dat");
    let force = |table: &str| table.lines().nth(2)?.split_whitespace().next()?.parse::<f64>().ok();
    let stresses: Vec<_> =
        text.split("total force").skip(1).map(|it| force(it).unwrap() / (EDGE * EDGE)).collect();
    let cell = History::from_csv(&phasemat("cell", CASE, &[]));
    let error = distance(&cell["s11"][1..], &stresses) / cell.peak("s11");
    println!("CalculiX: {stresses:?}; the cell: {:?}; apart by {error:.4}", &cell["s11"][1..]);
    assert!(error < 0.01);
}
