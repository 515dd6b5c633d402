//! Which components an element passes, and in which order.

use super::storage::Storage;
use crate::numerics::{Sym, Tangent};

/// The components of an element type, as its NDI and NSHR select them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    given: &'static [usize],
    stress_free: &'static [usize],
}

impl Layout {
    /// Solids: 11, 22, 33, 12, 13, 23.
    pub const SOLID: Self = Self { given: &[0, 1, 2, 3, 4, 5], stress_free: &[] };
    /// Plane stress, shells and membranes: 11, 22, 12.
    pub const PLANE_STRESS: Self = Self { given: &[0, 1, 3], stress_free: &[2, 4, 5] };
    /// The NDI and NSHR of every layout.
    pub const KNOWN: [(usize, usize); 7] = [(3, 3), (3, 1), (2, 1), (2, 0), (1, 2), (1, 1), (1, 0)];

    /// The layout with so many direct and shear components, if there is one.
    #[inline]
    pub fn new(direct: usize, shear: usize) -> Option<Self> {
        let (given, stress_free): (&[usize], &[usize]) = match (direct, shear) {
            (3, 3) => return Some(Self::SOLID),
            (2, 1) => return Some(Self::PLANE_STRESS),
            // Plane strain and axisymmetry hold the strains 13 and 23 at zero, not the stresses.
            (3, 1) => (&[0, 1, 2, 3], &[]),
            (2, 0) => (&[0, 1], &[2, 3, 4, 5]),
            (1, 2) => (&[0, 3, 4], &[1, 2, 5]),
            (1, 1) => (&[0, 3], &[1, 2, 4, 5]),
            (1, 0) => (&[0], &[1, 2, 3, 4, 5]),
            _ => return None,
        };
        Some(Self { given, stress_free })
    }

    /// The layout in which just these components are free of stress.
    pub fn free_of_stress(components: &[usize]) -> Self {
        /// The members of each set of components, by the bits of its number.
        static SETS: [[usize; 6]; 64] = {
            let (mut sets, mut entry) = ([[0; 6]; 64], 0_usize);
            while entry < 64 * 6 {
                let (set, component) = (entry / 6, entry % 6);
                if set >> component & 1 == 1 {
                    sets[set][(set % (1 << component)).count_ones() as usize] = component;
                }
                entry += 1;
            }
            sets
        };
        let members = |set: usize| &SETS[set][..set.count_ones() as usize];
        let free = components.iter().fold(0, |set, component| set | 1 << component);
        Self { given: members(63 - free), stress_free: members(free) }
    }

    /// The components that the element passes, as indices into a [`Sym`].
    pub fn given(self) -> &'static [usize] {
        self.given
    }

    /// The components whose strain is ours to find, such that their stress is zero.
    pub fn stress_free(self) -> &'static [usize] {
        self.stress_free
    }

    /// Whether the shears 13 and 23 have no strain, and a stress that the host does not keep.
    #[inline(always)]
    pub fn drops_shears(self) -> bool {
        self.given.len() + self.stress_free.len() < 6
    }

    /// A stress from the host's array.
    #[inline(always)]
    pub fn read_stress(self, values: &[f64]) -> Sym {
        Storage::umat(self.given).read_stress(values)
    }

    /// A strain from the host's array, which holds engineering shears.
    #[inline(always)]
    pub fn read_strain(self, values: &[f64]) -> Sym {
        Storage::umat(self.given).read_strain(values)
    }

    /// Stores a stress in the host's array.
    #[inline(always)]
    pub fn write_stress(self, stress: Sym, values: &mut [f64]) {
        Storage::umat(self.given).write_stress(stress, values);
    }

    /// Stores a strain in the host's array, with engineering shears.
    #[inline]
    pub fn write_strain(self, strain: Sym, values: &mut [f64]) {
        Storage::umat(self.given).write_strain(strain, values);
    }

    /// Stores a tangent in the host's square array, by columns.
    #[inline(always)]
    pub fn write_tangent(self, tangent: &Tangent, values: &mut [f64]) {
        Storage::umat(self.given).write_tangent(tangent, values);
    }
}
