//! A frame's results as named arrays on the grid.

use std::collections::HashMap;

use super::dat::{Row, Table};
use super::frd::{Block, Mesh};
use super::states::{Named, Origin, States};
use crate::formats::vtk::{Array, Values};
use crate::numerics::Sym;

/// Exchanges our order of a tensor's components with that of VTK and of the .frd file.
const SWAP_SHEARS: [usize; 6] = [0, 1, 2, 3, 5, 4];

/// CalculiX's results in lower case, so that none takes the name of a state variable.
const NAMES: [(&str, &str); 10] = [
    ("DISP", "displacement"),
    ("VELO", "velocity"),
    ("FORC", "force"),
    ("NDTEMP", "temperature"),
    ("STRESS", "stress"),
    ("TOSTRAIN", "strain"),
    ("MESTRAIN", "mechanical_strain"),
    ("THSTRAIN", "thermal_strain"),
    ("PE", "plastic_strain"),
    ("ENER", "energy_density"),
];

/// A mesh, and the materials that meet at each of its points.
pub struct Fields<'a> {
    states: &'a States,
    /// Of each cell.
    pub origins: Vec<Origin>,
    kinds_at: Vec<Vec<usize>>,
    /// The most points at which a state variable was lost in an average with something else.
    pub mixed_points: usize,
}

impl<'a> Fields<'a> {
    pub fn new(mesh: &Mesh, states: &'a States) -> Self {
        let mut kinds_at = vec![Vec::new(); mesh.nodes.len()];
        let origins = states.origins_of_cells(&mesh.elements);
        for (&origin, (_, points)) in origins.iter().zip(&mesh.grid.cells) {
            let kind = states.kind(origin);
            for &point in points {
                if !kinds_at[point].contains(&kind) {
                    kinds_at[point].push(kind);
                }
            }
        }
        Self { states, origins, kinds_at, mixed_points: 0 }
    }

    /// The arrays that a block gives at the points.
    pub fn at_points(&mut self, block: Block) -> Vec<Array> {
        let Block { name: code, components, values } = block;
        if code == "SDV" {
            return self.nodal_state(&values, components.len());
        }
        let known = NAMES.iter().find(|it| it.0 == code);
        let name = known.map_or_else(|| code.to_lowercase(), |it| it.1.into());
        let width = components.len();
        match width {
            1 => vec![Array { name, values: Values::Real(values) }],
            3 if components[0].ends_with('1') => {
                vec![Array { name, values: Values::Vector(values) }]
            }
            6 if components[0].ends_with("XX") => {
                let mises = (code == "STRESS").then(|| mises(&values));
                [Array { name, values: Values::Tensor(values) }].into_iter().chain(mises).collect()
            }
            _ => (components.iter().enumerate())
                .map(|(index, component)| Array {
                    name: format!("{name}_{}", component.to_lowercase()),
                    values: Values::Real(values.chunks(width).map(|row| row[index]).collect()),
                })
                .collect(),
        }
    }

    /// CalculiX averages each SDV over the elements at a node, whatever it means in each. Such an
    /// average is a value only where all of them keep the same variable there.
    fn nodal_state(&mut self, sdvs: &[f32], count: usize) -> Vec<Array> {
        let mut is_mixed = vec![false; self.kinds_at.len()];
        let arrays = self.states.variables(count).into_iter().filter_map(|variable| {
            let points = self.kinds_at.iter().zip(sdvs.chunks(count)).zip(&mut is_mixed);
            let entries = points.map(|((kinds, sdvs), is_mixed)| {
                let start = variable.starts[*kinds.first()?];
                let agree = kinds.iter().all(|&kind| variable.starts[kind] == start);
                *is_mixed |= !agree;
                variable.within(kinds[0], sdvs).filter(|_| agree)
            });
            array(&variable, entries)
        });
        let arrays = arrays.collect();
        self.mixed_points = self.mixed_points.max(is_mixed.iter().filter(|&&it| it).count());
        arrays
    }

    /// The state in each cell: the mean of its integration points in these tables.
    pub fn state_in_cells(&self, tables: &[&Table]) -> Vec<Array> {
        let mut means: HashMap<Origin, Vec<f32>> = HashMap::new();
        let origin = |row: &Row| self.states.origin_of_row(&row.place);
        for rows in tables.iter().flat_map(|it| it.rows.chunk_by(|a, b| origin(a) == origin(b))) {
            let sum = |index| rows.iter().filter_map(|row| row.values.get(index)).sum::<f64>();
            let mean = (0..rows[0].values.len()).map(|it| (sum(it) / rows.len() as f64) as f32);
            means.insert(origin(&rows[0]), mean.collect());
        }
        let count = means.values().map(Vec::len).max().unwrap_or(0);
        let cells: Vec<_> =
            self.origins.iter().map(|it| (self.states.kind(*it), means.get(it))).collect();
        let arrays = self.states.variables(count).into_iter().filter_map(|variable| {
            array(&variable, cells.iter().map(|&(kind, sdvs)| variable.within(kind, sdvs?)))
        });
        arrays.collect()
    }
}

/// A variable, with NaN where it has no entry. There is no array for one that is nowhere, nor for
/// the zeros with which CalculiX pads a material that has less state than another.
fn array<'a>(variable: &Named, entries: impl Iterator<Item = Option<&'a [f32]>>) -> Option<Array> {
    let width = variable.components.len();
    let order = &SWAP_SHEARS[..width];
    let (mut values, mut is_used) = (Vec::new(), false);
    for entry in entries {
        values.extend(order.iter().map(|&index| entry.map_or(f32::NAN, |it| it[index])));
        is_used |= entry.is_some_and(|it| variable.is_ours || it[0] != 0.0);
    }
    let values = match width {
        1 => Values::Real(values),
        3 => Values::Vector(values),
        _ => Values::Tensor(values),
    };
    is_used.then(|| Array { name: variable.name.clone(), values })
}

fn mises(stresses: &[f32]) -> Array {
    let of = |stress: &[f32]| Sym(SWAP_SHEARS.map(|index| f64::from(stress[index]))).mises() as f32;
    Array { name: "mises".into(), values: Values::Real(stresses.chunks(6).map(of).collect()) }
}
