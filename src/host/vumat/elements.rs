//! Which elements a block of ABAQUS/Explicit belongs to, and the order of their components.

use crate::host::Layout;
use crate::host::umat::Trouble;

/// What the words of a material's name say of its elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Words {
    /// `PSTRESS`.
    pub plane_stress: bool,
    /// `PSTRAIN` or `AXIS`, which are treated alike.
    pub plane_strain: bool,
}

impl Words {
    /// Those among the parts of a name that `-`, `_` or blanks set off.
    pub fn of(name: &[u8]) -> Self {
        let says = |word: &str| {
            name.split(|byte| b"-_ \0".contains(byte))
                .any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
        };
        Self { plane_stress: says("PSTRESS"), plane_strain: says("PSTRAIN") || says("AXIS") }
    }
}

/// The components of the elements of one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Elements {
    /// Which strains are given, and which stresses are zero.
    pub layout: Layout,
    /// The index into a `Sym` of each column of the host's arrays.
    pub columns: &'static [usize],
}

impl Elements {
    /// Solids, whose shears come as 12, 23, 31.
    pub const SOLID: Self = Self { layout: Layout::SOLID, columns: &[0, 1, 2, 3, 5, 4] };
    /// Shells, membranes and plane stress.
    pub const SHELL: Self = Self { layout: Layout::PLANE_STRESS, columns: &[0, 1, 2, 3] };

    /// The elements that `ndir` and `nshr` describe.
    ///
    /// Plane strain and plane stress both arrive as 11, 22, 33, 12, and no argument tells them
    /// apart. So a word of the material's name must, and a guess would be silently wrong.
    pub fn new(name: &[u8], ndir: i32, nshr: i32) -> Result<Self, Trouble> {
        let Words { plane_stress, plane_strain } = Words::of(name);
        let elements = |(direct, shear), columns| {
            let layout = Layout::new(direct, shear).expect("a known layout");
            Ok(Self { layout, columns })
        };
        match (ndir, nshr) {
            (3, 3) if plane_stress => Err(Trouble::refused(
                "the name says PSTRESS, but the elements are solids (ndir = 3, nshr = 3); \
                 give them a material without that word",
            )),
            (3, 3) => Ok(Self::SOLID),
            (3, 1) if plane_stress == plane_strain => Err(Trouble::refused(
                "ABAQUS/Explicit does not say whether these elements (ndir = 3, nshr = 1) are in \
                 plane stress, so the name must hold exactly one of _PSTRESS (plane stress, shells, \
                 membranes), _PSTRAIN (plane strain) or _AXIS (axisymmetric solids); \
                 beams and pipes are not supported",
            )),
            (3, 1) if plane_stress => Ok(Self::SHELL),
            (3, 1) => elements((3, 1), &[0, 1, 2, 3]),
            (1, 0) => elements((1, 0), &[0]),
            _ => Err(Trouble::refused(format_args!(
                "ndir = {ndir}, nshr = {nshr} is no supported element; \
                 (ndir, nshr) must be (3, 3), (3, 1) or (1, 0)"
            ))),
        }
    }

    /// Whether the host gives the strain of a component, as opposed to asking us for it.
    #[inline(always)]
    pub fn gives(self, component: usize) -> bool {
        self.layout.stress_free().iter().all(|&free| free != component)
    }
}
