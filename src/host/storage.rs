//! How hosts store tensors in their arrays: the order of the components, and the weight of the shears.

use std::array;
use std::f64::consts::SQRT_2;

use crate::numerics::{Sym, Tangent};

/// In an order, a place in the host's array that we do not read, and set to zero.
pub const GAP: usize = 6;
/// The order of solids in ANSYS and Kratos: 11, 22, 33, 12, 23, 13.
pub const CYCLIC: &[usize] = &[0, 1, 2, 3, 5, 4];

/// The convention of one host for one kind of element.
#[derive(Clone, Copy, Debug)]
pub struct Storage {
    /// For each place in the host's array, the index into a [`Sym`].
    order: &'static [usize],
    /// Whether that is all six in our own order, so that they can be copied as a block.
    is_block: bool,
    /// The host's shear stress over the tensor's component.
    stress_weight: f64,
    /// The host's shear strain over the tensor's component.
    strain_weight: f64,
    /// Whether the tangent is stored by rows, and not by columns.
    is_by_rows: bool,
}

impl Storage {
    /// Voigt's notation, as in Fortran: engineering shear strains, and the tangent by columns.
    #[inline(always)]
    pub const fn voigt(order: &'static [usize]) -> Self {
        Self { order, is_block: false, stress_weight: 1.0, strain_weight: 2.0, is_by_rows: false }
    }

    /// The same in a UMAT, whose components always come in ascending order.
    #[inline(always)]
    pub const fn umat(order: &'static [usize]) -> Self {
        Self { is_block: order.len() == 6, ..Self::voigt(order) }
    }

    /// Mandel's notation, as in MGIS: all shears times √2, and the tangent by rows.
    #[inline(always)]
    pub const fn mandel(order: &'static [usize]) -> Self {
        Self {
            stress_weight: SQRT_2,
            strain_weight: SQRT_2,
            is_by_rows: true,
            ..Self::voigt(order)
        }
    }

    /// The length of the host's stress and strain.
    #[inline(always)]
    pub fn components(self) -> usize {
        self.order.len()
    }

    /// A stress from the host's array.
    #[inline(always)]
    pub fn read_stress(self, values: &[f64]) -> Sym {
        self.read(values, self.stress_weight)
    }

    /// A strain from the host's array.
    #[inline(always)]
    pub fn read_strain(self, values: &[f64]) -> Sym {
        self.read(values, self.strain_weight)
    }

    /// Stores a stress in the host's array.
    #[inline(always)]
    pub fn write_stress(self, stress: Sym, values: &mut [f64]) {
        self.write(stress, self.stress_weight, values);
    }

    /// Stores a strain in the host's array.
    #[inline(always)]
    pub fn write_strain(self, strain: Sym, values: &mut [f64]) {
        self.write(strain, self.strain_weight, values);
    }

    /// Stores a tangent in the host's square array.
    #[inline(always)]
    pub fn write_tangent(self, tangent: &Tangent, values: &mut [f64]) {
        if self.is_block {
            return values[..36].copy_from_slice(tangent.0.as_flattened());
        }
        // Our tangent is by engineering shears, so in both notations a column weighs as a row does.
        let weight = |component| weight(component, self.stress_weight);
        for (&outer, line) in self.order.iter().zip(values.chunks_mut(self.components())) {
            for (&inner, value) in self.order.iter().zip(line) {
                let (row, column) = if self.is_by_rows { (outer, inner) } else { (inner, outer) };
                let entry = tangent.0.get(column).and_then(|it| it.get(row));
                *value = entry.map_or(0.0, |it| weight(row) * weight(column) * it);
            }
        }
    }

    #[inline(always)]
    fn read(self, values: &[f64], shear_weight: f64) -> Sym {
        let mut weighted = Sym::ZERO;
        if self.is_block {
            weighted = Sym::read(values);
        } else {
            for (&component, &value) in self.order.iter().zip(values) {
                if component < GAP {
                    weighted[component] = value;
                }
            }
        }
        Sym(array::from_fn(|i| weighted[i] / weight(i, shear_weight)))
    }

    #[inline(always)]
    fn write(self, tensor: Sym, shear_weight: f64, values: &mut [f64]) {
        let weighted = Sym(array::from_fn(|i| weight(i, shear_weight) * tensor[i]));
        if self.is_block {
            return weighted.write(values);
        }
        for (&component, value) in self.order.iter().zip(values) {
            *value = if component < GAP { weighted[component] } else { 0.0 };
        }
    }
}

#[inline(always)]
fn weight(component: usize, of_shears: f64) -> f64 {
    if component < 3 { 1.0 } else { of_shears }
}
