//! `jInfoArray`, which newer releases of ABAQUS/Explicit pass where older ones pass one number.

use std::fmt;
use std::ops::RangeInclusive;

/// The numbers that a point, a layer or a section point may have.
const NUMBERS: RangeInclusive<i32> = 0..=1000;
/// Where the element numbers may start, counted from 1.
const ELEMENTS: RangeInclusive<i32> = 7..=64;

/// What the array says beyond the flag for annealing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Info {
    point: i32,
    layer: i32,
    section_point: i32,
    /// Whether the card has `EFFMOD`.
    pub wants_moduli: bool,
    /// The index, from 0, of the number of the block's first element.
    pub first_element: Option<usize>,
}

impl Info {
    /// Reads the array, unless its entries look like whatever follows a scalar in memory. The
    /// made-up points of the data check need not have a place in the mesh.
    #[inline]
    pub fn recognize(entry: impl Fn(usize) -> Option<i32>, is_data_check: bool) -> Option<Self> {
        let number = |index| entry(index).filter(|it| NUMBERS.contains(it));
        let (point, layer, section_point) = (number(1)?, number(2)?, number(3)?);
        let (moduli, start) = (number(4).filter(|&flag| flag <= 1)?, number(5)?);
        let first_element = ELEMENTS.contains(&start).then(|| start as usize - 1);
        let is_array = match first_element {
            Some(_) => point > 0 || is_data_check,
            None => start == 0 && is_data_check,
        };
        is_array.then_some(Self {
            point,
            layer,
            section_point,
            wants_moduli: moduli == 1,
            first_element,
        })
    }
}

/// The place within the element.
impl fmt::Display for Info {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "integration point {}", self.point)?;
        if self.layer > 1 || self.section_point > 1 {
            write!(f, ", layer {}, section point {}", self.layer, self.section_point)?;
        }
        Ok(())
    }
}
